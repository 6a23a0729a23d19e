import { Cubes } from "../cubes/cubes.js";
import { bitCount, type Field, LOW, lowestBit, meetIn, type Space } from "../cubes/space.js";
import type { Problem } from "./problem.js";

/** How many of the nearest cubes that can be swallowed are compared at each step. */
const RIVALS = 24;

/** Grows one cube at a time into a prime, against the OFF set. */
export class Expander {
  private readonly space: Space;
  private readonly fields: readonly Field[];
  private readonly cube: Int32Array;
  /** The cube with every value that it may still gain. Any one of these can be gained on its own. */
  private readonly box: Int32Array;
  /** The OFF cubes that meet the box. */
  private blockers = new Int32Array(0);
  private blocking = 0;
  private readonly tally: Int32Array;
  private readonly trial: Int32Array;
  private readonly trialBox: Int32Array;

  constructor(private readonly problem: Problem) {
    const { space } = problem;
    this.space = space;
    this.fields = [...space.fields, space.outputField];
    [this.cube, this.box, this.trial, this.trialBox] = [0, 1, 2, 3].map(() => new Int32Array(space.width));
    this.tally = new Int32Array(32 * space.width);
  }

  /** A prime that holds a cube and as many as it can of `targets`. The next call overwrites it. */
  prime(cubes: Cubes, at: number, targets: Cubes, outputs: "grow" | "keep" = "grow"): Int32Array {
    const { cube, box, space, problem } = this;
    do {
      for (let w = 0; w < space.width; w++) {
        cube[w] = cubes.words[at + w];
        box[w] = outputs === "keep" && w >= space.inputWords ? cube[w] : space.full[w];
      }
      this.blocking = problem.off.count;
      if (this.blockers.length < this.blocking) this.blockers = new Int32Array(2 * this.blocking);
      for (let k = 0; k < this.blocking; k++) this.blockers[k] = k * space.width;
      this.settle();
      this.grow(targets);
    } while (!problem.confirm(cube));
    return cube;
  }

  private grow(targets: Cubes): void {
    const { cube, box, space } = this;
    const { words } = targets;
    const open = (at: number): boolean => space.contains(box, 0, words, at) && !space.contains(cube, 0, words, at);
    let near: number[] = [];
    if (this.blocking > 0) {
      for (let at = 0; at < targets.end; at += space.width) {
        if (!(words[at] & ~box[0]) && open(at) && !space.isEmpty(words, at)) near.push(at);
      }
      space.budget.spend(targets.count >> 1);
    }
    for (let feasible = near; feasible.length > 0 && this.blocking > 0; ) {
      feasible = this.swallowOne(words, feasible).filter(open);
    }
    while (this.blocking > 0) {
      near = near.filter(open);
      if (near.length > 0) this.raiseMostWanted(words, near);
      else this.raiseLeastBlocked();
      this.settle();
    }
    cube.set(box);
  }

  /** Takes from `box` whatever would make `cube` meet a blocker. Returns false if it meets one already. */
  private confine(cube: Int32Array, box: Int32Array): boolean {
    const { blockers, blocking, fields } = this;
    const { binaryWords, budget } = this.space;
    const { words } = this.problem.off;
    for (let k = 0; k < blocking; k++) {
      const row = blockers[k];
      let distance = 0;
      let word = 0;
      let pair = 0;
      for (let w = 0; w < binaryWords && distance < 2; w++) {
        const both = cube[w] & words[row + w];
        const apart = ~(both | (both >>> 1)) & LOW;
        if (apart === 0) continue;
        distance += apart & (apart - 1) ? 2 : 1;
        word = w;
        pair = apart;
      }
      if (distance > 1) continue;
      let field = fields[0];
      for (let f = 0; f < fields.length && distance < 2; f++) {
        if (meetIn(fields[f], cube, 0, words, row)) continue;
        distance++;
        field = fields[f];
      }
      if (distance === 0) {
        budget.spend(k);
        return false;
      }
      if (distance > 1) continue;
      if (pair) box[word] &= ~(words[row + word] & (pair | (pair << 1)));
      else for (let w = field.first; w < field.end; w++) box[w] &= ~(words[row + w] & field.mask);
    }
    budget.spend(blocking);
    return true;
  }

  private settle(): void {
    const { blockers, blocking, box, space } = this;
    const { words } = this.problem.off;
    this.confine(this.cube, box);
    let kept = 0;
    for (let k = 0; k < blocking; k++) {
      const both = box[0] & words[blockers[k]];
      if (!(~(both | (both >>> 1)) & LOW) && space.meet(box, 0, words, blockers[k])) blockers[kept++] = blockers[k];
    }
    this.blocking = kept;
  }

