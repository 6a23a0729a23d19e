import { EFFORTS } from "../../compact/index.js";
import { type Command, InvalidArgumentError, Option } from "../dependencies.js";
import { addLogicOptions } from "../logic-file.js";
import type { PlaFlags } from "../pla/flags.js";
import { addProduceOptions } from "../produce.js";
import { addSizingOptions } from "../sizing/flags.js";

const STYLES = ["none", "simple", "multiple"];
const FOLDING = ["fold", "foldRows", "foldMethod", "constraints", "foldEffort", "splitTerms", "panda"];
const OTHER_FORMS = ["smallest", "split", "sharedTracks"];

/** A level for compaction, or a factor for the folding's search. */
function parseEffort(text: string): number | string {
  if (EFFORTS.some((level) => level === text)) return text;
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("Give low, normal or high, or a number above 0 that scales the folding's search.");
}

function parseParts(text: string): number | true {
  if (text === "auto" || /^[1-9]\d{0,5}$/.test(text)) return text === "auto" || Number(text);
  throw new InvalidArgumentError("Give a number of arrays, or auto.");
}

function parseBlockSize(text: string): number {
  if (/^[1-9]\d{0,5}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a number of terms.");
}

export function plaCommand(claywire: Command): void {
  const command = claywire
    .command("pla")
    .description("lay out a PLA, and write its masks, picture, netlist and report")
    .argument(
      "<file>",
      "a truth table (.pla or .csv), equations, Verilog, BLIF, a state table (.kiss2) or PANDA's folded format",
    )
    .option("--no-minimize", "draw the terms as they are given");
  const options = [
    new Option("--smallest", "try every form, keep the least area and print the comparison").conflicts([
      ...FOLDING,
      ...["decode", "phase", "split", "sharedTracks"],
    ]),
    new Option("--fold <style>", "how many signals may share a column").choices(STYLES),
    new Option("--fold-rows <style>", "how many terms may share a row").choices(STYLES),
    new Option("--fold-method <name>", "one method of folding, in place of the default"),
    new Option("--constraints <file>", "sides, orders and bounds for the folding, as JSON"),
    new Option("--split-terms", "duplicate terms where that folds better"),
    new Option("--panda <file>", "also write the array in PANDA's folded format"),
    new Option("--decode", "decode inputs in pairs where that saves terms"),
    new Option("--phase", "invert outputs where that saves terms"),
    new Option("--split <parts>", "make so many arrays of it, or with auto as many as pay")
      .argParser(parseParts)
      .conflicts([...FOLDING.slice(1), "decode", "sharedTracks"]),
    new Option("--shared-tracks", "draw the OR plane as PLATO does").conflicts([...FOLDING, "decode"]),
    new Option(
      "--testable <scheme>",
      "add test hardware, and write its vectors: fujiwara, parity, d1, d2, d3, lee or han",
    ).conflicts([...OTHER_FORMS, "splitTerms"]),
    new Option("--block-size <terms>", "for d2 and d3, the terms that share a cell of the register").argParser(
      parseBlockSize,
    ),
    new Option("--tests", "generate vectors for the PLA as it is, and write them").conflicts([
      ...OTHER_FORMS,
      "testable",
    ]),
  ];
  for (const option of options) command.addOption(option);
  addSizingOptions(command, [...OTHER_FORMS, "testable", "tests"]);
  // A number is kept apart from a level, so that it alone conflicts with what does not fold.
  const effort = new Option(
    "--effort <level>",
    "low, normal or high for compaction, or a factor for the folding's search",
  );
  command.addOption(new Option("--fold-effort <factor>", "the same as --effort with a number").argParser(Number));
  addProduceOptions(addLogicOptions(command), effort.argParser(parseEffort));
  command.on("option:effort", (text) => {
    if (!(Number(text) > 0)) return;
    command.setOptionValueWithSource("foldEffort", Number(text), "cli").setOptionValue("effort", undefined);
  });
  command.action(async (file: string, more: string[], flags: PlaFlags) =>
    (await import("../pla/run.js")).run(file, more, flags),
  );
}
