import { readdirSync } from "node:fs";
import { dirname, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { build, type Chip, defineTechnology, type Netlist, type Technology } from "claywire";
import { describe, expect, test } from "vitest";
import { writeCif, writeGds } from "../src/formats/index.js";
import { BUILT_IN } from "../src/technology/index.js";
import { magicDrc, magicExtract, needTools, pack, sameGeometry } from "./harness/index.js";
import { layoutOf } from "./language/support.js";

const FOLDER = fileURLToPath(new URL("../examples/", import.meta.url));
const RAILS = ["GND", "Vdd"];

const bus = (name: string, bits: number): string[] => Array.from({ length: bits }, (_, i) => name + i);
const indexed = (name: string): string[] => bus(`${name}[`, 4).map((text) => `${text}]`);
const operands = (bits: number): string[] => [...bus("a", bits), ...bus("b", bits)];
/** Slow to build, as each of their cells is placed and routed. test/datapath changes all their rules at once. */
const DATAPATHS = ["comparator", "multiplier", "prefix-adder", "ripple-adder", "tally"];
/** Likewise annealed on each build. test/weinberger changes their rules. */
const ARRAYS = ["pla-or-array", "verilog"];
/** The processor and its blocks are too large to be laid again and again. */
const isLarge = (name: string): boolean => name.startsWith("processor");
const PROCESSOR = ["clock", ...bus("data", 8), ...bus("op", 3), ...bus("out", 8), "reset", "strobe"];
const CONDITIONS = ["ifNegative", "ifPositive", "ifZero"];

/** The ports besides the rails, the count of transistors, and for logic the output for inputs 00, 01, 10 and 11. */
const EXPECTED: Record<string, { ports: string[]; transistors: number; truth?: string }> = {
  comb: { ports: ["comb"], transistors: 0 },
  comparator: { ports: [...operands(4), "eq", "gt", "lt"], transistors: 61 },
  "delay-area": { ports: [..."abcd", "y"], transistors: 16 },
  floorplan: { ports: ["a", "b", "out"], transistors: 11, truth: "1000" },
  "floorplan/buffer": { ports: ["in", "out"], transistors: 4, truth: "01" },
  "floorplan/buffer/inverter": { ports: ["in", "out"], transistors: 2, truth: "10" },
  "floorplan/nor": { ports: ["a", "b", "out"], transistors: 3, truth: "1000" },
  "h-tree": { ports: ["clock"], transistors: 0 },
  inverter: { ports: ["in", "out"], transistors: 2, truth: "10" },
  "inverter-chain": { ports: ["in", "out"], transistors: 6, truth: "10" },
  memory: {
    ports: ["address0", "address1", "enable", "in0", "in1", "in2", "in3", "out0", "out1", "out2", "out3", "write"],
    transistors: 174,
  },
  multiplier: { ports: [...operands(4), ...bus("p", 8), "phi1", "phi2"], transistors: 698 },
  nand: { ports: ["a", "b", "out"], transistors: 4, truth: "1110" },
  "pla-or-array": {
    ports: ["array_", "pla_"].flatMap((side) => [...operands(2), ...bus("s", 3)].map((name) => side + name)),
    transistors: 107,
  },
  "prefix-adder": { ports: [...operands(8), "cout", ...bus("s", 8)], transistors: 222 },
  processor: { ports: PROCESSOR, transistors: 1228 },
  "processor/core": { ports: PROCESSOR, transistors: 962 },
  "processor/core/branch": { ports: [...bus("acc", 8), "count", ...CONDITIONS, "jump", "run"], transistors: 26 },
  "processor/core/controller": {
    ports: ["clock", ...CONDITIONS, "keep", "minus", ...bus("op", 3), "plus", "reset", "run", "step", "strobe"],
    transistors: 176,
  },
  "processor/core/datapath": {
    ports: [
      ...[...bus("acc", 8), "clock", "count", ...bus("data", 8), "jump", "keep", "minus"],
      ...[...bus("out", 8), "plus", "step", "strobe"],
    ],
    transistors: 760,
  },
  "ripple-adder": { ports: [...operands(4), "cin", "cout", ...bus("s", 4)], transistors: 72 },
  router: { ports: ["n1", "n2", "n3", "n4", "n5", "n6"], transistors: 0 },
  "seven-segment": { ports: [..."abcd", ...bus("digit", 4), ..."efg"], transistors: 92 },
  "shift-register": { ports: ["in", "out", "phi1", "phi2"], transistors: 18 },
  tally: { ports: [...bus("a", 7), ...bus("count", 3)], transistors: 72 },
  "traffic-light": {
    ports: [
      ...["car", "clock", "farmAmber", "farmGreen", "farmRed", "highwayAmber", "highwayGreen", "highwayRed"],
      ...["long", "reset", "short", "start"],
    ],
    transistors: 152,
  },
  "two-contacts": { ports: ["strap"], transistors: 0 },
  verilog: {
    ports: ["clear", "clock", ...indexed("d"), "down", "last", "load", ...indexed("q")],
    transistors: 248,
  },
};

const names = readdirSync(FOLDER, { recursive: true, encoding: "utf8" })
  .filter((file) => file.endsWith(`${sep}chip.ts`))
  .map((file) => dirname(file).replaceAll(sep, "/"))
  .sort();
const modules = Object.fromEntries(
  await Promise.all(names.map(async (name) => [name, await import(`${FOLDER}${name}/chip.ts`)])),
);
const technologyOf = (name: string): Technology => BUILT_IN[modules[name].technology ?? "nmos"];
/** Gates differ between versions of Yosys, so the stored ones are used. */
const PARAMS: Record<string, Record<string, unknown>> = { verilog: { file: "counter.blif" } };
const lay = (name: string, params = PARAMS[name] ?? {}, technology = technologyOf(name)): Chip =>
  build(modules[name].default, { technology, params });

/** Settles a switch-level circuit. Ground beats the supply, as in ratioed logic, and an undriven net keeps its charge. */
function settle(
  { transistors }: Netlist,
  inputs: Record<string, number>,
  levels = new Map<string, number>(),
): Map<string, number> {
  for (const _ of transistors) {
    for (const [net, level] of Object.entries(inputs)) levels.set(net, level);
    const on = transistors.filter(
      ({ gate, polarity, depletion }) => depletion || levels.get(gate) === Number(polarity === "n"),
    );
    for (const level of [1, 0]) {
      const reached = new Set([RAILS[level]]);
      for (const net of reached) {
        levels.set(net, level);
        for (const { source, drain } of on) {
          const other = net === source ? drain : net === drain ? source : undefined;
          if (other !== undefined && !RAILS.includes(other)) reached.add(other);
        }
      }
    }
  }
  return levels;
}

test("every example is covered here", () => {
  expect(names).toEqual(Object.keys(EXPECTED).sort());
});

describe.each(names)("%s", (name) => {
  test("builds without a warning, and is the circuit that it should be", () => {
    const { ports, transistors, truth } = EXPECTED[name];
    const chip = lay(name);
    expect(chip.warnings).toEqual([]);
    expect(chip.netlist.ports).toEqual(transistors > 0 ? [...RAILS, ...ports] : ports);
    expect([chip.transistors, chip.netlist.transistors.length]).toEqual([transistors, transistors]);
    const inputs = ports.slice(0, -1);
    for (const [row, output] of [...(truth ?? "")].entries()) {
      const given = Object.fromEntries(inputs.map((input, bit) => [input, (row >> bit) & 1]));
      expect(settle(chip.netlist, given).get("out")).toBe(Number(output));
    }
  });

  if (isLarge(name)) return;
  test("gives the same bytes twice", () => {
    const [first, second] = [lay(name), lay(name)].map((chip) => [chip.cif(), chip.gds(), chip.svg(), chip.spice()]);
    expect(second).toEqual(first);
  });
});

test("the shift register delays its input by a clock cycle a stage", () => {
  const { netlist } = lay("shift-register");
  const levels = new Map<string, number>();
  const bits = [1, 0, 0, 1, 1, 0, 1, 0];
  const outputs = bits.map((bit) => {
    for (const [phi1, phi2] of [
      [1, 0],
      [0, 0],
      [0, 1],
      [0, 0],
    ])
      settle(netlist, { in: bit, phi1, phi2 }, levels);
    return levels.get("out");
  });
  expect(outputs.slice(2)).toEqual(bits.slice(0, -2));
});

test("the shift register is at least a quarter smaller than worst-case spacing makes it", () => {
  const { area, worstCase } = lay("shift-register").report;
  expect(area).toBeLessThanOrEqual(0.75 * worstCase.area);
});

test("the floorplan's frozen buffer is written once and placed twice", () => {
  const { instances } = layoutOf(lay("floorplan"), BUILT_IN.nmos).top;
  const buffers = instances.filter(({ cell }) => cell.name.startsWith("buffer"));
  expect([buffers.length, new Set(buffers.map(({ cell }) => cell)).size]).toEqual([2, 1]);
});

test.each([
  ["comb", { teeth: 0 }, "teeth is 0"],
  ["inverter-chain", { stages: -1 }, "stages is -1"],
  ["shift-register", { stages: 0 }, "stages is 0"],
  ["shift-register", { stages: 2.5 }, "stages is 2.5"],
  ["router", { nets: [] }, "nets is empty"],
])("%s refuses %o", (name, params, message) => {
  expect(() => lay(name, params)).toThrow(message);
});

test.each(names.filter((name) => name === "nand" || EXPECTED[name].transistors === 0))(
  "%s needs no change for sky130",
  (name) => {
    const chip = lay(name, {}, BUILT_IN.sky130);
    expect([chip.warnings, chip.netlist.transistors.length]).toEqual([[], EXPECTED[name].transistors]);
  },
);

describe.each([BUILT_IN.nmos, BUILT_IN.scmos])("in $name", (base) => {
  const own = names.filter(
    (name) => technologyOf(name) === base && !DATAPATHS.includes(name) && !ARRAYS.includes(name) && !isLarge(name),
  );
  /** Those with no transistors are written for any technology. */
  const portable = names.filter((name) => own.includes(name) || EXPECTED[name].transistors === 0);
  const rules = Object.keys(base.rules).filter((rule) => /\.(width|space)$/.test(rule));

  test.each(rules)("with %s raised by 1 or 2, every example is laid again and is clean", (rule) => {
    for (const more of [1, 2]) {
      const technology = defineTechnology(base, { rules: { [rule]: base.rules[rule] + more } });
      for (const name of portable) {
        const chip = lay(name, {}, technology);
        expect([name, chip.warnings, chip.netlist.transistors.length]).toEqual([name, [], EXPECTED[name].transistors]);
      }
    }
  });

  test("Magic finds every example clean, with its transistors and distinct ports", (context) => {
    needTools(context, "magic", "klayout");
    const packed = pack(own.map((name) => layoutOf(lay(name), base)));
    expect(magicDrc(packed, base)).toEqual([]);
    const { transistors, labels } = magicExtract(packed, base);
    expect(transistors.length).toBe(own.reduce((sum, name) => sum + EXPECTED[name].transistors, 0));
    const count = (keys: string[]): number => new Set(keys).size;
    const pairs = count(labels.map(({ text, net }) => `${text} ${net}`));
    expect([count(labels.map(({ text }) => text)), count(labels.map(({ net }) => net))]).toEqual([pairs, pairs]);
  });

  test("KLayout reads the same shapes from their CIF and GDS", (context) => {
    needTools(context, "klayout");
    const packed = pack(own.map((name) => layoutOf(lay(name), base)));
    expect(sameGeometry(writeCif(packed), writeGds(packed))).toBe(true);
  });
});
