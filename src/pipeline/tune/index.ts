// Tunes the parameters of a program by laying it out again and again, and timing each layout's own parasitics.
import { DesignError } from "../../diagnostics/index.js";
import { simulate } from "../../verify/simulate/index.js";
import type { Timing } from "../../verify/timing/index.js";
import { build } from "../build.js";
import { type Chip, timing } from "../chip.js";
import { checkOptions, GOALS, LIMITS, type Trial, type TuneOptions } from "./options.js";
import { type Cost, isBelow, type Point, search, WORST } from "./search.js";
import type { ChosenSizes } from "./sizes-file.js";

export { GOALS, type Trial, type TuneOptions } from "./options.js";
export { type ChosenSizes, readSizes, writeSizes } from "./sizes-file.js";

/** The best trial. */
export interface Tuning extends Trial {
  readonly chip: Chip;
  /** All that count, in order. The first is the program as it was given. */
  readonly trials: readonly Trial[];
}

const [TRIALS, MEGAHERTZ] = [60, 100];

/** Warnings, such as those of antennas; nMOS gates that break the ratio rule; and a race between latches. */
function faultsOf(chip: Chip, { holdSlack = 0 }: Timing): number[] {
  const isRatioed = chip.netlist.transistors.some(({ depletion }) => depletion);
  const ratios = isRatioed ? simulate(chip).problems.filter(({ kind }) => kind === "ratio") : [];
  return [chip.warnings.length, ratios.length, Number(holdSlack < 0)];
}

/**
 * Finds the values of some parameters that give the least delay, area or power, within any limits on those. A layout
 * that fails to build, or has more faults than the program as given, does not count. The same call gives the same result.
 */
export function tune<Parameters>(program: (params: Parameters) => void, options: TuneOptions<Parameters>): Tuning {
  checkOptions(options as TuneOptions);
  const { goal = options.maxDelay ? "area" : "delay", trials: most = TRIALS, frequency = MEGAHERTZ } = options;
  const ranges = Object.entries(options.ranges) as [string, readonly ChosenSizes[string][]][];
  const params = (options.params ?? {}) as ChosenSizes;
  const limits = GOALS.flatMap((figure) => {
    const [option, unit] = LIMITS[figure];
    return options[option] === undefined ? [] : { figure, unit, limit: options[option] };
  });
  const costOf = (trial: Trial): Cost => [
    limits.reduce((excess, { figure, limit }) => excess + Math.max(0, trial[figure] / limit - 1), 0),
    trial[goal],
    ...GOALS.map((figure) => trial[figure]),
  ];

  let built = 0;
  const measure = (sizes: ChosenSizes) => {
    built++;
    const chip = build(program, { ...options, params: { ...params, ...sizes } as Parameters });
    const timed = timing(chip, { ...options.timing, paths: 0 });
    const power = Number((timed.staticCurrent * timed.volts + timed.energy * frequency).toPrecision(4));
    const trial = { sizes, delay: Math.max(timed.delay, timed.period ?? 0), area: chip.area, power };
    return { chip, trial, faults: faultsOf(chip, timed) };
  };

  const first = measure(Object.fromEntries(ranges.flatMap(([name]) => (name in params ? [[name, params[name]]] : []))));
  if (first.trial.delay === 0 && (goal === "delay" || options.maxDelay)) {
    throw new DesignError({
      summary: `No path leads from an input of "${first.chip.name}" to an output, so it has no delay to tune.`,
      advice: "Label its inputs, outputs and supplies.",
    });
  }
  let best = first;
  const trials: Trial[] = [];
  const record = (made: typeof first): Cost => {
    trials.push(made.trial);
    if (isBelow(costOf(made.trial), costOf(best.trial))) best = made;
    options.onTrial?.(made.trial, best.trial, built);
    return costOf(made.trial);
  };
  const attempt = (point: Point): Cost => {
    const sizes = Object.fromEntries(ranges.map(([name, values], axis) => [name, values[point[axis]]]));
    if (ranges.every(([name]) => sizes[name] === params[name])) return costOf(first.trial);
    let made: typeof first;
    try {
      made = measure(sizes);
    } catch (error) {
      if (error instanceof DesignError || error instanceof RangeError) return WORST;
      throw error;
    }
    const hasLostPaths = made.trial.delay === 0 && first.trial.delay > 0;
    if (options.mayBeSlower === false && made.trial.delay > first.trial.delay) return WORST;
    return hasLostPaths || made.faults.some((count, at) => count > first.faults[at]) ? WORST : record(made);
  };
  const pointOf = (guess: ChosenSizes): Point =>
    ranges.map(([name, values]) => {
      const at = values.indexOf(guess[name] ?? params[name]);
      return at >= 0 ? at : (values.length - 1) >> 1;
    });

  record(first);
  const lengths = ranges.map(([, values]) => values.length);
  search(lengths, [{}, ...(options.guesses ?? [])].map(pointOf), attempt, () => built >= most);

  const missed = limits.find(({ figure, limit }) => best.trial[figure] > limit);
  if (missed) {
    const { figure, limit, unit } = missed;
    throw new DesignError({
      summary: `No sizes were found that keep the ${figure} within ${limit} ${unit}. The best of ${built} trials has ${best.trial[figure]} ${unit}.`,
      advice: "Raise the limit, allow more trials, or change the circuit.",
    });
  }
  return { ...best.trial, chip: best.chip, trials };
}
