import { Cofactor } from "./cofactor.js";
import { Cubes } from "./cubes.js";
import { type Field, meetIn } from "./space.js";

/** Complements one output at a time. Where two halves are joined, each cube is lifted over both if it can be. */
class Complement extends Cofactor {
  /** The results of the open calls, as a stack. They say nothing of what lies outside their regions. */
  private readonly found = new Cubes(this.space);

  /** Appends to `result` the part of a region, in one output, that `near` leaves out. */
  addTo(result: Cubes, region: Int32Array, at: number, output: number): void {
    const { found, space } = this;
    found.end = 0;
    this.walk(0, this.start(region, at, output), 0);
    for (const cube of found.offsets()) {
      const added = result.addCommon(found.words, cube, region, at);
      space.clearOutputs(result.words, added);
      space.setOutput(result.words, added, output);
    }
  }

  private walk(from: number, end: number, path: number): void {
    const { found, space } = this;
    for (let k = from; k < end; k++) if (!this.lacks(this.stack[k], path)) return;
    if (from === end) {
      found.add(space.full);
      return;
    }
    const { cube, field } = this.split(from, end, path);
    const bounds = [found.end];
    for (let side = 0; side < 2; side++) {
      const half = this.halve(path, cube, field, side === 1);
      this.walk(end, this.filter(from, end, end, half), half);
      bounds.push(found.end);
    }
    const [outside, inside] = [0, 1].map((side) =>
      this.lift(bounds[side], bounds[side + 1], from, end, this.halve(path, cube, field, side === 0), field),
    );
    // When all of one half is lifted, it covers whatever is lifted from the other.
    const whole = (lifted: number[], side: number): boolean =>
      lifted.length * space.width === bounds[side + 1] - bounds[side];
    const holds = (other: number, at: number): boolean => space.contains(found.words, other, found.words, at);
    if (whole(outside, 0)) this.drop(inside);
    else if (whole(inside, 1)) this.drop(outside);
    else {
      space.budget.spend(outside.length * inside.length);
      this.drop(inside.filter((at) => outside.some((other) => holds(other, at))));
    }
  }

  /** Returns the cubes that may spread over the `other` half, and keeps the rest out of it. */
  private lift(first: number, last: number, from: number, end: number, other: number, field: Field): number[] {
    if (first === last) return [];
    const { space, paths } = this;
    const [cubes, near] = [this.found.words, this.near.words];
    const obstacles: number[] = [];
    for (let k = from; k < end; k++) {
      const cube = this.stack[k];
      const inBoth = field.size === 2 && (near[cube + field.first] & field.mask) === field.mask;
      if (!inBoth && meetIn(field, near, cube, paths, other)) obstacles.push(cube);
    }
    const lifted: number[] = [];
    for (let at = first; at < last; at += space.width) {
      let k = 0;
      while (k < obstacles.length && !space.inputsMeet(cubes, at, near, obstacles[k])) k++;
      space.budget.spend(k + 4);
      if (k === obstacles.length) lifted.push(at);
      else for (let w = field.first; w < field.end; w++) cubes[at + w] &= ~(paths[other + w] & field.mask);
    }
    return lifted;
  }

  /** The offsets are in rising order. */
  private drop(offsets: readonly number[]): void {
    const { found, space } = this;
    for (let k = offsets.length - 1; k >= 0; k--) {
      found.end -= space.width;
      for (let w = 0; w < space.width; w++) found.words[offsets[k] + w] = found.words[found.end + w];
    }
  }
}

/** The points of `cubes` that are not in `others`. */
export function subtract(cubes: Cubes, others: Cubes): Cubes {
  const { space, words } = cubes;
  const result = new Cubes(space);
  const complement = new Complement(space);
  for (const at of cubes.offsets()) {
    complement.near.end = 0;
    complement.near.addAll(others.within(words, at));
    if (complement.near.count === 0) result.add(words, at);
    else for (const output of space.outputsOf(words, at)) complement.addTo(result, words, at, output);
  }
  return result.merged();
}

/** The points that are not in `cubes`, in the outputs that `wanted` accepts. */
export function complement(cubes: Cubes, wanted: (output: number) => boolean = () => true): Cubes {
  return subtract(Cubes.everything(cubes.space).forOutputs(wanted), cubes);
}
