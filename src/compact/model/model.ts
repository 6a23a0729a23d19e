import { AXES, type Axis, across, type Box, type Orientation, type Side, turnSide } from "../../geometry/index.js";
import {
  type Definition,
  EDGE,
  indexOf,
  JOINT,
  kindOf,
  type Outline,
  type Ref,
  type WireRecord,
} from "../../language/index.js";
import { UnionFind } from "../../solver/index.js";
import type { Process } from "../../technology/index.js";
import { Fences } from "./fences.js";
import { Merging } from "./merging.js";
import { Pieces } from "./pieces.js";
import { Ports } from "./ports.js";
import { Shapes } from "./shapes.js";
import type { Variant } from "./variant.js";

/** On each axis, variable 0 is a cell's low edge and 1 its high edge. */
export const [LOW, HIGH] = [0, 1];

/** A cell that may not stretch, measured from its own bottom left corner. */
export interface Rigid {
  readonly size: readonly [number, number];
  /** The layout that it keeps, if it is a frozen block. */
  readonly frozen?: Variant;
  /** The centre line of each port. */
  readonly positions: readonly number[];
  /** Round all of each material. */
  readonly hulls: ReadonlyMap<number, Box>;
}

/** Two shapes that are too close on both axes. */
export interface Conflict {
  readonly a: number;
  readonly b: number;
}

/** A constraint that the program left out: shape `a` lies wholly before shape `b` along an axis, in the draft. */
export interface Completion extends Conflict {
  readonly axis: Axis;
  readonly from: number;
  readonly to: number;
  readonly distance: number;
}

/** An unseen twin of a shape, whose material has further spacings. */
export type Keepout = readonly [shape: number, material: number];

/** What earlier compactions have asked of a definition: see `Adjustments`. */
export interface Extras {
  readonly keepouts: readonly Keepout[];
  /** The supply whose well each shape lies in. */
  readonly supplies: readonly (readonly [shape: number, supply: number])[];
  /** Wires and joints that keep their spacing even from their own net, but for what they meet. */
  readonly unmerged?: ReadonlySet<Ref>;
}

/**
 * How bounds are met. In a "draft" they hold in the passes that follow the draft, and a wire of no length puts things
 * in line from the start. A "search" chooses the arrangement to suit them. A "free" layout ignores them.
 */
export type Method = "draft" | "search" | "free";

/** The axis of a child that lies along one of its parent's. */
export function innerAxis(orientation: Orientation, axis: Axis): Axis {
  return ((axis ^ orientation) & 1) as Axis;
}

/** Whether a child's coordinates fall as its parent's rise. */
export function isFlipped(orientation: Orientation, axis: Axis): boolean {
  return turnSide(orientation, innerAxis(orientation, axis)) >= 2;
}

/** A definition with its coordinates numbered: things that must line up share a variable. */
export class Model {
  readonly variables = [2, 2];
  /** The variables that a parent sees come first: the two edges, then the ports' centre lines. */
  readonly terminals = [2, 2];
  /** Each wire's centre line. */
  readonly centres: Int32Array;
  /** Each joint's x and y. */
  readonly points: Int32Array;
  /** By axis: for each instance, from `firstTerminal`, the variable here of each of its terminals. */
  readonly childTerminals: Int32Array[] = [];
  readonly firstTerminal: Int32Array[] = [];
  readonly shapes: Shapes;
  readonly ports: Ports;
  readonly pieces: Pieces;
  readonly fences: Fences;
  /** Whether it, or any cell in it, has matches. */
  readonly hasMatches: boolean;
  /** What was added to the program to keep unrelated things apart. */
  completions: Completion[] = [];
  /** The axis that is better compacted first, where that has been tried. */
  firstAxis: Axis | undefined;
  /** By axis: a layout that decides which things are at the edges of the contexts that it matches. */
  guide: readonly Int32Array[] | undefined;
  /** Two a wire: the variables of its loose ends. */
  private readonly ends: Int32Array | undefined;
  private cachedMerging: Merging | undefined;

  constructor(
    readonly process: Process,
    readonly definition: Definition,
    /** The model of each instance. */
    readonly children: readonly Model[],
    readonly rigid: Rigid | undefined,
    readonly extras: Extras = { keepouts: [], supplies: [] },
    private readonly method: Method = "draft",
    hasLooseEnds = false,
  ) {
    const { wires, ports } = definition;
    const inLine = this.equalities();
    this.centres = new Int32Array(wires.length).fill(-1);
    const centreOf = (wire: number): number => {
      const first = inLine.find(wire);
      if (this.centres[first] < 0) this.centres[first] = this.variables[across(wires[wire].axis as Axis)]++;
      return this.centres[first];
    };
    for (const { wire } of ports) centreOf(wire);
    this.terminals = [...this.variables];
    this.points = new Int32Array(rigid ? 0 : 2 * definition.templates.length);
    const slots = definition.jointWires.data;
    for (let point = 0; point < this.points.length; point++) {
      const axis = point & 1;
      const at = 4 * (point >> 1) + 1 - axis;
      const wire = slots[at] >= 0 ? slots[at] : slots[at + 2];
      this.points[point] = wire >= 0 ? centreOf(wire) : this.variables[axis]++;
    }
    for (const axis of AXES) this.numberChildren(axis, centreOf);
    for (const { id } of rigid ? ports.map(({ wire }) => wires[wire]) : wires) {
      if (wires[id].axis >= 0) this.centres[id] = centreOf(id);
    }
    this.fences = new Fences(this);
    this.hasMatches = definition.matches.length > 0 || children.some((child) => child.hasMatches);
    if (hasLooseEnds) {
      const isLoose = ({ axis, low, high }: WireRecord, end: number): boolean =>
        axis >= 0 && kindOf(end ? high : low) !== JOINT;
      this.ends = new Int32Array(2 * wires.length).map((_, at) =>
        isLoose(wires[at >> 1], at & 1) ? this.variables[wires[at >> 1].axis]++ : -1,
      );
    }
    this.shapes = new Shapes(this);
    this.ports = new Ports(this);
    this.pieces = new Pieces(this);
  }

