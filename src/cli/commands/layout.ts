import { join } from "node:path";
import { ChipDirectory } from "../chip-directory.js";
import type { Command } from "../dependencies.js";
import { declaredParameters, describeParameters, PARAM_OPTION, type Setting } from "../parameters/index.js";
import { addProduceOptions, type ProduceFlags, produce } from "../produce.js";

interface LayoutFlags extends ProduceFlags {
  readonly param?: readonly Setting[];
  readonly help?: boolean;
}

export function layoutCommand(claywire: Command): void {
  const command = claywire
    .command("layout")
    .description("lay out a chip directory and write its masks, picture, netlist and report")
    .argument("[dir]", "the folder that holds chip.ts (default: the current one)")
    .option(...PARAM_OPTION);
  addProduceOptions(command)
    .helpOption(false)
    .option("-h, --help", "show this help and the program's parameters")
    .action(async (path: string | undefined, flags: LayoutFlags) => {
      if (flags.help) {
        command.outputHelp();
        if (path === undefined && !ChipDirectory.isAt(".")) return;
        const { file } = new ChipDirectory(path ?? ".");
        process.stdout.write(`\n${describeParameters(file, declaredParameters(file))}\n`);
        return;
      }
      const directory = new ChipDirectory(path ?? ".");
      produce(flags, flags.out ?? join(directory.path, "out"), await directory.load(flags));
    });
}
