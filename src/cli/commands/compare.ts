import { DesignError, suggest } from "../../diagnostics/index.js";
import { type CompareOptions, compare, IGNORABLE } from "../../verify/compare/index.js";
import type { Choices } from "../chip-directory.js";
import { type Command, InvalidArgumentError } from "../dependencies.js";
import { PARAM_OPTION } from "../parameters/index.js";
import { TECH_OPTION } from "../produce.js";
import { counted, printDiagnostics } from "../render.js";

const MOST_DIFFERENCES = 30;

export function compareCommand(claywire: Command): void {
  claywire
    .command("compare")
    .description("compare the circuits of two chip directories, layouts or SPICE files")
    .argument("<first>", "a chip directory, or a CIF, GDS or SPICE file; FILE:CELL names a cell in it")
    .argument("<second>", "another")
    .option(...PARAM_OPTION)
    .option(...TECH_OPTION)
    .option("--tolerance <percent>", "how far widths and lengths may differ (default: 1%)", parsePercent)
    .option("--ignore <list>", `do not compare some of ${IGNORABLE.join(",")}`, parseIgnored)
    .action(run);
}

async function run(first: string, second: string, flags: Choices & CompareOptions): Promise<void> {
  const { loadCircuits } = await import("../circuit.js");
  const circuits = await loadCircuits([first, second], flags);
  const [a, b] = circuits.map(({ netlist }) => netlist);
  const { same, differences, aliases } = compare(a, b, flags);
  printDiagnostics(
    "warning",
    aliases.map(([x, y]) => ({ summary: `The models ${x} and ${y} are taken to be one.` })),
  );
  const [count, other] = [a, b].map(({ transistors }) => counted(transistors.length, "transistor"));
  if (same) {
    const ignoring = flags.ignore ? `, ignoring ${flags.ignore.join(" and ")}` : "";
    process.stdout.write(
      `The circuits are the same${ignoring}: ${count}${count === other ? "" : ` against ${other}`}\n`,
    );
    return;
  }
  if (differences[0].kind === "undecided") throw new DesignError({ summary: differences[0].message });
  const notes = differences.slice(0, MOST_DIFFERENCES).map(({ message, transistors }) => ({
    text: message,
    site: circuits[1].sites?.get(transistors[1][0]) ?? circuits[0].sites?.get(transistors[0][0]),
  }));
  const only = (kind: string): boolean => differences.every((difference) => difference.kind === kind);
  const hint = only("size") ? " See --tolerance and --ignore sizes." : only("port") ? " See --ignore names." : "";
  const shown = differences.length > notes.length ? `, of which ${notes.length} are shown` : "";
  throw new DesignError({
    summary: `The circuits differ in ${counted(differences.length, "place")}${shown}.`,
    notes,
    advice: `The first is ${first}, with ${count}; the second is ${second}, with ${other}.${hint}`,
  });
}

function parsePercent(text: string): number {
  if (/^(\d\d?(\.\d+)?%|0)$/.test(text)) return Number.parseFloat(text) / 100;
  throw new InvalidArgumentError("Give a percentage with its sign, such as 5%.");
}

function parseIgnored(list: string, earlier: readonly string[] = []): string[] {
  const words = list.split(",").map((word) => word.trim().toLowerCase());
  const unknown = words.find((word) => !IGNORABLE.some((known) => known === word));
  if (unknown !== undefined) throw new InvalidArgumentError(suggest(unknown, IGNORABLE));
  return [...new Set([...earlier, ...words])];
}
