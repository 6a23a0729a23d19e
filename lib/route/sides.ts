import type { Edge, Wire } from "claywire";
import { refuse } from "./plan/problem.js";

/**
 * Pins in order, each under the name of its net. An array under a name is a bus, whose nets are `name[0]` and so on.
 * An array of records lets a name come again, and a null in it is a column with no pin.
 */
export type NamedPins = { readonly [net: string]: Wire | readonly Wire[] | undefined } | null | readonly NamedPins[];

export interface Pin {
  readonly net: string;
  readonly wire: Wire;
}

const isWire = (value: object): value is Wire => typeof (value as Wire).layer === "string";

export const pinsOf = (side: NamedPins | undefined, edge: Edge): Pin[] =>
  placesOf(side, edge).filter((pin) => pin !== null);

/** The places of a side, in order. */
export function placesOf(side: NamedPins | undefined, edge: Edge): (Pin | null)[] {
  const walk = (value: unknown, net: string | undefined): (Pin | null)[] => {
    if (value === null || value === undefined) return [null];
    if (Array.isArray(value)) return Array.from(value, (part, i) => walk(part, net && `${net}[${i}]`)).flat();
    if (!isWire(value))
      return Object.entries(value).flatMap(([name, part]) => walk(part, net ? `${net}.${name}` : name));
    if (net === undefined)
      refuse(`A wire on the ${edge} of a router has no net.`, "Give it under a name: { clock: wire }.");
    return [{ net, wire: value }];
  };
  return side ? walk(side, undefined) : [];
}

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

export function checkOptions(router: string, options: object, known: readonly string[]): void {
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown) refuse(`A ${router} has no option "${unknown}".`, `The choices are ${known.join(", ")}.`);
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
export function numbering(): (pin: Pin | null) => number {
  const numbers = new Map<string, number>();
  return (pin) => {
    if (pin && !numbers.has(pin.net)) numbers.set(pin.net, numbers.size + 1);
    return (pin && numbers.get(pin.net)) ?? 0;
  };
}
