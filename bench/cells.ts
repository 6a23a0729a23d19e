// Run by cells.js, which see.
import { build, defineTechnology } from "claywire";
import { program } from "commander";
import { stickProgram } from "../test/harness/stick-program.js";

program
  .argument("<technology>")
  .option("--joints <count>", "in each program", Number, 40)
  .option("--programs <count>", "how many", Number, 500)
  .parse();
const { joints, programs } = program.opts();
const technology = defineTechnology(program.args[0], {});
const ratios = Array.from({ length: programs }, (_, seed) => {
  const [inline, split] = ["cells inline", "cells"].map((style) =>
    build(stickProgram(seed, technology, joints, style), { technology, pinAccess: false }),
  );
  return split.area / inline.area;
}).sort((a, b) => a - b);
const mean = ratios.reduce((sum, each) => sum + each) / programs;
const at = (part: number): string => ratios[Math.floor(part * (programs - 1))].toFixed(3);
console.log(
  `${technology.name}: as cells, ${mean.toFixed(3)} times the area on average; median ${at(0.5)}, from ${at(0)} to ${at(1)}`,
);
