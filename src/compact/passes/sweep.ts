import { type Axis, IntList, rank, sortedIndices } from "../../geometry/index.js";
import { FREE } from "../../technology/index.js";
import type { Conflict } from "../model/model.js";
import type { Variant } from "../model/variant.js";
import { type Constraints, Origin } from "./constraints.js";
import type { ChildBounds, Facing } from "./facing.js";
import { Frontier } from "./frontier.js";

/** How many shapes that it may touch a shape looks through before it keeps its distance from one that is clear. */
const LOOK_THROUGH = 8;
const LOOK_PAST_CELLS = 64;
/** The most shapes of a variant whose sweep is remembered, and the most integers that are remembered in all. */
const [SMALL, MOST_REMEMBERED] = [4096, 1 << 21];

/** Storage that the sweeps of one compaction use in turn. */
export class SweepStorage {
  readonly covered = new IntList();
  readonly exposed = new IntList();
  readonly stack = new IntList();
  private readonly frontiers = new Map<number, Frontier>();
  /** By axis: what the sweep of a small variant without instances required, as the arguments of `Constraints.add`. */
  private readonly results = [new Map<Variant, Int32Array>(), new Map<Variant, Int32Array>()];
  readonly recording = new IntList();
  private remembered = 0;

  /** Keeps `recording` as the result for a variant. */
  remember(variant: Variant, axis: Axis): void {
    this.remembered += this.recording.length;
    if (this.remembered > MOST_REMEMBERED) {
      for (const results of this.results) results.clear();
      this.remembered = this.recording.length;
    }
    this.results[axis].set(variant, this.recording.view().slice());
  }

  /** Requires again what the last sweep of a variant did. False if that is not known. */
  replay(variant: Variant, axis: Axis, out: Constraints): boolean {
    const known = this.results[axis].get(variant);
    if (!known) return false;
    for (let at = 0; at < known.length; at += 6)
      out.add(known[at], known[at + 1], known[at + 2], known[at + 3], known[at + 4], known[at + 5]);
    return true;
  }

  /** An empty one. */
  frontier(material: number, size: number): Frontier {
    let frontier = this.frontiers.get(material);
    if (!frontier || frontier.capacity < size) {
      frontier = new Frontier(size + (size >> 1));
      this.frontiers.set(material, frontier);
    }
    frontier.reset(size);
    return frontier;
  }
}

/**
 * Finds enough spacing constraints along one axis that any solution is legal while the other axis stays as it is.
 *
 * Shapes are taken from low to high. Each material has a frontier that shows its latest shape at each place across.
 * A shape that must keep its distance from what it sees there is thereby clear of what lies behind that too, but for
 * the *exposed* shapes, which may reach further than the one in front. Where it may touch what it sees, it looks
 * through to the segments that this *covered*. Both lists stay short, so the sweep is linear in practice.
 */
export class Sweep {
  private readonly low: Int32Array;
  private readonly high: Int32Array;
  private readonly edges: Int32Array;
  private readonly offsets: Int32Array;
  /** Four integers a segment that some shape covered: from, to, the shape that it showed, the end of its exposed. */
  private readonly covered: IntList;
  /** By shape: its part of `covered`. */
  private readonly firstCovered: Int32Array;
  private readonly lastCovered: Int32Array;
  private readonly exposed: IntList;
  /** By shape: the latest shape that has looked at it, and the distance that they need. */
  private readonly seenBy: Int32Array;
  private readonly needs: Int32Array;
  private readonly stack: IntList;
  private readonly instances: number;
  private readonly recording: IntList | undefined;

