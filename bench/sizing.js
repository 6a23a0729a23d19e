// As a program, it prints what `--fastest` gains, for docs/results.md.
// Usage: node bench/sizing.js [--tech sky130] [--out FOLDER] FILE...   A .pla file becomes a PLA, and any other a gate matrix.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, parse } from "node:path";
import { fileURLToPath } from "node:url";
import { program } from "commander";
import { bundle } from "../scripts/dist.js";
import { measureWeinberger } from "./weinberger.js";

/** `WEINBERGER_FILE` names a file to use in place of the multiplier. */
export const sizing = {
  work: `A sky130 gate matrix of ${process.env.WEINBERGER_FILE ?? "a 6-bit multiplier"}, with \`--fastest\``,
  target: "60 s",
  fixed: true,
  ours: (programs) => measureWeinberger(programs, "--tech", "sky130", "--fastest"),
  peers: () => [],
  meets: (ours) => ours.seconds <= 60,
};

async function printTable(files, { tech: technology, out }) {
  bundle();
  const { build } = await import("claywire");
  const { readLogic } = await import("claywire/logic");
  const { plaChip, sizePla } = await import("claywire/pla");
  const { readGates, sizeWeinberger, weinbergerChip } = await import("claywire/weinberger");
  console.log("| File | Generator | ns, unsized | ns | Delay | Area | Power |\n|---|---|--:|--:|--:|--:|--:|");
  for (const file of files) {
    const { name, ext } = parse(file);
    const [generator, read, draw, size] =
      ext === ".pla" ? ["pla", readLogic, plaChip, sizePla] : ["weinberger", readGates, weinbergerChip, sizeWeinberger];
    const { design } = read(readFileSync(file), file);
    const best = size(design, {}, { technology, name });
    const [first] = best.trials;
    const ratios = ["delay", "area", "power"].map((figure) => `${(best[figure] / first[figure]).toFixed(2)}×`);
    console.log(`| ${[name, generator, first.delay.toFixed(2), best.delay.toFixed(2), ...ratios].join(" | ")} |`);
    if (!out) continue;
    mkdirSync(out, { recursive: true });
    writeFileSync(join(out, `${name}-unsized.gds`), build(() => void draw(design), { technology, name }).gds());
    writeFileSync(join(out, `${name}-fastest.gds`), best.chip.gds());
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  program
    .argument("<file...>", "logic files")
    .option("--tech <name>", "the technology", "sky130")
    .option("--out <folder>", "write both layouts of each there, for another simulator")
    .parse();
  await printTable(program.args, program.opts());
}
