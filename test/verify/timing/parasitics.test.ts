import { describe, expect, test } from "vitest";
import { readSpice, writeSpice } from "../../../src/formats/index.js";
import type { Layout, LayoutCell } from "../../../src/geometry/index.js";
import { compare, defineTechnology, simulate } from "../../../src/index.js";
import { BUILT_IN, type Technology } from "../../../src/technology/index.js";
import { extract, netlistOf } from "../../../src/verify/circuit/index.js";
import { extractWiring, type WiredCircuit, wiredLayout, wiredNetlist } from "../../../src/verify/parasitics/index.js";
import { draw, layoutOf, nmosInverter, PITCH, put } from "../circuit/fixtures.js";
import { e, subcircuit } from "./circuits.js";

const { nmos } = BUILT_IN;
/** Lambda is 2 µm. */
const ROUND = defineTechnology(nmos, {
  parasitics: {
    wires: {
      poly: { resistance: 50, area: 40, edge: 20 },
      metal: { resistance: 0.1, area: 30, edge: 10, side: 60, over: { poly: [70, 25, 5] } },
    },
    cuts: { cut: 2 },
    reach: 12,
  },
});

const wired = (layout: Layout, technology: Technology, flatLimit?: number): WiredCircuit =>
  wiredLayout(extractWiring(layout, technology, flatLimit), "trial");
const measured = (cell: LayoutCell): WiredCircuit => wired(layoutOf(cell, ROUND), ROUND);
const netAt = ({ trees, ports }: WiredCircuit, port: string): number => trees.netOf[ports.get(port) as number];

function attofarads({ trees }: WiredCircuit, net: number): number {
  return 1000 * trees.capacitance.subarray(trees.first[net], trees.first[net + 1]).reduce((sum, each) => sum + each);
}

/** In ohms times femtofarads, from the first node of a port's net to its slowest. */
function elmore(circuit: WiredCircuit, port: string): number {
  const { first, parent, resistance, capacitance } = circuit.trees;
  const [start, end] = first.subarray(netAt(circuit, port));
  const [beyond, delays] = [capacitance.slice(), new Float64Array(end)];
  for (let node = end - 1; node > start; node--) beyond[parent[node]] += beyond[node];
  for (let node = start + 1; node < end; node++) delays[node] = delays[parent[node]] + resistance[node] * beyond[node];
  return Math.max(...delays);
}

const netlistIn = (text: string) => readSpice("trial.spice", () => new TextEncoder().encode(text)).netlist;

describe("capacitance", () => {
  test("a plate has that of its area and its edge", () => {
    const circuit = measured(draw("plate", { metal: [[0, 0, 50, 10]] }, [], { a: ["metal", 1, 1] }));
    expect(attofarads(circuit, netAt(circuit, "a"))).toBeCloseTo(30 * 100 * 20 + 10 * 240, 3);
  });

  test.each([
    [3, (60 * 100) / 6],
    [5, (60 * 100) / 10],
    [7, 0],
  ])("wires %d lambda apart couple by their length over their distance, within reach", (gap, expected) => {
    const metal = [
      [0, 0, 50, 3],
      [0, 3 + gap, 80, 6 + gap],
    ];
    const circuit = measured(draw("pair", { metal }, [], { a: ["metal", 1, 1], b: ["metal", 1, 4 + gap] }));
    expect(1000 * circuit.trees.coupling(netAt(circuit, "a"), netAt(circuit, "b"))).toBeCloseTo(expected, 3);
  });

  test("a crossing couples by its area and both wires' edges, and hides the substrate from the upper one", () => {
    const drawing = { metal: [[0, 20, 40, 23]], poly: [[10, 0, 12, 40]] };
    const circuit = measured(draw("cross", drawing, [], { a: ["metal", 1, 21], b: ["poly", 11, 1] }));
    const between = 70 * 24 + 25 * 8 + 5 * 12;
    expect(1000 * circuit.trees.coupling(netAt(circuit, "a"), netAt(circuit, "b"))).toBeCloseTo(between, 3);
    expect(attofarads(circuit, netAt(circuit, "a"))).toBeCloseTo(between + 30 * (480 - 24) + 10 * (172 - 8), 3);
  });
});

