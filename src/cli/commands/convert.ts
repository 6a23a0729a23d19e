import type { Command } from "../dependencies.js";
import { readInput, replaceTogether } from "../files.js";
import { withProgress } from "../progress.js";
import { counted, displayPath, printDiagnostics } from "../render.js";

export function convertCommand(claywire: Command): void {
  claywire
    .command("convert")
    .description("convert a layout between formats")
    .argument("<in>", "a CIF or GDS file")
    .argument("<out>", "the .cif, .gds or .svg file to write")
    .action(async (from: string, to: string) => {
      const { convertLayout } = await import("../../formats/index.js");
      const { data, warnings } = withProgress((onProgress) => {
        onProgress("convert");
        return convertLayout(readInput(from), from, to);
      });
      replaceTogether((write) => write(to, data));
      printDiagnostics("warning", warnings);
      process.stdout.write(`wrote ${displayPath(to)}, ${counted(Buffer.byteLength(data), "byte")}\n`);
    });
}
