// A four-input AND that drives a heavy load. Wider transistors make it faster, up to a point, and larger:
//
//   claywire tune examples/delay-area --load 100fF --vary first=6..24:3 --vary second=6..24:3 --vary drive=1..4
//
// writes out/sizes.svg, a plot of delay against area with a dot for each layout that was tried.
import { wire } from "claywire";
import { buffer, nand, nor, port, powered } from "claywire/cells";

export const technology = "sky130";

export default function delayArea({
  /** The width of the n-type transistors of the two NAND gates, in lambda. */
  first = 6,
  /** That of the NOR gate and the first inverter. */
  second = 6,
  /** How many times wider the last inverter is. */
  drive = 1,
} = {}) {
  powered(1, ([{ vdd, gnd }]) => {
    const [low, high, past, all] = Array.from({ length: 4 }, () => wire("metal"));
    const rails = { vdd, gnd };
    const inputs = (a: string, b: string) => ({ a: port(a, "top"), b: port(b, "top") });
    nand({ left: rails, right: { vdd, y: low, gnd }, top: inputs("a", "b") }, { n: first, p: first });
    nand(
      { left: { vdd, past: low, gnd }, right: { vdd, y: high, past, gnd }, top: inputs("c", "d") },
      { n: first, p: first },
    );
    nor({ left: { vdd, a: high, b: past, gnd }, right: { vdd, y: all, gnd } }, { n: second });
    buffer({ left: { vdd, a: all, gnd }, right: rails, bottom: { y: port("y", "bottom") } }, { n: second, drive });
  });
}
