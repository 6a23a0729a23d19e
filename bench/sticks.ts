// Run by sticks.js, which see.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build, DesignError, defineTechnology } from "claywire";
import { program } from "commander";
import { unmetMatches } from "../test/harness/stick-matches.js";
import { STYLES, stickProgram } from "../test/harness/stick-program.js";

program
  .argument("<technology>")
  .option("--joints <count>", "in each program", Number, 20)
  .option("--programs <count>", "how many, or with --rules how many for each change", Number, 5000)
  .option("--seed <first>", "of the first program", Number, 0)
  .option("--rules <step>", "raise each rule in turn by 1 to 4 of these steps, in lambda", Number)
  .option("--style <name>", "state every program in this way")
  .option("--effort <level>", "of compaction")
  .option("--out <folder>", "write each layout's GDS and SPICE there")
  .parse();
const [name] = program.args;
const { joints, programs, rules: step, out, style, effort, seed: first } = program.opts();

const base = defineTechnology(name, {});
const changes = step
  ? Object.entries(base.rules).flatMap(([rule, value]) =>
      [1, 2, 3, 4].map((steps) => ({ [rule]: value + steps * step })),
    )
  : [{}];
const counts = { built: 0, refused: 0, wrong: 0 };
let seed = first;
if (out) mkdirSync(out, { recursive: true });
for (const rules of changes) {
  const technology = defineTechnology(name, { rules });
  for (const end = seed + programs; seed < end; seed++) {
    try {
      const sticks = stickProgram(seed, technology, joints, style);
      const onFinished = (workings) => {
        const [unmet] = unmetMatches(sticks, workings);
        if (unmet) throw new Error(`The masks do not meet ${JSON.stringify(unmet)}`);
      };
      const chip = build(sticks, { technology, effort, name: `sticks${seed}`, onFinished });
      if (out)
        for (const format of ["gds", "spice"]) writeFileSync(join(out, `${chip.name}.${format}`), chip[format]());
      counts.built++;
    } catch (error) {
      counts[error instanceof DesignError && !/^The masks/.test(error.diagnostic.summary) ? "refused" : "wrong"]++;
      console.log(
        `seed ${seed}, ${style ?? STYLES[seed % STYLES.length]}, ${JSON.stringify(rules)}: ${error.message.slice(0, 200)}`,
      );
    }
  }
}
console.log(
  `${name}, ${joints} joints: ${counts.built} built, ${counts.refused} refused, ${counts.wrong} with wrong masks`,
);
process.exitCode = counts.wrong > 0 ? 1 : 0;
