import { invert, type Side, turnSide } from "../../geometry/index.js";
import { kindOf, WIRE } from "../../language/index.js";
import { FREE, type Process } from "../../technology/index.js";
import type { Model } from "./model.js";

/** The depth of a material that a cell does not hold. */
export const ABSENT = 2 ** 30;

/** All that a parent knows of a cell's contents from one side. Each table is by material. */
export class Margin {
  /** How far outside the cell a shape must stay, or FREE if it may run over the cell. */
  readonly clearance: Int32Array;
  /** How far wells and selects reach outside the cell. */
  readonly overhang: number;
  private lastFacing: Margin | undefined;
  private lastGap = 0;
  private flush: Margin | undefined;

  constructor(
    private readonly process: Process,
    /** How far inside this side the nearest shape is. */
    readonly hull: Int32Array,
    /** The same, but for wires that the parent carries on, and so keeps others away from itself. */
    readonly depth: Int32Array,
  ) {
    this.overhang = Math.max(0, ...process.halo.map((reach, m) => reach - hull[m]));
    this.clearance = new Int32Array(process.count).fill(FREE);
    for (let inner = 0; inner < process.count; inner++) {
      if (hull[inner] === ABSENT) continue;
      for (let outer = 0; outer < process.count; outer++) {
        const rule = process.apart(inner, outer);
        if (rule !== FREE) this.clearance[outer] = Math.max(this.clearance[outer], 0, rule - depth[inner]);
      }
    }
  }

  /** The minimum gap to another cell's facing side, however the two slide along it. Closed cells never overlap. */
  gapTo(facing: Margin): number {
    if (facing === this.lastFacing) return this.lastGap;
    let gap = 0;
    for (let m = 0; m < this.clearance.length; m++) gap = Math.max(gap, this.clearance[m] - facing.depth[m]);
    this.lastFacing = facing;
    this.lastGap = gap;
    return gap;
  }

  /** The same where they may not slide: `near` says whether a material of each is within its rule along the side. */
  gapInPlace(facing: Margin, near: (own: number, other: number, rule: number) => boolean): number {
    let gap = 0;
    for (let own = 0; own < this.depth.length; own++) {
      for (let other = 0; this.depth[own] < ABSENT && other < this.depth.length; other++) {
        const rule = this.process.apart(own, other);
        const need = rule - this.depth[own] - facing.depth[other];
        if (need > gap && near(own, other, rule)) gap = need;
      }
    }
    return gap;
  }

  /** The same materials, all right at the edge. */
  atEdge(): Margin {
    const [hull, depth] = [this.hull, this.depth].map((table) =>
      table.map((inset) => (inset < ABSENT / 2 ? Math.min(0, inset) : inset)),
    );
    this.flush ??= new Margin(this.process, hull, depth);
    return this.flush;
  }

  /** A margin that asks for all that any of these does. */
  static tightest(process: Process, margins: readonly Margin[]): Margin {
    const [hull, depth] = [0, 0].map(() => new Int32Array(process.count).fill(ABSENT));
    for (const margin of new Set(margins.filter((each, i) => each !== margins[i - 1]))) lower(hull, depth, margin, 0);
    return new Margin(process, hull, depth);
  }
}

function lower(hull: Int32Array, depth: Int32Array, child: Margin, inset: number): void {
  for (let m = 0; m < hull.length; m++) {
    hull[m] = Math.min(hull[m], child.hull[m] + inset);
    depth[m] = Math.min(depth[m], child.depth[m] + inset);
  }
}

/** The side of an instance's own cell that is on `side` here. */
export function innerSide(model: Model, instance: number, side: Side): Side {
  return turnSide(invert(model.definition.instances[instance].orientation), side);
}

/** @param inset How far inside `side` each variable is, at least. */
export function measureMargin(
  model: Model,
  side: Side,
  inset: (variable: number) => number,
  children: readonly Margin[],
): Margin {
  const { process, shapes, definition } = model;
  const { edges, offsets, materials, owners } = shapes;
  const [hull, depth] = [0, 0].map(() => new Int32Array(process.count).fill(ABSENT));
  const nearest = new Map<Margin, number>();
  for (const [i, margin] of children.entries()) {
    nearest.set(margin, Math.min(nearest.get(margin) ?? ABSENT, inset(edges[4 * i + side])));
  }
  for (const [margin, distance] of nearest) lower(hull, depth, margin, distance);
  const carried = new Set(
    definition.portsAreWired ? definition.ports.filter((port) => port.side === side).map(({ wire }) => wire) : [],
  );
  for (let shape = children.length; shape < shapes.count; shape++) {
    const at = 4 * shape + side;
    const distance = inset(edges[at]) + (side < 2 ? offsets[at] : -offsets[at]);
    const m = materials[shape];
    hull[m] = Math.min(hull[m], distance);
    if (distance < depth[m] && !(kindOf(owners[shape]) === WIRE && carried.has(owners[shape] >> 2)))
      depth[m] = distance;
  }
  return new Margin(process, hull, depth);
}
