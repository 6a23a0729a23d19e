// Draws a routed channel. Tracks are ordered from the top down, but branches only where they pass the same track, so
// pins that face each other need not line up and each row keeps as much of its own spacing as it can.

import { type Box, connect, type Edge, type Layer, ordered, separate, type Wire, wire } from "claywire";
import { byEdge, EDGES, longestWire, minGateArea, refuse, roles } from "../../kit/index.js";
import { trackPitch } from "../pitch.js";
import { netsOf, type Run } from "../plan/problem.js";
import type { Routing } from "../plan/route.js";

/** The wires of the pins on each edge, in order, without gaps. */
export type PinWires = Readonly<Record<Edge, readonly Wire[]>>;

export interface ChannelLayers {
  /** Along the channel. By default metal. */
  readonly trunk?: Layer;
  /** Across it. By default metal2, unless there is none or every pin of the rows is poly. A net too long for the antenna rules keeps metal2. */
  readonly branch?: Layer;
}

/** The width of a wire that is wider than its layer needs, which is then kept on any layer; otherwise 0. */
const extraWidth = ({ layer, width }: Wire): number => (width > wire(layer).width ? width : 0);

export const wireOf = (layer: Layer, width: number): Wire => wire(layer, width > 0 ? { width } : {});

function chooseLayers(wires: PinWires, given: ChannelLayers): Required<ChannelLayers> {
  const { gate, rail, crossing } = roles();
  const rows = [...wires.top, ...wires.bottom];
  const usual = rows.length > 0 && rows.every(({ layer }) => layer === gate) ? gate : crossing;
  const trunk = given.trunk ?? (given.branch === rail ? crossing : rail);
  const branch = given.branch ?? (trunk === rail ? usual : rail);
  if (trunk === branch) refuse(`Trunks and branches are both on ${trunk}.`, "They cross, so give them two layers.");
  return { trunk, branch };
}

/**
 * The nets that might break the antenna rules with branches of poly, which would join them to their gates from the
 * first. Each is taken to have the smallest gate, and half of what that bears is left for stretching and for its cell.
 */
function tooLongForPoly({ trunks, branches, tracks, pins }: Routing, trunk: Layer): Set<number> {
  const pitch = trackPitch();
  const [along, across] = [trunk, roles().gate].map((layer) => longestWire(layer, minGateArea()) / 2 / pitch);
  const lengthOf = ({ from, to }: Run, end: number): number => Math.min(to, end) - Math.max(from, -1);
  const long = [
    ...trunks.filter((run) => lengthOf(run, pins.top.length) > along),
    ...branches.filter((run) => lengthOf(run, tracks) > across),
  ];
  return new Set(long.map(({ net }) => net));
}

/** A second layer for trunks, and the nets that must stay off it. */
export interface UpperTrunks {
  readonly layer: Layer;
  readonly except: ReadonlySet<number>;
}

/** The tracks that go on the upper layer, so that both layers fill about the same height. */
function upperTracks({ trunks, tracks }: Routing, trunk: Layer, { layer, except }: UpperTrunks): Set<number> {
  const barred = new Set(trunks.flatMap(({ net, at }) => (except.has(net) ? at : [])));
  const pitches = [trunk, layer].map((each) => trackPitch(each));
  const filled = [0, 0];
  const chosen = new Set<number>();
  for (let track = 0; track < tracks; track++) {
    const isUpper = !barred.has(track) && filled[1] + pitches[1] <= filled[0] + pitches[0];
    filled[Number(isUpper)] += pitches[Number(isUpper)];
    if (isUpper) chosen.add(track);
  }
  return chosen;
}

/** A run, and the pins at its low and high ends. A pin on its layer runs on into it; any other needs a joint. */
class Line {
  readonly wire: Wire;
  /** The first and last vias on it. */
  first = -1;
  last = -1;

  constructor(
    readonly run: Run,
    readonly low: Wire | undefined,
    readonly high: Wire | undefined,
    layer: Layer,
    width: number,
  ) {
    const fitting = [low, high].find((pin) => pin?.layer === layer && (pin.width >= width || !(low && high)));
    this.wire = fitting ?? wireOf(layer, width);
  }

  /** The pin at an end, if it is another wire. */
  joined(end: "low" | "high"): Wire | undefined {
    return this[end] === this.wire ? undefined : this[end];
  }

  sides(via: number): [low: Wire | null, high: Wire | null] {
    return [this.low || via !== this.first ? this.wire : null, this.high || via !== this.last ? this.wire : null];
  }
}

