// The PLA as designers call it: a plain array, or one with the hardware of a test scheme.
import type { Box, Edge } from "claywire";
import { unfoldedArray } from "../../fold/index.js";
import { type NamedSides, refuse } from "../../kit/index.js";
import {
  type ArrayOptions,
  checkFold,
  chipSides,
  directionsOf,
  foldPlan,
  type PlaLogic,
  type Plan,
  type PlaSize,
  pinsOf,
  plainChip,
  plainPla,
  plainWidth,
  planOf,
  relabelled,
  sizeOfArray,
} from "../../pla/index.js";
import { checkDrawable, testableCell, testableWidth } from "./draw/layout.js";
import { pinOrder } from "./draw/pins.js";
import { testVectors } from "./draw/vectors.js";
import { generateTests, type TestSet } from "./generate.js";
import type { TestableArray } from "./model.js";
import { planTest } from "./plan.js";
import { type BlockOptions, type TestDesign, type TestScheme, testable } from "./schemes/index.js";

export interface PlaOptions extends ArrayOptions, BlockOptions {
  /** Adds the hardware of a test scheme. */
  readonly testable?: TestScheme;
}

/** Applies `use` to the logic as it is folded for test hardware, if the options ask for any. */
function withScheme<Design extends TestDesign>(
  plan: Plan,
  { testable: scheme, blockSize, cellArea, ...options }: PlaOptions,
  use: (plan: Plan, scheme: TestScheme, blocks: BlockOptions) => Design,
): Design | undefined {
  const columns = checkFold(plan, options);
  if (scheme === undefined) {
    if ((blockSize ?? cellArea) === undefined) return undefined;
    refuse("Only a testable PLA has blocks to size.", 'Give testable: "d2" or "d3", or leave the option out.');
  }
  const sized = (["load", "clockDriver", "sizes"] as const).find((name) => options[name] !== undefined);
  if (sized)
    refuse(`A testable PLA has no option "${sized}".`, "Its transistors have fixed sizes. Leave one of the two out.");
  const folded = columns === "none" ? plan : foldPlan(plan, { columns, testable: true });
  const design = use(folded, scheme, { blockSize, cellArea });
  checkDrawable(design.circuit);
  return design;
}

const circuitOf = (plan: Plan, options: PlaOptions): TestableArray | undefined =>
  withScheme(plan, options, testable)?.circuit;

/** A NOR-NOR array with its drivers and buffers and, for a state machine, its register. */
export function pla(sides: NamedSides, logic: PlaLogic, options: PlaOptions = {}): Box {
  const plan = planOf(logic);
  const circuit = circuitOf(plan, options);
  return circuit ? testableCell(sides, circuit) : plainPla(sides, plan, options);
}

/** The names of the signals on each side of a folded array, in the order in which `pla` needs them. */
export function plaPins(logic: PlaLogic, options: PlaOptions = {}): Record<Edge, string[]> {
  const plan = planOf(logic);
  const circuit = circuitOf(plan, options);
  return circuit ? pinOrder(circuit) : pinsOf(plan);
}

/** The minimum width in lambda of the `vdd` and `gnd` wires of a PLA, in the technology of the build. */
export function supplyWidth(logic: PlaLogic, options: PlaOptions = {}): number {
  const plan = planOf(logic);
  const circuit = circuitOf(plan, options);
  return circuit ? testableWidth(circuit) : plainWidth(plan, options);
}

/**
 * A whole chip that is one PLA: supplies from left to right, and a labelled pin for each signal on the edge that feeds
 * it, which for an array that is not folded is the bottom.
 */
export function plaChip(logic: PlaLogic, options: PlaOptions = {}): PlaSize {
  const plan = planOf(logic);
  const circuit = circuitOf(relabelled(plan), options);
  if (!circuit) return plainChip(plan, options);
  testableCell(chipSides(pinOrder(circuit), directionsOf(circuit.array), testableWidth(circuit)), circuit);
  return sizeOfArray(circuit.array);
}

/**
 * Patterns for every detectable single fault of the chip that `plaChip` draws from the same arguments. `text` is a file
 * of so many `vectors` that applies them at the chip's labels, for `claywire sim --vectors`.
 */
export function plaTests(
  logic: PlaLogic,
  options: PlaOptions = {},
): TestSet & Pick<TestDesign, "circuit" | "blockSize"> & { text: string; vectors: number } {
  const plan = relabelled(planOf(logic));
  const planned = withScheme(plan, options, planTest);
  if (!planned && plan.state.length > 0)
    refuse("Vectors alone cannot set or read the state of a machine.", 'Make it testable with "han", which scans it.');
  const circuit = planned?.circuit ?? { array: plan.array ?? unfoldedArray(plan.cover) };
  const { patterns, coverage } = planned ?? generateTests(circuit);
  return { circuit, patterns, coverage, blockSize: planned?.blockSize, ...testVectors({ circuit, patterns }) };
}
