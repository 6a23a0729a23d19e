import fc from "fast-check";
import { expect, test } from "vitest";
import { BoxTree } from "../../../src/verify/circuit/box-tree.js";

const coordinate = fc.oneof({ arbitrary: fc.integer({ min: -60, max: 60 }), weight: 200 }, fc.constant(2 ** 29));
const box = fc.tuple(coordinate, coordinate, fc.nat(20), fc.nat(20)).map(([x, y, w, h]) => [x, y, x + w, y + h]);
const boxes = fc.array(box, { maxLength: 200, size: "max" });
const meet = (a: number[], b: number[]): boolean => a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];

test("searches and joins find just what trying every pair finds", () => {
  const property = fc.property(boxes, boxes, (a, b) => {
    const [mine, theirs] = [a, b].map((list) => new BoxTree(Int32Array.from(list.flat())));
    const pairs = (others: number[][]): number[][] =>
      a.flatMap((one, i) => others.flatMap((other, j) => (meet(one, other) ? [[i, j]] : [])));
    const sorted = (found: number[][]): string => found.map(String).sort().join(" ");
    const [joined, within]: number[][][] = [[], []];
    mine.join(theirs, (i, j) => joined.push([i, j]));
    mine.joinSelf((i, j) => within.push([Math.min(i, j), Math.max(i, j)]));
    const searched = b.flatMap(([l, bottom, r, t], j) => mine.search(l, bottom, r, t).map((i) => [i, j]));
    expect(sorted(joined)).toBe(sorted(pairs(b)));
    expect(sorted(searched)).toBe(sorted(joined));
    expect(sorted(within)).toBe(sorted(pairs(a).filter(([i, j]) => i < j)));
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});
