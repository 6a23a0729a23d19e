// What the antenna benchmarks share: the files to read, a build's antennas, and the table.
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { bundle } from "../scripts/dist.js";

bundle();
const { build, DesignError } = await import("claywire");

const printRow = (...cells) => console.log(`| ${cells.join(" | ")} |`);

/** Files, and those in folders whose names match. */
export const filesIn = (paths, pattern) =>
  paths.flatMap((path) =>
    statSync(path).isDirectory()
      ? readdirSync(path).flatMap((name) => (pattern.test(name) ? join(path, name) : []))
      : path,
  );

/** Builds a program in sky130, and returns the last cells of its row. Its GDS goes to the folder `out`, if there is one. */
export function antennaCells(draw, name, out) {
  let finished;
  const onFinished = (all) => ({ finished } = all);
  const chip = build(() => void draw(), { technology: "sky130", check: false, onFinished });
  const { violations } = finished.antennas();
  if (out) {
    mkdirSync(out, { recursive: true });
    writeFileSync(join(out, `${name}.gds`), chip.gds());
  }
  if (violations.length > 0) process.exitCode = 1;
  const worst = violations
    .slice(0, 3)
    .map(({ mask, ratio, limit }) => `${mask} ${Math.round(ratio)}/${Math.round(limit)}`);
  return [Math.round(chip.area * finished.technology.lambda ** 2), violations.length, worst.join(", ")];
}

/** Prints the rows that `rowsOf(bytes, file)` yields for each file. `columns` are those before `antennaCells`. */
export function printTable(columns, files, rowsOf) {
  const all = ["File", ...columns, "µm²", "Violations", "Worst ratios"];
  printRow(...all);
  console.log(`${"|---".repeat(all.length)}|`);
  for (const file of files) {
    try {
      for (const cells of rowsOf(readFileSync(file), file)) printRow(basename(file), ...cells);
    } catch (error) {
      if (!(error instanceof DesignError)) throw error;
      printRow(basename(file), `refused: ${error.diagnostic.summary}`);
    }
  }
}