  /** For drawing only: a wire that ends at an edge or an instance may stop anywhere, so cells may overlap. */
  withLooseEnds(): Model {
    return new Model(this.process, this.definition, this.children, this.rigid, this.extras, this.method, true);
  }

  /** @param extrasOf Is given a way to number the new model's shapes. */
  withDefinition(definition: Definition, children: readonly Model[], extrasOf: (plain: () => Model) => Extras): Model {
    const make = (extras?: Extras): Model =>
      new Model(this.process, definition, children, undefined, extras, this.method);
    let plain: Model | undefined;
    return make(
      extrasOf(() => {
        plain ??= make();
        return plain;
      }),
    );
  }

  maxLengthOf(wire: WireRecord): number | undefined {
    return this.method === "free" ? undefined : wire.maxLength;
  }

  /** By axis; empty if nothing is asked. */
  get outline(): readonly (Outline | undefined)[] {
    const { outline } = this.definition;
    if (this.method !== "free") return outline;
    return outline.some((each) => each?.pitch) ? outline.map((each) => each && { ...each, size: undefined }) : [];
  }

  get merging(): Merging {
    this.cachedMerging ??= new Merging(this);
    return this.cachedMerging;
  }

  /** The variable of an instance's edge, by the side that it is on here. */
  edgeOf(instance: number, side: Side): number {
    const axis = (side & 1) as Axis;
    const flip = isFlipped(this.definition.instances[instance].orientation, axis) ? 1 : 0;
    return this.childTerminals[axis][this.firstTerminal[axis][instance] + ((side >> 1) ^ flip)];
  }

  /** The variable at a wire's low (0) or high (1) end. */
  endOf(wire: WireRecord, end: number): number {
    const item = end ? wire.high : wire.low;
    if (this.ends && kindOf(item) !== JOINT) return this.ends[2 * wire.id + end];
    if (item === EDGE) return end;
    if (kindOf(item) === JOINT) return this.points[2 * indexOf(item) + wire.axis];
    return this.edgeOf(indexOf(item), (wire.axis + (end ? 0 : 2)) as Side);
  }

  /** Wires are in line where they meet end to end, and where a child has their ports in line. */
  private equalities(): UnionFind {
    const { wires, jointWires, instances, ports } = this.definition;
    const inLine = new UnionFind(wires.length);
    if (this.rigid) {
      const seen = new Map<number, number>();
      for (const [port, { wire, side }] of ports.entries()) {
        const line = 2 * this.rigid.positions[port] + (side & 1);
        inLine.union(wire, seen.get(line) ?? wire);
        seen.set(line, wire);
      }
      return inLine;
    }
    const slots = jointWires.data;
    for (let at = 0; at < jointWires.length; at += at & 1 ? 3 : 1) {
      if (slots[at] >= 0 && slots[at + 2] >= 0) inLine.union(slots[at], slots[at + 2]);
    }
    // A wire of no length puts in line the wires that it meets at right angles.
    for (const { axis, low, high, maxLength } of this.method === "draft" ? wires : []) {
      if (maxLength !== 0 || axis < 0 || kindOf(low) !== JOINT || kindOf(high) !== JOINT) continue;
      const [one, other] = [low, high].map((joint) => Math.max(slots[joint + 1 - axis], slots[joint + 3 - axis]));
      if (one >= 0 && other >= 0) inLine.union(one, other);
    }
    const [holder, heldBy]: number[][] = [[], []];
    for (let i = 0; i < instances.length; i++) {
      const { centres, definition } = this.children[i];
      const outer = instances[i].wires;
      for (let port = 0; port < outer.length; port++) {
        if (outer[port] < 0) continue;
        const { wire, side } = definition.ports[port];
        const line = 2 * centres[wire] + (side & 1);
        if (heldBy[line] === i) inLine.union(holder[line], outer[port]);
        heldBy[line] = i;
        holder[line] = outer[port];
      }
    }
    return inLine;
  }

  private numberChildren(axis: Axis, centreOf: (wire: number) => number): void {
    const { children } = this;
    const { instances } = this.definition;
    const first = new Int32Array(children.length + 1);
    for (let i = 0; i < children.length; i++) {
      first[i + 1] = first[i] + children[i].terminals[innerAxis(instances[i].orientation, axis)];
    }
    const terminals = new Int32Array(first[children.length]).fill(-1);
    for (let i = 0; i < children.length; i++) {
      const { centres, definition } = children[i];
      const { wires, orientation } = instances[i];
      const inner = innerAxis(orientation, axis);
      for (let port = 0; port < wires.length; port++) {
        const { wire, side } = definition.ports[port];
        if (wires[port] >= 0 && (side & 1) !== inner) terminals[first[i] + centres[wire]] = centreOf(wires[port]);
      }
      for (let at = first[i]; at < first[i + 1]; at++) if (terminals[at] < 0) terminals[at] = this.variables[axis]++;
    }
    this.firstTerminal[axis] = first;
    this.childTerminals[axis] = terminals;
  }
}
