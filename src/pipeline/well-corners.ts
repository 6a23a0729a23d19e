// KLayout's spacing check flags two inside corners that face away from each other across solid well, if they are less
// than a nanometre short of the spacing apart. The masks are legal, but a foundry's deck would refuse them.
import {
  type Box,
  BoxSet,
  boxesOf,
  cellsUnder,
  IntList,
  type Layout,
  type LayoutCell,
  Region,
  regionOf,
  turnBox,
} from "../geometry/index.js";
import { lambdas, type Technology } from "../technology/index.js";
import type { MaskBox } from "./access/index.js";

const MOST_ROUNDS = 4;
/** A mask that takes more boxes than this to merge, cell by cell, is left as it is. */
const MOST_BOXES = 100_000;

/** All that a mask covers. Undefined if that is too much work. */
function merged(top: LayoutCell, mask: string): Region | undefined {
  const strips = new Map<LayoutCell, Box[]>();
  let [region, count] = [Region.EMPTY, 0];
  for (const cell of cellsUnder([top])) {
    const own = cell.boxes.get(mask) ?? [];
    count += cell.instances.reduce((sum, each) => sum + (strips.get(each.cell) as Box[]).length, own.length / 4);
    if (count > MOST_BOXES) return undefined;
    const edges = new IntList();
    for (const edge of own) edges.push(edge);
    for (const { cell: child, orientation, x, y } of cell.instances) {
      for (const box of strips.get(child) as Box[]) {
        const [left, bottom, right, high] = turnBox(orientation, box);
        edges.push4(left + x, bottom + y, right + x, high + y);
      }
    }
    region = Region.of(edges.view());
    strips.set(cell, boxesOf(region));
  }
  return region;
}

/** Each inside corner of a region, with the square of one step that lies in it. It is where two strips meet unevenly. */
function insideCorners(region: Region, step: number): Map<string, { x: number; y: number; square: Box }> {
  const strips = boxesOf(region);
  const set = new BoxSet(strips);
  const corners = new Map<string, { x: number; y: number; square: Box }>();
  for (const lower of strips) {
    const y = lower[3];
    set.search([lower[0], y, lower[2], y + 1], (at) => {
      const upper = strips[at];
      for (const side of [0, 2]) {
        if (upper[side] === lower[side]) continue;
        const isUpperShort = side === 0 ? upper[0] > lower[0] : upper[2] < lower[2];
        const x = (isUpperShort ? upper : lower)[side];
        const [left, bottom] = [side === 0 ? x - step : x, isUpperShort ? y : y - step];
        corners.set(`${x} ${y}`, { x, y, square: [left, bottom, left + step, bottom + step] });
      }
    });
  }
  return corners;
}

/** Squares of one grid step that move one corner of each such pair. */
export function cornerPatches({ top, unit }: Layout, technology: Technology): MaskBox[] {
  const units = (lambda: number): number => Math.round((lambda * technology.lambda * 1000) / unit);
  const step = units(technology.grid);
  return technology.derived.flatMap(({ mask, width, space: rule }) => {
    const space = units(lambdas(technology, rule));
    // Corners that near would otherwise break the minimum width.
    if (space <= units(lambdas(technology, width))) return [];
    const offsets = Array.from({ length: Math.floor(space / step) }, (_, i) => i * step)
      .map((dx) => [dx, Math.floor(Math.sqrt(space ** 2 - dx ** 2) / step) * step])
      .filter(([dx, dy]) => Math.hypot(dx, dy) < space && (space - Math.hypot(dx, dy)) * unit < 1)
      .flatMap(([dx, dy]) => [1, -1].map((sign) => [dx, sign * dy]));
    const drawn = offsets.length > 0 ? merged(top, mask) : undefined;
    if (!drawn) return [];
    const patches: Box[] = [];
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const corners = insideCorners(drawn.union(regionOf(patches)), step);
      const near = [...corners.values()].filter(({ x, y }) =>
        offsets.some(([dx, dy]) => corners.has(`${x + dx} ${y + dy}`)),
      );
      if (near.length === 0) break;
      patches.push(...near.map(({ square }) => square));
    }
    return patches.map((box) => ({ mask, box }));
  });
}
