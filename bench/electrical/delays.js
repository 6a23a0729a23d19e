// The delays that `claywire timing` gives beside ngspice's, on the same parasitics. For each path, one input rises and
// falls while the others are held at seeded levels that let it change an output. None of these was used to fit a model.
// Usage: node bench/electrical/delays.js sky130|scmos|nmos DATA MODELS [--out FOLDER] [--only PATTERN]
import { existsSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { program } from "commander";
import { ngspice, PROCESSES } from "../../scripts/calibrate/ngspice.js";
import { importTypeScript } from "../../scripts/run-typescript.js";
import { claywire, layouts, made, median, percent } from "./layouts.js";

program
  .argument("<technology>")
  .argument("<data>", "holds the folders pla and blif")
  .argument("[models]", "the folder of the transistor models")
  .option("--corner <name>", "one of the technology's", "tt")
  .option("--out <folder>", "keep the layouts and ngspice's results there, and use those that it has")
  .option("--only <pattern>", "of layouts' names", (text) => new RegExp(text), /./)
  .parse();
const [technology, data, models] = program.args;
const { out = mkdtempSync(join(tmpdir(), "claywire-")), only, corner } = program.opts();
const { corners, library } = PROCESSES[technology];
const [volts, celsius] = corners[corner];
const engine = (path) => importTypeScript(new URL(`../../${path}`, import.meta.url));
const [{ readSpice }, { simulate }, { randomSequence }] = await Promise.all(
  ["src/formats/index.ts", "src/verify/simulate/index.ts", "lib/kit/random.ts"].map(engine),
);

const PATHS_EACH = 2;
const bus = (name, count, level) =>
  Object.fromEntries(Array.from({ length: count }, (_, i) => [`${name}${i}`, level(i)]));

/** Paths that chance would not find. `before` has the inputs' levels in some earlier steps. */
const CHOSEN = {
  "pass-chain": [{ input: "a", set: { on: 1 } }],
  "transmission-chain": [{ input: "a", set: { on: 1, off: 0 } }],
  "prefix-adder-32": [{ input: "b0", set: { ...bus("a", 32, () => 1), ...bus("b", 32, () => 0) } }],
  ram: [0, 15].map((word) => {
    const set = { ...bus("address", 4, (i) => (word >> i) & 1), ...bus("in", 4, (i) => i & 1), write: 0 };
    return { input: "enable", set, before: [{ write: 1, enable: 1 }, { write: 1 }, {}] };
  }),
  "processor-core": [],
};

function sensitised(netlist, simulation) {
  const signals = netlist.ports.filter((port) => !/^(vdd|gnd)$/i.test(port));
  const driven = new Set(
    netlist.transistors.flatMap(({ source, drain }) => [source, drain].map((net) => net.replace(/:\d+$/, ""))),
  );
  const [inputs, outputs] = [false, true].map((isOutput) => signals.filter((port) => driven.has(port) === isOutput));
  const random = randomSequence(1);
  const paths = [];
  for (let tries = 0; tries < 1000 && paths.length < Math.min(PATHS_EACH, inputs.length); tries++) {
    const set = Object.fromEntries(inputs.map((name) => [name, random(2)]));
    const input = inputs[random(inputs.length)];
    const [low, high] = [0, 1].map((level) => {
      simulation.set({ ...set, [input]: level });
      return outputs.map((name) => simulation.bits(name)).join();
    });
    if (low !== high && !paths.some((path) => path.input === input)) paths.push({ input, set });
  }
  return paths;
}

/** For each path, the last time that an output crosses half the supply after either of the input's edges, in ns. */
function simulated(spice, paths, step) {
  const text = readFileSync(spice, "utf8");
  const [, name, ...ports] = /^\.subckt.*/m.exec(text.replaceAll("\n+", " "))[0].split(/\s+/);
  const steps = paths.flatMap(({ input, set, before = [{}] }) =>
    [...before, { [input]: 1 }, {}].map((levels) => ({ ...set, [input]: 0, ...levels })),
  );
  const nodes = ports.map((port, i) => ({ GND: "0", Vdd: "vdd" })[port] ?? `p${i}`);
  const outputs = nodes.filter((node, i) => node.startsWith("p") && !(ports[i] in steps[0]));
  const sources = Object.keys(steps[0]).map((input) => {
    const points = steps.map(
      (levels, k) => `${k * step + 0.1}n ${volts * levels[input]} ${(k + 1) * step}n ${volts * levels[input]}`,
    );
    return `V${nodes[ports.indexOf(input)]} ${nodes[ports.indexOf(input)]} 0 pwl(${points.join(" ")})`;
  });
  const circuit = [
    library(models, corner),
    `.temp ${celsius}`,
    text,
    `X1 ${nodes.join(" ")} ${name}`,
    `Vdd vdd 0 ${volts}`,
  ];
  const loads = outputs.map((node) => `C${node} ${node} 0 5f`);
  const rows = ngspice(
    [...circuit, ...sources, ...loads],
    `tran ${step / 100}n ${steps.length * step}n`,
    outputs.map((node) => `v(${node})`),
  );
  const crossings = rows.slice(1).flatMap((row, at) =>
    outputs.flatMap((_, k) => {
      const [a, b] = [rows[at][k + 1] - volts / 2, row[k + 1] - volts / 2];
      return a * b < 0 ? 1e9 * (rows[at][0] + ((row[0] - rows[at][0]) * a) / (a - b)) : [];
    }),
  );
  let done = 0;
  return paths.map(({ before = [{}] }) => {
    done += before.length + 2;
    const own = crossings.filter((time) => time > (done - 2) * step && time < done * step);
    return Math.max(...own.map((time) => (time % step) - 0.05));
  });
}

/** Whether some net on a path ends as it began. Only a pulse could pass there, so the path's delay is only a bound. */
function hasHazard(simulation, { input, set }, { stages }) {
  const [low, high] = [0, 1].map((level) => {
    simulation.set({ ...set, [input]: level });
    return stages.map(({ net }) => simulation.bits(net));
  });
  return low.some((level, at) => level === high[at]);
}

const [errors, bounds] = [[], []];
console.log(`| Layout | Input | Stages | ngspice, ns | timing, ns | Error |\n${"|---".repeat(6)}|`);
for (const [name, command] of Object.entries(layouts(data)).filter(
  ([each]) => only.test(each) && CHOSEN[each]?.length !== 0,
)) {
  if (technology === "nmos" && name.endsWith("-chain")) continue;
  const folder = join(out, technology, name);
  const { gds, spice } = made(command, technology, folder);
  const { netlist } = readSpice(spice, (file) => readFileSync(file));
  const simulation = simulate(netlist, { races: false });
  const paths = CHOSEN[name] ?? sensitised(netlist, simulation);
  const timings = paths.map(({ input, set }) => {
    const held = Object.entries(set).flatMap(([port, level]) => (port === input ? [] : ["--set", `${port}=${level}`]));
    return JSON.parse(claywire("timing", gds, "--tech", technology, "--corner", corner, "--json", ...held));
  });
  const kept = join(folder, `ngspice-${corner}.json`);
  const step = Number((0.5 + 3 * Math.max(...timings.map(({ delay }) => delay))).toPrecision(2));
  if (!existsSync(kept)) writeFileSync(kept, JSON.stringify(simulated(spice, paths, step)));
  for (const [at, truth] of JSON.parse(readFileSync(kept, "utf8")).entries()) {
    const { delay, paths: worst } = timings[at];
    const isFalse = !CHOSEN[name] && hasHazard(simulation, paths[at], worst[0]);
    (isFalse ? bounds : errors).push(delay / truth - 1);
    console.log(
      `| ${[name, paths[at].input, worst[0].stages.length - 1, truth.toFixed(3), delay.toFixed(3), percent(delay / truth - 1) + (isFalse ? ", through a hazard" : "")].join(" | ")} |`,
    );
  }
}
const sizes = errors.map(Math.abs);
console.log(
  `\n${errors.length} paths: ${percent(median(sizes))} at the median, and ${percent(Math.max(...sizes))} at worst.`,
);
if (bounds.length > 0) console.log(`${bounds.length} more pass through a hazard: ${bounds.map(percent).join(", ")}.`);
