import fc from "fast-check";
import { readLayout } from "../../src/formats/index.js";
import {
  flatten,
  type Instance,
  type Layout,
  type LayoutCell,
  manhattan,
  type Orientation,
} from "../../src/geometry/index.js";
import { scmos } from "../../src/technology/index.js";

export const masks = new Map(Object.entries(scmos.masks));

export function cell(name: string, boxes: Record<string, number[]>, rest: Partial<LayoutCell> = {}): LayoutCell {
  const lists = new Map(Object.entries(boxes).map(([mask, values]) => [mask, Int32Array.from(values)]));
  return { name, boxes: lists, labels: [], instances: [], ...rest };
}

export function place(child: LayoutCell, x: number, y: number, orientation = 0): Instance {
  return { cell: child, x, y, orientation: orientation as Orientation };
}

export function layoutOf(top: LayoutCell, unit = 500): Layout {
  return { unit, masks, top };
}

export function read(data: string | Uint8Array, file = typeof data === "string" ? "in.cif" : "in.gds"): Layout {
  return readLayout(Buffer.from(data), file, masks);
}

/** Every box of the flattened layout, in nanometres and in order. */
export function flatBoxes(layout: Layout): string[] {
  const { top, unit } = flatten(manhattan(layout));
  const found: string[] = [];
  for (const [mask, boxes] of top.boxes) {
    for (let i = 0; i < boxes.length; i += 4) {
      found.push(`${mask} ${Array.from(boxes.subarray(i, i + 4), (edge) => edge * unit).join(" ")}`);
    }
  }
  return found.sort();
}

/** The squares of side `step` nanometres that each mask covers, however it is cut into boxes. */
export function coverage(layout: Layout, step: number): string[] {
  const squares = new Set<string>();
  for (const box of flatBoxes(layout)) {
    const [mask, ...edges] = box.split(" ");
    const [left, bottom, right, top] = edges.map((edge) => Number(edge) / step);
    for (let x = left; x < right; x++) for (let y = bottom; y < top; y++) squares.add(`${mask} ${x} ${y}`);
  }
  return [...squares].sort();
}

const coordinate = fc.integer({ min: -40, max: 40 });
const side = fc.integer({ min: 1, max: 9 });
const boxList = fc
  .array(fc.tuple(coordinate, coordinate, side, side), { minLength: 1, maxLength: 3 })
  .map((list) => list.flatMap(([x, y, width, height]) => [x, y, x + width, y + height]));
const count = fc.integer({ min: 1, max: 4 });
const grid = fc.tuple(fc.nat(), fc.nat(7), coordinate, coordinate, count, count, fc.nat(5), side);

/** Nested cells with clashing names, placed in all orientations on small grids that may overlap. */
export const layouts: fc.Arbitrary<Layout> = fc
  .tuple(
    fc.constantFrom(0.5, 1, 5, 500, 1000),
    fc.array(fc.tuple(fc.constantFrom("a", "A", "a b", "é"), boxList, boxList, fc.array(grid, { maxLength: 3 })), {
      minLength: 1,
      maxLength: 3,
    }),
  )
  .map(([unit, recipes]) => {
    const cells: LayoutCell[] = [];
    for (const [name, poly, metal, grids] of recipes) {
      const instances = (cells.length > 0 ? grids : []).flatMap(([pick, orientation, x, y, columns, rows, dx, dy]) =>
        Array.from({ length: columns * rows }, (_, k) =>
          place(cells[pick % cells.length], x + (k % columns) * dx, y + Math.floor(k / columns) * dy, orientation),
        ),
      );
      cells.push(cell(name, { poly, metal }, { instances }));
    }
    return layoutOf(cells[cells.length - 1], unit);
  });
