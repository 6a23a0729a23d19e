// The public Weinberger generators: the plain ones, with the option `testable` added.

import { type Box, cell } from "claywire";
import { sum } from "../../kit/index.js";
import {
  arrayOptions,
  type Circuit,
  checkOptions,
  drawArray,
  drawChip,
  isComplementary,
  mapLogic,
  networkOf,
  weinberger as plainArray,
  railWidthOf,
  type WeinbergerChipOptions,
  type WeinbergerLogic,
  type WeinbergerOptions,
  type WeinbergerSides,
} from "../../weinberger/index.js";
import { mapToTestable, type TestableCircuit } from "./circuit.js";
import { testOf, type WeinbergerTest } from "./report.js";

/** The size of an array, as in report.json. `tracks` counts those of all rows. */
export interface WeinbergerSize {
  readonly gates: number;
  readonly rows: number;
  readonly tracks: number;
  /** Of a testable array. */
  readonly test?: WeinbergerTest;
}

function mapTestable(logic: WeinbergerLogic, options: WeinbergerOptions): TestableCircuit {
  checkOptions(options);
  return mapToTestable(networkOf(logic), isComplementary(), options);
}

const circuitFor = (logic: WeinbergerLogic, options: WeinbergerOptions): Circuit | TestableCircuit =>
  (options.testable ? mapTestable : mapLogic)(logic, options);

const testableArray = cell("weinberger", (sides: WeinbergerSides, logic: WeinbergerLogic, options: WeinbergerOptions) =>
  drawArray(sides, mapTestable(logic, options), options),
);

/** Multi-level logic as a Weinberger array in nMOS, or as a gate matrix in CMOS. */
export function weinberger(sides: WeinbergerSides, logic: WeinbergerLogic, options: WeinbergerOptions = {}): Box {
  return (options.testable ? testableArray : plainArray)(sides, logic, options);
}

/** A whole chip that is one array: supplies from left to right, and a labelled pin for each signal. */
export function weinbergerChip(logic: WeinbergerLogic, options: WeinbergerChipOptions = {}): WeinbergerSize {
  const circuit = circuitFor(logic, arrayOptions(options));
  const rows = drawChip(circuit, options);
  const size = { gates: circuit.gates.length, rows: rows.length, tracks: sum(rows.map(({ tracks }) => tracks)) };
  return "vectors" in circuit ? { ...size, test: testOf(circuit) } : size;
}

/** The minimum width in lambda of the `vdd` and `gnd` wires of an array, in the technology of the build. */
export function supplyWidth(logic: WeinbergerLogic, options: WeinbergerOptions = {}): number {
  return railWidthOf(circuitFor(logic, options), options);
}

/** The added pins, the vectors and the coverage of a testable array with these options, in the technology of the build. */
export function weinbergerTest(logic: WeinbergerLogic, options: WeinbergerOptions = {}): WeinbergerTest {
  return testOf(mapTestable(logic, { ...options, testable: true }));
}