  /** Swallows the target that leaves most others within reach. Returns the targets that may yet be swallowed. */
  private swallowOne(words: Int32Array, targets: readonly number[]): number[] {
    const { cube, trial, trialBox, space } = this;
    const byDistance: number[][] = [];
    for (const at of targets) {
      let gained = 0;
      for (let w = 0; w < space.width; w++) gained += bitCount(words[at + w] & ~cube[w]);
      while (byDistance.length <= gained) byDistance.push([]);
      byDistance[gained].push(at);
    }
    const feasible: number[] = [];
    const boxes = new Cubes(space);
    for (const group of byDistance) {
      for (const at of group) {
        if (boxes.count < RIVALS) {
          for (let w = 0; w < space.width; w++) {
            trial[w] = cube[w] | words[at + w];
            trialBox[w] = this.box[w];
          }
          if (!this.confine(trial, trialBox)) continue;
          boxes.add(trialBox);
        }
        feasible.push(at);
      }
    }
    let best = -1;
    let most = 0;
    for (let k = 0; k < boxes.count; k++) {
      let reached = 0;
      for (const at of feasible) if (space.contains(boxes.words, k * space.width, words, at)) reached++;
      if (reached > most) {
        most = reached;
        best = feasible[k];
      }
    }
    space.budget.spend(4 * targets.length + boxes.count * feasible.length);
    if (best < 0) return [];
    for (let w = 0; w < space.width; w++) cube[w] |= words[best + w];
    this.settle();
    return feasible;
  }

  /** Counts, for each value that the cube may gain, the listed cubes that have it. */
  private count(words: Int32Array, offsets: ArrayLike<number>, length: number): void {
    const { cube, box, tally, space } = this;
    for (let w = 0; w < space.width; w++) {
      const free = box[w] & ~cube[w];
      for (let rest = free; rest; rest &= rest - 1) tally[32 * w + lowestBit(rest)] = 0;
      for (let k = 0; free && k < length; k++) {
        let having = words[offsets[k] + w];
        // Only the variables in which a blocker is apart from the cube matter.
        if (offsets === this.blockers && w < space.binaryWords) having &= ~((having & (having >>> 1) & LOW) * 3);
        for (let rest = having & free; rest; rest &= rest - 1) tally[32 * w + lowestBit(rest)]++;
      }
    }
    space.budget.spend(4 * length);
  }

  /** Raises the value of highest `sign * tally`, and with it any that no blocker has. */
  private raise(sign: 1 | -1): void {
    const { cube, box, tally, space } = this;
    let best = -1;
    for (let w = 0; w < space.width; w++) {
      for (let rest = box[w] & ~cube[w]; rest; rest &= rest - 1) {
        const bit = 32 * w + lowestBit(rest);
        if (sign < 0 && tally[bit] === 0) cube[w] |= 1 << bit;
        else if (best < 0 || sign * tally[bit] > sign * tally[best]) best = bit;
      }
    }
    cube[best >> 5] |= 1 << best;
  }

  /** Overlapping other cubes lets them be reduced, or dropped. */
  private raiseMostWanted(words: Int32Array, near: readonly number[]): void {
    this.count(words, near, near.length);
    this.raise(1);
  }

  private raiseLeastBlocked(): void {
    this.count(this.problem.off.words, this.blockers, this.blocking);
    this.raise(-1);
  }
}

/** Puts first the cubes whose values few others share: they are the least likely to be swallowed. */
function loneliestFirst(cubes: Cubes): Cubes {
  const { words, space } = cubes;
  const counts = new Int32Array(32 * space.width);
  const weigh = (at: number, added: number): number => {
    let sum = 0;
    for (let w = 0; w < space.width; w++) {
      for (let rest = words[at + w]; rest; rest &= rest - 1) {
        counts[32 * w + lowestBit(rest)] += added;
        sum += counts[32 * w + lowestBit(rest)];
      }
    }
    return sum;
  };
  for (const at of cubes.offsets()) weigh(at, 1);
  return cubes.sortedBy((at) => weigh(at, 0));
}

/** Makes each cube a prime, and drops the cubes that this swallows. */
export function expand(problem: Problem, cover: Cubes, outputs: "grow" | "keep" = "grow"): Cubes {
  const { space } = problem;
  const expander = new Expander(problem);
  const waiting = loneliestFirst(cover);
  const { words, end } = waiting;
  const primes = new Cubes(space);
  for (let at = 0; at < end; at += space.width) {
    if (space.isEmpty(words, at)) continue;
    const prime = expander.prime(waiting, at, waiting, outputs);
    primes.add(prime);
    for (let other = at; other < end; other += space.width) {
      if (!(words[other] & ~prime[0]) && space.contains(prime, 0, words, other)) space.clearOutputs(words, other);
    }
  }
  return primes;
}
