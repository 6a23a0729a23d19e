import { type Axis, across, IntList, KeyTable } from "../../geometry/index.js";
import { type Definition, indexOf, JOINT, kindOf, type Ref, ref, WIRE } from "../../language/index.js";
import { type Device, FREE } from "../../technology/index.js";
import type { Fences } from "./fences.js";
import type { Model } from "./model.js";
import { Rails } from "./rails.js";
import type { Shapes } from "./shapes.js";

/** Shapes that have more gates than this between them are far apart anyway. */
const MOST_GATES = 3;
/** Every pass asks about much the same pairs, so a model of at most so many shapes keeps its answers. */
const FEW_SHAPES = 512;
const [UNASKED, NO, YES] = [0, 1, 2];

/** An integer for each of some pairs of integers. */
class PairMap {
  private readonly keys = new KeyTable(2);
  private readonly values = new IntList();

  /** The first value for a pair stays. */
  set(a: number, b: number, value: number): void {
    if (this.keys.add(a, b) === this.values.length) this.values.push(value);
  }

  /** -1 if there is none. */
  get(a: number, b: number): number {
    const at = this.keys.find(a, b);
    return at < 0 ? -1 : this.values.data[at];
  }
}

/**
 * Which shapes may come closer than their rule.
 *
 * A *run* is a straight chain of wires on one layer. Everything that is attached to it (pads, the ends of wires at
 * right angles) spans its centre line, so a gap between two such shapes is a slot with the run at its bottom, which
 * `fill` closes. Two wires that leave on the same side keep their distance, or a comb would close up. A *line* is a
 * chain of runs through transistors. Its stretches are numbered in order: a run is even, and a gate between two is odd.
 */
export class Merging {
  /** Two a shape: the stretch that it lies along on each axis, or -1. */
  readonly stretches: Int32Array;
  /** Pairs of a wire's shape and a run that it meets at right angles. */
  readonly branches = new IntList();
  /** By stretch: the first stretch of its line. */
  readonly lines = new IntList();
  /** By stretch: a run's first wire, or a gate's joint. */
  readonly heads = new IntList();
  readonly rails: Rails;
  private readonly fences: Fences;
  private readonly runs: Int32Array;
  /** Two a wire: the run that each end meets at right angles, or -1. */
  private readonly corners: Int32Array;
  /** The run that a wire passes, by that wire and the run's line. */
  private readonly tees = new PairMap();
  /** The joint where lines of layers that keep apart cross, by the horizontal and the vertical line. */
  private readonly crossings = new PairMap();
  /** The joint that two wires both pass through, by the lower and the higher of them. Only `unmerged` needs it. */
  private readonly crossed = new PairMap();
  private readonly unmerged: ReadonlySet<Ref> | undefined;
  /** By wire: its axis, and whether it is in `tees`. */
  private readonly axes: Uint8Array;
  private readonly hasTees: Uint8Array;
  /** Two a joint: the line on each axis that runs into its gate, or -1. */
  private readonly gateLines: Int32Array;
  private readonly definition: Definition;
  private readonly shapes: Shapes;
  private readonly family: Int32Array;
  private readonly answers: Uint8Array;

  constructor(model: Model) {
    const { definition, shapes, process } = model;
    this.definition = definition;
    this.shapes = shapes;
    this.rails = new Rails(model);
    this.fences = model.fences;
    this.unmerged = model.extras.unmerged;
    this.family = process.family;
    this.answers = new Uint8Array(shapes.count <= FEW_SHAPES ? shapes.count ** 2 : 0);
    this.runs = new Int32Array(definition.wires.length).fill(-1);
    this.corners = new Int32Array(2 * definition.wires.length).fill(-1);
    this.stretches = new Int32Array(2 * shapes.count).fill(-1);
    this.axes = new Uint8Array(definition.wires.length);
    this.hasTees = new Uint8Array(definition.wires.length);
    this.gateLines = new Int32Array(2 * definition.templates.length).fill(-1);
    if (model.rigid) return;
    this.numberRuns();
    let shape = shapes.firstOfJoints;
    for (let joint = 0; joint < definition.templates.length; joint++) shape = this.addJoint(model, joint, shape);
  }

  /** Whether the rule between two shapes, neither an instance, is waived. */
  mayTouch(a: number, b: number): boolean {
    const { answers } = this;
    if (answers.length === 0) return this.isWaived(a, b);
    const at = a * this.shapes.count + b;
    if (answers[at] === UNASKED) answers[at] = this.isWaived(a, b) ? YES : NO;
    return answers[at] === YES;
  }

