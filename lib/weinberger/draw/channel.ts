import { type Box, connect, separate, type Wire } from "claywire";
import { append, bucketed, group, metal, minSpace, riser, roles } from "../../kit/index.js";
import type { InvertingGate, PassGate } from "../circuit.js";
import type { Row } from "../place/tracks.js";
import type { Sizes } from "./sizes.js";
import { type Joint, StickDiagram } from "./sticks.js";

/** The top and the bottom of a row, which have the supply and ground. */
export const [TOP, BOTTOM] = [0, 1];

/** Distances from the outermost track: to the rails, and to what lies beyond them. */
export const [AT_RAIL, OUTSIDE] = [4, 5];

/** Draws the gates of a row from left to right. */
export interface GateDrawer {
  gate(gate: InvertingGate | PassGate, column: number): void;
  /** A wire of this layer comes next, between two gates. */
  interrupt?(layer: string): void;
  finish?(): void;
  /** Draws a diode in a column of its own, and returns the joint by which a vertical wire in the next meets it. */
  diode?(): Joint;
}

/** A row while it is drawn: its tracks and rails, which gather joints as the columns go by. */
export class Channel {
  readonly sticks = new StickDiagram();
  readonly rails: readonly Joint[][] = [[], []];
  /** The first column of the stick diagram that is still free. */
  next = 0;
  private readonly taps = new Map<number, Map<number, Joint>>();
  /** By net: the columns after which its track is cut, from left to right. */
  private readonly cuts = new Map<number, number[]>();
  /** The two vias of each hop, once they are drawn. */
  private readonly hops: Box[][] = [];

  constructor(
    readonly row: Row,
    readonly sizes: Sizes,
    /** The wires of its two rails. */
    readonly supplies: readonly Wire[],
  ) {}

  readonly trackOf = (net: number): number => this.row.trackOf.get(net) as number;

  /** Takes so many columns, and returns the first. */
  take(count = 1): number {
    this.next += count;
    return this.next - count;
  }

  /** The level at a distance beyond the tracks, towards the top or the bottom. */
  beyond(half: number, distance: number): number {
    return half === TOP ? -distance : this.row.tracks - 1 + distance;
  }

  /** The joint on a net's track in one column. */
  onTrack(net: number, x: number, make?: Joint["make"]): Joint {
    const own = this.taps.get(net) ?? new Map<number, Joint>();
    const joint = own.get(x) ?? this.sticks.joint(x, this.trackOf(net), make);
    this.taps.set(net, own.set(x, joint));
    return joint;
  }

  onRail(half: number, x: number, make?: Joint["make"]): Joint {
    const joint = this.sticks.joint(x, this.beyond(half, AT_RAIL), make);
    this.rails[half].push(joint);
    return joint;
  }

  /** Cuts the tracks of some nets in the next two columns, and bridges each cut on the crossing layer. */
  hop(nets: readonly number[]): void {
    const x = this.take(2);
    for (const net of nets) {
      const vias: Box[] = [];
      const ends = [x, x + 1].map((at) => this.onTrack(net, at, (sides) => vias.push(group(() => connect(sides)))));
      this.sticks.horizontal(riser(), ends);
      this.hops.push(vias);
      append(this.cuts, net, x);
    }
  }

  /** @param onTrack Is given each piece of a track. */
  draw(onTrack?: (net: number, track: Wire) => void): void {
    for (const [net, joints] of this.taps) {
      const cuts = this.cuts.get(net) ?? [];
      for (const piece of bucketed([...joints.values()], ({ x }) => cuts.findLastIndex((cut) => cut < x) + 1)) {
        const track = metal();
        this.sticks.horizontal(track, piece);
        onTrack?.(net, track);
      }
    }
    this.sticks.draw();
    // The two sides of a cut are one net, and so could otherwise close up.
    for (const vias of this.hops) separate("LR", vias, { gap: minSpace(roles().rail) });
  }
}
