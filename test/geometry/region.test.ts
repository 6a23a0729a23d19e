import fc from "fast-check";
import { expect, test } from "vitest";
import { Region } from "../../src/geometry/index.js";

const SIZE = 80;
const box = fc
  .tuple(fc.integer({ min: -30, max: 10 }), fc.integer({ min: -8, max: 8 }), fc.nat(20), fc.nat(8))
  .map(([x, y, width, height]) => [x, y, x + width, y + height]);
const boxes = fc.array(box, { maxLength: 14 }).map((list) => Int32Array.from(list.flat()));
const seeded = { seed: 1, numRuns: 300 };

/** How many boxes cover each unit square. */
function pixels(list: Int32Array): Uint8Array {
  const grid = new Uint8Array(SIZE * SIZE);
  for (let i = 0; i < list.length; i += 4)
    for (let y = list[i + 1]; y < list[i + 3]; y++)
      for (let x = list[i]; x < list[i + 2]; x++) grid[(y + SIZE / 2) * SIZE + x + SIZE / 2]++;
  return grid;
}

const covers = (region: Region, wanted: (pixel: number) => unknown): boolean =>
  pixels(region.boxes()).every((count, pixel) => count === (wanted(pixel) ? 1 : 0));

test("booleans cover the right squares, once each", () => {
  const property = fc.property(boxes, boxes, (first, second) => {
    const [a, b, inA, inB] = [Region.of(first), Region.of(second), pixels(first), pixels(second)];
    expect(covers(a.union(b), (p) => inA[p] || inB[p])).toBe(true);
    expect(covers(a.intersect(b), (p) => inA[p] && inB[p])).toBe(true);
    expect(covers(a.subtract(b), (p) => inA[p] && !inB[p])).toBe(true);
  });
  fc.assert(property, seeded);
});

test("growing and shrinking keep corners square", () => {
  const near = [-1, 0, 1].flatMap((dy) => [-1, 0, 1].map((dx) => dy * SIZE + dx));
  const property = fc.property(boxes, (list) => {
    const inside = pixels(list);
    expect(covers(Region.of(list).grow(1), (p) => near.some((d) => inside[p + d]))).toBe(true);
    expect(covers(Region.of(list).grow(-1), (p) => near.every((d) => inside[p + d]))).toBe(true);
  });
  fc.assert(property, { ...seeded, numRuns: 60 });
});

test("equal areas have equal boxes, at any scale", () => {
  const scaled = (list: Int32Array) => list.map((edge) => edge * 60_000_000);
  const property = fc.property(boxes, boxes, (first, second) => {
    const [a, b] = [Region.of(first), Region.of(second)];
    expect(a.subtract(b).union(a.intersect(b)).boxes()).toEqual(a.boxes());
    expect(Region.of(scaled(first)).boxes()).toEqual(scaled(a.boxes()));
  });
  fc.assert(property, seeded);
});

test("a feature on one wire does not cut its neighbours", () => {
  const wires = Array.from({ length: 3000 }, (_, i) => [9 * i, 0, 9 * i + 3, 9000, 9 * i, i + 1, 9 * i + 5, i + 5]);
  expect(Region.of(Int32Array.from(wires.flat())).boxes().length / 4).toBe(9000);
});
