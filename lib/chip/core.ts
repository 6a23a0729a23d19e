// Rows and channels, between a Vdd spine on the left and a ground spine on the right.

import { type Box, connect, type Edge, ordered, separate, type Wire } from "claywire";
import { byEdge, metal, minBy, riser, SUPPLIES, type Supplies, sum } from "../kit/index.js";
import { type ChannelOptions, channel, density, trackPitch } from "../route/index.js";
import { type Arrangement, arrange, byNet, type ChannelPin, legalize, mean } from "./arrange.js";
import { needsJumpers, withJumpers } from "./jumpers.js";
import type { Nets } from "./netlist.js";
import { drawRow } from "./row.js";
import { heightOf, UpperMetal, withOverpasses } from "./upper-metal.js";

/** The room that a pad, or a bare port, takes along its edge, and how far along that its wire lies. */
export interface PadSlot {
  readonly width: number;
  readonly offset: number;
}

type Ends = { left: ChannelPin[]; right: ChannelPin[] };
type ChannelEdges = Arrangement["channels"][number] & Partial<Ends>;

const MIN_SPINE = 8;

/**
 * Puts each pin before the facing ones that are well beyond it. A channel orders only branches that pass one track, and
 * the rest would start from wherever the first, loose layout left them, and might catch on one another.
 */
function keepOrder(pins: readonly ChannelPin[], facing: readonly ChannelPin[]): void {
  const margin = 2 * trackPitch();
  let next = 0;
  for (const pin of pins) {
    while (next < facing.length && facing[next].at < pin.at + margin) next++;
    if (next < facing.length) separate("LR", [pin.wire, facing[next].wire]);
  }
}

/** Joins the pins of each net. */
export function drawChannel(
  { top, bottom, left = [], right = [] }: ChannelEdges,
  upper?: ChannelOptions["upper"],
): void {
  if (top.length + bottom.length + left.length + right.length === 0) return;
  const named = (pins: ChannelPin[]) => pins.map(({ net, wire }) => ({ [net]: wire }));
  const at = { top: top.map((pin) => pin.at), bottom: bottom.map((pin) => pin.at) };
  channel({ top: named(top), bottom: named(bottom), left: named(left), right: named(right) }, { at, upper });
  keepOrder(top, bottom);
  keepOrder(bottom, top);
}

function tracksOf({ top, bottom, left = [], right = [] }: ChannelEdges): number {
  const numbers = new Map([top, bottom, left, right].flat().map(({ net }, i) => [net, i + 1]));
  const [row, ...ends] = [[...top, ...bottom].sort((a, b) => a.at - b.at), left, right].map((pins) =>
    pins.map(({ net }) => numbers.get(net) ?? 0),
  );
  return density({ top: row, bottom: row.map(() => 0), left: ends[0], right: ends[1] });
}

/** A pin for each of some nets, in order along a length, each as near as there is room to its net's pins in `facing`. */
export function placePorts(
  nets: readonly string[],
  slots: readonly PadSlot[],
  facing: readonly ChannelPin[],
  length: number,
): ChannelPin[] {
  const places = byNet(facing);
  const targets = slots.map(({ width, offset }, i) => {
    const own = places.get(nets[i]) ?? [];
    const middle = mean(own);
    const nearest = minBy(own, (at) => Math.abs(at - middle));
    return { width, middle: nearest - offset + width / 2 };
  });
  return legalize(targets, length).map((start, i) => ({ net: nets[i], wire: riser(), at: start + slots[i].offset }));
}

export class Core {
  /** Both leave by the top. */
  readonly spines: Supplies;
  /** The wires that leave by each edge. Those at the sides are measured from the top. */
  readonly ports = byEdge((): ChannelPin[] => []);
  /** An estimate, in lambda. */
  readonly height: number;
  private readonly arrangement: Arrangement;
  private readonly channels: ChannelEdges[];
  private readonly upper: UpperMetal;
  private readonly width: number;
  /** The wires of the parts' pins that are reached by a jumper. */
  private readonly jumped = new Set<Wire>();