  private isWaived(a: number, b: number): boolean {
    const { owners, materials } = this.shapes;
    const ownerA = owners[a];
    const ownerB = owners[b];
    if (this.shapes.isFence(a)) return this.fences.belongs(ownerB, ownerA);
    if (this.shapes.isFence(b)) return this.fences.belongs(ownerA, ownerB);
    if (this.rails.mayMerge(a, b)) return true;
    if (ownerA === ownerB || this.isAt(ownerA, ownerB) || this.isAt(ownerB, ownerA)) return true;
    if ((this.unmerged?.has(ownerA) || this.unmerged?.has(ownerB)) && !this.meet(ownerA, ownerB)) return false;
    const familyA = this.family[materials[a]];
    const familyB = this.family[materials[b]];
    if (familyA < 0 || familyB < 0) return false;
    return familyA === familyB ? this.shareRun(a, b) : this.shareJoint(a, b);
  }

  /** Whether two items are wires of one joint. */
  private meet(a: Ref, b: Ref): boolean {
    if (kindOf(a) !== WIRE || kindOf(b) !== WIRE) return false;
    const [one, other] = [a, b].map((item) => this.definition.wires[indexOf(item)]);
    return (
      [one.low, one.high].some((joint) => this.isAt(b, joint)) ||
      [other.low, other.high].some((joint) => this.isAt(a, joint)) ||
      this.crossed.get(Math.min(one.id, other.id), Math.max(one.id, other.id)) >= 0
    );
  }

  /** Whether `wire` is a wire that is on a side of the joint `joint`. */
  private isAt(wire: Ref, joint: Ref): boolean {
    if (kindOf(wire) !== WIRE || kindOf(joint) !== JOINT) return false;
    const slots = this.definition.jointWires.data;
    const id = indexOf(wire);
    return slots[joint] === id || slots[joint + 1] === id || slots[joint + 2] === id || slots[joint + 3] === id;
  }

  private shareRun(a: number, b: number): boolean {
    const { stretches, corners } = this;
    const lines = this.lines.data;
    for (let axis = 0; axis < 2; axis++) {
      const here = stretches[2 * a + axis];
      const there = stretches[2 * b + axis];
      if (here >= 0 && there >= 0 && lines[here] === lines[there]) return this.isFlushBetween(a, b, here, there);
    }
    const { owners } = this.shapes;
    const wireA = kindOf(owners[a]) === WIRE ? indexOf(owners[a]) : -1;
    const wireB = kindOf(owners[b]) === WIRE ? indexOf(owners[b]) : -1;
    if ((wireA >= 0 && this.branchesFrom(wireA, b)) || (wireB >= 0 && this.branchesFrom(wireB, a))) return true;
    if (wireA < 0 || wireB < 0) return false;
    const highA = corners[2 * wireA + 1];
    const highB = corners[2 * wireB + 1];
    return (highA >= 0 && highA === corners[2 * wireB]) || (highB >= 0 && highB === corners[2 * wireA]);
  }

  /** Across a gate there can be no fill, so one of the shapes must be no wider than it. */
  private isFlushBetween(a: number, b: number, here: number, there: number): boolean {
    const last = Math.max(here, there);
    if (Math.abs(here - there) > 2 * MOST_GATES) return false;
    for (let gate = (Math.min(here, there) + 1) | 1; gate < last; gate += 2) {
      const device = this.definition.templates[this.heads.data[gate]].device as Device;
      if (!this.isWithin(a, device, device.axis) && !this.isWithin(b, device, device.axis)) return false;
    }
    return true;
  }

  /** Whether a shape on a line along `axis` is, across that, within a device's crossing. */
  private isWithin(shape: number, { crossing }: Device, axis: Axis): boolean {
    const side = across(axis);
    const { offsets } = this.shapes;
    return offsets[4 * shape + side] >= crossing[side] && offsets[4 * shape + side + 2] <= crossing[side + 2];
  }

  private branchesFrom(wire: number, shape: number): boolean {
    const stretch = this.stretches[2 * shape + 1 - this.axes[wire]];
    if (stretch < 0) return false;
    const lines = this.lines.data;
    const line = lines[stretch];
    for (let end = 2 * wire; end < 2 * wire + 2; end++) {
      const run = this.corners[end];
      if (run >= 0 && lines[run] === line) return Math.abs(run - stretch) <= 1;
    }
    const run = this.hasTees[wire] ? this.tees.get(wire, line) : -1;
    return run >= 0 && Math.abs(run - stretch) <= 1;
  }

  /** Two layers that keep apart: wires of one joint, or shapes that could only meet inside a gate. */
  private shareJoint(a: number, b: number): boolean {
    const { owners } = this.shapes;
    const { wires } = this.definition;
    const areWires = kindOf(owners[a]) === WIRE && kindOf(owners[b]) === WIRE;
    if (areWires && this.axes[indexOf(owners[a])] === this.axes[indexOf(owners[b])]) {
      const one = wires[indexOf(owners[a])];
      const other = wires[indexOf(owners[b])];
      if (one.high === other.low && kindOf(one.high) === JOINT) return true;
      if (one.low === other.high && kindOf(one.low) === JOINT) return true;
    }
    return (
      this.meetAt(owners[a], a, b) ||
      this.meetAt(owners[b], a, b) ||
      this.meetAt(this.crossingOf(a, b), a, b) ||
      this.meetAt(this.crossingOf(b, a), a, b)
    );
  }

