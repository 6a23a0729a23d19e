import { Cofactor } from "./cofactor.js";
import type { Columns } from "./columns.js";
import { confine } from "./confine.js";
import type { Space } from "./space.js";

const FIXED = -1;

/** Answers what a set of cubes leaves uncovered, by the unate recursive paradigm (Brayton et al.). */
export class Coverage extends Cofactor {
  /** After `findHole` succeeds: a cube, in that output, which no gathered cube meets. */
  readonly hole: Int32Array;
  /** For each gathered cube, its column in a covering table, or FIXED. */
  private readonly columns: number[] = [];
  private readonly row: number[] = [];
  private onRow?: (columns: readonly number[]) => void;

  constructor(space: Space) {
    super(space);
    this.hole = new Int32Array(space.width);
  }

  clear(): this {
    this.near.end = 0;
    return this;
  }

  /** Adds the cubes that meet a region, but for the one at `except`. Optional ones are numbered as in the list. */
  gather(list: Columns, region: Int32Array, at: number, except = -1, optional = false): this {
    const { space, near, columns } = this;
    const { words } = list.cubes;
    const count = list.meeting(region, at);
    for (let k = 0; k < count; k++) {
      const i = list.found[k];
      if (i !== except) columns[near.add(words, i) / space.width] = optional ? i / space.width : FIXED;
    }
    space.budget.spend(count);
    return this;
  }

  /** Leaves in `box` only the values that the last hole could take, one at a time, and still be a hole. */
  confineHole(box: Int32Array): void {
    const { hole, space, near } = this;
    for (let k = 0; k < near.count; k++) this.stack[k] = k * space.width;
    confine(hole, box, near, this.stack, near.count);
  }

  findHole(region: Int32Array, at: number, output: number): boolean {
    this.onRow = undefined;
    this.space.clearOutputs(this.hole, 0);
    this.space.setOutput(this.hole, 0, output);
    return this.walk(0, this.start(region, at, output), 0);
  }

  /** Whether the gathered cubes cover a cube in all its outputs. */
  covers(cube: Int32Array, at: number): boolean {
    return this.space.outputsOf(cube, at).every((output) => !this.findHole(cube, at, output));
  }

  /** Reports sets of optional cubes, such that the region is covered just when one is taken from every set. */
  forEachRow(region: Int32Array, at: number, output: number, onRow: (columns: readonly number[]) => void): void {
    this.onRow = onRow;
    this.row.length = 0;
    this.walk(0, this.start(region, at, output), 0);
  }

  /** Returns true to stop at a hole. The list is overwritten, and `row` is left for the caller to cut back. */
  private walk(from: number, listEnd: number, path: number): boolean {
    const { row, columns, space } = this;
    let end = listEnd;
    for (;;) {
      const { stack } = this;
      let kept = from;
      this.clearLack();
      for (let k = from; k < end; k++) {
        const cube = stack[k];
        if (this.lacks(cube, path)) stack[kept++] = cube;
        else if (columns[cube / space.width] === FIXED) return false;
        else row.push(columns[cube / space.width]);
      }
      end = kept;
      if (end === from) return this.leaf(path);
      if (!this.narrow(path)) break;
      end = this.filter(from, end, from, path);
    }
    const { cube, field } = this.split(from, end, path);
    const shared = row.length;
    for (let side = 0; side < 2; side++) {
      const half = this.halve(path, cube, field, side === 1);
      if (this.walk(end, this.filter(from, end, end, half), half)) return true;
      if (row.length > shared) row.length = shared;
    }
    return false;
  }

  private leaf(path: number): boolean {
    if (this.onRow) {
      this.space.budget.spend(4 * this.row.length);
      this.onRow(this.row);
      return false;
    }
    for (let w = 0; w < this.space.inputWords; w++) this.hole[w] = this.paths[path + w];
    return true;
  }
}
