import { DesignError, suggest } from "../../diagnostics/index.js";
import type { TimingOptions } from "../../verify/timing/index.js";
import type { BuildOptions } from "../build.js";
import { type ChosenSizes, isSizeValue } from "./sizes-file.js";

export const GOALS = ["delay", "area", "power"] as const;
export type Goal = (typeof GOALS)[number];

/** The option that limits each figure, and its unit. */
export const LIMITS = {
  delay: ["maxDelay", "ns"],
  area: ["maxArea", "λ²"],
  power: ["maxPower", "µW"],
} as const;

const MAX_TRIALS = 10_000;

/** One layout that was built, checked and timed. */
export interface Trial {
  readonly sizes: ChosenSizes;
  /** In nanoseconds: the worst path, or the clock's period if that is longer. */
  readonly delay: number;
  /** In square lambda. */
  readonly area: number;
  /** In microwatts: the static loads', and that of every net rising and falling once in each cycle. */
  readonly power: number;
}

export interface TuneOptions<Parameters = object> extends BuildOptions<Parameters> {
  /** The values that each parameter may take, in order. The search starts at those of `params`, or else in the middle. */
  readonly ranges: { readonly [Name in keyof NonNullable<Parameters>]?: readonly ChosenSizes[string][] };
  /** What to minimise. By default it is the area if there is a `maxDelay`, and otherwise the delay. */
  readonly goal?: Goal;
  readonly maxDelay?: number;
  readonly maxArea?: number;
  readonly maxPower?: number;
  /** Set to false to pass over any layout that is slower than the program as it is given. */
  readonly mayBeSlower?: boolean;
  /** For the power, in megahertz: 100 by default. */
  readonly frequency?: number;
  /** The loads, slews and corner. */
  readonly timing?: TimingOptions;
  /** The most layouts to build: 60 by default. */
  readonly trials?: number;
  /** Likely values, which are tried first. */
  readonly guesses?: readonly ChosenSizes[];
  /** Is told of each trial that counts, with the best so far and how many layouts have been built. */
  readonly onTrial?: (trial: Trial, best: Trial, built: number) => void;
}

function refuse(summary: string, advice: string): never {
  throw new DesignError({ summary, advice });
}

export function checkOptions(options: TuneOptions): void {
  const { ranges, goal, trials } = options;
  const entries = Object.entries(ranges ?? {});
  const example = "Give each parameter its values, as in ranges: { n: [4, 6, 8] }.";
  if (entries.length === 0) refuse("There are no parameters to tune.", example);
  for (const [name, values] of entries) {
    if (!Array.isArray(values) || values.length === 0 || !values.every(isSizeValue))
      refuse(`The range of "${name}" is no list of numbers, strings or booleans.`, example);
  }
  if (goal !== undefined && !GOALS.includes(goal)) refuse(`There is no goal "${goal}".`, suggest(String(goal), GOALS));
  for (const name of ["maxDelay", "maxArea", "maxPower", "frequency"] as const) {
    const value = options[name];
    if (value !== undefined && !(Number.isFinite(value) && value > 0))
      refuse(`The option "${name}" is ${value}.`, "Give a number above 0.");
  }
  if (trials !== undefined && !(Number.isInteger(trials) && trials >= 1 && trials <= MAX_TRIALS))
    refuse(`The option "trials" is ${trials}.`, `Give a whole number from 1 to ${MAX_TRIALS}.`);
}
