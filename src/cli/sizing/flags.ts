// The flags of automatic sizing, for the generators and for `tune`.
import { type Command, InvalidArgumentError, Option } from "../dependencies.js";
import type { ProduceFlags } from "../produce.js";
import { parseCapacitance, parseTime } from "../quantities.js";

export interface SizingFlags extends ProduceFlags {
  readonly fastest?: boolean;
  readonly maxDelay?: number;
  readonly load?: number;
  readonly trials?: number;
  readonly sizes?: string;
}

export const SIZES_OPTION = ["--sizes <file>", "build with the sizes that an earlier run saved"] as const;

function parseTrials(text: string): number {
  if (/^[1-9]\d{0,3}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a whole number from 1 to 9999.");
}

export const searchOptions = (): InstanceType<typeof Option>[] => [
  new Option("--max-delay <time>", "size for the least area within this delay, as in 2ns").argParser(parseTime),
  new Option("--load <capacitance>", "size for this load on each output (default: 5fF)").argParser(parseCapacitance),
  new Option("--trials <count>", "the most layouts that sizing builds").argParser(parseTrials),
];

/** @param conflicts The command's flags for layouts that cannot be sized. */
export function addSizingOptions(command: Command, conflicts: readonly string[]): Command {
  const options = [
    new Option("--clock-driver", "bring the clock through a driver that is sized for its load"),
    new Option("--fastest", "size the transistors for the least delay, and save the sizes").conflicts("maxDelay"),
    ...searchOptions(),
    new Option(...SIZES_OPTION).conflicts(["fastest", "maxDelay"]),
  ];
  for (const option of options) command.addOption(option.conflicts([...conflicts]));
  return command;
}
