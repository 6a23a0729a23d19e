import { describe, expect, test } from "vitest";
import {
  bestChain,
  bestEffort,
  bestRepeaters,
  chainDelay,
  fastestPath,
  leastFixedPoint,
  sum,
  taper,
} from "../../lib/kit/index.js";

describe("a chain with a load of 1000", () => {
  test.each([
    [1, 1000, 1001, 1],
    [3, 30, 33, 111],
    [5, 19.91, 24.91, 335.1],
    [7, 18.78, 25.78, 593.7],
  ])("of %i stages takes %d, or %d with self-loading, in an area of %d", (stages, delay, loaded, area) => {
    const sizes = taper(stages, 1000);
    expect(chainDelay(sizes, 1000, 0)).toBeCloseTo(delay, 2);
    expect(chainDelay(sizes, 1000, 1)).toBeCloseTo(loaded, 2);
    expect(sum(sizes)).toBeCloseTo(area, 1);
  });

  test("is fastest with 7 stages, or with 5 if they load themselves", () => {
    expect(bestChain(1000, { parasitic: 0 })).toEqual(taper(7, 1000).map((size) => expect.closeTo(size, 3)));
    expect(bestChain(1000)).toHaveLength(5);
    expect(bestChain(1000, { inverting: false })).toHaveLength(6);
  });

  test("saves area by giving its last stage the largest ratio", () => {
    const sizes = bestChain(1000, { price: 0.2 });
    const ratios = sizes.map((size, at) => (sizes[at + 1] ?? 1000) / size);
    expect(ratios).toEqual(ratios.toSorted((one, other) => one - other));
    expect(sum(sizes)).toBeLessThan(111);
    expect(chainDelay(sizes, 1000)).toBeLessThan(40);
  });
});

describe("logical effort", () => {
  test("the best effort of a stage is 3.59, and e with no parasitic delay", () => {
    expect(bestEffort()).toBeCloseTo(3.59, 2);
    expect(bestEffort(0)).toBeCloseTo(Math.E, 9);
  });

  test("a NAND, a NOR and an inverter that drive 28.8 have the inputs 1, 3 and 7.2, and take 17", () => {
    const { sizes, effort } = fastestPath([4 / 3, 5 / 3, 1], 28.8);
    expect(sizes).toEqual([1, 3, 7.2].map((size) => expect.closeTo(size, 9)));
    expect(3 * effort + 2 + 2 + 1).toBeCloseTo(17, 9);
  });
});

describe("drivers that stretch the wires that they drive", () => {
  test("two at the ends of a wire of 90 have sides of 10", () => {
    const sides = leastFixedPoint([0, 0], ([one, other]) => [Math.sqrt(90 + other), Math.sqrt(90 + one)]);
    expect(sides).toEqual([expect.closeTo(10, 6), expect.closeTo(10, 6)]);
  });

  test.each([
    [4, 14.73],
    [100, 3546.67],
  ])("a staircase of %i grows to %d", (steps, length) => {
    const grow = (lengths: readonly number[]): number[] =>
      lengths.map((_, at) => (at === 0 ? steps : lengths[at - 1] + Math.sqrt(lengths[at - 1])));
    expect(leastFixedPoint(Array(steps + 1).fill(0), grow)?.at(-1)).toBeCloseTo(length, 2);
  });

  test("thin ones on m wires fit only while km is below 1", () => {
    const thin = (k: number, m: number) => leastFixedPoint([0], ([side]) => [k * (90 + m * side)]);
    expect(thin(0.1, 5)).toEqual([expect.closeTo((0.1 * 90) / (1 - 0.5), 6)]);
    expect([thin(0.1, 10), thin(0.5, 10)]).toEqual([undefined, undefined]);
  });
});

test("repeaters have the size and spacing that minimise the Elmore delay of a unit of length", () => {
  const [r, c] = [0.002, 0.05];
  const delay = (size: number, length: number): number =>
    (2 + (c * length) / size + r * length * ((c * length) / 2 + size)) / length;
  const { size, spacing } = bestRepeaters(r, c);
  for (const factor of [0.95, 1.05]) {
    expect(delay(size * factor, spacing)).toBeGreaterThan(delay(size, spacing));
    expect(delay(size, spacing * factor)).toBeGreaterThan(delay(size, spacing));
  }
});
