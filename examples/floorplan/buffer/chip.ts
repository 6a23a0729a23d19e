// Two inverters in a row. Each is a block that stretches to meet the other.
import { block, label, ordered, position, wire } from "claywire";
import inverterChip from "./inverter/chip.js";

const inverter = block("inverter", inverterChip);

export default function buffer({
  /** The length of each load over its width. */
  ratio = 4,
} = {}) {
  const rails = { Vdd: wire("metal", { width: 4 }), GND: wire("metal", { width: 4 }) };
  const [input, middle, out] = [wire("poly"), wire("poly"), wire("poly")];
  ordered("LR", () => {
    inverter({ left: { ...rails, in: input }, right: { ...rails, out: middle } }, { ratio });
    inverter({ left: { ...rails, in: middle }, right: { ...rails, out } }, { ratio });
  });

  for (const rail of Object.values(rails)) position(rail, "left", "right");
  position(input, "left");
  position(out, "right");
  for (const [name, net] of Object.entries({ ...rails, in: input, out })) label(net, name);
}
