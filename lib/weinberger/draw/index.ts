// Rows from top to bottom, each between its own two rails. The caller's supplies are the first rail and the last. If
// there are several rows, a vertical spine on the left joins their supplies, and one on the right their grounds.

import { ordered, separate, type Wire } from "claywire";
import { group, metal, riser, roles } from "../../kit/index.js";
import type { Pinout, Trunk } from "../place/order.js";
import type { Row } from "../place/tracks.js";
import { AntennaPlan } from "./antennas.js";
import { BOTTOM, Channel, type GateDrawer, OUTSIDE, TOP } from "./channel.js";
import { cmosGates } from "./cmos.js";
import { drawEnd, type EndColumns } from "./ends.js";
import { nmosGates } from "./nmos.js";
import type { Sizes } from "./sizes.js";

/** The wires on which a supply comes and goes. There is at least one, and they may be the same. */
export type Feed = readonly [left?: Wire, right?: Wire];

export interface Ports {
  /** The supply's, and then ground's. */
  readonly feeds: readonly Feed[];
  /** By net. */
  readonly pins: ReadonlyMap<number, Wire>;
  readonly beyond: Pinout["beyond"];
  /** Is given each piece of a track, by which a net can be labelled. */
  readonly onTrack?: (net: number, track: Wire) => void;
}

class Drawing {
  private readonly trunks = new Map<Trunk, Wire>();
  private readonly spines: Wire[];
  private readonly last: number;
  private readonly antennas: AntennaPlan;
  /** The ground rail of the row before. */
  private above?: Wire;

  constructor(
    private readonly rows: readonly Row[],
    private readonly sizes: Sizes,
    private readonly ports: Ports,
  ) {
    this.last = rows.length - 1;
    this.antennas = new AntennaPlan(rows, sizes);
    this.spines = [rows.slice(1), rows.slice(0, -1)].map((fed) => this.metalFor(fed));
  }

  row(index: number): void {
    const { sizes, ports, last } = this;
    const row = this.rows[index];
    const feeds = [index === 0, index === last].map((isOuter, half): Feed => (isOuter ? ports.feeds[half] : []));
    const channel = new Channel(
      row,
      sizes,
      feeds.map(([left, right]) => left ?? right ?? this.metalFor([row])),
    );
    const drawer = sizes.isCmos ? cmosGates(channel, this.antennas) : nmosGates(channel);
    const hopBefore = (at: number): void => {
      const nets = this.antennas.hops[index].get(at);
      if (!nets) return;
      drawer.interrupt?.(roles().crossing);
      channel.hop(nets);
    };
    for (const [at, column] of row.columns.entries()) {
      hopBefore(at);
      if (column.kind === "inverting" || column.kind === "pass") {
        drawer.gate(column, at);
        continue;
      }
      const crossing = column.kind === "tie" ? riser() : this.wireOf(column);
      drawer.interrupt?.(crossing.layer);
      if (column.kind === "trunk") this.trunk(channel, drawer, column, index);
      else {
        const x = channel.take();
        const ends = [channel.onRail(column.isHigh ? TOP : BOTTOM, x), channel.onTrack(column.output, x)];
        channel.sticks.vertical(crossing, ends);
      }
    }
    drawer.finish?.();
    hopBefore(row.columns.length);
    const ends = [
      drawEnd(channel, "left", ports.pins, ports.beyond, index < last),
      drawEnd(channel, "right", ports.pins, ports.beyond, index > 0),
    ];
    for (const half of [TOP, BOTTOM]) this.rail(channel, half, index, feeds[half], ends);
    channel.draw(ports.onTrack);
    if (this.above && sizes.reach) separate("TB", [this.above, channel.supplies[TOP]], { gap: sizes.reach.rows });
    this.above = channel.supplies[BOTTOM];
  }

  private metalFor(rows: readonly Row[]): Wire {
    const gates = rows.flatMap(({ columns }) => columns.filter((column) => column.kind !== "trunk"));
    return metal(this.sizes.rail(gates));
  }

  /** A pin that can cross the rails is its own trunk. */
  private wireOf(trunk: Trunk): Wire {
    const { trunks, ports } = this;
    const pin = trunk.edge && ports.pins.get(trunk.net);
    const layers = this.antennas.diodes.has(trunk) ? [roles().crossing] : [roles().crossing, roles().gate];
    const own = trunks.get(trunk) ?? (pin && layers.includes(pin.layer) ? pin : riser());
    trunks.set(trunk, own);
    return own;
  }

  private trunk(channel: Channel, drawer: GateDrawer, trunk: Trunk, index: number): void {
    const { sticks } = channel;
    const { net, edge, first, last } = trunk;
    const [own, pin] = [this.wireOf(trunk), this.ports.pins.get(net) as Wire];
    const diode = index === first && this.antennas.diodes.has(trunk) ? drawer.diode?.() : undefined;
    const x = channel.take();
    const joints = channel.row.trackOf.has(net) ? [channel.onTrack(net, x)] : [];
    if (diode) joints.push(diode);
    const continues: [boolean, boolean] = [index > first, index < last];
    const half = edge === "top" ? TOP : BOTTOM;
    if (edge && !continues[half]) {
      const isIdle = joints.length === 0 && first === last;
      if (own === pin && !isIdle) continues[half] = true;
      else {
        joints.push(sticks.joint(x, channel.beyond(half, OUTSIDE)));
        sticks.vertical(pin, joints.slice(-1), [half === TOP, half === BOTTOM]);
      }
    }
    if (joints.length > 0) sticks.vertical(own, joints, continues);
    else sticks.cross(own, x);
  }

  private rail(channel: Channel, half: number, index: number, [left, right]: Feed, ends: readonly EndColumns[]): void {
    const { sticks } = channel;
    const rail = channel.supplies[half];
    const hasSpine = this.last > 0;
    if (hasSpine)
      sticks.vertical(this.spines[half], [channel.onRail(half, ends[half].spine)], [index > 0, index < this.last]);
    // A rail runs the whole length of its row, and is then in order with all that is there.
    if (!left && !(hasSpine && half === TOP)) channel.onRail(half, ends[0].inner);
    if (right && right !== rail) sticks.horizontal(right, [channel.onRail(half, ends[1].outer)], [false, true]);
    else if (channel.rails[half].length === 0 || !(right || (hasSpine && half === BOTTOM)))
      channel.onRail(half, ends[1].inner);
    sticks.horizontal(rail, channel.rails[half], [left !== undefined, right === rail]);
  }
}

export function drawRows(rows: readonly Row[], sizes: Sizes, ports: Ports): void {
  const drawing = new Drawing(rows, sizes, ports);
  ordered("TB", () => {
    for (const index of rows.keys()) group(() => drawing.row(index));
  });
}
