import type { Edge, Wire } from "claywire";
import { refuse } from "./plan/problem.js";

/**
 * Pins in order, each under the name of its net. An array under a name is a bus, whose nets are `name[0]` and so on.
 * An array of records lets a name come again, and a null in it is a column with no pin.
 */
export type NamedPins = { readonly [net: string]: Wire | readonly Wire[] } | null | readonly NamedPins[];

export interface Pin {
  readonly net: string;
  readonly wire: Wire;
}

const isWire = (value: object): value is Wire => typeof (value as Wire).layer === "string";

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