describe("resistance", () => {
  test.each([1, 2, 4, 50])("a ladder of %d sections has the delay RC n(n+1)/2", (count) => {
    const sections = Array.from({ length: count }, (_, i) => [
      `R ${i ? `m${i}` : "a"} m${i + 1} 900`,
      `C m${i + 1} GND 100p`,
    ]);
    const circuit = wiredNetlist(netlistIn(subcircuit("a", ...sections, e("GND", `m${count}`, "GND"))), nmos);
    expect(elmore(circuit, "a") / ((900 * 1e5 * count * (count + 1)) / 2)).toBeCloseTo(1, 3);
  });

  test("a long wire is a few nodes with half its RC", () => {
    const circuit = measured(draw("line", { poly: [[0, 0, 2000, 2]] }, [], { a: ["poly", 0, 1] }));
    const whole = (50 * 1000 * attofarads(circuit, netAt(circuit, "a"))) / 1000;
    expect(elmore(circuit, "a") / whole).toBeCloseTo(0.5, 1);
    expect(circuit.trees.netOf.length).toBeLessThan(12);
  });
});

test("a source and a drain have their areas and perimeters, and share what lies between two gates", () => {
  const poly = [4, 12].map((x) => [x, -2, x + 2, 5]);
  const extraction = extract(layoutOf(draw("stack", { diff: [[0, 0, 19, 3]], poly }), nmos), nmos);
  const ends = netlistOf(extraction, "stack", true).transistors.flatMap(({ junctions = [] }) => [
    junctions.slice(0, 2),
    junctions.slice(2),
  ]);
  expect(ends.map(String).sort()).toEqual(["36,18", "36,18", "48,28", "60,32"]);
});

describe("a hierarchy", () => {
  const inverter = draw("inverter", nmosInverter);
  const pair = draw("pair", { metal: [[0, 47, 2 * PITCH, 50]] }, [put(inverter), put(inverter, PITCH)]);
  const pairs = Array.from({ length: 24 }, (_, i) => put(pair, 2 * PITCH * i));
  const row = draw("row", { metal: [[0, 25, 48 * PITCH, 28]] }, pairs, {
    GND: ["metal", 1, 1],
    Vdd: ["metal", 1, 41],
    a: ["poly", 1, 9],
    y: ["poly", 48 * PITCH - 1, 9],
    over: ["metal", 1, 26],
    beside: ["metal", 1, 48],
  });
  const layout = layoutOf(row, nmos);

  test("has the capacitances of the flattened layout", () => {
    const circuits = [0, Infinity].map((flatLimit) => wired(layout, nmos, flatLimit));
    expect(extractWiring(layout, nmos, 0).cells).toHaveLength(3);
    for (const port of ["a", "y", "over", "beside"]) {
      const [nested, flat] = circuits.map((circuit) => attofarads(circuit, netAt(circuit, port)));
      expect(nested / flat, port).toBeCloseTo(1, 2);
    }
  });

  test.each([0, Infinity])("is the same circuit in SPICE with parasitics, flat up to %d devices", (flatLimit) => {
    const extraction = extract(layout, nmos);
    const text = writeSpice(extraction, "row", { parasitics: true, flatLimit });
    expect(text.match(/^\.subckt/gm)).toHaveLength(flatLimit === 0 ? 2 : 1);
    const netlist = netlistIn(text);
    expect(compare(netlist, netlistOf(extraction, "row"))).toMatchObject({ differences: [] });
    const simulation = simulate(netlist);
    simulation.set("a", 1);
    expect(simulation.read("y")).toBe(1);
    const [read, own] = [wiredNetlist(netlist, nmos), wired(layout, nmos)];
    expect(attofarads(read, netAt(read, "over")) / attofarads(own, netAt(own, "over"))).toBeCloseTo(1, 2);
  });
});
