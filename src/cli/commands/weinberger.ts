import type { WeinbergerChipOptions } from "claywire/weinberger";
import { type Command, InvalidArgumentError, Option } from "../dependencies.js";
import { UsageError } from "../failure.js";
import { readInput } from "../files.js";
import { generate } from "../generate.js";
import { addLogicOptions, chipNameOf, type LogicFlags, readOptionsOf } from "../logic-file.js";
import { addProduceOptions } from "../produce.js";
import { printDiagnostics } from "../render.js";
import { addSizingOptions, type SizingFlags } from "../sizing/flags.js";
import { generateTestable } from "../weinberger-testable.js";

/** The generator checks the range. */
function parseNumber(text: string): number {
  if (/^\d*\.?\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a number, such as 2.");
}

const parseNames = (list: string, earlier: readonly string[] = []): string[] => [
  ...earlier,
  ...list.split(/[\s,]+/).filter((name) => name !== ""),
];

export function weinbergerCommand(claywire: Command): void {
  const mapping = new Option("--mapping <gates>", "which gates to use (default: complex)");
  const command = claywire
    .command("weinberger")
    .description("lay out multi-level logic as a Weinberger array or, in CMOS, a gate matrix")
    .argument("<file>", "equations, Verilog, BLIF, a truth table (.pla or .csv), a state table (.kiss2) or a gate list")
    .addOption(mapping.choices(["complex", "simple", "written"]))
    .option("--series <count>", "the most transistors in series (default: 3)", parseNumber)
    .option("--factor", "factor sums of products (default: if that is smaller)")
    .option("--no-factor", "leave them in two levels")
    .option("--buffers", "give each input an inverter of its own")
    .option("--critical <names>", "signals to keep short and drive harder", parseNames)
    .option("--testable", "add controls and observers, and write vectors that test every gate")
    .option("--no-bipartite", "with --testable: copy no gates, and use more observers")
    .option("--left <names>", "the pins on the left, from the top down", parseNames)
    .option("--right <names>", "the pins on the right, from the top down", parseNames)
    .option("--top <names>", "the pins on the top, from the left", parseNames)
    .option("--bottom <names>", "the pins on the bottom, from the left", parseNames)
    .option("--rows <count>", "fold the array into so many rows (default: 1)", parseNumber)
    .option("--aspect <ratio>", "fold it to about this width over height", parseNumber)
    .option("--rails <lambda>", "the width of the supplies (default: the minimum for their current)", parseNumber)
    .option("--starts <count>", "independent annealings of the gate order; 0 for none (default: 4)", parseNumber)
    .option("--seed <number>", "starts the search (default: 1)", parseNumber)
    .option("--threads <count>", "the most threads that anneal; the result is the same", parseNumber);
  const own = [...command.options.map((option) => option.attributeName()), "clockDriver"];
  addSizingOptions(command, ["testable"]);
  addProduceOptions(addLogicOptions(command)).action(
    async (file: string, more: string[], flags: SizingFlags & LogicFlags) => {
      const { readGates, sizeWeinberger, weinbergerChip } = await import("claywire/weinberger");
      const given = own.filter((name) => command.getOptionValueSource(name) !== "default");
      const options: WeinbergerChipOptions = Object.fromEntries(
        given.map((name) => [name, command.getOptionValue(name)]),
      );
      const { design, warnings } = readGates(readInput(file), file, readOptionsOf(flags, more));
      printDiagnostics("warning", warnings);
      const name = await chipNameOf(design, [file, ...more], flags);
      if (options.testable) return generateTestable(name, flags, (own) => weinbergerChip(design, own), options);
      if (flags.load !== undefined && !flags.fastest && !flags.maxDelay)
        throw new UsageError({ summary: "--load needs a search.", advice: "Add --fastest or --max-delay." });
      const { sizesFor } = await import("../sizing/run.js");
      const { sizes, files } = await sizesFor(flags, (sizing) => sizeWeinberger(design, options, { ...sizing, name }));
      await generate(name, flags, () => ({ weinberger: weinbergerChip(design, { ...options, sizes }) }), files);
    },
  );
}
