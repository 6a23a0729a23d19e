import { type Chip, simulate } from "claywire";
import { expect } from "vitest";

export type Bits = Record<string, number>;

/** Tries every value of the inputs, and wants the outputs that `logic` gives with no complaint from the simulator. */
export function expectLogic(chip: Chip, inputs: readonly string[], logic: (bits: Bits) => Bits): void {
  const simulation = simulate(chip);
  for (let value = 0; value < 2 ** inputs.length; value++) {
    const bits = Object.fromEntries(inputs.map((name, i) => [name, (value >> i) & 1]));
    for (const [name, bit] of Object.entries(bits)) simulation.set(name, bit);
    for (const [name, bit] of Object.entries(logic(bits)))
      expect([bits, name, simulation.read(name)]).toEqual([bits, name, bit & 1]);
  }
  expect(simulation.problems).toEqual([]);
}
