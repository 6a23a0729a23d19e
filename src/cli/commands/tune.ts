import { join } from "node:path";
import { type ChosenSizes, type Technology, type TuneOptions, tune } from "../../index.js";
import { GOALS } from "../../pipeline/index.js";
import { nmos } from "../../technology/index.js";
import { type Builder, ChipDirectory } from "../chip-directory.js";
import { type Command, InvalidArgumentError, Option } from "../dependencies.js";
import { PARAM_OPTION, resolveParameters, type Setting } from "../parameters/index.js";
import { addProduceOptions, produceAll } from "../produce.js";
import { type SizingFlags, searchOptions } from "../sizing/flags.js";

type Range = readonly [name: string, values: readonly string[]];

interface TuneFlags extends SizingFlags, Pick<TuneOptions, "goal" | "maxArea" | "maxPower" | "frequency"> {
  readonly vary: readonly Range[];
  readonly param?: readonly Setting[];
}

const MAX_VALUES = 1000;

function parseRange(text: string, earlier: readonly Range[] = []): Range[] {
  const [, name, values] = /^\s*([^=]+?)\s*=\s*(.+?)\s*$/.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError("Write it as in n=4..16, n=4..16:2 or n=4,6,8.");
  if (!values.includes("..")) return [...earlier, [name, values.split(",").map((value) => value.trim())]];
  const [, from, to, step = "1"] = /^(-?\d*\.?\d+)\.\.(-?\d*\.?\d+)(?::(\d*\.?\d+))?$/.exec(values) ?? [];
  const length = Math.floor((Number(to) - Number(from)) / Number(step) + 1e-9) + 1;
  if (!(length >= 1 && length <= MAX_VALUES))
    throw new InvalidArgumentError(`Give a rising range of at most ${MAX_VALUES} values, as in n=4..16:2.`);
  const valueAt = (at: number): string => `${Number((Number(from) + at * Number(step)).toPrecision(12))}`;
  return [...earlier, [name, Array.from({ length }, (_, at) => valueAt(at))]];
}

function parsePositive(text: string): number {
  if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError("Give a number above 0, with no unit.");
}

async function run(path: string, flags: TuneFlags): Promise<void> {
  const { searched } = await import("../sizing/run.js");
  const directory = new ChipDirectory(path);
  const folder = flags.out ?? join(directory.path, "out");
  const { tech, vary, param = [], goal, maxPower, frequency } = flags;
  const typed = (...settings: Setting[]) =>
    resolveParameters(directory.file, [...param, ...settings], true) as ChosenSizes;
  const ranges = Object.fromEntries(
    vary.map(([name, texts]) => [name, texts.map((text) => typed([name, text])[name])]),
  );
  let found: ReturnType<typeof searched> | undefined;
  const search: Builder = (program, given) => {
    const technology = (given.technology as Technology | undefined) ?? nmos;
    const maxArea = flags.maxArea && flags.maxArea / (technology.inMicrons ? technology.lambda ** 2 : 1);
    const own = { ranges, params: typed(), goal, maxArea, maxPower, frequency };
    found = searched(
      (options) => tune<ChosenSizes>(program, { ...given, ...options, ...own }),
      flags,
      technology,
      folder,
    );
    return found.chip;
  };
  (await directory.load({ tech, param }, search))({});
  const make = await directory.load({
    tech,
    param: param.filter(([name]) => !(name in (found?.sizes ?? {}))),
    sizes: found?.sizes,
  });
  produceAll(flags, [{ folder, make, also: found?.files }]);
}

export function tuneCommand(claywire: Command): void {
  const command = claywire
    .command("tune")
    .description("find the parameters that make a chip fastest, smallest or least in power, and lay it out with them")
    .argument("[dir]", "the folder that holds chip.ts (default: the current one)")
    .requiredOption(
      "--vary <name=values>",
      "a parameter and its values, as in n=4..16:2 or n=4,6,8; may be repeated",
      parseRange,
    )
    .option(...PARAM_OPTION)
    .addOption(
      new Option("--goal <figure>", "what to minimise (default: delay, or area with --max-delay)").choices(GOALS),
    )
    .option("--max-area <area>", "a limit in µm², or in λ² for a scalable technology", parsePositive)
    .option("--max-power <µW>", "a limit on the power", parsePositive)
    .option("--frequency <MHz>", "for the power (default: 100)", parsePositive);
  for (const option of searchOptions()) command.addOption(option);
  addProduceOptions(command).action((path: string | undefined, flags: TuneFlags) => run(path ?? ".", flags));
}
