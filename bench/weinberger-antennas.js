// The antenna violations and the areas of sky130 gate matrices, without DRC. It fails if there is any violation.
// Usage: node bench/weinberger-antennas.js [--rows 1,4] [--max-gates 500] [--starts 4] FILE-OR-FOLDER...
import { basename } from "node:path";
import { program } from "commander";
import { antennaCells, filesIn, printTable } from "./antennas.js";

program
  .argument("<path...>", ".blif and .pla files, or folders of them")
  .option("--rows <list>", "the numbers of rows to try", "1")
  .option("--max-gates <count>", "skip larger circuits", Number, 500)
  .option("--starts <count>", "of the annealing", Number, 4)
  .option("--out <folder>", "write each GDS there, for another checker")
  .parse();
const { rows, maxGates, starts, out } = program.opts();
const { build } = await import("claywire");
const { readGates, weinbergerChip } = await import("claywire/weinberger");

/** Counts the gates, and ends the build before it compacts them. */
function gatesOf(design) {
  let gates;
  try {
    const count = () => {
      ({ gates } = weinbergerChip(design, { starts: 0 }));
      throw new Error("Counted.");
    };
    build(count, { technology: "sky130" });
  } catch (error) {
    if (gates === undefined) throw error;
  }
  return gates;
}

printTable(["Gates", "Rows", "Tracks"], filesIn(program.args, /\.(blif|pla)$/), function* (bytes, file) {
  const { design } = readGates(bytes, file);
  const gates = gatesOf(design);
  if (gates > maxGates) return yield [gates];
  for (const count of rows.split(",")) {
    let size;
    const draw = () => {
      size = weinbergerChip(design, { rows: Math.min(gates, Number(count)), starts });
    };
    const cells = antennaCells(draw, `${basename(file)}-${count}`, out);
    yield [size.gates, size.rows, size.tracks, ...cells];
  }
});
