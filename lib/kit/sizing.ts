// What the generators' automatic sizing shares.
import { type ChosenSizes, type Trial, type TuneOptions, type Tuning, tune } from "claywire";
import { minBy } from "./collections.js";

/** Without a limit, a generator is sized for the least delay. With `maxDelay`, it is sized for the least area. */
export type SizingOptions = Omit<TuneOptions, "ranges" | "params" | "guesses" | "mayBeSlower">;

/** The multiples of a default width that sizing chooses from. */
export const STRENGTHS: readonly number[] = [1, 1.5, 2, 3, 4, 6, 8];
export const MAX_STRENGTH = 8;

export const nearestStrength = (size: number): number =>
  minBy(STRENGTHS, (strength) => Math.abs(Math.log(strength / Math.max(1, size))));

interface Space extends Pick<TuneOptions<ChosenSizes>, "ranges" | "guesses"> {
  /** Those of the generator as it is unsized. */
  readonly params: ChosenSizes;
  /** About how many transistors it has. */
  readonly transistors: number;
  /** How many trials are worth making of a small one. */
  readonly mostTrials: number;
  /** What to save of a point that has been built, if not the point itself. */
  readonly saved?: (point: ChosenSizes) => ChosenSizes;
}

/** The trials together lay out about so many transistors, but there are at least so many of them. */
const [WORK, MIN_TRIALS] = [6000, 8];

/** Tunes a generator, with fewer trials if it is large. The result is never slower than the first. */
export function sizeGenerator(program: (point: ChosenSizes) => void, space: Space, options: SizingOptions): Tuning {
  const { transistors, mostTrials, saved = (point) => point, ...searched } = space;
  const usual = Math.max(MIN_TRIALS, Math.min(mostTrials, Math.round(WORK / transistors)));
  const { trials = options.maxDelay ? 2 * usual : usual, onTrial } = options;
  const shown = <Kind extends Trial>(trial: Kind): Kind => ({ ...trial, sizes: saved(trial.sizes) });
  const tuning = tune(program, {
    name: "chip",
    ...options,
    ...searched,
    trials,
    mayBeSlower: false,
    onTrial: onTrial && ((trial, best, built) => onTrial(shown(trial), shown(best), built)),
  });
  return { ...shown(tuning), trials: tuning.trials.map(shown) };
}
