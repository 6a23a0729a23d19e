// Cells that take their sizes from a load.
import { build, type Chip, label, position, simulate, timing, wire } from "claywire";
import { inputPad, outputPad, port, powered, ram } from "claywire/cells";
import { expect, test } from "vitest";

function pad(technology: string, sizes: { load?: number }, isInput = false): Chip {
  const [core, outside] = isInput ? "ya" : "ay";
  const chip = (): void => {
    const ring = { vdd: wire("metal", { width: 12 }), gnd: wire("metal", { width: 12 }) };
    const bond = wire("metal");
    (isInput ? inputPad : outputPad)({ left: ring, right: ring, top: bond, bottom: port(core, "bottom") }, sizes);
    for (const rail of Object.values(ring)) position(rail, "left", "right");
    position(bond, "top");
    for (const [name, own] of Object.entries({ Vdd: ring.vdd, GND: ring.gnd, [outside]: bond })) label(own, name);
  };
  return build(chip, { technology });
}

test.each(["nmos", "scmos"])(
  "in %s, an output pad is faster for a heavy load, and smaller for a light one",
  (technology) => {
    const load = 100_000;
    const [usual, heavy, light] = [{}, { load }, { load: 500 }].map((sizes) => pad(technology, sizes));
    expect(timing(heavy, { load }).delay).toBeLessThan(0.9 * timing(usual, { load }).delay);
    expect(light.area).toBeLessThan(usual.area);
    expect([0, 1].map((a) => simulate(heavy).set({ a }).read("y"))).toEqual([0, 1]);
  },
);

test.each(["nmos", "scmos"])("in %s, an input pad is faster for a heavy load, and does not invert", (technology) => {
  const load = 10_000;
  const [usual, sized] = [{}, { load }].map((sizes) => pad(technology, sizes, true));
  const options = { load, outputs: ["y"] };
  expect(timing(sized, options).delay).toBeLessThan(0.7 * timing(usual, options).delay);
  expect([0, 1].map((a) => simulate(sized).set({ a }).read("y"))).toEqual([0, 1]);
});

function memory(technology: string, wordDrivers: boolean): Chip {
  const bus = (name: string, edge: "top" | "bottom") => Array.from({ length: 32 }, (_, i) => port(`${name}${i}`, edge));
  const chip = (): void => {
    const [enable, address, write] = ["enable", "address", "write"].map((name) => port(name, "bottom"));
    const bottom = { enable, address: [address], write, data: bus("in", "bottom") };
    powered(1, ([rails]) => void ram({ left: rails, right: rails, top: bus("out", "top"), bottom }, { wordDrivers }));
  };
  return build(chip, { technology });
}

test.each(["nmos", "scmos"])("in %s, a RAM with sized word drivers keeps its words, and reads sooner", (technology) => {
  const [plain, sized] = [false, true].map((wordDrivers) => memory(technology, wordDrivers));
  const options = { set: { write: 0 } } as const;
  expect(timing(sized, options).delay).toBeLessThan(timing(plain, options).delay);
  const running = simulate(sized, { races: false }).set({ enable: 0 });
  const words = [0x12345678, 0xcafef00d];
  for (const [address, word] of words.entries()) running.set({ address, in: word, write: 1 }).clock("enable");
  for (const [address, word] of words.entries()) {
    running.set({ enable: 0 }).settle();
    running.set({ address, write: 0 }).settle();
    expect(running.set({ enable: 1 }).read("out")).toBe(word);
  }
  expect([...sized.warnings, ...running.problems]).toEqual([]);
});
