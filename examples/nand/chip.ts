// A static CMOS NAND gate. The well and the selects follow from the diffusion, and are never drawn.
import { connect, label, ordered, place, position, symbol, transistor, type Wire, wire } from "claywire";

export const technology = "scmos";

export default function nand({
  /** The width of the n-type transistors, in lambda. */
  n = 8,
  /** The width of the p-type transistors, in lambda. */
  p = 8,
} = {}) {
  const [vdd, gnd] = [wire("metal", { width: 4 }), wire("metal", { width: 4 })];
  const [a, b] = [wire("poly"), wire("poly")];
  const [feedA, feedB, foot] = [wire("metal"), wire("metal"), wire("metal")];
  const [fromP, across, toN, out] = [wire("metal"), wire("metal"), wire("metal"), wire("metal")];
  const strip = (layer: string, width: number): Wire[] => Array.from({ length: 4 }, () => wire(layer, { width }));
  const [up, down] = [strip("pdiff", p), strip("diff", n)];

  ordered("TB", () => {
    ordered("LR", () => {
      connect({ left: vdd, right: vdd, bottom: feedA });
      place(symbol("well-tap"), { left: vdd, right: vdd });
      connect({ left: vdd, right: vdd, bottom: feedB });
    });
    ordered("LR", () => {
      connect({ top: feedA, right: up[0] });
      transistor({ left: up[0], right: up[1], top: a, bottom: a });
      connect({ left: up[1], right: up[2], bottom: fromP });
      transistor({ left: up[2], right: up[3], top: b, bottom: b });
      connect({ top: feedB, left: up[3] });
    });
    ordered("LR", () => {
      connect({ top: fromP, right: across });
      connect({ left: across, right: out, bottom: toN });
    });
    ordered("LR", () => {
      connect({ bottom: foot, right: down[0] });
      transistor({ left: down[0], right: down[1], top: a, bottom: a });
      transistor({ left: down[1], right: down[2], top: b, bottom: b });
      connect({ top: toN, left: down[2] });
    });
    ordered("LR", () => {
      connect({ left: gnd, right: gnd, top: foot });
      place(symbol("substrate-tap"), { left: gnd, right: gnd });
    });
  });

  for (const rail of [vdd, gnd]) position(rail, "left", "right");
  for (const input of [a, b]) position(input, "top", "bottom");
  position(out, "right");
  for (const [name, net] of Object.entries({ Vdd: vdd, GND: gnd, a, b, out })) label(net, name);
}