  /** @param conflicts If given, pairs that are too close now are listed there instead of being pushed apart. */
  constructor(
    private readonly variant: Variant,
    private readonly axis: Axis,
    private readonly facing: Facing,
    private readonly bounds: ChildBounds,
    private readonly worst: number,
    private readonly out: Constraints,
    private readonly storage: SweepStorage,
    private readonly conflicts?: Conflict[],
  ) {
    const { shapes } = variant.model;
    this.low = shapes.positions(axis, variant.coordinates[axis]);
    this.high = shapes.positions(axis + 2, variant.coordinates[axis]);
    this.edges = shapes.edges;
    this.offsets = shapes.offsets;
    this.firstCovered = new Int32Array(shapes.count);
    this.lastCovered = new Int32Array(shapes.count);
    this.seenBy = new Int32Array(shapes.count).fill(-1);
    this.needs = new Int32Array(shapes.count);
    this.instances = variant.children.length;
    this.covered = storage.covered;
    this.exposed = storage.exposed;
    this.stack = storage.stack;
    this.recording = this.instances === 0 && shapes.count <= SMALL ? storage.recording : undefined;
    this.covered.length = this.exposed.length = storage.recording.length = 0;
    this.covered.push4(0, 0, -1, 0);
  }

  run(): void {
    const { facing } = this;
    const { materials, count } = this.variant.model.shapes;
    const flanks = new Int32Array(2 * count);
    flanks.set(facing.from);
    flanks.set(facing.to, count);
    const { values, ranks } = rank(flanks);
    const present = this.variant.model.shapes.present();
    const others: number[][] = [];
    const frontiers: Frontier[] = [];
    for (const material of present) {
      const met = present.filter((other) => facing.interact(material, other));
      others[material] = met.filter((other) => other !== material);
      if (met.length > 0) frontiers[material] = this.storage.frontier(material, values.length);
    }
    const order = sortedIndices(this.low);
    for (let i = 0; i < count; i++) {
      const shape = order[i];
      const own = materials[shape];
      if (frontiers[own] === undefined) continue;
      const met = others[own];
      for (let k = 0; k < met.length; k++) this.scan(shape, met[k], frontiers[met[k]], values, ranks[shape], false);
      const frontier = frontiers[own];
      frontier.cut(ranks[shape]);
      frontier.cut(ranks[count + shape]);
      this.firstCovered[shape] = this.covered.length;
      this.scan(shape, own, frontier, values, ranks[shape], true);
      this.lastCovered[shape] = this.covered.length;
      frontier.cover(ranks[shape], ranks[count + shape], shape);
    }
    if (this.recording && !this.conflicts?.length) this.storage.remember(this.variant, this.axis);
  }

  /** Visits the segments of a frontier that are within reach of `b`. On its own, those that it covers are recorded. */
  private scan(
    b: number,
    material: number,
    frontier: Frontier,
    values: Int32Array,
    start: number,
    isOwn: boolean,
  ): void {
    const { facing } = this;
    const below = facing.reach(b, material, 0);
    const mayOverlap = below === FREE;
    if (mayOverlap && !isOwn) return;
    const from = facing.from[b] - Math.max(0, below);
    const to = facing.to[b] + Math.max(0, facing.reach(b, material, 1));
    let at = isOwn ? start : frontier.find(start);
    while (values[at] > from) at = frontier.previous[at];
    for (; values[at] < to; at = frontier.next[at]) {
      const a = frontier.shape[at];
      if (a < 0) continue;
      const end = values[frontier.next[at]];
      const covers = isOwn && values[at] >= facing.from[b] && end <= facing.to[b];
      if (mayOverlap) {
        this.keepBehind(a, b);
        this.visitExposed(a, b, values[at], end, true, true);
      } else this.visit(a, b, Math.max(from, values[at]), Math.min(to, end), covers);
      if (covers) this.covered.push4(values[at], end, a, this.exposed.length);
    }
  }

