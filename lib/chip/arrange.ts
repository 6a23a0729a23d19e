// Estimates where every pin will lie, so that the channels interleave them in a way that stretches no row.

import { type Wire, wire } from "claywire";
import { append, riser, sum } from "../kit/index.js";
import { trackPitch } from "../route/index.js";
import type { Instance, Nets, Terminal } from "./netlist.js";
import type { Overpass, UpperMetal } from "./upper-metal.js";

/** A pin of a channel, and about where it lies along it, in lambda. */
export interface ChannelPin {
  readonly net: string;
  readonly wire: Wire;
  readonly at: number;
}

/** An item of a row, and the best place for its middle. */
export interface Target {
  readonly width: number;
  readonly middle: number;
}

const ROUNDS = 4;

export const lengthOf = (items: readonly { width: number }[]): number => sum(items.map(({ width }) => width));

/** The left ends of items that keep their order and do not overlap: the mean of pushing them apart to each side. */
export function legalize(targets: readonly Target[], length: number): number[] {
  const pushed = (items: readonly Target[]): number[] => {
    let [free, rest] = [0, lengthOf(items)];
    return items.map(({ width, middle }) => {
      const start = Math.max(free, Math.min(middle - width / 2, length - rest));
      [free, rest] = [start + width, rest - width];
      return start;
    });
  };
  const back = pushed(targets.map(({ width, middle }) => ({ width, middle: length - middle })).reverse()).reverse();
  return pushed(targets).map((start, i) => (start + length - back[i] - targets[i].width) / 2);
}

/** A part with a wire for each terminal, or a feed-through. */
export type RowItem =
  { readonly instance: Instance; readonly wires: Map<Terminal, Wire> } | { readonly feedThrough: Wire };

export interface Arrangement {
  readonly rows: readonly (readonly RowItem[])[];
  /** By row, from left to right. */
  readonly overpasses: readonly (readonly Overpass[])[];
  /** The pins that the rows give each channel. */
  readonly channels: { top: ChannelPin[]; bottom: ChannelPin[] }[];
}

const widthOf = ({ shape }: Instance): number => shape.width + trackPitch();

export const naturalWidth = ({ rows }: Nets): number =>
  Math.max(...rows.map((row) => sum(row.instances.map(widthOf)) + row.feedThroughs.length * trackPitch()));

export const mean = (values: readonly number[]): number => sum(values) / values.length;

export function byNet(pins: readonly Omit<ChannelPin, "wire">[]): Map<string, number[]> {
  const places = new Map<string, number[]>();
  for (const { net, at } of pins) append(places, net, at);
  return places;
}

export function arrange({ rows, edgePins }: Nets, length: number, upper: UpperMetal): Arrangement {
  const pitch = trackPitch();
  const parts = rows.map(({ instances }) => {
    const items = instances.map((instance) => ({ instance, width: widthOf(instance), middle: 0 }));
    const share = (length - lengthOf(items)) / items.length;
    let end = 0;
    for (const item of items) {
      end += item.width + share;
      item.middle = end - (item.width + share) / 2;
    }
    return items;
  });
  const placesOf = (): Map<string, number[]> => {
    const pins = parts
      .flat()
      .flatMap(({ instance, width, middle }) =>
        instance.terminals.map(({ net, port }) => ({ net, at: middle - width / 2 + port.x })),
      );
    const ends = [edgePins.left, edgePins.right].flatMap((own, end) =>
      own.map(({ net }) => ({ net, at: end * length })),
    );
    return byNet([...pins, ...ends]);
  };
  // From an even spread, each part moves towards the middles of its nets.
  for (let round = 0; round < ROUNDS; round++) {
    const middles = new Map([...placesOf()].map(([net, places]) => [net, mean(places)]));
    for (const items of parts) {
      const targets = items.map(({ instance: { terminals }, width, middle }) => {
        const starts = terminals.map(({ net, port }) => (middles.get(net) ?? 0) - port.x);
        return { width, middle: starts.length > 0 ? mean(starts) + width / 2 : middle };
      });
      for (const [i, start] of legalize(targets, length).entries()) items[i].middle = start + items[i].width / 2;
    }
  }
  const places = placesOf();

  const channels: Arrangement["channels"] = Array.from({ length: rows.length + 1 }, () => ({ top: [], bottom: [] }));
  const overpasses: Overpass[][] = [];
  const rowItems = rows.map(({ feedThroughs }, row) => {
    const all = feedThroughs.map((net) => ({ net, width: pitch, middle: mean(places.get(net) ?? []) }));
    const over = all.filter(({ net }) => upper.grantOver(net, row)).sort((a, b) => a.middle - b.middle);
    const crossings = all.filter((each) => !over.includes(each));
    const items = [...parts[row], ...crossings].sort((a, b) => a.middle - b.middle);
    const starts = legalize(items, length);
    const [above, below] = [channels[row].bottom, channels[row + 1].top];
    const spread = legalize(
      over.map(({ middle }) => ({ middle, width: 2 * pitch })),
      length,
    );
    overpasses[row] = over.map(({ net }, i) => {
      const [top, bottom] = [above, below].map((side) => {
        side.push({ net, wire: riser(), at: spread[i] + pitch });
        return side[side.length - 1].wire;
      });
      return { top, bottom };
    });
    return items.map((item, i): RowItem => {
      const start = starts[i] + pitch / 2;
      if ("net" in item) {
        const pin = { net: item.net, wire: riser(), at: start };
        for (const side of [above, below]) side.push(pin);
        return { feedThrough: pin.wire };
      }
      const wires = new Map<Terminal, Wire>();
      for (const terminal of item.instance.terminals) {
        const { net, port, channel } = terminal;
        const pin = { net, wire: wire(port.layer, { width: port.width, name: net }), at: start + port.x };
        (channel === row ? above : below).push(pin);
        wires.set(terminal, pin.wire);
      }
      return { instance: item.instance, wires };
    });
  });
  // The foot of an overpass that nearly faces a pin of its net runs straight to it, and takes no track.
  const feet = new Set(overpasses.flat().map(({ bottom }) => bottom));
  for (const { top, bottom } of channels) {
    const facing = byNet(bottom);
    for (const [i, pin] of top.entries()) {
      const at = feet.has(pin.wire) ? facing.get(pin.net)?.find((each) => Math.abs(each - pin.at) < pitch) : undefined;
      if (at !== undefined) top[i] = { ...pin, at };
    }
  }
  for (const { top, bottom } of channels) for (const side of [top, bottom]) side.sort((a, b) => a.at - b.at);
  return { rows: rowItems, overpasses, channels };
}
