import { IntList } from "../geometry/index.js";

/** Difference constraints over integer variables, numbered from 0 in the order that they were added. */
export class System {
  readonly from: IntList;
  readonly to: IntList;
  readonly distance: IntList;

  constructor(
    public variables = 0,
    capacity = 16,
  ) {
    this.from = new IntList(capacity);
    this.to = new IntList(capacity);
    this.distance = new IntList(capacity);
  }

  get size(): number {
    return this.from.length;
  }

  /** Adds `count` variables and returns the first. */
  addVariables(count = 1): number {
    this.variables += count;
    return this.variables - count;
  }

  /** Requires x[to] >= x[from] + distance. */
  atLeast(from: number, to: number, distance: number): void {
    this.from.push(from);
    this.to.push(to);
    this.distance.push(distance);
  }
}
