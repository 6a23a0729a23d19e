// What a positive cycle says of the equal distances on it.
import type { Cut } from "../../solver/index.js";
import { Origin } from "./constraints.js";
import type { View } from "./pass.js";
import { allSteps, type Step, stepsOf } from "./steps.js";

/** A cell below the view whose equal distances could break a cycle by growing, and what they must then meet. */
export function cutWithin(top: View, cycle: readonly number[]): { view: View; cut: Cut } | undefined {
  const steps = stepsOf(top, cycle);
  const found = new Map<View, Map<number, number>>();
  const visit = (along: readonly Step[]): void => {
    for (const { view, origin, a, b, inside } of along) {
      if (origin === Origin.Child && view.children[a].model.hasMatches) visit(inside());
      if (origin !== Origin.Match || b < 0 || view === top) continue;
      const coefficients = found.get(view) ?? new Map<number, number>();
      found.set(view, coefficients.set(b >> 1, (coefficients.get(b >> 1) ?? 0) + 1 - 2 * (b & 1)));
    }
  };
  visit(steps);
  const excess = steps.reduce((sum, { distance }) => sum + distance, 0);
  for (const [view, coefficients] of excess > 0 ? found : []) {
    const constant = [...coefficients].reduce(
      (rest, [k, coefficient]) => rest - coefficient * view.unknowns[k],
      excess,
    );
    if ([...coefficients.values()].some((coefficient) => coefficient < 0))
      return { view, cut: { coefficients, constant } };
  }
  return undefined;
}

/** Of cycles that no equal distances can all break: one that rests on a choice, if any does, and otherwise the last. */
export function likeliest(view: View, cycles: readonly (readonly number[])[]): readonly number[] {
  const isChosen = (cycle: readonly number[]): boolean =>
    allSteps(stepsOf(view, cycle)).some(({ origin }) => origin === Origin.Completion);
  return cycles.findLast(isChosen) ?? cycles[cycles.length - 1];
}
