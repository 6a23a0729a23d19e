// A whole chip that is one array: its labelled pins, and its size for the report.
import { activeTechnology, type Edge, type LabelOptions, label, type Wire } from "claywire";
import type { Cover } from "claywire/logic";
import { type FoldedArray, segmentsOf, sizeOf, termCount, unfoldedArray } from "../fold/index.js";
import { metal, type NamedSides, poly, refuse, riser, roles, SUPPLIES, SUPPLY_LABELS } from "../kit/index.js";
import { type ArrayOptions, checkFold, plainPla, plainWidth } from "./pla.js";
import { type Plan, pinsOf, relabelled } from "./plan.js";
import { toEdges } from "./wiring.js";

/** The size of an array, as in report.json. Literals are its transistors, and an input is one column. */
export interface PlaSize {
  readonly terms: number;
  readonly literals: number;
  readonly rows: number;
  readonly columns: number;
}

/** A technology that marks its pins is one whose blocks go to other routers, and they do not reach down to poly. */
export function pinWire(): Wire {
  const { materials, masks } = activeTechnology();
  return masks[materials[roles().crossing].mask ?? ""]?.pins ? riser() : poly();
}

export type Directions = ReadonlyMap<string, LabelOptions["direction"]>;

/** The transistors do not show the direction of an input that is not used, or of an output that is constant. */
export const directionsOf = ({ inputs, outputs }: Pick<Cover, "inputs" | "outputs">): Directions =>
  new Map([...inputs.map((name) => [name, "input"] as const), ...outputs.map((name) => [name, "output"] as const)]);

/** Runs a supply out to some edges of the chip, and labels it. */
export function port(made: Wire, name: string, ...edges: Edge[]): Wire {
  label(toEdges(made, ...edges), name);
  return made;
}

/** The same for a signal, as a side of the array. */
export function signalPort(name: string, edge: Edge, directions: Directions, made = pinWire()): Record<string, Wire> {
  label(toEdges(made, edge), name, { direction: directions.get(name) });
  return { [name]: made };
}

export const supplyPorts = (width: number): Wire[] =>
  SUPPLIES.map((supply) => port(metal(width), SUPPLY_LABELS[supply], "left", "right"));

export function sizeOfArray(array: FoldedArray): PlaSize {
  const { rows, columns } = sizeOf(array);
  const literals = segmentsOf(array).reduce((count, { lines }) => count + lines.flat().length, 0);
  return { terms: termCount(array), literals, rows, columns };
}

/** The sides of a chip with these pins, and supplies of a `width` that run from left to right. */
export function chipSides(
  names: Record<Edge, readonly string[]>,
  directions: Directions,
  width: number,
  isVddBelow = false,
): NamedSides {
  const [vdd, gnd] = supplyPorts(width);
  const [upper, lower] = isVddBelow ? [{ gnd }, { vdd }] : [{ vdd }, { gnd }];
  const pins = (edge: Edge) => names[edge].map((name) => signalPort(name, edge, directions));
  const side = (edge: Edge) => [upper, ...pins(edge), lower];
  return { left: side("left"), right: side("right"), top: pins("top"), bottom: pins("bottom") };
}

/** A chip that is one PLA with no test hardware. */
export function plainChip(source: Plan, options: ArrayOptions = {}): PlaSize {
  const plan = relabelled(source);
  if (checkFold(plan, options) !== "none")
    refuse("A chip's pins follow its folding, so that comes first.", "Give plaChip the result of fold or foldPlan.");
  const array = plan.array ?? unfoldedArray(plan.cover);
  // Output buffers end in a Vdd rail, which is best the outer one. The state goes by the ground rail.
  const isVddBelow = plan.state.length === 0 && !segmentsOf(array, "or").some(({ feed }) => feed === "top");
  plainPla(chipSides(pinsOf(plan), directionsOf(plan.cover), plainWidth(plan, options), isVddBelow), plan, options);
  return sizeOfArray(array);
}
