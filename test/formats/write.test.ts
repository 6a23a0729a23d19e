import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { findRepeats } from "../../src/formats/gds/repeats.js";
import { writeCif, writeGds, writeSvg, writeWarnings } from "../../src/formats/index.js";
import { symbolNames } from "../../src/formats/names.js";
import { bounds, countRectangles } from "../../src/geometry/index.js";
import { cell, flatBoxes, layoutOf, layouts, place, read } from "./fixtures.js";

const leaf = cell("leaf", { metal: [0, 0, 3, 4] });
const labelled = (text: string) => layoutOf({ ...leaf, labels: [{ text, mask: "metal", x: 1, y: 2 }] });

describe.each([
  ["CIF", writeCif],
  ["GDSII", writeGds],
])("%s", (_, write) => {
  test("reads back as the same boxes, and is written the same way twice", () => {
    const property = fc.property(layouts, (layout) => {
      const data = write(layout);
      expect(flatBoxes(read(data))).toEqual(flatBoxes(layout));
      expect(Buffer.from(write(layout)).equals(Buffer.from(data))).toBe(true);
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  });

  test("keeps any label's text", () => {
    const awkward = fc.string({ unit: fc.constantFrom(..."a ;()\"'\\%41\n<&µ𝜆") });
    const property = fc.property(fc.oneof(awkward, fc.string({ unit: "grapheme" })), (text) => {
      const back = read(write(labelled(text)));
      expect(back.top.labels.map((label) => label.text)).toEqual([text]);
      expect(flatBoxes(back)).toEqual(["metal 0 0 1500 2000"]);
    });
    fc.assert(property, { seed: 2, numRuns: 300 });
  });

  test("holds a chip ten metres long, and refuses a longer one with the place", () => {
    const chip = (x: number) => layoutOf(cell("chip", {}, { instances: [place(leaf, x, 0)] }));
    expect(flatBoxes(read(write(chip(20_000_001))))).toEqual(["metal 10000000500 0 10000002000 2000"]);
    expect(() => write(chip(3e9))).toThrow(/cell "chip" at \(1500000001.5, 2\) µm, the layout is past/);
  });
});

describe("symbol names", () => {
  test("are legal, short and distinct in either case, and the top keeps its own", () => {
    const given = ["Top", "inv", "inv", "INV", "inv_2", "a b", "a_b", "Zähler", "", "x".repeat(40), "x".repeat(41)];
    const instances = given.map((name) => place({ ...leaf, name }, 0, 0));
    const names = [...symbolNames(layoutOf(cell("top", {}, { instances }))).values()];
    expect(names.slice(0, 9)).toEqual(["Top_2", "inv", "inv_3", "INV_4", "inv_2", "a_b_2", "a_b", "Zahler", "cell"]);
    expect(names.at(-1)).toBe("top");
    expect(new Set(names.map((name) => name.toLowerCase())).size).toBe(given.length + 1);
    for (const name of names) expect(name).toMatch(/^\w{1,32}$/);
  });
});

describe("GDSII", () => {
  const grid = (columns: number, rows: number, turn: (row: number) => number = () => 0) =>
    Array.from({ length: columns * rows }, (_, k) => {
      const row = Math.floor(k / columns);
      return place(leaf, (k % columns) * 10, row * 20, turn(row));
    });
  const shapes = (calls: ReturnType<typeof findRepeats>) =>
    calls.map(({ repeat }) => `${repeat?.columns ?? 1}x${repeat?.rows ?? 1}`);

  test("finds rows, columns and grids in any order", () => {
    expect(shapes(findRepeats(grid(5, 1)))).toEqual(["5x1"]);
    expect(shapes(findRepeats(grid(1, 5)))).toEqual(["1x5"]);
    expect(shapes(findRepeats(grid(6, 4).reverse()))).toEqual(["6x4"]);
    expect(shapes(findRepeats(grid(6, 4, (row) => (row % 2) * 4)))).toEqual(["6x2", "6x2"]);
    expect(shapes(findRepeats([place(leaf, -77, 0), ...grid(4, 1)]))).toEqual(["1x1", "4x1"]);
  });

  test("splits a row that one array cannot count", () => {
    const { top } = read(writeGds(layoutOf(cell("row", {}, { instances: grid(40_000, 1) }))));
    expect([top.calls?.length, countRectangles(top)]).toEqual([2, 40_000]);
  });

  test("splits an array whose far mark would pass 32 bits", () => {
    const layout = layoutOf(cell("far", {}, { instances: [0, 1e9, 2e9].map((x) => place(leaf, x, 0)) }), 1);
    expect(flatBoxes(read(writeGds(layout)))).toEqual(flatBoxes(layout));
  });

  test("counts in nanometres while they fit", () => {
    const wide = (right: number) => read(writeGds(layoutOf(cell("wide", { metal: [0, 0, right, 1] }))));
    expect([wide(4e6).unit, bounds(wide(4e6).top)]).toEqual([1, [0, 0, 2e9, 500]]);
    expect([wide(5e6).unit, bounds(wide(5e6).top)]).toEqual([500, [0, 0, 5e6, 1]]);
  });

  test("refuses a polygon or a label that no record holds", () => {
    const points = Int32Array.from({ length: 2 * 9000 }, (_, i) => i);
    const big = layoutOf(cell("big", {}, { polygons: [{ mask: "metal", points, site: { file: "a.cif", line: 7 } }] }));
    expect(() => writeGds(big)).toThrow(/a.cif:7: In cell "big".* needs 9001 points/);
    expect(() => writeGds(labelled("x".repeat(70_000)))).toThrow(/cell "leaf" at \(0.5, 1\) µm, a label/);
  });
});

test("CIF says which labels it had to encode", () => {
  expect(writeCif(labelled("d(3)"))).toContain("94 d(3) 2 4;");
  expect(writeWarnings(labelled("d(3)"), "cif")).toEqual([]);
  expect(writeWarnings(labelled("a b"), "cif")[0].summary).toContain('"a b" as a%20b');
});

describe("SVG", () => {
  test("defines a cell once, and lists only the masks it shows", () => {
    const top = cell(
      "top",
      { poly: [0, 0, 40, 2], glass: [] },
      { instances: [place(leaf, 0, 5), place(leaf, 9, 5, 1)] },
    );
    const svg = writeSvg(layoutOf(top), { lambda: 1000 });
    expect(svg.match(/M0 0H3V4/g)).toHaveLength(1);
    expect(svg).toContain('transform="matrix(0 1 -1 0 9 5)"');
    expect([...svg.matchAll(/>([^<]+)<\/text>/g)].map((match) => match[1])).toEqual(["poly", "metal", "2 λ = 2 µm"]);
  });

  test("keeps a label as text, and makes room for it", () => {
    const svg = writeSvg(labelled('</text><script a="&">\u0001'));
    expect(svg).toContain("&#60;/text&#62;&#60;script a=&#34;&#38;&#34;&#62;\ufffd");
    const atEdge = writeSvg(layoutOf({ ...leaf, labels: [{ text: "carry_in", mask: "metal", x: 0, y: 2 }] }));
    expect(Number(/viewBox="(-?\d+)/.exec(atEdge)?.[1])).toBeLessThan(-80);
  });

  test("draws an empty cell", () => {
    expect(writeSvg(layoutOf(cell("empty", {})))).not.toMatch(/NaN|Infinity/);
  });
});
