import { DesignError, type Diagnostic } from "../../diagnostics/index.js";
import { HIGH, LOW } from "../model/model.js";
import { Collision } from "../passes/completion.js";
import { Origin } from "../passes/constraints.js";
import { OffGrid } from "../passes/matches.js";
import { OutlineError } from "../passes/outline.js";
import { Contradiction } from "../passes/pass.js";
import { isApproximate } from "../passes/search.js";
import { allSteps, type Step, stepsOf } from "../passes/steps.js";
import type { Explainer } from "./explain.js";

/** A compaction that found no layout. Its words are made only if they are wanted, as finding lines takes time. */
export class Unsolved {
  /** @param isProved It rests on nothing but what the program states and the rules require. */
  constructor(
    readonly isProved: boolean,
    private readonly explain: (isProved: boolean) => Diagnostic,
  ) {}

  /** @param isProved Whether it is known that no other arrangement would do either. */
  error(isProved = this.isProved): DesignError {
    return new DesignError(this.explain(isProved));
  }
}

/** What a schedule throws, as an Unsolved. Anything else is returned as it is. */
export function unsolved(error: unknown, explainer: Explainer): unknown {
  if (error instanceof Collision)
    return new Unsolved(error.isProved, (isProved) => explainer.collision(error, isProved));
  if (error instanceof OffGrid) return new Unsolved(true, () => explainer.offGrid(error));
  const isStated = (steps: readonly Step[]): boolean =>
    allSteps(steps).every(
      ({ view, origin, a, b }) =>
        !CHOSEN.includes(origin) && !(view.isTight && isApproximate(view.model, origin, a, b)),
    );
  if (error instanceof Contradiction) {
    const steps = stepsOf(error.view, error.cycle);
    return new Unsolved(isStated(steps), (isProved) => explainer.contradiction(error, isProved));
  }
  if (!(error instanceof OutlineError)) return error;
  const { view, needs, outline } = error;
  const isPlain = needs !== undefined && outline.pitch === undefined;
  const isProved = isPlain && isStated(stepsOf(view, view.graph.criticalPath(LOW, HIGH)));
  return new Unsolved(isProved, (proved) => explainer.outlineError(error, proved));
}

/** Constraints that hold one arrangement of many. */
const CHOSEN = [Origin.Spacing, Origin.Keeps, Origin.Completion];
