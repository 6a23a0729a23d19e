// The benchmarks. `ours` and `peers` run at a fraction of the full size, and `meets` judges the full size.
// A comparison with a missing peer or figure is NaN, which `within` turns into "unknown".
import { comparison } from "./compare.js";
import { pla } from "./pla.js";
import { route } from "./route.js";
import { sizing } from "./sizing.js";
import { timings } from "./timing.js";
import { viewing } from "./view.js";
import { weinberger } from "./weinberger.js";

const within = (...pairs) => {
  if (pairs.some(([value, limit]) => value > limit)) return false;
  return pairs.every(([value, limit]) => value <= limit) ? true : undefined;
};

const grid = (rows, columns) => (scale) => ({
  rows: Math.round(rows * Math.sqrt(scale)),
  columns: Math.round(columns * Math.sqrt(scale)),
});

/** A chip directory, beside gdspy and KLayout drawing the same hierarchy. */
const chip = (directory, size, kind, ...flags) => ({
  ours: (programs, scale) => programs.layout(`chips/${directory}`, size(scale), "--format", "gds", ...flags),
  peers: (programs, scale, { rectangles }) =>
    programs.drawn(kind, kind === "boxes" ? { rows: 1, columns: rectangles } : size(scale)),
});

const rom = grid(408, 408);

export const cases = {
  small: {
    work: "The shift register example, all formats, checked",
    target: "0.5 s",
    fixed: true,
    ours: (programs) => programs.layout("../examples/shift-register", {}),
    peers: (programs, _scale, { rectangles }) => programs.drawn("boxes", { rows: 1, columns: rectangles }),
    meets: (ours) => within([ours.seconds, 0.5]),
  },
  solver: {
    work: "Solver alone, 10 million constraints",
    target: "2x C++",
    ours: (programs, scale) => programs.solver(Math.round(1e7 * scale)),
    peers: (programs, scale) => [programs.baseline(Math.round(1e7 * scale))],
    meets: (ours, [baseline]) => within([ours.seconds, 2 * baseline.seconds]),
  },
  flat: {
    work: "Flat, 1 million rectangles, `--no-check`",
    target: "faster than gdspy, 1 GB",
    ...chip("rom", rom, "boxes", "--no-check"),
    meets: (ours, [gdspy]) => within([ours.seconds, gdspy.seconds], [ours.megabytes, 1024]),
  },
  checked: {
    work: "The same, checked",
    target: "3x unchecked",
    ours: chip("rom", rom, "boxes").ours,
    peers: (programs, scale) => [{ name: "unchecked", ...cases.flat.ours(programs, scale) }],
    meets: (ours, [unchecked]) => within([ours.seconds, 3 * unchecked.seconds]),
  },
  instances: {
    work: "64,000 instances one by one in 250 rows, `--no-check`",
    target: "1 s, 300 MB",
    ...chip("inverters", grid(250, 256), "instances", "--no-check"),
    meets: (ours) => within([ours.seconds, 1], [ours.megabytes, 300]),
  },
  ragged: {
    work: "The same, with no two rows alike",
    target: "none",
    ...chip("inverters", grid(250, 256), "instances", "--no-check", "--param", "ragged=true"),
    meets: () => undefined,
  },
  registers: {
    work: "256 shift registers of 4,096 stages by doubling, checked",
    target: "1 s",
    ...chip("registers", (scale) => ({ rows: Math.round(256 * scale), columns: 4096 }), "doubling"),
    meets: (ours) => within([ours.seconds, 1]),
  },
  memory: {
    work: "1024 x 1024 memory cells in row cells, checked",
    target: "10 s, 1 GB",
    ...chip("memory", grid(1024, 1024), "array"),
    meets: (ours) => within([ours.seconds, 10], [ours.megabytes, 1024]),
  },
  adder: {
    work: "A 128-bit prefix adder in `scmos`, checked",
    target: "3 s",
    ours: (programs, scale) =>
      programs.layout("../examples/prefix-adder", { bits: Math.round(128 * scale) }, "--tech", "scmos"),
    peers: () => [],
    meets: (ours) => within([ours.seconds, 3]),
  },
  vectors: {
    work: "1,000 random vectors through it, with races sought",
    target: "5 s",
    ours: (programs, scale) => programs.simulation(128, Math.round(1000 * scale), "scmos"),
    peers: () => [],
    meets: (ours) => within([ours.seconds, 5]),
  },
  ...viewing,
  processor: {
    work: "The 8-bit processor in its pads, in scmos, with checks",
    target: "5 s",
    fixed: true,
    ours: (programs) => programs.layout("../examples/processor", { bits: 8 }, "--tech", "scmos"),
    peers: () => [],
    meets: (ours) => within([ours.seconds, 5]),
  },
  tile: {
    work: "The processor's core as a Tiny Tapeout tile, checked",
    target: "10 s",
    fixed: true,
    ours: (programs) => programs.chip("tile", "../examples/processor/core", {}),
    peers: (programs, _scale, { rectangles }) => programs.drawn("boxes", { rows: 1, columns: rectangles }),
    meets: (ours) => within([ours.seconds, 10]),
  },
  comparison,
  ...timings,
  pla,
  weinberger,
  sizing,
  route,
  paged: {
    work: "Solver alone, 50 million constraints paged in 256 MB",
    target: "same solution, 400 MB",
    ours: (programs, scale) => programs.solver(Math.round(5e7 * scale), 256 * scale),
    peers: (programs, scale) => [
      { name: "in memory", ...programs.solver(Math.round(5e7 * scale)) },
      programs.baseline(Math.round(5e7 * scale)),
    ],
    meets: (ours) => within([ours.megabytes, 400]),
  },
};

/** Whether ten times the size costs at most 13 times the time and 11 times the memory. */
export const scales = (full, tenth) =>
  within([full.seconds, 13 * tenth.seconds], [full.megabytes, 11 * tenth.megabytes]);
