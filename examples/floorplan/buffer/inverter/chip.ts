// An nMOS inverter. What it positions and labels are its ports when it is used as a block.
import { connect, label, ordered, position, pullup, transistor, wire } from "claywire";

export default function inverter({
  /** The length of the load over its width. */
  ratio = 4,
} = {}) {
  const [Vdd, GND] = [wire("metal", { width: 4 }), wire("metal", { width: 4 })];
  const [feed, node, foot] = [wire("diff"), wire("diff"), wire("diff")];
  const [input, tap, jog, out] = [wire("poly"), wire("poly"), wire("poly"), wire("poly")];
  ordered("TB", () => {
    connect({ left: Vdd, right: Vdd, bottom: feed });
    pullup({ top: feed, bottom: node, right: tap }, { ratio });
    transistor({ top: node, bottom: foot, left: input });
    connect({ left: GND, right: GND, top: foot });
  });
  connect({ left: tap, bottom: jog });
  connect({ top: jog, right: out });

  for (const rail of [Vdd, GND]) position(rail, "left", "right");
  position(input, "left");
  position(out, "right");
  for (const [name, net] of Object.entries({ Vdd, GND, in: input, out })) label(net, name);
}
