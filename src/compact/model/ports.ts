import {
  type Definition,
  INSTANCE,
  indexOf,
  kindOf,
  type Ref,
  ref,
  WIRE,
  type WireRecord,
} from "../../language/index.js";
import type { Model } from "./model.js";

/** Which wires end at or pass through which instances. Inside an instance, its own cell keeps them legal. */
export class Ports {
  /** The instances that wire w passes are `passed[first[w]]` up to `passed[first[w + 1]]`, in rising order. */
  private readonly first: Int32Array;
  private readonly passed: Int32Array;
  /** By wire: where its last look-up ended. A sweep asks about neighbours in turn. */
  private readonly cursor: Int32Array;
  private readonly definition: Definition;
  private readonly owners: Int32Array;

  constructor(private readonly model: Model) {
    const passes = model.shapes.passes.view();
    this.definition = model.definition;
    this.owners = model.shapes.owners;
    const first = new Int32Array(model.definition.wires.length + 1);
    for (let at = 0; at < passes.length; at += 2) if (kindOf(passes[at + 1]) === INSTANCE) first[passes[at]]++;
    for (let wire = 1; wire < first.length; wire++) first[wire] += first[wire - 1];
    this.passed = new Int32Array(first[first.length - 1]);
    for (let at = passes.length - 2; at >= 0; at -= 2) {
      if (kindOf(passes[at + 1]) === INSTANCE) this.passed[--first[passes[at]]] = passes[at + 1];
    }
    this.first = first;
    this.cursor = first.slice();
  }

  passedBy(wire: number): Int32Array {
    return this.passed.subarray(this.first[wire], this.first[wire + 1]);
  }

  isPort(shape: number, instance: number): boolean {
    const owner = this.owners[shape];
    if (this.model.shapes.isFence(shape)) return this.model.fences.belongs(ref(INSTANCE, instance), owner);
    return kindOf(owner) === WIRE && this.reaches(this.definition.wires[indexOf(owner)], ref(INSTANCE, instance));
  }

  /** Whether two shapes are wires that come nearest to each other inside an instance that they both reach. */
  meetInside(a: number, b: number): boolean {
    const { owners, definition, first } = this;
    if (kindOf(owners[a]) !== WIRE || kindOf(owners[b]) !== WIRE) return false;
    let one = definition.wires[indexOf(owners[a])];
    let other = definition.wires[indexOf(owners[b])];
    if (one.axis === other.axis) {
      return (one.high === other.low && this.vouches(one.high)) || (one.low === other.high && this.vouches(one.low));
    }
    if (first[one.id + 1] - first[one.id] > first[other.id + 1] - first[other.id]) [one, other] = [other, one];
    const isShared = (item: Ref): boolean => this.vouches(item) && this.reaches(other, item);
    return isShared(one.low) || isShared(one.high) || this.passedBy(one.id).some(isShared);
  }

  /** A cell from a file was not laid out with these wires in mind. */
  private vouches(item: Ref): boolean {
    return kindOf(item) === INSTANCE && !this.model.children[indexOf(item)].definition.rigid;
  }

  private reaches({ id, low, high }: WireRecord, item: Ref): boolean {
    if (low === item || high === item) return true;
    const { passed, cursor } = this;
    let from = this.first[id];
    let to = this.first[id + 1];
    if (from === to || item < passed[from] || item > passed[to - 1]) return false;
    for (let at = Math.max(from, cursor[id] - 1); at < Math.min(to, cursor[id] + 2); at++) {
      if (passed[at] !== item) continue;
      cursor[id] = at;
      return true;
    }
    const end = to;
    while (from < to) {
      const middle = (from + to) >> 1;
      if (passed[middle] < item) from = middle + 1;
      else to = middle;
    }
    cursor[id] = from;
    return from < end && passed[from] === item;
  }
}
