import { build, simulate } from "claywire";
import { expect, test } from "vitest";
import program, { technology } from "./chip.js";

test("y is high only when a and b are", () => {
  // A build checks the design rules. The simulator runs the circuit that the masks make.
  const sim = simulate(build(program, { technology }));
  for (const a of [0, 1]) {
    for (const b of [0, 1]) expect(sim.set({ a, b }).read("y")).toBe(a & b);
  }
  expect(sim.problems).toEqual([]);
});
