import { build, type Chip, label, position, simulate, timing, um, wire } from "claywire";
import { driver, port, powered, repeaters } from "claywire/cells";
import { describe, expect, test } from "vitest";
import { expectLogic } from "./support.js";

type Sides = Parameters<typeof driver>[0];
type Options = Parameters<typeof driver>[1];

/** A chip that is one cell from `a` on the left to `y` on the right. */
function inLine(technology: string, draw: (sides: Sides) => void, width = 8): Chip {
  const chip = (): void => {
    const [vdd, a, y, gnd] = [wire("metal", { width }), wire("metal"), wire("metal"), wire("metal", { width })];
    draw({ left: { vdd, a, gnd }, right: { vdd, y, gnd } });
    for (const rail of [vdd, gnd]) position(rail, "left", "right");
    position(a, "left");
    position(y, "right");
    for (const [name, own] of Object.entries({ Vdd: vdd, GND: gnd, a, y })) label(own, name);
  };
  return build(chip, { technology, pinAccess: false });
}

const driving = (technology: string, options: Options): Chip => inLine(technology, (sides) => driver(sides, options));

describe.each([
  ["nmos", 4000, 2],
  ["scmos", 20_000, 1],
  ["sky130", 500, 0.08],
])("a driver in %s", (technology, load, lambda) => {
  test.each([false, true])("is clean, folded and far faster than the least, with inverting %s", (inverting) => {
    const chip = driving(technology, { load, inverting });
    expectLogic(chip, ["a"], ({ a }) => ({ y: a ^ Number(inverting) }));
    expect([...chip.warnings, ...simulate(chip).problems.filter(({ kind }) => kind === "ratio")]).toEqual([]);
    const widths = chip.netlist.transistors.map(({ width }) => width / lambda);
    expect(Math.max(...widths)).toBeLessThanOrEqual(40.01);
    expect(widths.filter((width) => width > 16).length).toBeGreaterThan(3);
    const least = driving(technology, { load: 0, inverting });
    expect(timing(chip, { load }).delay).toBeLessThan(timing(least, { load }).delay / 2);
  });
});

test("a driver that is given time is smaller, and keeps to that time", () => {
  const load = 300;
  const fastest = driving("sky130", { load });
  const delay = 2 * timing(fastest, { load }).delay;
  const chip = driving("sky130", { load, delay });
  expect(timing(chip, { load }).delay).toBeLessThanOrEqual(delay);
  expect(chip.area).toBeLessThan(fastest.area / 2);
});

test("a driver takes its pins at the top and bottom", () => {
  const chip = (): void =>
    powered(1, ([rails]) => {
      driver(
        { left: rails, right: rails, top: { a: port("a", "top") }, bottom: { y: port("y", "bottom") } },
        { load: 100 },
      );
    });
  expectLogic(build(chip, { technology: "sky130" }), ["a"], ({ a }) => ({ y: a }));
});

test("a driver refuses what it cannot do", () => {
  expect(() => driving("sky130", { load: 20, delay: 0.001 })).toThrow(
    /as fast as 0.001 ns. The fastest takes 0\.\d+ ns/,
  );
  expect(() => driving("sky130", { load: -1 })).toThrow("The load is -1");
  expect(() => driving("sky130", { load: 1e6 })).toThrow("the most for one driver");
  expect(() => inLine("nmos", (sides) => driver(sides, { load: 20_000 }), 4)).toThrow(/current needs \d+ λ/);
});

test("repeaters make the delay of a poly wire grow with its length, and a short wire has none", () => {
  const wired = (microns: number): Chip => inLine("sky130", (sides) => repeaters(sides, { length: um(microns) }));
  const [short, long] = [200, 400].map(wired);
  expectLogic(long, ["a"], ({ a }) => ({ y: a }));
  expect(long.warnings).toEqual([]);
  expect(timing(long).delay / timing(short).delay).toBeCloseTo(2, 0);
  expect(wired(5).transistors).toBe(0);
});
