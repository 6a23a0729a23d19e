// Measures Claywire beside its peers, as whole processes, and prints a Markdown table.
// Exit status: 1 if a program failed or two solvers disagreed. A missed target shows in the table only.
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir, totalmem } from "node:os";
import { join } from "node:path";
import { Argument, program } from "commander";
import { cases, scales } from "./cases.js";
import { Programs } from "./programs.js";

const QUICK_SCALE = 0.1;
const RUNS = 3;

const verdict = (met) => (met === undefined ? "not judged" : met ? "met" : "**missed**");
const ratio = (a, b) => (Number.isNaN(a / b) ? "?" : `${(a / b).toFixed(1)}x`);
const printRow = (...cells) => console.log(`| ${cells.join(" | ")} |`);

function figures({ seconds, megabytes, rectangles, pageLoads }) {
  if (seconds === undefined) return "skipped, not installed";
  const parts = [
    `${seconds.toFixed(2)} s`,
    megabytes > 0 && `${Math.round(megabytes)} MB`,
    rectangles && `${rectangles.toLocaleString("en-US")} rectangles`,
    pageLoads && `${pageLoads} page loads`,
  ];
  return parts.filter(Boolean).join(", ");
}

function measure(benchmark, programs, quick) {
  const scale = quick && !benchmark.fixed ? QUICK_SCALE : 1;
  const ours = benchmark.ours(programs, scale);
  const peers = benchmark.peers(programs, scale, ours);
  const other = peers.find((peer) => peer.seconds !== undefined && peer.checksum !== ours.checksum);
  if (other) throw new Error(`${benchmark.work}: the solution differs from that of ${other.name}`);
  const tenth = scale === 1 && !benchmark.fixed && benchmark.ours(programs, 0.1);
  return [
    figures(ours),
    peers.map((peer) => `${peer.name} ${figures(peer)}`).join("; "),
    `${benchmark.target}: ${verdict(scale === 1 ? benchmark.meets(ours, peers) : undefined)}`,
    tenth
      ? `${ratio(ours.seconds, tenth.seconds)}, ${ratio(ours.megabytes, tenth.megabytes)}: ${verdict(scales(ours, tenth))}`
      : "",
  ];
}

function run(names, { quick }) {
  const folder = mkdtempSync(join(tmpdir(), "claywire-bench-"));
  try {
    const programs = new Programs(folder, quick ? 1 : RUNS);
    const machine = `${cpus().length} x ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.version}`;
    const method = quick ? "One run at a tenth of each size" : `The median of ${RUNS} runs, or one long one`;
    console.log(`${machine}. ${method}. gdspy and KLayout only write shapes at given coordinates.`);
    if (!programs.meter.hasTime) console.log("Peak memory is skipped: GNU time is not installed.");
    console.log();
    printRow("Work", "Claywire", "Peers", "Target", "Time and memory over a tenth the size (at most 13x, 11x)");
    printRow(...Array(5).fill("---"));
    for (const benchmark of (names.length > 0 ? names : Object.keys(cases)).map((name) => cases[name])) {
      try {
        printRow(benchmark.work, ...measure(benchmark, programs, quick));
      } catch (error) {
        printRow(benchmark.work, "**failed**", "", "", "");
        console.error(error.message);
        process.exitCode = 1;
      }
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

program
  .name("npm run bench --")
  .addArgument(new Argument("[names...]", "the benchmarks to run (default: all)").choices(Object.keys(cases)))
  .option("--quick", "run each once, at a tenth of its size")
  .action(run)
  .parse();
