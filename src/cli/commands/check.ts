import { extname } from "node:path";
import { ChipDirectory, type Choices } from "../chip-directory.js";
import type { Command } from "../dependencies.js";
import { DesignErrors, UsageError } from "../failure.js";
import { kindOf } from "../files.js";
import { PARAM_OPTION } from "../parameters/index.js";
import { printSummary, TECH_OPTION } from "../produce.js";
import { withProgress } from "../progress.js";
import { printDiagnostics } from "../render.js";
import { typeErrors } from "../typescript.js";

export function checkCommand(claywire: Command): void {
  claywire
    .command("check")
    .description("check the types and design rules of a chip directory, or the design rules of a CIF or GDS file")
    .argument("[dir|file]", "what to check (default: the current directory)")
    .option(...TECH_OPTION)
    .option(...PARAM_OPTION)
    .action(async (path = ".", choices: Choices) => {
      const isProgram = kindOf(path) === "directory" || extname(path) === ".ts" || !(kindOf(path) || extname(path));
      if (isProgram) return checkProgram(new ChipDirectory(path), choices);
      if (choices.param) {
        throw new UsageError({ summary: "A mask file has no parameters.", advice: "Leave out --param." });
      }
      const { checkMasks } = await import("../check-masks.js");
      await checkMasks(path, choices.tech);
    });
}

async function checkProgram(directory: ChipDirectory, choices: Choices): Promise<void> {
  const errors = typeErrors(directory.file);
  if (errors.length > 0) throw new DesignErrors(errors);
  const make = await directory.load(choices);
  const chip = withProgress((onProgress) => make({ check: true, onProgress }));
  printDiagnostics("warning", chip.warnings);
  printSummary(chip, "types and design rules pass");
}
