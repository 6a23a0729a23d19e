import { complement, subtract } from "../cubes/complement.js";
import { Coverage } from "../cubes/coverage.js";
import { Cubes } from "../cubes/cubes.js";
import type { Sets } from "../cubes/sets.js";
import type { Space } from "../cubes/space.js";

/** Work allowed for the OFF set of one output, and for that of all outputs. */
const COMPLEMENT_WORK = { each: 1e7, all: 1e8 };

/** The function whose outputs are the complements of this one's where `inverted` says so. */
export function withPhases(sets: Sets, inverted: readonly boolean[]): Sets {
  const { space } = sets.on;
  const flipped = (output: number): boolean => inverted[output];
  const plain = (output: number): boolean => !inverted[output];
  if (sets.off) {
    const on = subtract(sets.on, sets.dontCare);
    const mixed = (a: Cubes, b: Cubes): Cubes => a.forOutputs(plain).addAll(b.forOutputs(flipped)).merged();
    return { on: mixed(on, sets.off), dontCare: new Cubes(space), off: mixed(sets.off, on) };
  }
  if (!inverted.includes(true)) return sets;
  const zeros = complement(sets.on.copy().addAll(sets.dontCare), flipped);
  return { on: zeros.addAll(sets.on.forOutputs(plain)).merged(), dontCare: sets.dontCare };
}

/** A function under minimisation. Neither its OFF set nor its don't-cares need ever be listed in full. */
export class Problem {
  readonly space: Space;
  readonly on: Cubes;
  readonly dontCare: Cubes;
  /** For an output whose complement is too large, only the OFF cubes that expansion has run into so far. */
  readonly off: Cubes;
  readonly coverage: Coverage;
  /** Whether points that are not listed are don't-cares. */
  private readonly open: boolean;
  private readonly partial = new Set<number>();

  constructor({ on, dontCare, off }: Sets) {
    this.space = on.space;
    this.on = on;
    this.dontCare = dontCare;
    this.open = off !== undefined;
    this.coverage = new Coverage(this.space);
    this.off = off ?? this.offSet();
  }

  private offSet(): Cubes {
    const { budget, outputs } = this.space;
    const allowed = this.on.copy().addAll(this.dontCare);
    const off = new Cubes(this.space);
    const stop = budget.spent + COMPLEMENT_WORK.all;
    for (let output = 0; output < outputs; output++) {
      const work = Math.min(COMPLEMENT_WORK.each, stop - budget.spent);
      const zeros = budget.attempt(work, () => complement(allowed, (other) => other === output));
      if (zeros) off.addAll(zeros);
      else this.partial.add(output);
    }
    return off.merged();
  }

  /** All points at which a cover may be 1. */
  allowed(): Cubes {
    return this.open ? complement(this.off) : this.on.copy().addAll(this.dontCare).merged();
  }

  /** Cubes within the given one that, less `dontCare`, hold just the points of it that must be covered. */
  carePart(cube: Int32Array, at: number): Cubes {
    if (this.open) return this.on.within(cube, at);
    const whole = new Cubes(this.space, 1);
    whole.add(cube, at);
    return whole;
  }

  /** Whether a cube that misses `off` is truly an implicant. If not, `off` gains a cube that it meets. */
  confirm(cube: Int32Array): boolean {
    if (this.partial.size === 0) return true;
    const { space, coverage, off } = this;
    coverage.clear().gather(this.on, cube, 0).gather(this.dontCare, cube, 0);
    const output = space.outputsOf(cube, 0).find((k) => this.partial.has(k) && coverage.findHole(cube, 0, k));
    if (output === undefined) return true;
    const zero = coverage.hole.slice();
    space.setOutput(zero, 0, output);
    const ones = [this.on, this.dontCare].map((cubes) => cubes.forOutputs((other) => other === output));
    for (let bit = 0; bit < 32 * space.inputWords; bit++) {
      const before = zero[bit >> 5];
      zero[bit >> 5] |= space.full[bit >> 5] & (1 << bit);
      if (zero[bit >> 5] !== before && ones.some((cubes) => cubes.firstMeeting(zero, 0) >= 0)) zero[bit >> 5] = before;
    }
    off.add(zero);
    return false;
  }
}
