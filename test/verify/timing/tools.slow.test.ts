// Agreement with ngspice, on the nMOS models that calibration uses, and with OpenSTA.
import { expect, test } from "vitest";
import rippleAdder from "../../../examples/ripple-adder/chip.js";
import { flipFlop } from "../../../lib/entries/cells.js";
import { ngspice, PROCESSES } from "../../../scripts/calibrate/ngspice.js";
import { writeSpice } from "../../../src/formats/index.js";
import { build, timing } from "../../../src/index.js";
import { finishedOf } from "../../../src/pipeline/chip.js";
import { needTools, runTool } from "../../harness/tools.js";
import { buses, stored } from "./chips.js";
import { CIRCUITS } from "./circuits.js";
import { timed } from "./support.js";

/** In nanoseconds. */
const STEP = 100;

/** When an output crosses half the supply. Each input starts at 0, and flips at its times, in 0.1 ns. */
function crossings(
  spice: string,
  flips: Record<string, number[]>,
  output: string,
  steps: number,
  ...more: string[]
): number[] {
  const [, name, ...ports] = [...spice.matchAll(/^\.subckt.*/gm)].reverse()[0][0].split(" ");
  const sources = Object.entries(flips).map(([port, times]) => {
    const points = times.map((time, k) => `${time - 0.05}n ${5 * (k % 2)} ${time + 0.05}n ${5 - 5 * (k % 2)}`);
    return `V${port} ${port} 0 pwl(0 0 ${points.join(" ")})`;
  });
  const circuit = [
    PROCESSES.nmos.library(),
    spice,
    `X1 ${ports.join(" ")} ${name}`,
    "Vsupply Vdd 0 5",
    `Cload ${output} 0 5f`,
  ];
  const rows: number[][] = ngspice([...circuit, ...sources, ...more], `tran 0.1n ${steps * STEP}n`, [`v(${output})`]);
  return rows.slice(1).flatMap(([time, volts], at) => {
    const [before, was] = rows[at];
    return (was - 2.5) * (volts - 2.5) < 0 ? 1e9 * (before + ((time - before) * (was - 2.5)) / (was - volts)) : [];
  });
}

const slowest = (times: number[]): number =>
  Math.max(...times.filter((time) => time > STEP).map((time) => time % STEP));
const error = (ours: number, truth: number): number => Math.abs(ours / truth - 1);
const PULSE = [STEP, 2 * STEP];

test.for([
  ["ratioedChain", {}, 0.1],
  ["superBuffer", {}, 0.1],
  ["passChain", { on: [1] }, 0.15],
] as const)("%s has ngspice's delay", ([name, held, tolerance], context) => {
  needTools(context, "ngspice");
  const truth = slowest(crossings(CIRCUITS[name], { a: PULSE, ...held }, "y", 3));
  expect(error(timed(CIRCUITS[name]).delay, truth)).toBeLessThan(tolerance);
});

test("a ring has ngspice's period", (context) => {
  needTools(context, "ngspice");
  const times = crossings(CIRCUITS.ratioedRing, {}, "y", 1, ".ic v(y)=0");
  expect(error(timed(CIRCUITS.ratioedRing).oscillators[0].period, times[8] - times[6])).toBeLessThan(0.05);
});

test("an adder's carry has ngspice's delay on its extracted netlist, flat or hierarchical", (context) => {
  needTools(context, "ngspice");
  const chip = build(() => rippleAdder({ bits: 2 }), { check: false });
  const nested = writeSpice(finishedOf(chip).extraction(), "adder", { parasitics: true, flatLimit: 0 });
  const flips = { cin: PULSE, a0: [1], a1: [1], b0: [], b1: [] };
  const [flat, deep] = [chip.spice({ parasitics: true }), nested].map((spice) =>
    slowest(crossings(spice, flips, "cout", 3)),
  );
  expect(error(deep, flat)).toBeLessThan(0.03);
  const { paths } = timing(chip, { set: { a0: 1, a1: 1, b0: 0, b1: 0 } });
  expect(error(paths.find(({ to }) => to === "cout")?.delay as number, flat)).toBeLessThan(0.1);
});

test("in ngspice, a flip-flop takes data that is steady only from its setup time to its hold time", (context) => {
  needTools(context, "ngspice");
  const chip = stored(flipFlop, "nmos");
  const { setup = 0, hold = 0, delay } = timing(chip);
  const clock = [0.2, 0.5, 1, 1.5, 2, 2.5].map((part) => part * STEP);
  const d = [STEP - setup, STEP + hold, 1.6 * STEP, 2 * STEP - setup, 2 * STEP + hold];
  const times = crossings(chip.spice({ parasitics: true }), { clock, d }, "q", 3).filter((time) => time > STEP / 2);
  expect(times.map((time) => Math.floor(time / STEP))).toEqual([1, 2]);
  expect(error(delay, slowest(times))).toBeLessThan(0.15);
});

const DESIGN = `module top (clk, a, d, y, q);
  input clk; input [1:0] a; input [1:0] d; output [1:0] y; output [1:0] q;
  wire [1:0] r;
  buses first (.clk0(clk), .clk1(clk), .a(a), .y(y), .d(d), .q(r));
  buses second (.clk0(clk), .clk1(clk), .d(r), .q(q));
endmodule
`;

test.for([
  [0.1, 5],
  [0.4, 80],
])("OpenSTA times a design that holds a macro as timing does, at %d ns and %d fF", ([slew, load], context) => {
  needTools(context, "sta");
  const chip = buses();
  const reports = ["-to y[1]", "-to q[1]", "-from d[1]", "-to second/d[0]"];
  const script = `read_liberty macro.lib
read_verilog top.v
link_design top
create_clock -name clk -period 10 clk
set_input_delay 0 -clock clk [get_ports {a[*] d[*]}]
set_output_delay 0 -clock clk [all_outputs]
set_input_transition ${0.6 * slew} [all_inputs]
set_clock_transition ${0.6 * slew} clk
set_load ${load / 1000} [all_outputs]
${reports.map((each) => `report_checks ${each.replace(/ (.*)/, " {$1}")} -digits 4 >> result`).join("\n")}
exit
`;
  const files = { "macro.lib": chip.liberty(), "top.v": DESIGN, "run.tcl": script };
  const { text, log } = runTool("sta", ["-no_splash", "-no_init", "run.tcl"], files, "result");
  expect(log).not.toMatch(/warning|error/i);
  const used = [...text.matchAll(/(\S+)\s+slack \(MET\)/g)].map(([, slack]) => 10 - Number(slack));
  const { paths, setup } = timing(chip, { slew, load, paths: 4 });
  const delayTo = (port: string) => paths.find(({ to }) => to === port)?.delay as number;
  expect(used).toHaveLength(reports.length);
  for (const [at, ours] of [delayTo("y[1]"), delayTo("q[1]"), setup as number].entries())
    expect(error(used[at], ours), reports[at]).toBeLessThan(0.07);
  expect(used[3]).toBeGreaterThan(setup as number);
});
