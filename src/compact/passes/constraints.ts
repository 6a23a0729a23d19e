import { IntList } from "../../geometry/index.js";
import { System } from "../../solver/index.js";

/** Why a constraint exists, and what its two subjects are. */
export enum Origin {
  /** A shape and the side of the cell that it must stay inside. */
  Inside,
  /** A wire, whose ends are in order. */
  Ends,
  /** A wire and the item that it passes through. */
  Passes,
  /** A wire whose piece would be under its minimum area. */
  Area,
  /** A wire with a maximum length. */
  MaxLength,
  /** An ordering and the place in it of the later item. */
  Order,
  /** A context and an item that it holds. */
  Holds,
  /** Two shapes that a rule keeps apart. */
  Spacing,
  /** Two shapes that keep the order they have. */
  Keeps,
  /** A completion of the model. */
  Completion,
  /** An instance and a constraint of its reduction. */
  Child,
  /** Two terminals of a rigid cell. */
  Rigid,
  /** A match, and which of its unknown distances this is: see `Matches`. */
  Match,
}

/** A system in which every constraint knows its origin. */
export class Constraints extends System {
  private readonly subjects: IntList;
  /** The latest constraint from each variable: the shapes of a joint often repeat one another's. */
  private latest = new Int32Array();

  constructor(capacity: number) {
    super(0, capacity);
    this.subjects = new IntList(2 * capacity);
  }

  /** Empties the system, and keeps its storage. */
  reset(variables: number): void {
    this.variables = variables;
    for (const list of [this.from, this.to, this.distance, this.subjects]) list.length = 0;
    this.latest = (this.latest.length === variables ? this.latest : new Int32Array(variables)).fill(-1);
  }

  add(from: number, to: number, distance: number, origin: Origin, a: number, b = 0): void {
    if (from === to && distance <= 0) return;
    const { subjects } = this;
    const known = from < this.latest.length;
    const last = known ? this.latest[from] : -1;
    if (last >= 0 && this.to.data[last] === to) {
      if (distance <= this.distance.data[last]) return;
      this.distance.data[last] = distance;
      subjects.data[2 * last] = a * 16 + origin;
      subjects.data[2 * last + 1] = b;
      return;
    }
    if (known) this.latest[from] = this.size;
    this.atLeast(from, to, distance);
    subjects.push2(a * 16 + origin, b);
  }

  /** Adds a constraint that no other may take the place of, and returns its number. */
  addApart(from: number, to: number, distance: number, origin: Origin, a: number, b: number): number {
    this.atLeast(from, to, distance);
    this.subjects.push2(a * 16 + origin, b);
    return this.size - 1;
  }

  originOf(constraint: number): { origin: Origin; a: number; b: number } {
    const packed = this.subjects.data[2 * constraint];
    return { origin: packed & 15, a: packed >> 4, b: this.subjects.data[2 * constraint + 1] };
  }
}
