import { flipFlop, inverter, type latch, port, powered } from "../../../lib/entries/cells.js";
import { build, type Chip } from "../../../src/index.js";

export const stored = (cell: typeof latch | typeof flipFlop, technology: string): Chip =>
  build(
    () =>
      powered(1, ([rails]) => {
        const top = { d: port("d", "top"), clock: port("clock", "top") };
        cell({ left: rails, right: rails, top, bottom: { q: port("q", "bottom") } });
      }),
    { name: "stored", technology, check: false },
  );

/** Two bits of a register, and two of an inverter. */
export const buses = (): Chip =>
  build(
    () =>
      powered(1, ([rails]) => {
        const sides = { left: rails, right: rails };
        for (const i of [0, 1]) {
          const top = { d: port(`d[${i}]`, "top"), clock: port(`clk${i}`, "top") };
          flipFlop({ ...sides, top, bottom: { q: port(`q[${i}]`, "bottom") } });
          inverter({ ...sides, top: { a: port(`a[${i}]`, "top") }, bottom: { y: port(`y[${i}]`, "bottom") } });
        }
      }),
    { name: "buses", technology: "sky130", check: false },
  );
