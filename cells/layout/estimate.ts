import type { Grid } from "./grid.js";
import { ACTIVE, GATE, PAD, WIRE } from "./model.js";
import { HORIZONTAL, LOCAL, POLY, VERTICAL } from "./types.js";

/** By plane and step along the line that is being placed. */
class Front {
  /** Where the last thing lay, its far edge, and what it was. */
  readonly centre: Float32Array;
  readonly edge: Float32Array;
  readonly last: Uint8Array;
  /** Of what is on this line: its half size, and where it must lie if it is the root of its straight run. */
  readonly halves: Float32Array;
  readonly place: Float32Array;
  readonly run: Int32Array;
  /** The slots that hold something. */
  readonly filled: Int32Array;

  constructor(slots: number) {
    [this.centre, this.edge, this.halves, this.place] = [0, 0, 0, 0].map(() => new Float32Array(slots));
    [this.run, this.filled] = [0, 0].map(() => new Int32Array(slots));
    this.last = new Uint8Array(slots);
  }

  find(slot: number): number {
    let root = slot;
    while (this.run[root] !== root) root = this.run[root];
    return root;
  }

  tie(slot: number, other: number): void {
    if (this.halves[other] === 0) return;
    const root = this.find(other);
    const own = this.find(slot);
    this.place[root] = Math.max(this.place[own], this.place[root]);
    this.run[own] = root;
  }
}

/** Ranks the routings of one grid by a quick imitation of compaction, one axis at a time. */
export class Estimator {
  /** By axis and point: the half size of the device or diffusion there. Negative where gates may close up. */
  private readonly solid: Float32Array[];
  /** By point: the directions in which diffusion goes on. */
  private readonly strip: Uint8Array;
  private readonly isUpper: Uint8Array;
  /** By point: what is there, if it is solid. */
  private readonly kinds: Uint8Array;
  /** By point: the half height of a contact to its diffusion. */
  private readonly contact: Float32Array;
  /** By point: a bit for each plane on which something may take room, and the same without any wires. */
  private readonly planesAt: Uint8Array;
  private readonly solidAt: Uint8Array;
  /** By axis: the working arrays of `extent`. */
  private readonly fronts: Front[];

  constructor(private readonly grid: Grid) {
    const { unit, island, diffusion, load, tap } = grid.model;
    this.kinds = new Uint8Array(grid.points).fill(ACTIVE);
    for (const point of grid.fets.keys()) this.kinds[point] = GATE;
    this.solid = [0, 1].map(() => new Float32Array(grid.points));
    this.contact = new Float32Array(grid.points);
    this.strip = new Uint8Array(grid.points);
    this.isUpper = new Uint8Array(grid.points);
    this.planesAt = new Uint8Array(grid.points);
    this.solidAt = new Uint8Array(grid.points);
    this.fronts = [grid.rows, grid.columns].map((length) => new Front(grid.model.layers.length * length));
    const set = (point: number, x: number, y: number): void => {
      [this.solid[0][point], this.solid[1][point]] = [x, y];
      this.solidAt[point] = 1 << POLY;
    };
    for (const [point, { width = 0, contactWidth = 0, links, isP }] of grid.diffusion) {
      set(point, (links & VERTICAL ? diffusion : island.bare) / 2, width / unit / 2);
      this.strip[point] = links;
      this.contact[point] = contactWidth / unit / 2;
      this.isUpper[point] = Number(isP);
    }
    for (const [point, { width, length }] of grid.fets) set(point, length / unit / 2, width / unit / 2);
    for (const [point, ratio] of grid.loads) set(point, load.width / 2, (ratio * diffusion + load.extra) / 2);
    for (const point of grid.taps.keys()) set(point, tap / 2, tap / 2);
  }

  area(): number {
    const { links, contactUp, onDiffusion, points, model } = this.grid;
    const { step, contact } = model.wiring;
    const everyPlane = (1 << model.layers.length) - 1;
    let wiring = 0;
    const { planesAt } = this;
    planesAt.set(this.solidAt);
    for (let plane = 0, node = 0; plane < model.layers.length; plane++) {
      for (let point = 0; point < points; point++, node++) {
        if ((links[node] | contactUp[node] | onDiffusion[node]) === 0) continue;
        planesAt[point] |= (contactUp[node] ? 3 << plane : 1 << plane) | (onDiffusion[node] ? 1 << POLY : 0);
        if (contactUp[node] && plane === LOCAL && !model.stacksContacts) planesAt[point] = everyPlane;
        if (links[node]) wiring += step[plane] + contact * (contactUp[node] + onDiffusion[node]);
      }
    }
    return this.extent(0) * this.extent(1) + wiring;
  }

