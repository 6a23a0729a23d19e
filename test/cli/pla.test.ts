import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { claywire, folderWith } from "./run.js";

const FILES = {
  "or.pla": ".i 2\n.o 1\n01 1\n10 1\n11 1\n",
  "paired.pla": ".i 2\n.o 1\n.ilb a b\n.pair 1 (a b)\n01 1\n10 1\n",
  "sum.eqn": "s = a & !b | !a & b;\n",
  "and.blif": ".model and\n.inputs d[0] d[1]\n.outputs y\n.names d[0] d[1] y\n11 1\n.end\n",
  "toggle.kiss2": ".i 1\n.o 1\n.s 2\n0 a a 0\n1 a b 0\n0 b b 1\n1 b a 1\n",
};

async function run(file: string, ...flags: string[]) {
  const folder = folderWith(FILES);
  const outcome = await claywire(folder, "pla", file, ...flags);
  const read = (name: string): string => readFileSync(join(folder, "out", name), "utf8");
  return { ...outcome, folder, read, report: () => JSON.parse(read("report.json")) };
}

test.concurrent.each([
  ["or.pla", "or GND Vdd in0 in1 out0"],
  ["sum.eqn", "sum GND Vdd a b s"],
  ["and.blif", "and GND Vdd d_0_ d_1_ y"],
  ["toggle.kiss2", "toggle GND Vdd clock in0 out0 reset"],
])("%s becomes a chip with its own names", async (file, header) => {
  const { status, stderr, read } = await run(file, "--fold", "none");
  expect([status, stderr]).toEqual([0, ""]);
  expect(read(file.replace(/\..*/, ".spice"))).toContain(`.subckt ${header}\n`);
});

test.concurrent("the report gives the array's size, minimised or as it was given", async () => {
  const [small, plain] = await Promise.all([run("or.pla"), run("or.pla", "--no-minimize", "--tech", "scmos")]);
  expect(small.report().pla).toEqual({ terms: 2, literals: 4, rows: 2, columns: 3 });
  expect(plain.report()).toMatchObject({ technology: "scmos", pla: { terms: 3, literals: 9, rows: 3, columns: 3 } });
});

test.concurrent("paired inputs are drawn singly, with a warning", async () => {
  const { status, stderr } = await run("paired.pla");
  expect([status, stderr]).toEqual([0, expect.stringContaining("drawn singly")]);
});

test.concurrent.each([
  [["or.pla", "--fold", "simple"], 2, "the only style is none"],
  [["absent.pla"], 1, "Cannot read absent.pla"],
])("%o is refused, and writes nothing", async ([file, ...flags], exit, message) => {
  const { status, stderr, folder } = await run(file, ...flags);
  expect([status, stderr]).toEqual([exit, expect.stringContaining(message)]);
  expect(existsSync(join(folder, "out"))).toBe(false);
});
