// Each signal's capacitance in our SPICE beside that in Magic's, on sky130. Magic 8.3.105 writes no capacitor to the
// substrate's net in SPICE, so that part is read from its .ext file, and the signals are compared with it and without.
// Usage: node bench/electrical/capacitances.js DATA sky130A.tech [--out FOLDER] [--only PATTERN]
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { program } from "commander";
import { layouts, made, median, percent } from "./layouts.js";

program
  .argument("<data>", "holds the folders pla and blif")
  .argument("<tech>", "Magic's technology file, from open_pdks")
  .option("--out <folder>", "keep the layouts there, and use those that it has")
  .option("--only <pattern>", "of layouts' names", (text) => new RegExp(text), /./)
  .parse();
const [data, tech] = program.args;
const { out = mkdtempSync(join(tmpdir(), "claywire-")), only } = program.opts();
const TOLERANCE = 0.15;
/** Magic writes capacitors to the nearest hundredth of a femtofarad. */
const PRECISION = 0.005e-15;
const SCALES = { f: 1e-15, p: 1e-12, a: 1e-18 };

function magic(gds, folder) {
  const file = join(folder, "magic.sp");
  const script = [
    "drc off",
    `gds read ${basename(gds)}`,
    "load [lindex [lsearch -all -inline -not [cellname list top] (UNNAMED)] 0]",
  ];
  script.push(
    "port makeall",
    "extract all",
    "ext2spice lvs",
    "ext2spice cthresh 0",
    "ext2spice -o magic.sp",
    "quit -noprompt\n",
  );
  if (!existsSync(file))
    execFileSync("magic", ["-dnull", "-noconsole", "-T", resolve(tech)], {
      cwd: folder,
      input: script.join("\n"),
      stdio: "pipe",
    });
  const netlist = read(file);
  const extracted = readFileSync(
    join(
      folder,
      readdirSync(folder).find((name) => name.endsWith(".ext")),
    ),
    "utf8",
  );
  for (const [, net, attofarads] of extracted.matchAll(/^node "(.*?)" \S+ (\S+)/gm))
    netlist.grounded.set(net, attofarads * 1e-18);
  return netlist;
}

/** The ports, the transistors' nets, and each net's farads to ground and to the rest. The nodes `a:1` and `a:2` are parts of `a`. */
function read(file) {
  const lines = readFileSync(file, "utf8").replaceAll("\n+", " ").split("\n");
  const cards = lines.map((line) => line.split(/\s+/).map((word) => word.replace(/:\d+$/, "")));
  const [totals, grounded] = [new Map(), new Map()];
  for (const [, a, b, value] of cards.filter(([name]) => /^C/.test(name))) {
    const farads = Number.parseFloat(value) * (SCALES[/\d([fpa])F?$/.exec(value)?.[1]] ?? 1);
    const sums = a === "GND" || b === "GND" ? grounded : totals;
    for (const net of [a, b]) sums.set(net, (sums.get(net) ?? 0) + farads);
  }
  const transistors = cards.filter(([name, , , , , model]) => /^[XM]/.test(name) && /fet/.test(model));
  return { ports: cards.find(([name]) => name === ".subckt").slice(2), transistors, totals, grounded };
}

/** For each netlist, the capacitances of the nets in each class that colour refinement finds. */
function classesOf(netlists) {
  const numbers = new Map();
  const number = (key) => numbers.get(key) ?? numbers.set(key, numbers.size).size - 1;
  let colours = netlists.map(({ ports }) => new Map(ports.map((port) => [port, number(port)])));
  for (let round = 0; round < 40; round++) {
    colours = netlists.map(({ transistors }, side) => {
      const of = (net) => colours[side].get(net) ?? -1;
      const seen = new Map();
      const see = (net, what) => (seen.get(net) ?? seen.set(net, []).get(net)).push(what);
      for (const [, drain, gate, source, , model] of transistors) {
        see(gate, `g${model}${[of(drain), of(source)].sort()}`);
        see(drain, `${model}${of(gate)},${of(source)}`);
        see(source, `${model}${of(gate)},${of(drain)}`);
      }
      const isSupply = (net) => /^(vdd|gnd)$/i.test(net);
      return new Map([...seen].map(([net, list]) => [net, number(isSupply(net) ? net : `${of(net)} ${list.sort()}`)]));
    });
  }
  return netlists.map(({ totals, grounded }, side) => {
    const classes = new Map();
    for (const [net, colour] of colours[side]) {
      if (!/^(vdd|gnd)$/i.test(net))
        classes.set(colour, [...(classes.get(colour) ?? []), [totals.get(net) ?? 0, grounded.get(net) ?? 0]]);
    }
    return classes;
  });
}

const MEASURES = [([others, ground]) => others + ground, ([others]) => others];
const all = MEASURES.map(() => []);
function row(name, measures) {
  const cells = measures.flatMap((errors) => {
    const within = errors.filter((error) => Math.abs(error) <= TOLERANCE).length / errors.length;
    return [percent(within), percent(median(errors))];
  });
  console.log(`| ${name} | ${measures[0].length} | ${cells.join(" | ")} |`);
}
console.log(
  `| Layout | Nets | Within 15% | Median error | Without ground: within 15% | Median error |\n${"|---".repeat(6)}|`,
);
for (const [name, command] of Object.entries(layouts(data)).filter(([each]) => only.test(each))) {
  const folder = join(out, "sky130", name);
  const { gds, spice } = made(command, "sky130", folder);
  const [ours, theirs] = classesOf([read(spice), magic(gds, folder)]);
  const measures = MEASURES.map((measure) =>
    [...theirs].flatMap(([colour, nets]) => {
      if (ours.get(colour)?.length !== nets.length) throw new Error(`The two netlists of ${name} differ.`);
      const [own, other] = [ours.get(colour), nets].map((list) => list.map(measure).sort((a, b) => a - b));
      return other.map((farads, i) => (Math.abs(own[i] - farads) <= PRECISION ? 0 : own[i] / farads - 1));
    }),
  );
  row(name, measures);
  for (const [at, errors] of measures.entries()) all[at].push(...errors);
}
row("All", all);