  constructor(nets: Nets, width: number, slots: Record<"top" | "bottom", readonly PadSlot[]>) {
    const { rows, edgePins } = nets;
    const { ports } = this;
    this.upper = new UpperMetal(nets);
    this.width = width;
    this.arrangement = arrange(nets, width, this.upper);
    const { channels } = this.arrangement;
    const [first, last] = [channels[0], channels[rows.length]];
    const names = (edge: Edge): string[] => edgePins[edge].map(({ net }) => net);
    ports.top = first.top = placePorts(names("top"), slots.top, first.bottom, width);
    ports.bottom = last.bottom = placePorts(names("bottom"), slots.bottom, last.top, width);

    const pitch = trackPitch();
    let depth = 0;
    /** For each net that leaves: about its length across the channels and rows. */
    const lengths = new Map(Object.values(edgePins).flatMap((own) => own.map(({ net }) => [net, 0])));
    const lengthen = (crossing: readonly string[], by: number): void => {
      for (const net of crossing) if (lengths.has(net)) lengths.set(net, (lengths.get(net) as number) + by);
    };
    this.channels = channels.map((own, index) => {
      const [left, right] = (["left", "right"] as const).map((edge) => {
        const here = edgePins[edge].filter((exit) => exit.channel === index);
        const pins = here.map(({ net }, i) => ({ net, wire: riser(), at: depth + (i + 1) * pitch }));
        ports[edge].push(...pins);
        return pins;
      });
      const edges = { ...own, left, right };
      const [ofChannel, ofRow] = [(tracksOf(edges) + 1) * pitch, heightOf(rows[index] ?? { instances: [] })];
      lengthen([...byNet([...own.top, ...own.bottom]).keys()], ofChannel);
      const onward = new Set(channels[index + 1]?.top.map(({ net }) => net));
      lengthen(
        [...byNet(own.bottom).keys()].filter((net) => onward.has(net)),
        ofRow,
      );
      depth += ofChannel + ofRow;
      return edges;
    });
    this.height = depth;
    for (const item of this.arrangement.rows.flat()) {
      for (const [{ net }, own] of "wires" in item ? item.wires : [])
        if (needsJumpers(lengths.get(net) ?? 0)) this.jumped.add(own);
    }

    // A spine is as wide as all the rails that it feeds.
    const [vdd, gnd] = SUPPLIES.map((supply) => {
      const rails = rows.map(({ instances }) => Math.max(...instances.map(({ shape }) => shape[supply].width)));
      return metal(Math.max(MIN_SPINE, sum(rails)));
    });
    this.spines = { vdd, gnd };
  }

  private upperTrunks({ top, bottom, left = [], right = [] }: ChannelEdges): ChannelOptions["upper"] {
    const { layer } = this.upper;
    const ends = [left, right].flatMap((pins, end) => pins.map(({ net }) => ({ net, at: end * this.width })));
    const spans = [...byNet([...top, ...bottom, ...ends])].map(
      ([net, at]) => [net, Math.max(...at) - Math.min(...at)] as const,
    );
    return layer
      ? { layer, except: spans.flatMap(([net, span]) => (this.upper.grant(net, span) ? [] : net)) }
      : undefined;
  }

  draw(): void {
    const rails: Supplies[] = [];
    const spine = (supply: keyof Supplies, edge: Edge): Box =>
      ordered("TB", () => {
        const top: Wire = this.spines[supply];
        // A strap over the last row can reach Vdd only if its spine goes on down beside that row.
        const goesOn = supply === "vdd" && this.upper.strapped === rails.length - 1;
        for (const [i, row] of rails.entries())
          connect({ top, bottom: goesOn || i < rails.length - 1 ? top : null, [edge]: row[supply] });
        if (goesOn) separate("TB", [rails[rails.length - 1].gnd, connect({ top })]);
      });
    ordered("NONE", () => {
      const body = ordered("TB", () => {
        for (const [index, pins] of this.channels.entries()) {
          const [top, bottom] = (["top", "bottom"] as const).map((edge) =>
            withJumpers(pins[edge], edge, ({ wire }) => this.jumped.has(wire)),
          );
          top.draw();
          drawChannel({ ...pins, top: top.pins, bottom: bottom.pins }, this.upperTrunks(pins));
          bottom.draw();
          const { rows, overpasses } = this.arrangement;
          if (index < rows.length) rails.push(withOverpasses(overpasses[index], () => drawRow(rows[index])));
        }
      });
      separate("LR", [spine("vdd", "right"), body, spine("gnd", "left")]);
    });
  }
}
