import { cell, type Edge, type Wire, wire } from "claywire";
import { type ChannelLayers, crossingLayer, drawWiring } from "./draw/wiring.js";
import { columnsOf, type Estimate } from "./plan/columns.js";
import { refuse } from "./plan/problem.js";
import { routeChannel } from "./plan/route.js";
import { checkDistinct, type NamedPins, type Pin, placesOf } from "./sides.js";

export type ChannelSides = { readonly [edge in Edge]?: NamedPins };

export interface ChannelOptions extends ChannelLayers {
  /** About where each pin of the rows will lie, in lambda from any one origin. It decides only how they interleave. */
  readonly at?: { readonly top: readonly number[]; readonly bottom: readonly number[] };
  /** The most empty columns that may be added, if that saves tracks. By default none. */
  readonly lengthen?: number;
}

const OPTIONS = ["at", "lengthen", "trunk", "branch"];
/** A line with contacts on it repeats at about this many of its own widths. */
const PITCH_IN_WIDTHS = 2.75;

function estimates(edge: Edge, nets: readonly number[], places: readonly number[] = []): Estimate[] {
  const pins = nets.filter((net) => net !== 0);
  if (places.length !== pins.length) {
    refuse(`at.${edge} has ${places.length} positions, for ${pins.length} pins.`, "Give one for each pin.");
  }
  const wrong = places.findIndex((at, i) => !Number.isFinite(at) || at < places[i - 1]);
  if (wrong >= 0)
    refuse(`at.${edge}[${wrong}] is ${places[wrong]}.`, "Positions are numbers, and rise from left to right.");
  return pins.map((net, i) => ({ net, at: places[i] }));
}

/**
 * A two-layer channel that joins the pins of each name. The nth places of `top` and `bottom` face each other, unless
 * `at` says where the pins lie. A pin that is alone in its net just ends.
 */
export const channel = cell("channel", (sides: ChannelSides, options: ChannelOptions = {}) => {
  const unknown = Object.keys(options).find((key) => !OPTIONS.includes(key));
  if (unknown) refuse(`A channel has no option "${unknown}".`, `The choices are ${OPTIONS.join(", ")}.`);
  const numbers = new Map<string, number>();
  const numberOf = (pin: Pin | null): number => {
    if (pin && !numbers.has(pin.net)) numbers.set(pin.net, numbers.size + 1);
    return (pin && numbers.get(pin.net)) ?? 0;
  };
  const wires: Record<Edge, Wire[]> = { left: [], top: [], right: [], bottom: [] };
  const read = (edge: Edge): number[] => {
    const places = placesOf(sides[edge], edge);
    wires[edge] = places.flatMap((pin) => (pin ? [pin.wire] : []));
    return places.map(numberOf);
  };
  const [top, bottom] = [read("top"), read("bottom")];
  const [left, right] = [read("left"), read("right")].map((nets) => nets.filter((net) => net !== 0));
  checkDistinct(Object.values(wires).flat());
  const { at, lengthen } = options;
  const padded = (row: number[]): number[] =>
    Array.from({ length: Math.max(top.length, bottom.length) }, (_, i) => row[i] ?? 0);
  const pitch = PITCH_IN_WIDTHS * wire(crossingLayer()).width;
  const rows = at
    ? columnsOf(estimates("top", top, at.top), estimates("bottom", bottom, at.bottom), pitch)
    : { top: padded(top), bottom: padded(bottom) };
  drawWiring(routeChannel({ ...rows, left, right }, lengthen), wires, options);
});