  private visit(first: number, b: number, firstFrom: number, firstTo: number, covers: boolean): void {
    const { stack, instances } = this;
    let a = first;
    let from = firstFrom;
    let to = firstTo;
    // How many shapes have been looked through, and (among instances) how much room is certain in front of `a`.
    let depth = 0;
    let room = 0;
    for (;;) {
      const need = this.need(a, b);
      let looksOn = need === FREE;
      if (a < instances) {
        if (!looksOn) room = Math.max(room, need) + this.bounds.leastSizes[a];
        looksOn ||= room < this.worst;
        if (looksOn && depth >= LOOK_PAST_CELLS && this.keepClear(a, b, this.worst)) looksOn = false;
      } else if (looksOn && depth >= LOOK_THROUGH) {
        looksOn = !this.keepClear(
          a,
          b,
          b < instances ? this.worst : this.facing.reach(b, this.variant.model.shapes.materials[a], 0),
        );
      }
      if (looksOn) {
        if (covers && need === FREE) this.exposed.push(a);
        const covered = this.covered.data;
        for (let at = this.firstOver(a, from); at < this.lastCovered[a] && covered[at] < to; at += 4) {
          stack.push4(
            covered[at + 2],
            Math.max(from, covered[at]),
            Math.min(to, covered[at + 1]),
            room * 256 + Math.min(255, depth + 1),
          );
        }
      } else if (a >= instances) this.visitExposed(a, b, from, to, covers, false);
      if (stack.length === 0) return;
      stack.length -= 4;
      const at = stack.length;
      a = stack.data[at];
      from = stack.data[at + 1];
      to = stack.data[at + 2];
      room = stack.data[at + 3] >> 8;
      depth = stack.data[at + 3] & 255;
    }
  }

  private visitExposed(a: number, b: number, from: number, to: number, covers: boolean, mayOverlap: boolean): void {
    const covered = this.covered.data;
    const last = this.lastCovered[a];
    if (covered[last - 1] === covered[this.firstCovered[a] - 1]) return;
    for (let at = this.firstOver(a, from); at < last && covered[at] < to; at += 4) {
      for (let i = covered[at - 1]; i < covered[at + 3]; i++) {
        const behind = this.exposed.data[i];
        if (this.facing.from[behind] >= to || this.facing.to[behind] <= from) continue;
        if ((mayOverlap || this.need(behind, b) === FREE) && covers) this.keepBehind(behind, b);
      }
    }
  }

  /** The first segment that `a` covered and that ends after `from`. */
  private firstOver(a: number, from: number): number {
    const covered = this.covered.data;
    let low = this.firstCovered[a] >> 2;
    let high = this.lastCovered[a] >> 2;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (covered[4 * middle + 1] <= from) low = middle + 1;
      else high = middle;
    }
    return 4 * low;
  }

  /** The distance that `b` needs from `a`, which is required the first time that it is asked for. */
  private need(a: number, b: number): number {
    if (this.seenBy[a] === b) return this.needs[a];
    const need = this.facing.distance(a, b);
    this.seenBy[a] = b;
    this.needs[a] = need;
    if (need === FREE) return need;
    if (this.conflicts && this.low[b] - this.high[a] < need) this.conflicts.push({ a, b });
    else this.require(a, b, 0, need, Origin.Spacing);
    return need;
  }

  /** Keeps a distance that is not needed but is there. One that has closed up is let go in the next pass. */
  private keepClear(a: number, b: number, distance: number): boolean {
    if (this.low[b] - this.high[a] <= distance) return false;
    this.require(a, b, 0, distance, Origin.Keeps);
    return true;
  }

  /** `b` covers `a`, which it may touch: `a` must end no further on than `b` does, or else stay exposed. */
  private keepBehind(a: number, b: number): void {
    const side = this.axis + 2;
    const isTied = this.edges[4 * a + side] === this.edges[4 * b + side];
    if (this.high[a] <= (isTied ? this.high[b] : this.low[b])) this.require(a, b, 2, 0, Origin.Keeps);
    else if (this.lastExposed() !== a) this.exposed.push(a);
  }

  /** The latest exposed shape of the segment that is being covered, or -1. */
  private lastExposed(): number {
    const { exposed, covered } = this;
    return exposed.length > covered.data[covered.length - 1] ? exposed.data[exposed.length - 1] : -1;
  }

  /** From the high edge of `a` to the low (0) or high (2) edge of `b`. */
  private require(a: number, b: number, edge: number, distance: number, origin: Origin): void {
    const { edges, offsets } = this;
    const tail = 4 * a + this.axis + 2;
    const head = 4 * b + this.axis + edge;
    const length = offsets[tail] + distance - offsets[head];
    this.out.add(edges[tail], edges[head], length, origin, a, b);
    this.recording?.push4(edges[tail], edges[head], length, origin);
    this.recording?.push2(a, b);
  }
}
