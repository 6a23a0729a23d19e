// Runs a search for sizes as the flags say, shows its progress, and gives the files that record it.
import { join } from "node:path";
import {
  type ChosenSizes,
  readSizes,
  type Technology,
  type Trial,
  type TuneOptions,
  type Tuning,
  writeSizes,
} from "../../index.js";
import { UsageError } from "../failure.js";
import { readInput } from "../files.js";
import { technologyOf } from "../generate.js";
import { buildOptionsOf, type Files } from "../produce.js";
import { counted } from "../render.js";
import type { SizingFlags } from "./flags.js";
import { plot } from "./plot.js";

type Search = (options: Omit<TuneOptions, "ranges">) => Tuning;

/** The search's progress goes to the standard error, a line for each trial that is the best so far. */
export function searched(search: Search, flags: SizingFlags, technology: Technology, folder: string) {
  const [scale, unit] = technology.inMicrons ? [technology.lambda ** 2, "µm²"] : [1, "λ²"];
  const scaled = (trial: Trial): Trial => ({ ...trial, area: trial.area * scale });
  const figures = ({ delay, area, power }: Trial): string =>
    `${delay.toFixed(3)} ns, ${Number((area * scale).toPrecision(5))} ${unit}, ${power} µW`;
  let shown: string | undefined;
  const onTrial = (_: Trial, best: Trial, built: number): void => {
    if (figures(best) !== shown) process.stderr.write(`trial ${built}: ${figures(best)}\n`);
    shown = figures(best);
  };
  const { maxDelay, trials, load, corner } = flags;
  const options = { ...buildOptionsOf(flags), check: true, technology, timing: { load, corner } };
  const tuning = search({ ...options, maxDelay, trials, onTrial });
  const [first] = tuning.trials;
  process.stdout.write(
    `Sized from ${figures(first)} to ${figures(tuning)}, the best of ${counted(tuning.trials.length, "layout")}\n`,
  );
  const files: Files = {
    [join(folder, "sizes.json")]: writeSizes(tuning.sizes),
    [join(folder, "sizes.svg")]: plot(tuning.trials.map(scaled), scaled(tuning), unit),
  };
  return { ...tuning, files };
}

/** A generator's sizes: searched for, read from a file, or none. */
export async function sizesFor(flags: SizingFlags, search: Search): Promise<{ sizes?: ChosenSizes; files?: Files }> {
  if (flags.fastest || flags.maxDelay) return searched(search, flags, await technologyOf(flags), flags.out ?? "out");
  if (flags.trials)
    throw new UsageError({ summary: "--trials needs a search.", advice: "Add --fastest or --max-delay." });
  return flags.sizes === undefined ? {} : { sizes: readSizes(readInput(flags.sizes), flags.sizes) };
}
