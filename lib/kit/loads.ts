// Estimates of what gates and wires put on their drivers, before there is a layout. Sizes are in lambda.
import { activeTechnology, type Wire } from "claywire";
import { refuse } from "./errors.js";
import { poly, roles, transistorOn } from "./process.js";

function lacking(what: string): never {
  return refuse(
    `The technology ${activeTechnology().name} has no "${what}", so nothing can be sized for a load.`,
    "Derive it from a built-in technology, or give it that field.",
  );
}

/** In femtofarads, of a gate of minimum length at the typical corner. */
export function gateCapacitance(width: number): number {
  const { corners = {}, lambda } = activeTechnology();
  const { transistors } = Object.values(corners)[0] ?? lacking("corners");
  const { gateOn, overlap } = transistors[transistorOn(roles().nDiffusion)?.model ?? ""] ?? lacking("corners");
  return width * lambda * (gateOn * poly().width * lambda + 2 * overlap);
}

/** For each lambda of a wire's length with nothing near it: kilohms and femtofarads. */
export function wireFigures({ layer, width }: Wire): { resistance: number; capacitance: number } {
  const { parasitics, materials, lambda } = activeTechnology();
  const model = parasitics?.wires[materials[layer].mask ?? ""] ?? lacking(`parasitics" for "${layer}`);
  const { resistance, area = 0, edge = 0 } = model;
  return { resistance: resistance / width / 1000, capacitance: (lambda * (area * width * lambda + 2 * edge)) / 1000 };
}

/** A load in femtofarads, as an option gives it. */
export const checkedLoad = (load: number): number =>
  Number.isFinite(load) && load >= 0
    ? load
    : refuse(`The load is ${load}.`, "Give its femtofarads, as in { load: 200 }.");
