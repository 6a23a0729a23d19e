import { expect, test } from "vitest";
import { writeSpice } from "../../src/formats/index.js";
import type { LayoutCell } from "../../src/geometry/index.js";
import { nmos, scmos, type Technology } from "../../src/technology/index.js";
import { compareWithIntent, type Extraction, extract } from "../../src/verify/circuit/index.js";
import { needTools, runTool } from "../harness/tools.js";
import {
  cmosInverter,
  cmosNets,
  doubled,
  draw,
  intend,
  layoutOf,
  nmosInverter,
  nmosNets,
  type Point,
  portsOf,
  put,
} from "../verify/circuit/fixtures.js";

const extracted = (top: LayoutCell, technology: Technology): Extraction =>
  extract(layoutOf(top, technology), technology);

/** Five inverters in a row: four by doubling, then one. The stage labels its own ground and output. */
function chain(technology: Technology, labels?: Record<string, Point>): Extraction {
  const [drawing, nets] = technology === nmos ? [nmosInverter, nmosNets] : [cmosInverter, cmosNets];
  const stage = draw("inv", drawing, [], { GND: nets[0][0], y: nets[3][0] });
  return extracted(draw("top", {}, [put(doubled(stage, 2)), put(stage, 120)], labels ?? portsOf(nets, 5)), technology);
}

test("a small circuit is one subcircuit, with sorted ports, and sizes and junctions in microns", () => {
  expect(writeSpice(extracted(draw("top", nmosInverter, [], portsOf(nmosNets)), nmos), "my chip")).toBe(
    `* my_chip: 2 transistors, extracted by Claywire
.subckt my_chip GND Vdd in out
M1 out in GND GND efet w=12u l=4u ad=114p pd=51u as=192p ps=56u
M2 Vdd out out GND dfet w=4u l=24u ad=120p pd=60u as=38p ps=17u
.ends
`,
  );
});

test("a large circuit has a subcircuit for each cell, with distinct names and the chip last", () => {
  const titles = writeSpice(chain(nmos), "Pair", { flatLimit: 9 }).match(/(?<=^\.subckt )\S+/gm);
  expect(titles).toEqual(["inv", "pair_3", "pair_2", "Pair"]);
  const huge = extracted(doubled(draw("inv", cmosInverter), 20), scmos);
  expect(writeSpice(huge, "chip").length).toBeLessThan(4000);
});

test("labels that SPICE cannot hold or tell apart get other names, and legal ones keep theirs", () => {
  const texts = ["a b", "a_b", "A", "a", "0", "d[0]", "µ\n.end", "x=1"];
  const metal = texts.map((_, i) => [0, 9 * i, 4, 9 * i + 4]);
  const labels = Object.fromEntries(texts.map((text, i): [string, Point] => [text, ["metal", 0, 9 * i]]));
  const spice = writeSpice(extracted(draw("top", { metal }, [], labels), nmos), "chip");
  expect(spice.split("\n").slice(1)).toEqual([".subckt chip _0 A a_2 a_b_2 a_b d[0] x_1 __.end", ".ends", ""]);
});

test("a comparison leaves the file as it was", () => {
  const [plain, compared] = [chain(scmos, {}), chain(scmos, {})];
  const probes = [0, 30, 60, 120].map((x): Point[] => [["poly", x, 22]]);
  compareWithIntent(compared, new Map([[compared.layout.top, intend(probes)]]));
  for (const flatLimit of [0, 99]) {
    expect(writeSpice(compared, "chip", { flatLimit })).toBe(writeSpice(plain, "chip", { flatLimit }));
  }
});

test.for([
  [nmos, 0],
  [nmos, 99],
  [scmos, 0],
  [scmos, 99],
] as const)("ngspice finds that five inverters invert (case %#)", ([technology, flatLimit], context) => {
  needTools(context, "ngspice");
  const { GND, Vdd, in: input, out } = portsOf(technology === nmos ? nmosNets : cmosNets, 5);
  const extraction = chain(technology, { GND, "Vdd!": Vdd, "in<0>": input, "out (1)": out });
  const bench = `bench
${writeSpice(extraction, "chip", { flatLimit })}
.model efet nmos level=1 vto=0.9
.model dfet nmos level=1 vto=-3.5
.model nfet nmos level=1 vto=0.7
.model pfet pmos level=1 vto=-0.7
Vsupply supply 0 5
Vinput a 0 0
Xchip 0 supply a y chip
.control
dc Vinput 0 5 5
wrdata result v(y)
quit
.endc
.end
`;
  const { text } = runTool("ngspice", ["-b", "bench.cir"], { "bench.cir": bench }, "result");
  expect(
    text
      .trim()
      .split(/\s+/)
      .map((volts) => Math.round(Number(volts))),
  ).toEqual([0, 5, 5, 0]);
});
