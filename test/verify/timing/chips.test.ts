import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import inverterChip from "../../../examples/inverter/chip.js";
import shiftRegister from "../../../examples/shift-register/chip.js";
import { flipFlop, inverter, latch, port, powered } from "../../../lib/entries/cells.js";
import { readGates, weinbergerChip } from "../../../lib/entries/weinberger.js";
import { build, defineTechnology, label, position, timing, wire } from "../../../src/index.js";
import { BUILT_IN } from "../../../src/technology/index.js";
import { stored } from "./chips.js";

test.each(["nmos", "scmos", "sky130"])(
  "in %s, a flip-flop takes its data as the clock rises, and a latch until it falls",
  (technology) => {
    const [edged, level] = [flipFlop, latch].map((cell) => stored(cell, technology));
    const edgesIn = (chip: typeof edged) =>
      timing(chip).paths.flatMap(({ kind, clock }) => (kind === "setup" || kind === "hold" ? clock?.edge : []));
    expect([edgesIn(edged), edgesIn(level)]).toEqual([
      ["rise", "rise"],
      ["fall", "fall"],
    ]);
    const { paths, holdSlack, setup = 0, hold = 0 } = timing(edged);
    expect(paths[0]).toMatchObject({ from: "clock", to: "q" });
    expect(Math.min(holdSlack as number, setup + hold)).toBeGreaterThan(0);
    expect(timing(edged, { slew: { d: 50 } }).delay).toBe(paths[0].delay);
    expect(timing(level, { slew: { d: 50 } }).paths[0].from).toBe("d");
  },
);

test("a two-phase shift register is timed from one phase to the end of the other, whatever its length", () => {
  const { paths, period } = timing(build(() => shiftRegister(), { check: false }));
  const path = paths.find(({ kind }) => kind === "period");
  expect([path?.from, path?.clock?.name].sort()).toEqual(["phi1", "phi2"]);
  expect(path?.stages).toHaveLength(3);
  expect(period).toBeGreaterThan(path?.stages[2].time as number);
});

test("corners order the delays", () => {
  const chip = stored(latch, "sky130");
  const [fast, typical, slow] = ["ff", "tt", "ss"].map((corner) => timing(chip, { corner }).delay);
  expect([fast < 0.9 * typical, slow > 1.2 * typical]).toEqual([true, true]);
});

test("a stage has its transistor's line and its wire's name", () => {
  const program = (): void =>
    powered(1, ([rails]) => {
      const middle = wire("poly", { name: "middle" });
      const [a, y] = [port("a", "top"), port("y", "bottom")];
      inverter({ left: rails, right: { vdd: rails.vdd, y: middle, gnd: rails.gnd }, top: { a } });
      inverter({ left: { vdd: rails.vdd, a: middle, gnd: rails.gnd }, right: rails, bottom: { y } });
    });
  const { stages } = timing(build(program, { technology: "scmos", check: false })).paths[0];
  expect(stages.map(({ net, wire = net }) => wire)).toEqual(["a", "middle", "y"]);
  const lines = readFileSync(new URL(import.meta.url), "utf8").split("\n");
  expect(stages.slice(1).map(({ site }) => lines[(site?.line as number) - 1])).toEqual([
    expect.stringContaining("top: { a }"),
    expect.stringContaining("bottom: { y }"),
  ]);
});

test("a chip of only a wire has no delay to speak of, and Liberty", () => {
  const chip = build(() => {
    const through = wire("metal");
    position(through, "left", "right");
    label(through, "a", { direction: "input" });
    label(through, "y", { direction: "output" });
  });
  expect(timing(chip).paths).toMatchObject([{ from: "a", to: "y", delay: expect.closeTo(0, 3) }]);
  expect(chip.liberty()).toMatch(/pin \("y"\)[^}]*related_pin : "a"/);
});

test("a technology with no electrical figures builds, and says what timing lacks", () => {
  const { parasitics, corners, ...bare } = BUILT_IN.nmos;
  const chipIn = (more: object) => build(() => inverterChip(), { technology: defineTechnology({ ...bare, ...more }) });
  expect(chipIn({}).spice()).toContain(" ad=");
  expect(() => timing(chipIn({ parasitics }))).toThrow('Give it "corners"');
  expect(() => chipIn({ corners }).liberty()).toThrow('Give it "parasitics"');
  expect(() => chipIn({}).spice({ parasitics: true })).toThrow('Give it "parasitics"');
});

test.each(["nmos", "scmos", "sky130"])("in %s, Liberty's tables hold the usual slew and load", (technology) => {
  const text = stored(latch, technology).liberty({ set: { clock: 1 } });
  const [slews, loads] = [...text.matchAll(/index_\d \("(.*)"\)/g)].map(([, list]) => list.split(",").map(Number));
  expect([slews[0] <= 0.06, slews[3] >= 1.5, loads[0] <= 0.001, loads[3] >= 0.2]).toEqual([true, true, true, true]);
  expect(text).toMatch(/pin \("clock"\)[^}]* capacitance : 0\.\d+/);
});

test.each(["nmos", "scmos"])("in %s, no path runs through a gate matrix's flip-flop of crossed gates", (technology) => {
  const toggle = readGates(
    ".model t\n.inputs a clock\n.outputs q\n.latch d q re clock\n.names a q d\n10 1\n01 1\n.end\n",
    "t.blif",
  );
  const { paths, notes } = timing(build(() => weinbergerChip(toggle.design), { technology, check: false }));
  expect(paths[0]).toMatchObject({ from: "clock", to: "q" });
  expect(paths[0].stages.length).toBeLessThanOrEqual(5);
  expect(notes.join()).not.toContain("Feedback");
});
