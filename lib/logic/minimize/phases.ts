import type { Cubes } from "../cubes/cubes.js";
import type { Sets } from "../cubes/sets.js";
import { withPhases } from "./problem.js";
import { solve } from "./solve.js";

/** Work allowed for the whole search: this much, and `factor` times that of one minimisation. */
const SEARCH = { work: 2e8, factor: 20 };
/** Phases that take this many times the work of the true outputs are taken to be worse. */
const TRIAL = { work: 2e7, factor: 4 };

/** Which outputs to invert: the best of a few starts, improved one output at a time for as long as work allows. */
export function choosePhases(sets: Sets): boolean[] {
  const { budget, outputs } = sets.on.space;
  const start = budget.spent;
  const plain = Array<boolean>(outputs).fill(false);
  let best = { inverted: plain, cover: solve(withPhases(sets, plain), "normal").cover };
  const unit = budget.spent - start;
  const tried = new Set([plain.join()]);
  const trial = (inverted: boolean[]): Cubes | undefined => {
    if (tried.has(inverted.join())) return undefined;
    tried.add(inverted.join());
    const cover = budget.attempt(
      TRIAL.work + TRIAL.factor * unit,
      () => solve(withPhases(sets, inverted), "normal").cover,
    );
    if (cover?.isSmallerThan(best.cover)) best = { inverted, cover };
    return cover;
  };
  budget.attempt(SEARCH.work + SEARCH.factor * unit, () => {
    const ones = best.cover.byOutput();
    const zeros = trial(plain.map(() => true))?.byOutput();
    if (zeros) trial(ones.map(({ count }, output) => zeros[output].count < count));
    for (let output = 0, idle = 0; idle < outputs; output = (output + 1) % outputs) {
      const before = best;
      trial(best.inverted.with(output, !best.inverted[output]));
      idle = best === before ? idle + 1 : 0;
    }
  });
  return best.inverted;
}
