import type { Grid } from "./grid.js";
import { LAYERS, METAL, METAL2, POLY } from "./types.js";

/** Rough sizes by plane, in widths of poly. They only rank routings: the compactor applies the rules. */
const WIRE = [1, 1.5, 1.5];
const SPACE = [1, 1.5, 2];
const PAD = 2;

/** The half size of what is at a node, across an axis (0 for x); 0 if nothing is. */
function halfAt(grid: Grid, node: number, axis: number, unit: number): number {
  const { points, raised, sunk, links, diffusion, fets, loads, taps } = grid;
  const point = node % points;
  const plane = (node - point) / points;
  const isVia = raised[point + METAL * points];
  const island = plane === POLY || sunk[node] ? diffusion.get(point) : undefined;
  const fet = plane === POLY ? fets.get(point) : undefined;
  if (fet) return axis ? fet.width / unit / 2 + 1 : fet.length / unit / 2;
  if (plane === POLY && loads.has(point)) return axis ? (loads.get(point) as number) / 2 + 2 : 1.5;
  if (island?.width && axis) return island.width / unit / 2;
  if (island && plane === POLY)
    return sunk[point] ? 1.5 : sunk[point + points] ? 0.5 : island.links & 0b1010 ? 0.25 : -0.5;
  if (plane === POLY && (raised[node] || isVia || taps.has(point))) return PAD / 2 + 0.25;
  if (sunk[node] || (plane === METAL && (isVia || raised[point])) || (plane === METAL2 && isVia)) return PAD / 2;
  return links[node] ? WIRE[plane] / 2 : 0;
}

/** The length of the grid along an axis when each straight run is pushed up against what lies before it. */
function extent(grid: Grid, axis: number, unit: number): number {
  const { points, links, raised, sunk, diffusion, fets, taps } = grid;
  const [lines, length] = axis ? [grid.rows, grid.columns] : [grid.columns, grid.rows];
  const back = 1 << (1 - axis);
  const frontier = new Float64Array(LAYERS.length * length);
  for (let line = 0; line < lines; line++) {
    // Nodes that are joined within this line move as one. `run` numbers them, and `place` is where each run lies.
    const run = new Int32Array(LAYERS.length * length).map((_, i) => i);
    const find = (slot: number): number => (run[slot] === slot ? slot : find(run[slot]));
    const join = (a: number, b: number): void => void run.fill(find(b), find(a), find(a) + 1);
    const halves = new Float64Array(run.length);
    for (let slot = 0; slot < run.length; slot++) {
      const [plane, step] = [Math.floor(slot / length), slot % length];
      const point = axis ? grid.node(step, line) : grid.node(line, step);
      const node = point + plane * points;
      halves[slot] = halfAt(grid, node, axis, unit);
      const own = links[node] | (plane === POLY ? (diffusion.get(point)?.links ?? 0) : 0);
      if (step > 0 && own & back) join(slot, slot - 1);
      const isTap = plane === METAL && taps.has(point);
      if (plane > POLY && (raised[node - points] || sunk[node] || isTap)) join(slot, slot - length);
      if (plane === METAL2 && raised[node - points] && !fets.has(point)) join(slot, step);
    }
    const place = new Float64Array(run.length);
    for (const [slot, half] of halves.entries()) {
      if (half !== 0) place[find(slot)] = Math.max(place[find(slot)], frontier[slot] + half);
    }
    for (const [slot, half] of halves.entries()) {
      if (half !== 0) frontier[slot] = place[find(slot)] + half + SPACE[Math.floor(slot / length)];
    }
  }
  return Math.max(...frontier);
}

/** A measure of a routed grid's area, with a little for its wiring. `unit` is the width of poly in lambda. */
export function estimate(grid: Grid, unit: number): number {
  const wiring = grid.links.reduce((sum, links, node) => sum + Number(links > 0) + 4 * grid.raised[node], 0);
  return extent(grid, 0, unit) * extent(grid, 1, unit) + wiring;
}
