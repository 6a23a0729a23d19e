import { join } from "node:path";
import { readSizes } from "../../index.js";
import { ChipDirectory } from "../chip-directory.js";
import type { Command } from "../dependencies.js";
import { readInput } from "../files.js";
import { declaredParameters, describeParameters, PARAM_OPTION, type Setting } from "../parameters/index.js";
import { addProduceOptions, type ProduceFlags, produce } from "../produce.js";
import { SIZES_OPTION } from "../sizing/flags.js";

interface LayoutFlags extends ProduceFlags {
  readonly param?: readonly Setting[];
  readonly sizes?: string;
  readonly help?: boolean;
}

export function layoutCommand(claywire: Command): void {
  const command = claywire
    .command("layout")
    .description("lay out a chip directory and write its masks, picture, netlist and report")
    .argument("[dir]", "the folder that holds chip.ts (default: the current one)")
    .option(...PARAM_OPTION)
    .option(...SIZES_OPTION);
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
      const sizes = flags.sizes === undefined ? undefined : readSizes(readInput(flags.sizes), flags.sizes);
      produce(flags, flags.out ?? join(directory.path, "out"), await directory.load({ ...flags, sizes }));
    });
}
