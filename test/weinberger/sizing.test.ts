import { simulate } from "claywire";
import { sizeWeinberger } from "claywire/weinberger";
import { expect, test } from "vitest";
import type { Circuit } from "../../lib/weinberger/index.js";
import { relax } from "../../lib/weinberger/sizing/relaxation.js";
import { FULL_ADDER, faultsOf, lay, read } from "./support.js";

const adder = read(FULL_ADDER);
const options = { starts: 0 };

test("relaxation tapers the critical chain, and leaves a gate with slack small", () => {
  const inverter = (tree: number, output: number) => ({ kind: "inverting" as const, tree, output });
  const circuit: Circuit = {
    nets: 5,
    gates: [inverter(0, 1), inverter(1, 2), inverter(2, 3), inverter(0, 4)],
    terminals: new Map([0, 3, 4].map((net) => [`${net}`, { net, isInput: net === 0 }])),
    critical: new Set(),
    strengths: new Map([[1, 1]]),
  };
  const strengths = relax(circuit, { isCmos: true, loads: [0, 0, 0, 8, 1], limit: 8, price: 0.002 });
  expect(Object.fromEntries(strengths)).toEqual({ 2: 2, 3: 4, 4: 1 });
});

test.each(["nmos", "sky130"])("in %s, a sized adder is faster and right, and its sizes repeat", (technology) => {
  const { sizes, delay, trials, chip } = sizeWeinberger(adder, options, { technology, trials: 3 });
  expect(trials[0].area).toBe(lay(adder, technology, options).area);
  expect(delay).toBeLessThan(0.75 * trials[0].delay);
  expect([...chip.warnings, ...faultsOf(chip, adder)]).toEqual([]);
  expect(lay(adder, technology, { ...options, sizes }).shapes()).toEqual(chip.shapes());
  expect(() => lay(read("y = a * b;"), technology, { sizes })).toThrow("chosen for other logic");
});

test("a limit on the delay gives a smaller array than the fastest", () => {
  const fastest = sizeWeinberger(adder, options, { trials: 3 });
  const maxDelay = (fastest.delay + fastest.trials[0].delay) / 2;
  const { delay, area } = sizeWeinberger(adder, options, { maxDelay, trials: 8 });
  expect(delay).toBeLessThanOrEqual(maxDelay);
  expect(area).toBeLessThan(fastest.area);
});

test("a clock's driver leaves one inverter on the pin, and a shift register working", () => {
  const latches = [..."abcd"].map((name, at) => `.latch ${name} ${"bcde"[at]} re clk 2\n`).join("");
  const register = read(`.model shift\n.inputs a clk\n.outputs e\n${latches}.end\n`, "shift.blif");
  const chip = lay(register, "sky130", { ...options, clockDriver: true });
  expect(chip.netlist.transistors.filter(({ gate }) => gate === "clk")).toHaveLength(2);
  const running = simulate(chip).set({ clk: 0 });
  const bits = [1, 0, 0, 1, 1, 0, 1];
  expect(bits.map((a) => running.set({ a }).clock("clk").read("e")).slice(3)).toEqual(bits.slice(0, 4));
});
