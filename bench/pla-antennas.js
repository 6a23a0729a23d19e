// The antenna violations and the areas of sky130 PLAs, without DRC. It fails if there is any violation.
// Usage: node bench/pla-antennas.js [--forms plain,folded] [--max-terms 300] FILE-OR-FOLDER...
import { basename } from "node:path";
import { program } from "commander";
import { antennaCells, filesIn, printTable } from "./antennas.js";

program
  .argument("<path...>", ".pla and .kiss2 files, or folders of them")
  .option("--forms <list>", "of plain, folded, rows, decoded, split, plato and the test schemes", "plain")
  .option("--max-terms <count>", "skip larger covers", Number, 300)
  .option("--out <folder>", "write each GDS there, for another checker")
  .parse();
const { forms, maxTerms, out } = program.opts();
const { minimize, readLogic, twoLevel } = await import("claywire/logic");
const { foldPlan, plaChip, platoChip, splitChip, splitPla } = await import("claywire/pla");

const effort = 0.1;
const DRAW = {
  plain: (plan) => plaChip(plan),
  folded: (plan) => plaChip(foldPlan(plan, { columns: "multiple", effort })),
  rows: (plan) => plaChip(foldPlan(plan, { columns: "simple", rows: "multiple", effort })),
  decoded: (_, logic) => plaChip(minimize(logic, { choosePairs: true })),
  split: ({ cover }) => splitChip(splitPla(cover, { parts: 3 })),
  plato: ({ cover }) => platoChip(cover),
};

printTable(["Form", "Terms"], filesIn(program.args, /\.(pla|kiss2)$/), function* (bytes, file) {
  const { logic, machine } = twoLevel(readLogic(bytes, file).design);
  const plan = machine ?? { cover: minimize(logic), state: [] };
  const terms = plan.cover.terms.length;
  for (const form of terms > maxTerms ? [] : forms.split(",")) {
    const draw = DRAW[form] ?? (() => plaChip(plan, { testable: form }));
    yield [form, terms, ...antennaCells(() => draw(plan, logic), `${basename(file)}-${form}`, out)];
  }
});
