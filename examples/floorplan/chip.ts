// A NOR gate with buffered inputs, put together from the chip directories under this one. Each of them builds alone.
// The buffer is frozen: it is laid out once and placed twice, the second time mirrored. The gate stretches to fit.
import { block, connect, label, ordered, orient, position, separate, type Wire, wire } from "claywire";
import bufferChip from "./buffer/chip.js";
import norChip from "./nor/chip.js";

const buffer = block("buffer", bufferChip, { frozen: true });
const nor = block("nor", norChip);

const rail = (): Wire => wire("metal", { width: 4 });

/** A buffer below its supply. A frozen block's ports cannot move, so a jog takes its output to where the gate is. */
function lane(name: string, supply: Wire, onward: Wire | undefined, ground: Wire, gate: Wire): void {
  const [input, out, jog] = [wire("poly"), wire("poly"), wire("poly")];
  buffer({ left: { Vdd: supply, in: input }, right: { Vdd: onward, out, GND: ground } });
  ordered("NONE", () => {
    connect({ left: out, bottom: jog });
    connect({ top: jog, right: gate });
  });
  position(input, "left");
  label(input, name);
}

export default function floorplan() {
  const [Vdd, lowerVdd, VddStrap] = [rail(), rail(), rail()];
  const [GND, upperGND, lowerGND, GNDStrap] = [rail(), rail(), rail(), rail()];
  const [a, b, out] = [wire("poly"), wire("poly"), wire("poly")];

  const lanes = ordered("TB", () => {
    ordered("LR", () => lane("a", Vdd, Vdd, upperGND, a));
    ordered("LR", () => orient("MX", () => lane("b", lowerVdd, undefined, lowerGND, b)));
  });
  const supply = ordered("TB", () => {
    connect({ left: Vdd, right: Vdd, bottom: VddStrap });
    connect({ top: VddStrap, right: lowerVdd });
  });
  ordered("TB", () => {
    connect({ left: upperGND, bottom: GNDStrap });
    connect({ top: GNDStrap, bottom: GNDStrap, right: GND });
    connect({ left: lowerGND, top: GNDStrap });
  });
  const gate = nor({ left: { Vdd, a, GND, b }, right: { Vdd, out, GND } });
  separate("LR", [supply, lanes, gate]);

  position(Vdd, "left", "right");
  for (const port of [GND, out]) position(port, "right");
  for (const [name, net] of Object.entries({ Vdd, GND, out })) label(net, name);
}
