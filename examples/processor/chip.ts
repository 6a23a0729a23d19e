// An accumulator processor in its pads. `out` is the address of an instruction, which comes in on `op` and `data`; while
// `strobe` is high it is the accumulator instead. core/controller lists the instructions.
import { padRing } from "claywire/route";
import { plan } from "./core/chip.js";

export default function processor({
  /** The width of a word, from 4 to 32. */
  bits = 8,
  /** The femtofarads on the clock, which `claywire timing` shows. With this, its pad has a driver to suit. */
  clockLoad = undefined as number | undefined,
} = {}) {
  const [inputs, outputs] = [
    ["clock", "reset", "op", "data"],
    ["out", "strobe"],
  ];
  padRing(plan(bits), { inputs, outputs, spill: true, loads: { clock: clockLoad } });
}
