// As a program, `node bench/weinberger.js FILE...` prints figures for docs/results.md.
import { readFileSync, writeFileSync } from "node:fs";
import { basename, extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { bundle } from "../scripts/dist.js";

const BITS = 6;

/** A multiplier, as equations. It maps to more gates than MCNC's C432 or alu2. */
function multiplier() {
  const places = [...Array(BITS).keys()];
  const columns = Array.from({ length: 2 * BITS + 1 }, () => []);
  for (const i of places) for (const j of places) columns[i + j].push(`(a${i} & b${j})`);
  const lines = [];
  for (const [weight, bits] of columns.slice(0, -1).entries()) {
    while (bits.length > 1) {
      const [x, y, z = "0"] = bits.splice(0, 3);
      const [sum, carry] = [`s${lines.length}`, `c${lines.length}`];
      lines.push(`${sum} = ${x} ^ ${y} ^ ${z}; ${carry} = ${x} & ${y} | (${x} ^ ${y}) & ${z};`);
      bits.push(sum);
      columns[weight + 1].push(carry);
    }
    lines.push(`p${weight} = ${bits[0]};`);
  }
  return `OUTORDER = ${[...Array(2 * BITS).keys()].map((weight) => `p${weight}`).join(" ")};\n${lines.join("\n")}\n`;
}

/** Runs the command with some flags. `WEINBERGER_FILE` names a file to use in place of the multiplier. */
export function measureWeinberger({ folder, meter }, ...flags) {
  bundle();
  const file = process.env.WEINBERGER_FILE ?? join(folder, "multiplier.eqn");
  if (!process.env.WEINBERGER_FILE) writeFileSync(file, multiplier());
  const claywire = fileURLToPath(new URL("../bin/claywire.js", import.meta.url));
  return meter.measure([process.execPath, claywire, "weinberger", file, ...flags, "--out", join(folder, "out")]);
}

export const weinberger = {
  work: `A CMOS gate matrix of ${process.env.WEINBERGER_FILE ?? "a 6-bit multiplier"}, from its file to checked masks`,
  target: "10 s",
  fixed: true,
  ours: (programs) => measureWeinberger(programs, "--tech", "scmos"),
  peers: () => [],
  meets: (ours) => ours.seconds <= 10,
};

async function printTable(files) {
  bundle();
  const [{ build }, { readGates, weinbergerChip }] = await Promise.all([
    import("claywire"),
    import("claywire/weinberger"),
  ]);
  for (const technology of ["nmos", "scmos", "sky130"]) {
    console.log(`\n| \`${technology}\` | Gates | Transistors | Tracks, unordered | Tracks | Area, unordered | Area |`);
    console.log(`|---${"|--:".repeat(6)}|`);
    for (const file of files) {
      const { design } = readGates(readFileSync(file), file);
      const [before, after] = [{ starts: 0 }, {}].map((options) => {
        const size = {};
        const { area, transistors } = build(() => void Object.assign(size, weinbergerChip(design, options)), {
          technology,
        });
        return { ...size, area, transistors };
      });
      const figures = [after.gates, after.transistors, before.tracks, after.tracks, before.area, after.area];
      const cells = figures.map((figure) => Math.round(figure).toLocaleString("en-US"));
      console.log(`| ${[basename(file, extname(file)), ...cells].join(" | ")} |`);
    }
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await printTable(process.argv.slice(2));
