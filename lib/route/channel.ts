import { cell, type Edge, type Layer, type Wire } from "claywire";
import { byEdge, checkOptions, placesOf, roles, wiresOf } from "../kit/index.js";
import { type ChannelLayers, drawWiring } from "./draw/wiring.js";
import { trackPitch } from "./pitch.js";
import { columnsOf, type Estimate } from "./plan/columns.js";
import { leftEdge } from "./plan/left-edge.js";
import { routeChannel } from "./plan/route.js";
import { checkDistinct, checkEdges, type NamedPins, numbering, type Positions, positionsOf } from "./sides.js";

export type ChannelSides = { readonly [edge in Edge]?: NamedPins };

export interface ChannelOptions extends ChannelLayers {
  /** Decides how the pins of the two rows interleave, and nothing else. */
  readonly at?: Positions;
  /** The most empty columns that may be added, if that saves tracks. By default none. */
  readonly lengthen?: number;
  /** A layer above the branches that takes some of the trunks, though not those of the nets in `except`. */
  readonly upper?: { readonly layer: Layer; readonly except?: readonly string[] };
}

function estimates(at: Positions, edge: keyof Positions, nets: readonly number[]): Estimate[] {
  const pins = nets.filter((net) => net !== 0);
  return positionsOf(at, edge, pins.length).map((place, i) => ({ net: pins[i], at: place }));
}

/**
 * A two-layer channel that joins the pins of each name. The nth places of `top` and `bottom` face each other, unless
 * `at` says where the pins lie. A pin that is alone in its net just ends.
 */
export const channel = cell("channel", (sides: ChannelSides, options: ChannelOptions = {}) => {
  checkOptions("channel", options, ["at", "lengthen", "trunk", "branch", "upper"]);
  const numberOf = numbering();
  const wires = byEdge((): Wire[] => []);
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
  const rows = at
    ? columnsOf(estimates(at, "top", top), estimates(at, "bottom", bottom), trackPitch())
    : { top: padded(top), bottom: padded(bottom) };
  const upper = options.upper && {
    ...options.upper,
    except: new Set(options.upper.except?.map((name) => numberOf({ name }))),
  };
  drawWiring(routeChannel({ ...rows, left, right }, lengthen), wires, options, upper);
});

/**
 * The router of North, "Molding Clay": pins come down from the top on their own layer, and each net takes the first
 * track that is free, which is the fewest possible. Metal pins are joined on metal2 or else poly, and others on metal.
 */
export const oneSidedChannel = cell("one_sided_channel", (sides: { readonly top: NamedPins }) => {
  checkEdges("one-sided channel", sides, ["top"]);
  const named = wiresOf(sides.top, "top");
  const top = named.map((pin) => pin.wire);
  checkDistinct(top);
  const pins = { top: named.map(numbering()), bottom: named.map(() => 0) };
  // Poly is the default for poly pins, and as the default it gives way to the antenna rules.
  const branch = top.every(({ layer }) => layer === top[0].layer && layer !== roles().gate) ? top[0]?.layer : undefined;
  drawWiring({ ...leftEdge(pins), pins }, { top, bottom: [], left: [], right: [] }, { branch });
});
