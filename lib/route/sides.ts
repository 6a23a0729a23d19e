import type { Edge, Wire } from "claywire";
import { type NamedWire, refuse } from "../kit/index.js";

/**
 * Pins in order, each under the name of its net. An array under a name is a bus, whose nets are `name[0]` and so on.
 * An array of records lets a name come again, and a null in it is a column with no pin.
 */
export type NamedPins = { readonly [net: string]: Wire | readonly Wire[] | undefined } | null | readonly NamedPins[];

export function checkDistinct(wires: readonly Wire[]): void {
  const seen = new Set<Wire>();
  for (const own of wires) {
    if (seen.has(own)) {
      refuse(
        `The wire at ${own.name} is given to a router twice.`,
        "A router bends what it joins, so give each pin a wire of its own.",
      );
    }
    seen.add(own);
  }
}

/** Refuses wires on any side but these, which would otherwise be left open. */
export function checkEdges(router: string, sides: object, edges: readonly Edge[]): void {
  const other = Object.entries(sides).find(([edge, side]) => side && !edges.includes(edge as Edge));
  if (other) {
    refuse(
      `A ${router} cannot have wires on its ${other[0]} here.`,
      `Give them on the ${edges.join(" and ")}; orient() turns it.`,
    );
  }
}

/** About where each pin of the two rows will lie, in lambda from any one origin. */
export interface Positions {
  readonly top: readonly number[];
  readonly bottom: readonly number[];
}

export function positionsOf(at: Positions, edge: keyof Positions, pins: number): readonly number[] {
  const places = at[edge] ?? [];
  if (places.length !== pins)
    refuse(`at.${edge} has ${places.length} positions, for ${pins} pins.`, "Give one for each pin.");
  const wrong = places.findIndex((place, i) => !Number.isFinite(place) || place < places[i - 1]);
  if (wrong >= 0)
    refuse(`at.${edge}[${wrong}] is ${places[wrong]}.`, "Positions are numbers, and rise from left to right.");
  return places;
}

/** Numbers nets from 1 in the order in which they are met. No pin is 0. */
export function numbering(): (pin: Pick<NamedWire, "name"> | null) => number {
  const numbers = new Map<string, number>();
  return (pin) => {
    if (pin && !numbers.has(pin.name)) numbers.set(pin.name, numbers.size + 1);
    return (pin && numbers.get(pin.name)) ?? 0;
  };
}