export function drawWiring(routing: Routing, wires: PinWires, layers: ChannelLayers = {}, upper?: UpperTrunks): void {
  const { pins, tracks, vias } = routing;
  const { trunk, branch } = chooseLayers(wires, layers);
  const { gate, crossing } = roles();
  const lifted = !layers.branch && branch === gate && trunk !== crossing ? tooLongForPoly(routing, trunk) : undefined;
  const nets = netsOf(pins);
  const widths = new Map<number, number>();
  /** The wire at each place of each edge, and those that are alone in their nets. */
  const placed = byEdge((): Wire[] => []);
  const alone = byEdge((): Wire[] => []);
  for (const edge of EDGES) {
    let next = 0;
    for (const [index, net] of (pins[edge] ?? []).entries()) {
      if (net === 0) continue;
      const pin = wires[edge][next++];
      placed[edge][index] = pin;
      widths.set(net, Math.max(widths.get(net) ?? 0, extraWidth(pin)));
      if (nets.get(net)?.length === 1) alone[edge].push(pin);
    }
  }
  const line = (run: Run, low: Wire | undefined, high: Wire | undefined, layer: Layer): Line =>
    new Line(
      run,
      run.from === -Infinity ? low : undefined,
      run.to === Infinity ? high : undefined,
      layer,
      widths.get(run.net) ?? 0,
    );
  const raised = upper && branch === crossing ? upperTracks(routing, trunk, upper) : undefined;
  const trunks = routing.trunks.map((run) => {
    const layer = upper && raised?.has(run.at) ? upper.layer : trunk;
    const terminals = nets.get(run.net) ?? [];
    return line(run, placed.left[terminals[0].index], placed.right[terminals[terminals.length - 1].index], layer);
  });
  const branches = routing.branches.map((run) =>
    line(run, placed.top[run.at], placed.bottom[run.at], lifted?.has(run.net) ? crossing : branch),
  );
  const rows = Array.from({ length: tracks }, () => ({ trunks: [] as Line[], vias: [] as number[] }));
  for (const own of trunks) rows[own.run.at].trunks.push(own);
  for (const [index, via] of vias.entries()) {
    rows[trunks[via.trunk].run.at].vias.push(index);
    for (const own of [trunks[via.trunk], branches[via.branch]]) {
      if (own.first < 0) own.first = index;
      own.last = index;
    }
  }

  const group = (body: () => void): Box => ordered("NONE", body);
  const entries: Box[] = [];
  const exits: Box[] = [];
  ordered("TB", () => {
    group(() => {
      for (const pin of alone.top) connect({ top: pin });
      for (const own of branches) if (own.joined("low")) connect({ top: own.low, bottom: own.wire });
    });
    for (const [track, row] of rows.entries()) {
      group(() => {
        for (const index of row.vias) {
          const [left, right] = trunks[vias[index].trunk].sides(index);
          const [top, bottom] = branches[vias[index].branch].sides(index);
          connect({ left, right, top, bottom });
        }
        for (const own of row.trunks) {
          if (own.joined("low")) entries[track] = group(() => connect({ left: own.low, right: own.wire }));
          if (own.joined("high")) exits[track] = group(() => connect({ left: own.wire, right: own.high }));
          if (entries[track] && exits[track]) separate("LR", [entries[track], exits[track]]);
        }
      });
    }
    group(() => {
      for (const pin of alone.bottom) connect({ bottom: pin });
      for (const own of branches) if (own.joined("high")) connect({ top: own.wire, bottom: own.high });
    });
  });
  const [before, after] = (["left", "right"] as const).map((edge) =>
    group(() => {
      for (const pin of alone[edge]) connect({ [edge]: pin });
    }),
  );

  /** The last thing so far on each track, and in the rows above and below them. */
  const frontier: (Wire | Box | undefined)[] = [undefined, ...rows.map((_, track) => entries[track])];
  for (const { run, wire: own } of branches) {
    const [from, to] = [Math.max(run.from, -1) + 1, Math.min(run.to, tracks) + 1];
    const neighbours = new Set(frontier.slice(from, to + 1));
    for (const neighbour of neighbours) if (neighbour) separate("LR", [neighbour, own]);
    for (let row = from; row <= to; row++) frontier[row] = own;
  }
  for (const track of rows.keys()) {
    const last = frontier[track + 1];
    if (last && exits[track]) separate("LR", [last, exits[track]]);
  }
  if (alone.left.length + alone.right.length === 0) return;
  const inner = [...entries, ...exits, ...branches.map((own) => own.wire), ...alone.top, ...alone.bottom];
  for (const item of inner) if (item) separate("LR", [before, item, after]);
  separate("LR", [before, after]);
}
