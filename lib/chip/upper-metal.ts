// The layer above the crossing one. Where parts leave it free, nets pass over them on it, and it doubles the channels' tracks.
import { activeTechnology, connect, ordered, separate, type Wire, wire } from "claywire";
import { distance, hasSecondMetal, longestWire, minBy, minChannel, minGateArea, roles } from "../kit/index.js";
import type { Nets } from "./netlist.js";

/** An inverter's gate area in minimum gates, less a share for the wire inside its part. */
export const GATES = 2.5;
/** A row that is this many straps high has room for both of a macro's supply straps. */
const STRAPS = 6;

export function upperLayer(): string | undefined {
  const layers = Object.keys(activeTechnology().layers);
  return layers[layers.indexOf(roles().crossing) + 1];
}

export const heightOf = ({ instances }: Pick<Nets["rows"][number], "instances">): number =>
  Math.max(0, ...instances.map(({ shape }) => shape.height));

/** Deals out the upper layer to nets, within the antenna rules. No layer above it is left for a jumper. */
export class UpperMetal {
  /** Undefined if the plan cannot use it. */
  readonly layer: string | undefined;
  /** The row that stays clear for the supply straps. */
  readonly strapped: number | undefined;
  /** By net: the length that it may still take, where that is not `usual`. */
  private readonly left = new Map<string, number>();
  private readonly usual: number = 0;

  constructor(private readonly nets: Nets) {
    const layer = hasSecondMetal() ? upperLayer() : undefined;
    if (!layer) return;
    const straps = activeTechnology().handover?.straps;
    if (straps?.layer === layer) {
      const tall = [...nets.rows.keys()].filter(
        (row) => heightOf(nets.rows[row]) >= STRAPS * distance(straps.width) && !this.isUsedIn(row, layer),
      );
      if (tall.length === 0) return;
      this.strapped = minBy(tall, (row) => nets.rows[row].feedThroughs.length);
    }
    this.layer = layer;
    const gates = GATES * minGateArea();
    this.usual = longestWire(layer, gates, minChannel() ** 2);
    // A net that leaves may have no driver here, and one that enters a part on this layer has an unknown length there.
    for (const { net } of Object.values(nets.edgePins).flat()) this.left.set(net, longestWire(layer, gates));
    for (const { shape, terminals } of this.usual < Infinity ? nets.rows.flatMap(({ instances }) => instances) : [])
      for (const { net } of shape.layers.includes(layer) ? terminals : []) this.left.set(net, 0);
  }

  /** Whether a net may have so much more wire on the layer, which it is then taken to have. */
  grant(net: string, length: number): boolean {
    const left = (this.left.get(net) ?? this.usual) - length;
    if (left > 0) this.left.set(net, left);
    return left > 0;
  }

  /** The same, for passing over a row. */
  grantOver(net: string, row: number): boolean {
    const { layer, nets, strapped } = this;
    return (
      layer !== undefined && row !== strapped && !this.isUsedIn(row, layer) && this.grant(net, heightOf(nets.rows[row]))
    );
  }

  private isUsedIn(row: number, layer: string): boolean {
    return this.nets.rows[row].instances.some(({ shape }) => shape.layers.includes(layer));
  }
}

/** A net's way over a row: from a pin of the channel above it to one of the channel below. */
export interface Overpass {
  readonly top: Wire;
  readonly bottom: Wire;
}

/** Draws a row between the vias of its overpasses. */
export function withOverpasses<Result>(overpasses: readonly Overpass[], drawRow: () => Result): Result {
  if (overpasses.length === 0) return drawRow();
  const bridges = overpasses.map(() => wire(upperLayer() as string));
  ordered("NONE", () => overpasses.map(({ top }, i) => connect({ top, bottom: bridges[i] })));
  const result = drawRow();
  ordered("NONE", () => overpasses.map(({ bottom }, i) => connect({ top: bridges[i], bottom })));
  separate("LR", bridges);
  return result;
}
