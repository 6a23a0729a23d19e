import { Cofactor } from "./cofactor.js";
import { Cubes } from "./cubes.js";
import type { Field } from "./space.js";

/** Whether a cube lies in one of `cubes`. */
function held(cubes: Cubes, cube: Int32Array, at: number): boolean {
  const { space, words, end } = cubes;
  const first = cube[at];
  let i = 0;
  while (i < end && (first & ~words[i] || !space.contains(words, i, cube, at))) i += space.width;
  space.budget.spend(1 + ((i / space.width) >> 1));
  return i < end;
}

/** Adds to `kept` those of `cubes` that lie in no other cube of either list. */
function addMaximal(kept: Cubes, cubes: Cubes): Cubes {
  cubes.space.budget.expect(cubes.count ** 2 / 16);
  const sorted = cubes.sortedBy((at) => -cubes.bitsAt(at));
  cubes.space.budget.spend(16 * cubes.count);
  for (const at of sorted.offsets()) if (!held(kept, sorted.words, at)) kept.add(sorted.words, at);
  return kept;
}

/** The primes of a function are among those of its two halves, and the consensus of one from each. */
class Primes extends Cofactor {
  of(cubes: Cubes): Cubes {
    this.near.addAll(cubes);
    this.paths.set(this.space.full);
    return this.walk(0, this.list(cubes.offsets()), 0);
  }

  /** The primes within a region. Each has all the values that the region leaves out. */
  private walk(from: number, end: number, path: number): Cubes {
    const { space, near } = this;
    const filling = new Int32Array(space.width);
    for (let k = from; k < end; k++) {
      if (this.lacks(this.stack[k], path)) continue;
      for (let w = 0; w < space.width; w++) filling[w] |= near.words[this.stack[k] + w];
    }
    // Cubes that fill the region make one prime, and any cube with no other outputs adds nothing.
    const adds = (cube: number): boolean => {
      for (let w = space.inputWords; w < space.width; w++) if (near.words[cube + w] & ~filling[w]) return true;
      return false;
    };
    let kept = from;
    let partial = false;
    for (let k = from; k < end; k++) {
      const cube = this.stack[k];
      if (adds(cube)) partial = true;
      if (adds(cube) || !this.lacks(cube, path)) this.stack[kept++] = cube;
    }
    space.budget.spend(32 + end - from);
    if (!partial) {
      const primes = new Cubes(space, 1);
      filling.set(space.full.subarray(0, space.inputWords));
      if (kept > from) primes.add(filling);
      return primes;
    }
    const { cube, field } = this.split(from, kept, path);
    const [outside, inside] = [false, true].map((side) => {
      const half = this.halve(path, cube, field, side);
      const primes = this.walk(kept, this.filter(from, kept, kept, half), half);
      return { primes, other: this.paths.slice(this.halve(path, cube, field, !side), path + 2 * space.width) };
    });
    return this.join(outside, inside, field);
  }

  private join(a: Half, b: Half, field: Field): Cubes {
    const { space } = this;
    const { width } = space;
    const [own, spanning] = [new Cubes(space), new Cubes(space)];
    const whole = field.size === 2;
    // With a binary variable, a prime that lies in one of the other half spans both, and absorbs its every consensus.
    const [left, right] = [
      [a, b],
      [b, a],
    ].map(([{ primes, other }, opposite]) => {
      const start = own.end;
      for (const at of primes.offsets()) {
        if (whole && held(opposite.primes, primes.words, at)) spanning.add(primes.words, at);
        else {
          const added = own.add(primes.words, at);
          for (let w = field.first; w < field.end; w++) own.words[added + w] &= ~(other[w] & field.mask);
        }
      }
      return { start, end: own.end };
    });
    const { words } = own;
    const consensus = new Int32Array(width);
    space.budget.expect(((left.end - left.start) * (right.end - right.start)) / width ** 2);
    const local = new Cubes(space);
    for (let i = left.start; i < left.end; i += width) {
      local.end = 0;
      space.budget.spend((right.end - right.start) / width);
      for (let j = right.start; j < right.end; j += width) {
        for (let w = 0; w < width; w++) consensus[w] = words[i + w] & words[j + w];
        for (let w = field.first; w < field.end; w++) consensus[w] |= (words[i + w] | words[j + w]) & field.mask;
        if (!space.isEmpty(consensus, 0) && !held(local, consensus, 0)) local.add(consensus);
      }
      spanning.addAll(local);
    }
    const primes = addMaximal(new Cubes(space), spanning);
    return whole ? primes.addAll(own) : addMaximal(primes, own);
  }
}

/** The primes of half a region, and the other half. */
interface Half {
  readonly primes: Cubes;
  readonly other: Int32Array;
}

/** Every prime implicant of the union of `cubes`, over all outputs together. */
export function allPrimes(cubes: Cubes): Cubes {
  return new Primes(cubes.space).of(cubes);
}
