// Minimises every .pla file of a folder in this one process, beside espresso run on each, and compares CPU time.
// Exit status: 1 if a file could not be minimised. A missed target shows in the summary only.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { Option, program } from "commander";
import { bundle } from "../scripts/dist.js";

/** CPU seconds after which espresso is stopped, and its file left out of the totals. */
const PEER_SECONDS = 20;

const cpuSeconds = () => (process.cpuUsage().user + process.cpuUsage().system) / 1e6;
const count = (text, character) => text.split(character).length - 1;
const sizeOf = (terms) => ({
  terms: terms.length,
  literals: terms.reduce((sum, { inputs, outputs }) => sum + count(inputs + outputs, "1") + count(inputs, "0"), 0),
});

/** Its output and CPU time, which the shell measures. */
function runEspresso(espresso, file, exact) {
  const script = `ulimit -t ${PEER_SECONDS}; TIMEFORMAT="%3U %3S"; time "$@" 2>/dev/null`;
  const command = ["-c", script, "bash", espresso, ...(exact ? ["-Dexact"] : []), file];
  const { status, stdout, stderr } = spawnSync("bash", command, { encoding: "utf8", maxBuffer: 2 ** 28 });
  const [user, system] = stderr.trim().split("\n").at(-1).split(" ").map(Number);
  return status === 0 ? { text: stdout, seconds: user + system } : undefined;
}

async function run(folder, espresso, { effort, skip }) {
  bundle();
  const { minimize, readPla, writePla } = await import("claywire/logic");
  const files = readdirSync(folder).filter((name) => name.endsWith(".pla") && !skip.includes(basename(name, ".pla")));
  const results = files.sort().map((name) => {
    const start = cpuSeconds();
    const cover = minimize(readPla(readFileSync(join(folder, name)), name).logic, { effort });
    writePla(cover);
    return { name, minimum: cover.minimum, ours: { seconds: cpuSeconds() - start, ...sizeOf(cover.terms) } };
  });
  for (const result of espresso ? results : []) {
    const output = runEspresso(espresso, join(folder, result.name), effort === "exact");
    result.peer = output && { seconds: output.seconds, ...sizeOf(readPla(output.text).logic.on) };
  }
  const cells = (side) => (side ? [side.terms, side.literals, side.seconds.toFixed(3)] : ["", "", ""]);
  const print = (...row) => console.log(`| ${row.join(" | ")} |`);
  print("File", "Terms", "Literals", "CPU s", "espresso's terms", "Literals", "CPU s");
  print(...Array(7).fill("---"));
  for (const { name, ours, peer } of results) print(name, ...cells(ours), ...cells(peer));
  const compared = espresso ? results.filter(({ peer }) => peer) : results;
  const total = (side) =>
    Object.fromEntries(
      ["terms", "literals", "seconds"].map((key) => [key, compared.reduce((sum, row) => sum + row[side][key], 0)]),
    );
  print(`All ${compared.length}`, ...cells(total("ours")), ...cells(espresso && total("peer")));
  console.log(`\nProved minimum: ${results.filter(({ minimum }) => minimum).length} of ${results.length}.`);
  if (!espresso) return;
  const worse = compared.filter(({ ours, peer }) => ours.terms > Math.max(peer.terms + 1, 1.05 * peer.terms));
  console.log(`Over 5% and one term worse: ${worse.map(({ name }) => name).join(", ") || "none"}.`);
  console.log(`CPU time: ${(total("ours").seconds / total("peer").seconds).toFixed(2)}x espresso's (at most 1.5x).`);
}

await program
  .name("node bench/minimize.js")
  .argument("<folder>", "a folder of .pla files")
  .argument("[espresso]", "the path of espresso, to compare with")
  .addOption(new Option("--effort <effort>").choices(["fast", "normal", "exact"]).default("normal"))
  .option("--skip <names...>", "files to leave out, without .pla", [])
  .action(run)
  .parseAsync();
