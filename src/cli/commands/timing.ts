import { type Command, InvalidArgumentError, Option } from "../dependencies.js";
import { addLogicOptions } from "../logic-file.js";
import { CORNER_OPTION, TECH_OPTION } from "../produce.js";
import { parseCapacitance, parseTime } from "../quantities.js";
import type { TimingFlags } from "../timing.js";

const names = (list: string, earlier: readonly string[] = []): string[] => [
  ...earlier,
  ...list.split(",").map((name) => name.trim()),
];

function parseLevels(list: string, earlier: TimingFlags["set"] = {}): TimingFlags["set"] {
  const levels = names(list).map((text) => {
    const [, port, level] = /^(.+?)\s*=\s*([01])$/.exec(text) ?? [];
    if (port === undefined) throw new InvalidArgumentError("Write it as in reset=0.");
    return [port, Number(level)];
  });
  return { ...earlier, ...Object.fromEntries(levels) };
}

function parseCount(text: string): number {
  if (/^\d{1,5}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a whole number, such as 3.");
}

export function timingCommand(claywire: Command): void {
  const generator = new Option("--generator <name>", "what lays out a logic file (default: weinberger)");
  const command = claywire
    .command("timing")
    .description("find the worst paths, the clock period and the static current, with the layout's parasitics")
    .argument(
      "[dir|file[:cell]]",
      "a chip directory, a layout, a SPICE file or a logic file (default: the current directory)",
    )
    .option(...TECH_OPTION)
    .option(...CORNER_OPTION)
    .option("--slew <time>", "how long the inputs' edges take (default: 100ps)", parseTime)
    .option("--load <capacitance>", "on each output (default: 5fF)", parseCapacitance)
    .option(
      "--clock <list>",
      "the clocks, in the order of their phases (default: inputs named like clk or phi1)",
      names,
    )
    .option("--no-clock", "take no input as a clock")
    .option("--set <port=level>", "hold inputs at 0 or 1", parseLevels)
    .option("--outputs <list>", "ports that are outputs, where the circuit does not tell", names)
    .option("--power <list>", "of a layout or a SPICE file: the nets held at 1 (default: Vdd, Vcc, VPWR)", names)
    .option("--ground <list>", "the nets held at 0 (default: GND, Vss, VGND, 0)", names)
    .option(
      "--paths <count>",
      "how many of the slowest outputs' paths to give (default: 1, or 3 with --json)",
      parseCount,
    )
    .option("--max-delay <time>", "fail if the worst delay is longer", parseTime)
    .option("--period <time>", "fail if the clock cannot be this fast, or if latches race", parseTime)
    .addOption(generator.choices(["weinberger", "pla"]))
    .option("--json", "print the result as JSON");
  addLogicOptions(command, "set a parameter of the program, or of a Verilog module").action(
    async (source: string | undefined, more: string[], flags: TimingFlags) =>
      (await import("../timing.js")).run(source ?? ".", more, flags),
  );
}
