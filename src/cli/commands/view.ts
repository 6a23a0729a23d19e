import { type Command, InvalidArgumentError, Option } from "../dependencies.js";
import { PARAM_OPTION } from "../parameters/index.js";
import { TECH_OPTION } from "../produce.js";
import type { ViewFlags } from "../view/index.js";

const wholeNumber = (least: number, most: number) => (text: string) => {
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
};

export function viewCommand(claywire: Command): void {
  claywire
    .command("view")
    .description("show a chip directory, or a CIF or GDS file, in a browser, and rebuild it on every save")
    .argument("[dir|file]", "what to show (default: the current directory)")
    .option(...PARAM_OPTION)
    .option(...TECH_OPTION)
    .option("--no-check", "skip the design-rule check and the comparison with the program")
    .option("--timeout <seconds>", "stop a build that takes longer", wholeNumber(1, 86_400), 300)
    .option("--port <number>", "the port on 127.0.0.1 (default: 7483, or any that is free)", wholeNumber(0, 65_535))
    .addOption(new Option("--html [file]", "write the view as one file (default: out/NAME.html)").conflicts("port"))
    .action(async (path = ".", flags: ViewFlags) => {
      const { view } = await import("../view/index.js");
      await view(path, flags);
    });
}