  /** The half size along an axis of what is at a node; 0 for nothing, or for a wire that only runs that way. */
  private half(point: number, plane: number, axis: number): number {
    const { points, contactUp, onDiffusion, links, model } = this.grid;
    const node = point + plane * points;
    const solid = this.solid[axis][point];
    if (plane === POLY && axis === 0 && onDiffusion[point] + onDiffusion[point + points] > 0)
      return (onDiffusion[point] ? model.island.buried : model.island.contacted) / 2;
    if (plane === POLY && solid !== 0) return solid;
    if (onDiffusion[node]) return Math.max(model.island.pad / 2, axis ? this.contact[point] : 0);
    const up = contactUp[node] || (!model.stacksContacts && contactUp[point + points]) ? model.padUp[plane] : 0;
    const down = plane > POLY && contactUp[node - points] ? model.padDown[plane] : 0;
    return Math.max(up, down, links[node] & (axis ? HORIZONTAL : VERTICAL) ? model.wire[plane] : 0) / 2;
  }

  /** The length of the grid when each straight run is pushed up against what lies before it. */
  private extent(axis: number): number {
    const { points, links, contactUp, onDiffusion, columns, rows, model } = this.grid;
    const lines = axis ? rows : columns;
    const length = axis ? columns : rows;
    const front = this.fronts[axis];
    const { centre, edge, last, halves, place, run, filled } = front;
    const { planesAt } = this;
    const solid = this.solid[axis];
    centre.fill(0);
    edge.fill(-Infinity);
    last.fill(WIRE);
    let well = -Infinity;
    let most = 0;
    for (let line = 0; line < lines; line++) {
      let count = 0;
      for (let step = 0; step < length; step++) {
        const point = axis ? line * columns + step : step * columns + line;
        for (let planes = planesAt[point]; planes !== 0; planes &= planes - 1) {
          const plane = 31 - Math.clz32(planes & -planes);
          const node = point + plane * points;
          const slot = step + plane * length;
          const isSolid = plane === POLY && solid[point] !== 0;
          const half = this.half(point, plane, axis);
          halves[slot] = half;
          if (half === 0) continue;
          filled[count++] = slot;
          const own = links[node] | (plane === POLY ? this.strip[point] : 0);
          const kind = isSolid ? this.kinds[point] : plane === POLY && contactUp[point] ? PAD : WIRE;
          const isJoined = own & (1 << axis);
          const gap =
            plane > POLY ? model.space[plane] : (isJoined ? model.joined[axis] : model.apart)[last[slot]][kind];
          const merges = isJoined && !isSolid && last[slot] < ACTIVE;
          place[slot] = Math.max(half, merges ? centre[slot] : edge[slot] + gap + half);
          if (axis && isSolid && this.strip[point] && !this.isUpper[point])
            place[slot] = Math.max(place[slot], well + half);
          last[slot] = kind;
          run[slot] = slot;
          const tied =
            plane > POLY &&
            (contactUp[node - points] ||
              onDiffusion[node] ||
              (!model.stacksContacts && contactUp[point + points]) ||
              (axis && (line === 0 || line === lines - 1)));
          if (step > 0 && own & (2 >> axis)) front.tie(slot, slot - 1);
          if (tied) front.tie(slot, slot - length);
        }
      }
      for (let i = 0; i < count; i++) {
        const slot = filled[i];
        centre[slot] = place[front.find(slot)];
        edge[slot] = Math.max(edge[slot], centre[slot] + halves[slot]);
        halves[slot] = 0;
        most = Math.max(most, edge[slot]);
        if (axis && slot < length && this.isUpper[line * columns + slot])
          well = Math.max(well, edge[slot] + model.well);
      }
    }
    return most + model.space[LOCAL];
  }
}
