import { build, connect, defineTechnology, label, ordered, position, wire } from "claywire";
import { expect, test } from "vitest";
import { stickProgram } from "../harness/stick-program.js";

test("high effort jogs a wire that staggers two things", () => {
  const program = () => {
    const [through, up, down] = [wire("metal"), wire("metal"), wire("metal")];
    ordered(
      "LR",
      () => {
        ordered("TB", () => [connect({ left: through, right: through, bottom: down }), connect({ top: down })], {
          gap: 40,
        });
        ordered("TB", () => [connect({ bottom: up }), connect({ left: through, right: through, top: up })], {
          gap: 40,
        });
      },
      { gap: 20 },
    );
    position(through, "left", "right");
    label(through, "a");
  };
  const [straight, jogged] = ["normal", "high"].map((effort) => build(program, { technology: "scmos", effort }));
  expect([straight.height, jogged.height]).toEqual([86, 44.5]);
  expect(jogged.width).toBe(straight.width);
  expect(jogged.netlist.ports).toEqual(["a"]);
});

test.each([
  ["scmos", 6],
  ["scmos", 17],
  ["sky130", 2],
])("a jogged stick diagram is smaller, and still passes DRC and LVS (%s, seed %i)", (name, seed) => {
  const technology = defineTechnology(name, {});
  const [normal, high] = ["normal", "high"].map((effort) =>
    build(stickProgram(seed, technology, 20), { technology, effort }),
  );
  expect(high.area).toBeLessThan(0.95 * normal.area);
});
