// An OR plane, which is a NOR plane on its side: the terms are its gate lines and the outputs its drain lines.
import { type Box, connect, type Edge, ordered, separate, type Wire } from "claywire";
import type { Segment } from "../../fold/index.js";
import { metal, poly, riser } from "../../kit/index.js";
import { fedFrom } from "../arrange.js";
import { outputRails } from "../buffers/buffers.js";
import { biasLine } from "../buffers/loads.js";
import { ENDS, type End, type Item, isEnd, opposite, transposed } from "../wiring.js";
import type { Block } from "./block.js";
import type { DrainLine, Strap } from "./lines.js";
import { strapsAcross } from "./lines.js";
import { plane } from "./plane.js";
import { buffersFor, outputSlice } from "./slices.js";

/** The edges of a transposed frame. */
const TURNED = { top: "left", bottom: "right", left: "top", right: "bottom" } as const;

/** Two outputs share a slice of buffers if they are at most so many lines apart. */
const SLICE_SPAN = 2;

interface Output {
  readonly segment: Segment;
  /** Its column or, for one that is fed from a side, the row that it leaves by. */
  readonly place: number;
  /** What its buffer is given. */
  readonly wire: Wire;
}

/** Ground that crosses a bank over its loads, and the straps that come to it between the slices. */
interface StrapFeed {
  readonly rail: Wire;
  readonly straps: readonly Strap[];
}

/** A constant that is fed from a side has no line in the plane to hold its buffer in place. */
const hasLine = ({ segment }: Output): boolean => isEnd(segment.feed) || segment.lines[0].length > 0;

function slicesOf(outputs: readonly Output[], straps: readonly Strap[]): Output[][] {
  const slices: Output[][] = [];
  for (const output of outputs) {
    const last = slices.at(-1) ?? [];
    const isNear = last.length === 1 && output.place - last[0].place <= SLICE_SPAN && [output, ...last].every(hasLine);
    if (isNear && !straps.some(({ before }) => before > last[0].place && before <= output.place)) last.push(output);
    else slices.push([output]);
  }
  return slices;
}

function bank(block: Block, edge: Edge, outputs: readonly Output[], feed?: StrapFeed): void {
  if (outputs.length === 0) return;
  const { leads } = block.layout;
  const electrical = block.layout.electrical.of("buffers");
  const buffers = buffersFor(electrical, outputs.length < block.plane.columns.length);
  const bias = biasLine(electrical, electrical.planeLoad);
  const straps = feed?.straps ?? [];
  const drawSlice = (slice: readonly Output[], rails: readonly Wire[]): void => {
    const inversions = slice.map(({ segment }) => (segment.inverted ? 2 : 1));
    let own: Wire[];
    const lines = slice.map(({ wire }) => wire);
    if (isEnd(edge)) own = buffers.outputs(lines, inversions, rails, bias, feed?.rail);
    else {
      own = slice.map(() => poly());
      const top = slice.map((output) => (hasLine(output) ? output.wire : undefined));
      const crossing = bias ? [bias, ...rails] : rails;
      outputSlice({ top, bottom: own, left: crossing, right: crossing }, inversions, electrical.strengths);
    }
    for (const [at, lead] of own.entries()) leads.set(slice[at].segment.signals[0], lead);
  };
  block.bank(edge, {
    supplies: outputRails(outputs.some(({ segment }) => segment.inverted) ? 2 : 1),
    bias,
    isBiasFirst: true,
    draw(rails) {
      const slices = slicesOf(outputs, straps);
      if (!feed) for (const slice of slices) drawSlice(slice, rails);
      else {
        const order = straps.map(({ wire, before }): [number, Item] => [before - 0.5, wire]);
        for (const slice of slices) order.push([slice[0].place, ordered("TB", () => drawSlice(slice, rails))]);
        const items = order.sort(([one], [other]) => one - other).map(([, item]) => item);
        separate("LR", items);
      }
    },
  });
}

