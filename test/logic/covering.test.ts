import fc from "fast-check";
import { expect, it } from "vitest";
import { findSmallerCovers } from "../../lib/logic/covering/exact.js";
import { solveCovering } from "../../lib/logic/covering/index.js";
import { Budget } from "../../lib/logic/cubes/budget.js";

const COLUMNS = 12;
const row = fc.uniqueArray(fc.nat(COLUMNS - 1), { minLength: 2, maxLength: 4 }).map((all) => all.sort((a, b) => a - b));
const tables = fc.array(row, { minLength: 1, maxLength: 40, size: "max" });

const covers = (rows: number[][], cover: number[]): boolean => rows.every((all) => all.some((c) => cover.includes(c)));

function fewest(rows: number[][]): number {
  const masks = rows.map((all) => all.reduce((mask, column) => mask | (1 << column), 0));
  const solutions = [...Array(2 ** COLUMNS).keys()].filter((set) => masks.every((mask) => mask & set));
  return Math.min(...solutions.map((set) => set.toString(2).replaceAll("0", "").length));
}

it("finds a smallest cover by branch and bound alone", () => {
  const property = fc.property(tables, (rows) => {
    let best: number[] = [];
    findSmallerCovers(rows, COLUMNS + 1, new Budget(), (cover) => {
      best = cover;
    });
    expect(covers(rows, best)).toBe(true);
    expect(best).toHaveLength(fewest(rows));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it("still covers the table when the proof is cut short, and does not claim the minimum", () => {
  const ring = Array.from({ length: 9 }, (_, k) => [k, (k + 1) % 9].sort());
  const { cover, minimum } = solveCovering(ring, { patience: 1, proof: 1 }, new Budget());
  expect([covers(ring, cover), minimum]).toEqual([true, false]);
  expect(solveCovering(ring, { patience: 0, proof: 1e6 }, new Budget())).toMatchObject({
    cover: { length: 5 },
    minimum: true,
  });
});
