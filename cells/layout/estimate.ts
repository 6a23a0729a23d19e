import type { Grid } from "./grid.js";
import { LAYERS, LEVEL, METAL, METAL2, POLY, UPRIGHT } from "./types.js";

/** Rough sizes in widths of poly, some by plane. They only rank routings: the compactor applies the rules. */
const WIRE = [1, 1.5, 1.5];
const SPACE = [1, 1.5, 2];
const PAD = [2.5, 2, 2];
const WELL_GAP = 5;
/** What a step of wire, by plane, and a contact count for beside the area. */
const WIRING = { step: [0.8, 0.4, 0.2], contact: 5 };

/** Ranks the routings of one grid by a quick imitation of compaction, one axis at a time. */
export class Estimator {
  /** By axis and point: the half size of the device or diffusion there. Negative where gates may close up. */
  private readonly solid: Float32Array[];
  /** By point: the directions in which diffusion goes on. */
  private readonly strip: Uint8Array;
  private readonly isUpper: Uint8Array;
  /** By point: the half height of a contact to its diffusion. */
  private readonly contact: Float32Array;

  /** @param unit The width of poly, in lambda. */
  constructor(
    private readonly grid: Grid,
    unit: number,
  ) {
    this.solid = [0, 1].map(() => new Float32Array(grid.points));
    this.contact = new Float32Array(grid.points);
    this.strip = new Uint8Array(grid.points);
    this.isUpper = new Uint8Array(grid.points);
    const set = (point: number, x: number, y: number): void => {
      [this.solid[0][point], this.solid[1][point]] = [x, y];
    };
    for (const [point, { width = 0, narrow = 0, links, layer }] of grid.diffusion) {
      set(point, links & UPRIGHT ? 0.25 : -0.5, width / unit / 2);
      this.strip[point] = links;
      this.contact[point] = narrow / unit / 2;
      this.isUpper[point] = Number(layer === "pdiff");
    }
    for (const [point, { width, length }] of grid.fets) set(point, length / unit / 2, width / unit / 2 + 0.5);
    for (const [point, ratio] of grid.loads) set(point, 1.5, ratio / 2 + 1.25);
    for (const point of grid.taps.keys()) set(point, 0.5, 1.75);
  }

  area(): number {
    const { links, raised, sunk, points } = this.grid;
    let wiring = 0;
    for (let node = 0; node < links.length; node++) {
      if (links[node]) wiring += WIRING.step[Math.floor(node / points)] + WIRING.contact * (raised[node] + sunk[node]);
    }
    return this.extent(0) * this.extent(1) + wiring;
  }

  /** The half size along an axis of what is at a node; 0 for nothing, or for a wire that only runs that way. */
  private half(point: number, plane: number, axis: number): number {
    const { points, raised, sunk, links } = this.grid;
    const node = point + plane * points;
    const solid = this.solid[axis][point];
    if (plane === POLY && axis === 0 && sunk[point] + sunk[point + points] > 0) return sunk[point] ? 1.5 : 0.5;
    if (plane === POLY && solid !== 0) return solid;
    const isVia = raised[point + points];
    if (isVia || sunk[node] || (plane !== METAL2 && raised[point]))
      return Math.max(PAD[plane] / 2, sunk[node] && axis ? this.contact[point] : 0);
    return links[node] & (axis ? LEVEL : UPRIGHT) ? WIRE[plane] / 2 : 0;
  }

  /** The length of the grid when each straight run is pushed up against what lies before it. */
  private extent(axis: number): number {
    const { points, links, raised, sunk, columns, rows } = this.grid;
    const [lines, length, lineStride, stepStride] = axis ? [rows, columns, columns, 1] : [columns, rows, 1, columns];
    const slots = LAYERS.length * length;
    // By plane and step along the line: where the last thing lay, its far edge, and whether it was diffusion.
    const [centre, edge, wasSolid, halves] = [0, 0, 0, 0].map(() => new Float32Array(slots));
    const place = new Float32Array(slots);
    const run = new Int32Array(slots);
    const find = (slot: number): number => {
      let root = slot;
      while (run[root] !== root) root = run[root];
      return root;
    };
    edge.fill(-Infinity);
    let [well, most] = [-Infinity, 0];
    for (let line = 0; line < lines; line++) {
      for (let slot = 0; slot < slots; slot++) {
        const plane = Math.floor(slot / length);
        const point = line * lineStride + (slot % length) * stepStride;
        const node = point + plane * points;
        const half = this.half(point, plane, axis);
        halves[slot] = half;
        if (half === 0) continue;
        const own = links[node] | (plane === POLY ? this.strip[point] : 0);
        const isSolid = plane === POLY && this.solid[axis][point] !== 0;
        const isJoined = own & (1 << axis) && !isSolid && !wasSolid[slot];
        place[slot] = Math.max(half, isJoined ? centre[slot] : edge[slot] + SPACE[plane] + half);
        if (axis && isSolid && this.strip[point] && !this.isUpper[point])
          place[slot] = Math.max(place[slot], well + half);
        wasSolid[slot] = Number(isSolid);
        run[slot] = slot;
        const tied =
          plane > POLY &&
          (raised[node - points] || sunk[node] || raised[point + METAL * points] || (line % (lines - 1) === 0 && axis));
        for (const other of [slot % length > 0 && own & (2 >> axis) ? slot - 1 : -1, tied ? slot - length : -1]) {
          if (other < 0 || halves[other] === 0) continue;
          const [a, b] = [find(slot), find(other)];
          place[b] = Math.max(place[a], place[b]);
          run[a] = b;
        }
      }
      for (let slot = 0; slot < slots; slot++) {
        if (halves[slot] === 0) continue;
        centre[slot] = place[find(slot)];
        edge[slot] = Math.max(edge[slot], centre[slot] + halves[slot]);
        most = Math.max(most, edge[slot]);
        if (axis && slot < length && this.isUpper[line * columns + slot])
          well = Math.max(well, edge[slot] + WELL_GAP - 1);
      }
    }
    return most + SPACE[METAL];
  }
}