/**
 * Grounds the straps from an end that has no buffers, where the outer rail may do so. If both ends have, it is done
 * within the bottom bank, and what that needs is returned.
 */
function groundStraps(block: Block, straps: readonly Strap[]): StrapFeed | undefined {
  if (straps.length === 0) return undefined;
  const { layout, side, plane } = block;
  const isFree = (end: End): boolean => fedFrom(plane, end).length === 0;
  const end = isFree("top") && !isFree("bottom") ? "top" : "bottom";
  const far = end === "top" ? "bottom" : "top";
  const ends = block.add(far, () => {
    for (const strap of straps) connect({ top: strap.wire });
  });
  layout.outermost[far].push(ends);
  const isShared = end === "bottom" && isFree(end) && layout.options.isGroundAdjacent;
  const rail = isShared ? layout.rails.gnd : metal(layout.electrical.railWidth(plane.columns.flat().length));
  const last = straps.at(side === "right" ? 0 : -1);
  for (const strap of straps)
    connect({ [opposite(side)]: strap !== last || isShared ? rail : undefined, [side]: rail, [far]: strap.wire });
  if (isShared) return undefined;
  block.join("gnd", rail);
  if (!isFree(end)) return { rail, straps };
  layout.outermost[end].push(rail);
  block.beyond[end].push(rail);
  return undefined;
}

/** Draws the plane and its buffers. Its ground spine is one of its straps. */
export function orPlane(block: Block): Box {
  const { layout, side, terms } = block;
  const { columns } = block.plane;
  const electrical = layout.electrical.of("orPlane");
  const drains = new Map<Segment, DrainLine>();
  for (const [track, column] of columns.entries()) {
    for (const segment of column) {
      const { feed, lines } = segment;
      if (isEnd(feed)) drains.set(segment, { wire: metal(), track, from: [TURNED[feed]] });
      else if (lines[0].length > 0) drains.set(segment, { wire: metal(), track, from: [] });
    }
  }
  const devices = new Map(terms.map(({ term }) => [term, [] as number[]]));
  for (const [at, { lines }] of [...drains.keys()].entries()) for (const term of lines[0]) devices.get(term)?.push(at);

  // A connection row crosses the outputs: over them if there is a second metal, and else between the terms.
  const sideOutputs = fedFrom(block.plane, side).map((segment) => ({
    segment,
    place: layout.connectionOf(segment),
    wire: riser(),
  }));
  const drainFeeds = sideOutputs.flatMap(({ segment, place, wire }) => {
    const line = drains.get(segment);
    return line ? { wire, line, from: TURNED[side], before: place } : [];
  });

  let straps = terms.length > 0 ? strapsAcross(columns.length, true, electrical) : [];
  if (side === "left") straps = straps.map(({ wire, before }) => ({ wire, before: columns.length - before })).reverse();
  const spine = { wire: block.spines.gnd, before: side === "left" ? 0 : columns.length };
  const gates = terms.map(({ term, wire, from }) => ({
    wire,
    track: layout.rowOf[term],
    from: from.map((own) => TURNED[own]),
    devices: devices.get(term) as number[],
  }));
  const all = side === "left" ? [spine, ...straps] : [...straps, spine];
  const hasOuterGates = layout.options.exits?.includes("right") ?? false;
  const lines = { gates, hasOuterGates, drains: [...drains.values()], tracks: columns.length, straps: all, drainFeeds };
  const { box, lastPieces } = transposed(() => plane(lines, electrical));
  block.rightEnds = lastPieces;
  block.boxes.push(box);

  const feed = groundStraps(block, straps);
  for (const end of ENDS) {
    const outputs = [...drains]
      .filter(([segment]) => segment.feed === end)
      .map(([segment, { wire, track }]) => ({ segment, place: track, wire }));
    bank(block, end, outputs, end === "bottom" ? feed : undefined);
  }
  bank(block, side, sideOutputs);
  return box;
}
