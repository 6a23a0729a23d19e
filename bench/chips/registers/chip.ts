import { cell, connect, ordered, transistor, type Wire, wire } from "claywire";
import { invert, runOut, stepDown } from "../logic.js";

type Slice = { phi1: Wire; phi2: Wire; vdd: Wire; data: Wire; gnd: Wire };
type Ends = { left: Slice; right: Slice };

/** The same rails and clocks, with new data. */
const after = (slice: Slice): Slice => ({ ...slice, data: wire("poly") });

/** A pass transistor and an inverter. */
function latch(clock: Wire, { left, right }: Ends): void {
  const [source, drain] = [wire("diff"), wire("diff")];
  const [gate, stored, output] = [wire("poly"), wire("poly"), wire("poly")];
  connect({ left: left.data, right: source });
  ordered("TB", () => {
    connect({ left: clock, right: clock, bottom: gate });
    transistor({ top: gate, left: source, right: drain });
  });
  connect({ left: drain, right: stored });
  invert(left.vdd, left.gnd, stored, output, 8);
  stepDown(output, right.data);
}

const register = cell("register", ({ left, right }: Ends, stages: number): void => {
  const middle = after(left);
  ordered("LR", () => {
    if (stages > 1) {
      register({ left, right: middle }, Math.floor(stages / 2));
      register({ left: middle, right }, Math.ceil(stages / 2));
    } else {
      latch(left.phi1, { left, right: middle });
      latch(left.phi2, { left: middle, right });
    }
  });
});

/** Two-phase shift registers of six transistors a stage, each made of two of half its length. */
export default function registers({ rows = 2, columns = 2 } = {}) {
  ordered("TB", () => {
    for (let row = 0; row < rows; row++) {
      const [phi1, phi2, vdd, gnd] = Array.from({ length: 4 }, () => wire("metal"));
      const left = { phi1, phi2, vdd, data: wire("poly"), gnd };
      const right = after(left);
      register({ left, right }, columns);
      runOut(left, right);
    }
  });
}
