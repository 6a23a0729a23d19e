// Where each signal goes between its column and its pin. All of it is in the frame.
import type { Edge, Wire } from "claywire";
import type { StateBit } from "claywire/logic";
import { type Pin, type Pins, place } from "./frame.js";
import type { Columns, End } from "./personality.js";

/** A pin leaves the array at one `end`, and goes straight on to that edge or turns along a track to another. */
export interface Route extends Pin {
  readonly edge: Edge;
  readonly end: End;
  /** Whether its track lies between the array and the ground rail. */
  readonly isInside: boolean;
}

export function routesOf(pins: Pins): Route[] {
  return (["left", "top", "bottom", "right"] as const).flatMap((edge) => {
    const [vdd, gnd] = [place(pins[edge], "vdd"), place(pins[edge], "gnd")];
    return pins[edge].flatMap((pin, at): Route | [] => {
      if (at === vdd || at === gnd) return [];
      if (edge === "top" || edge === "bottom") return { ...pin, edge, end: edge, isInside: false };
      return { ...pin, edge, end: at < vdd ? "top" : "bottom", isInside: at > vdd && (gnd < 0 || at < gnd) };
    });
  });
}

/** The signals in the order of their columns, which is that of their pins. The state is nearest to its register. */
export function columnsFor(routes: readonly Route[], state: readonly StateBit[]): Columns {
  return [
    ...routes,
    ...state.flatMap(({ present, next }) => [present, next].map((name) => ({ name, end: "bottom" as const }))),
  ];
}

/** The vertical poly by which a signal leaves the array. Its outer end is free. */
export interface Lead {
  readonly name: string;
  readonly end: End;
  readonly wire: Wire;
}
