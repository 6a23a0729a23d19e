import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  bounds,
  type Call,
  commonUnit,
  countRectangles,
  flatten,
  type LayoutCell,
  manhattan,
  type Path,
  polygonBoxes,
  rescale,
} from "../../src/geometry/index.js";
import { cell, flatBoxes, layoutOf, layouts, place } from "../formats/fixtures.js";

const leaf = cell("leaf", { metal: [0, 0, 4, 2] }, { labels: [{ text: "inner", mask: "metal", x: 0, y: 0 }] });
const call = (rest: Partial<Call>): Call => ({
  cell: leaf,
  x: 0,
  y: 0,
  mirrored: false,
  magnification: 1,
  angle: 0,
  ...rest,
});
const holding = (rest: Partial<LayoutCell>) => layoutOf(cell("top", {}, rest), 1);
const path = (width: number, ends: Path["ends"], ...points: number[]) =>
  holding({ paths: [{ mask: "metal", width, ends, points: Int32Array.from(points) }] });

function doubled(times: number): LayoutCell {
  let top = leaf;
  for (let i = 0; i < times; i++) top = cell("pair", {}, { instances: [place(top, 0, 0), place(top, 4 * 2 ** i, 0)] });
  return top;
}

describe("bounds and counts", () => {
  test("are those of the flattened layout", () => {
    const property = fc.property(layouts, (layout) => {
      const { top } = flatten(layout);
      expect([bounds(layout.top), countRectangles(layout.top)]).toEqual([bounds(top), countRectangles(top)]);
    });
    fc.assert(property, { seed: 1 });
  });

  test("do not expand the hierarchy", () => {
    expect([bounds(doubled(40)), countRectangles(doubled(40))]).toEqual([[0, 0, 2 ** 42, 2], 2 ** 40]);
    expect(bounds(cell("empty", { metal: [] }))).toBeUndefined();
  });
});

describe("units", () => {
  test("a common unit divides both", () => {
    expect([commonUnit(1000, 400), commonUnit(0.5, 5), commonUnit(2.5, 0.1), commonUnit(10 / 3, 5)]).toEqual([
      200,
      0.5,
      0.1,
      5 / 3,
    ]);
  });

  test("rescaling is exact or refused", () => {
    const layout = layoutOf(cell("top", {}, { instances: [place(leaf, 6, 2, 3)] }));
    for (const unit of [0.5, 100, 1000]) expect(flatBoxes(rescale(layout, unit))).toEqual(flatBoxes(layout));
    expect(() => rescale(layout, 2000)).toThrow('cell "leaf" at (2, 1) µm, a corner on metal is off the 2000 nm grid');
    expect(() => rescale(layoutOf(doubled(24)), 1)).toThrow("too far out for 32-bit steps of 1 nm");
  });
});

describe("flatten", () => {
  test("keeps only the top cell's labels", () => {
    const labels = [{ text: "outer", mask: "metal", x: 1, y: 1 }];
    const flat = flatten(holding({ labels, instances: [place(leaf, 10, 0, 5)] }));
    expect([flat.top.labels, flat.top.instances, flatBoxes(flat)]).toEqual([labels, [], ["metal 10 0 12 4"]]);
  });

  test("makes polygons of boxes under a slanted call", () => {
    const { top } = flatten(holding({ calls: [call({ angle: 45, magnification: 100 })] }));
    expect(top.polygons?.map(({ points }) => [...points])).toEqual([[0, 0, 283, 283, 141, 424, -141, 141]]);
  });

  test("refuses a layout too large to hold", () => {
    expect(() => flatten(layoutOf(doubled(26)))).toThrow("67108864 shapes; the limit is 50000000");
  });
});

describe("manhattan", () => {
  test("leaves plain cells as they are", () => {
    const plain = layoutOf(doubled(3));
    expect(manhattan(plain)).toBe(plain);
    const mixed = holding({ instances: [place(leaf, 0, 0), place(path(2, [0, 0], 0, 0, 4, 0).top, 0, 0)] });
    expect(manhattan(mixed).top.instances[0].cell).toBe(leaf);
  });

  test("cuts any outline into boxes that cover its inside once", () => {
    const corners = fc.array(fc.tuple(fc.nat(7), fc.nat(7)), { minLength: 2, maxLength: 10 });
    const property = fc.property(corners, (list) => {
      const edges = list.map(([x, y], i) => ({ x, from: list.at(i - 1)?.[1] as number, to: y }));
      const boxes = polygonBoxes(edges.flatMap(({ x, from, to }) => [x, from, x, to]));
      for (let square = 0; square < 64; square++) {
        const [x, y] = [(square % 8) + 0.5, (square >> 3) + 0.5];
        const crossed = edges.filter((edge) => edge.x < x && edge.from < y !== edge.to < y);
        const winding = crossed.reduce((sum, { from, to }) => sum + Math.sign(to - from), 0);
        const over = boxes.filter(
          (left, i) => i % 4 === 0 && left < x && boxes[i + 1] < y && x < boxes[i + 2] && y < boxes[i + 3],
        );
        expect(over).toHaveLength(winding === 0 ? 0 : 1);
      }
    });
    fc.assert(property, { seed: 2, numRuns: 200 });
  });

  test("fills a path's corners, and halves the unit for an odd width", () => {
    expect(flatBoxes(path(2, [0, 3], 0, 0, 9, 0, 9, 5))).toEqual(["metal 0 -1 10 1", "metal 8 0 10 8"]);
    expect(flatBoxes(path(3, [0, 0], 0, 0, 4, 0))).toEqual(["metal 0 -1.5 4 1.5"]);
  });

  test("expands arrays and magnified calls", () => {
    const repeat = { columns: 2, rows: 1, columnStep: [10, 1], rowStep: [0, 0] } as const;
    const layout = holding({ calls: [call({ magnification: 0.25, angle: -90, repeat })] });
    expect(flatBoxes(layout)).toEqual(["metal 0 -1 0.5 0", "metal 10 0 10.5 1"]);
  });

  test("expands a huge array at the cost of its sides", () => {
    const repeat = { columns: 20_000, rows: 10_000, columnStep: [5, 0], rowStep: [0, 7] } as const;
    const given = holding({ calls: [call({ angle: 90, x: 3, repeat })] });
    const { top } = manhattan(given);
    expect([top.instances.length, countRectangles(top), bounds(top)]).toEqual([10_000, 2e8, bounds(given.top)]);
  });

  test("refuses slanted and round edges, with their place", () => {
    const site = { file: "pad.cif", line: 4 };
    const polygons = [{ mask: "poly", points: Int32Array.of(0, 0, 2000, 0, 0, 2000), site }];
    expect(() => manhattan(holding({ polygons }))).toThrow(/pad.cif:4: In cell "top" at \(2, 0\) µm, .* slanted edge/);
    expect(() => manhattan(path(2, "round", 0, 0))).toThrow("is round");
    expect(() => manhattan(holding({ calls: [call({ angle: 30 })] }))).toThrow('"leaf" is turned by 30 degrees');
  });
});