  private crossingOf(horizontal: number, vertical: number): Ref {
    const one = this.stretches[2 * horizontal];
    const other = this.stretches[2 * vertical + 1];
    if (one < 0 || other < 0) return -1;
    return this.crossings.get(this.lines.data[one], this.lines.data[other]);
  }

  private meetAt(joint: Ref, a: number, b: number): boolean {
    if (kindOf(joint) !== JOINT) return false;
    const { owners } = this.shapes;
    if (this.isAt(owners[a], joint) && this.isAt(owners[b], joint)) return true;
    return this.leadsInto(a, joint) && this.leadsInto(b, joint);
  }

  /** Whether a shape is part of a device, or is plain wire on one of its lines and no wider than its gate. */
  private leadsInto(shape: number, joint: Ref): boolean {
    const { owners, materials } = this.shapes;
    const at = 2 * indexOf(joint);
    if (owners[shape] === joint) return this.gateLines[at] >= 0 || this.gateLines[at + 1] >= 0;
    for (let axis = 0; axis < 2; axis++) {
      const stretch = this.stretches[2 * shape + axis];
      if (stretch < 0 || this.lines.data[stretch] !== this.gateLines[at + axis]) continue;
      const device = this.definition.templates[indexOf(joint)].device as Device;
      return this.family[materials[shape]] === materials[shape] && this.isWithin(shape, device, axis as Axis);
    }
    return false;
  }

  /** The wire that carries on from one end of another, on its layer: through a plain joint, a pad or a gate. */
  private beyond(wire: number, end: number): number {
    const { wires, templates, jointWires } = this.definition;
    const { axis, low, high } = wires[wire];
    const item = end ? high : low;
    if (kindOf(item) !== JOINT) return -1;
    const { group, device } = templates[indexOf(item)];
    return group[axis] === group[axis + 2] || device?.axis === axis ? jointWires.data[item + axis + 2 * end] : -1;
  }

  private numberRuns(): void {
    const { wires, templates } = this.definition;
    const { lines, heads } = this;
    const add = (line: number, head: number): void => {
      lines.push(line);
      heads.push(head);
    };
    for (const { id, axis } of wires) {
      if (axis < 0 || this.beyond(id, 0) >= 0) continue;
      const line = lines.length;
      add(line, id);
      for (let wire = id, next = id; next >= 0; wire = next) {
        this.runs[wire] = lines.length - 1;
        this.axes[wire] = axis;
        this.stretches[2 * this.shapes.ofWire[wire] + axis] = lines.length - 1;
        next = this.beyond(wire, 1);
        if (next < 0 || templates[indexOf(wires[wire].high)].device?.axis !== axis) continue;
        add(line, indexOf(wires[wire].high));
        add(line, next);
      }
      add(-1, -1);
    }
  }

  /** Returns the next joint's first shape. */
  private addJoint({ process }: Model, joint: number, firstShape: number): number {
    const { templates, jointWires, wires } = this.definition;
    const { shapes, group, device } = templates[joint];
    const slots = jointWires.data;
    const at = 4 * joint;
    if (this.unmerged) this.crossed.set(Math.min(slots[at], slots[at + 1]), Math.max(slots[at], slots[at + 1]), joint);
    for (let i = 0; i < shapes.length; i++) {
      for (let side = 3; side >= 0; side--) {
        if (slots[at + side] < 0 || (shapes[i].sides & (1 << side)) === 0) continue;
        this.stretches[2 * (firstShape + i) + (side & 1)] =
          this.runs[slots[at + side]] + (device?.axis === side ? 1 : 0);
      }
    }
    for (let side = 0; side < 4; side++) {
      const wire = slots[at + side];
      const passes = wire === slots[at + (side ^ 2)];
      if (wire < 0 || (passes && side >= 2)) continue;
      if (device) this.gateLines[2 * joint + (side & 1)] = this.lines.data[this.runs[wire]];
      for (let turn = 1 - (side & 1); turn < 4; turn += 2) {
        const other = slots[at + turn];
        if (other < 0) continue;
        const run = this.runs[other];
        if (group[side] === group[turn]) {
          if (turn >= 2 && group[turn] === group[turn - 2] && slots[at + turn - 2] >= 0) continue;
          if (passes) this.hasTees[wire] = 1;
          if (passes) this.tees.set(wire, this.lines.data[run], run);
          else this.corners[2 * wire + (side < 2 ? 1 : 0)] = run;
          this.branches.push(this.shapes.ofWire[wire]);
          this.branches.push(run);
        } else if ((side & 1) === 0 && process.apart(wires[wire].type.material, wires[other].type.material) !== FREE) {
          this.crossings.set(this.lines.data[this.runs[wire]], this.lines.data[run], ref(JOINT, joint));
        }
      }
    }
    return firstShape + shapes.length;
  }
}
