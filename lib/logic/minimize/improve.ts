import type { CoveringEffort } from "../covering/index.js";
import { Cubes } from "../cubes/cubes.js";
import { allPrimes } from "../cubes/primes.js";
import { randomSequence } from "../random.js";
import { Expander, expand } from "./expand.js";
import { choose, irredundant } from "./irredundant.js";
import type { Problem } from "./problem.js";
import { reduce, reduceEach } from "./reduce.js";

/** Fewer terms, or as many with fewer transistors. */
export const isSmaller = (a: Cubes, b: Cubes): boolean => (a.count - b.count || a.literals() - b.literals()) < 0;

/** Reduces every cube on its own, and offers the primes that can then take the place of two. */
function regroup(problem: Problem, cover: Cubes): Cubes {
  const { space } = problem;
  const cores = reduceEach(problem, cover);
  const expander = new Expander(problem);
  const pool = cover.copy();
  for (const at of cores.offsets()) {
    if (space.contains(cores.words, at, cover.words, at) || space.isEmpty(cores.words, at)) continue;
    const prime = expander.prime(cores, at, cores);
    if (!space.contains(cover.words, at, prime, 0)) pool.add(prime);
  }
  return pool.count === cover.count ? cover : irredundant(problem, pool.merged());
}

/** The loop of MINI and Espresso: reduce, expand and drop, for as long as terms are saved and `work` lasts. */
export function improve(problem: Problem, start: Cubes, work: number): Cubes {
  const random = randomSequence();
  let best = start;
  problem.space.budget.attempt(work, () => {
    for (let cover = start, round = 0, idle = 0; idle < 2; round++) {
      const before = cover;
      const ordered = cover.sortedBy((at) => (round % 2 ? random(1 << 20) : -before.bitsAt(at)));
      const reduced = reduce(problem, ordered);
      if (reduced.count === cover.count && reduced.offsets().every((at) => reduced.bitsAt(at) === ordered.bitsAt(at)))
        break;
      cover = irredundant(problem, expand(problem, reduced));
      if (cover.count >= before.count) cover = regroup(problem, cover);
      idle = cover.count < best.count ? 0 : idle + 1;
      if (isSmaller(cover, best)) best = cover;
    }
  });
  return best;
}

/** The best choice among all primes, given any cover. */
export function chooseAmongPrimes(problem: Problem, cover: Cubes, primes: Cubes, effort: CoveringEffort) {
  return choose(problem, { needed: cover, fixed: new Cubes(problem.space), candidates: primes }, effort);
}

export const primesOf = (problem: Problem): Cubes => allPrimes(problem.allowed());

/** Takes away each output connection that others make needless, and then the input literals that this frees. */
export function thin(problem: Problem, start: Cubes): Cubes {
  const { space } = problem;
  for (let cover = start; ; ) {
    const connections = new Cubes(space);
    for (let output = 0; output < space.outputs; output++) {
      connections.addAll(
        irredundant(
          problem,
          cover.forOutputs((other) => other === output),
        ),
      );
    }
    const lowered = connections.merged();
    const raised = expand(problem, lowered, "keep");
    if (!isSmaller(raised, lowered)) return lowered;
    cover = raised;
  }
}
