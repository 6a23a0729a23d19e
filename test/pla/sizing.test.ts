import { build, type Chip, simulate, timing } from "claywire";
import { readLogic } from "claywire/logic";
import { foldPlan, type PlaLogic, type PlaOptions, plaChip, sizePla } from "claywire/pla";
import { expect, test } from "vitest";
import { expectComputes, FULL_ADDER, TECHNOLOGIES } from "./support.js";

const lay = (logic: PlaLogic, technology: string, options?: PlaOptions): Chip =>
  build(() => void plaChip(logic, options), { technology, name: "chip" });

const STRONG = { andPlane: 3, orPlane: 1.5, drivers: 4, buffers: 3, termLoads: 2, outputLoads: 1.4 };

test.each(TECHNOLOGIES)("in %s, strong sizes keep a folded PLA clean, right and within the ratio", (technology) => {
  const chip = lay(foldPlan({ cover: FULL_ADDER, state: [] }), technology, { sizes: STRONG });
  expectComputes(chip, FULL_ADDER);
  expect([...chip.warnings, ...simulate(chip).problems.filter(({ kind }) => kind === "ratio")]).toEqual([]);
});

test("sizing saves a third of the delay, and its sizes give the same masks again", () => {
  const { sizes, delay, trials, chip } = sizePla(FULL_ADDER, {}, { technology: "sky130", trials: 4 });
  expect(trials[0].area).toBe(lay(FULL_ADDER, "sky130").area);
  expect(delay).toBeLessThan(0.67 * trials[0].delay);
  expect(lay(FULL_ADDER, "sky130", { sizes }).gds()).toEqual(chip.gds());
});

test("a load sizes the buffers without a search", () => {
  const [plain, sized] = [{}, { load: 200 }].map((options) =>
    timing(lay(FULL_ADDER, "sky130", options), { load: 200 }),
  );
  expect(sized.delay).toBeLessThan(0.7 * plain.delay);
});

test("a clock's driver leaves one inverter on the pin, and the machine working", () => {
  const { design } = readLogic(
    ".model t\n.inputs d clk\n.outputs q\n.latch d s re clk 2\n.names s q\n0 1\n.end",
    "t.blif",
  );
  const chip = lay(design, "nmos", { clockDriver: true });
  expect(chip.netlist.transistors.filter(({ gate }) => gate === "clock")).toHaveLength(1);
  const running = simulate(chip).set({ clock: 0 });
  expect([1, 0, 1].map((d) => running.set({ d }).clock("clock").read("q"))).toEqual([0, 1, 0]);
});

test.each([
  [{ sizes: { driver: 2 } }, 'no size "driver"'],
  [{ sizes: { termLoads: 3 } }, 'The size "termLoads" is 3'],
  [{ sizes: {}, testable: "parity" }, 'A testable PLA has no option "sizes"'],
])("a PLA refuses %j", (options, message) => {
  expect(() => lay(FULL_ADDER, "nmos", options as PlaOptions)).toThrow(message);
});
