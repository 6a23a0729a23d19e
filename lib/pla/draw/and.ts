// An AND plane: the inputs are its gate lines and the terms its drain lines.

import { type Box, connect, type Edge, orient, type Wire } from "claywire";
import type { Segment } from "../../fold/index.js";
import { hasSecondMetal, metal, poly, riser } from "../../kit/index.js";
import { fedFrom } from "../arrange.js";
import { DECODER_RAILS, decoder } from "../buffers/decoder.js";
import { biasLine } from "../buffers/loads.js";
import { ENDS, isEnd, isPoly, opposite, type Side, separateTowards } from "../wiring.js";
import type { Block } from "./block.js";
import { isDecoded } from "./current.js";
import { gatedBank } from "./gated-drivers.js";
import type { Feed, GateLine, Strap } from "./lines.js";
import { strapsAcross } from "./lines.js";
import { plane } from "./plane.js";
import { selectDevices } from "./selects.js";
import { buffersFor, inputSlice } from "./slices.js";

/** Vias to the second metal widen a bank at a side. With fewer inputs, the height that they save is not worth that. */
const MIN_SECOND_METAL_INPUTS = 3;

const hasBothLines = ({ lines }: Segment): boolean => lines.length === 2 && lines.every(({ length }) => length > 0);

/** Draws the drivers on one edge, and notes the poly of their lines. At a side, a line with no device has none. */
function drivers(block: Block, edge: Edge, driven: Map<Segment, readonly (Wire | undefined)[]>): void {
  const { leads } = block.layout;
  const electrical = block.layout.electrical.of("drivers");
  const segments = fedFrom(block.plane, edge);
  if (segments.length === 0) return;
  const { gated } = block.layout.options;
  const gatedLines = gated && isEnd(edge) && gatedBank(block, edge, gated);
  for (const [segment, lines] of gatedLines || []) driven.set(segment, lines);
  if (gatedLines) return;
  const buffers = buffersFor(electrical, segments.length < block.plane.columns.length);
  const usesSecondMetal = hasSecondMetal() && segments.filter(hasBothLines).length >= MIN_SECOND_METAL_INPUTS;
  const decodes = isDecoded(segments);
  const bias = decodes ? biasLine(electrical, electrical.inverterLoad) : undefined;
  const slice = (segment: Segment, rails: readonly Wire[]): readonly (Wire | undefined)[] => {
    const inputs = segment.signals.map(() => poly());
    for (const [at, name] of segment.signals.entries()) leads.set(name, inputs[at]);
    if (isEnd(edge)) {
      const inward = rails.toReversed();
      return orient("MX", () =>
        decodes ? decoder(inputs, inward, bias, electrical) : buffers.driver(inputs[0], inward),
      );
    }
    const onSecondMetal = usesSecondMetal && hasBothLines(segment);
    const lineAt = (at: number): Wire => (onSecondMetal && at === (edge === "left" ? 1 : 0) ? riser() : poly());
    const lines = segment.lines.map((terms, at) => (terms.length > 0 ? lineAt(at) : undefined));
    const crossing = bias ? rails.toSpliced(1, 0, bias) : rails;
    inputSlice({ top: lines, bottom: inputs, left: crossing, right: crossing }, decodes, electrical.strengths);
    return lines;
  };
  block.bank(edge, {
    supplies: (decodes ? DECODER_RAILS : buffers.driverRails).toReversed(),
    bias,
    draw(rails) {
      for (const segment of segments) driven.set(segment, slice(segment, rails));
    },
  });
}

/** Draws the plane and its drivers. The straps are joined to the ground spine, and their other ends are left free. */
export function andPlane(block: Block): { box: Box; straps: Strap[] } {
  const { layout, side, terms, beyond } = block;
  const { rows, rowOf } = layout;
  const electrical = layout.electrical.of("andPlane");
  const driven = new Map<Segment, readonly (Wire | undefined)[]>();
  for (const edge of [...ENDS, side]) drivers(block, edge, driven);

  const drainOf = new Map(terms.map(({ term }, at) => [term, at]));
  const gates = new Map<Segment, GateLine[]>();
  let track = 0;
  for (const column of block.plane.columns) {
    for (const segment of column) {
      const { feed, lines } = segment;
      const own = lines.map((line, at) => ({
        wire: isEnd(feed) ? (driven.get(segment) as Wire[])[at] : poly(),
        track: track + at,
        from: isEnd(feed) ? [feed] : [],
        devices: line.map((term) => drainOf.get(term) as number),
      }));
      gates.set(segment, own);
    }
    track += column[0].lines.length;
  }

  // A connection row comes under the ground spine in poly, and goes over the gate lines in metal. One that is in
  // the second metal goes over both.
  const gateFeeds: Feed<GateLine, Side>[] = [];
  const contacts = block.add(undefined, () => {
    for (const segment of fedFrom(block.plane, side)) {
      for (const [at, line] of (gates.get(segment) as GateLine[]).entries()) {
        if (line.devices.length === 0) continue;
        const given = driven.get(segment)?.[at] as Wire;
        const row = isPoly(given) ? metal() : given;
        if (row !== given) connect({ [side]: given, [opposite(side)]: row });
        gateFeeds.push({ wire: row, line, from: side, before: layout.connectionOf(segment) });
      }
    }
  });

  const hasEdge = rows > 0 && layout.options.isGroundAdjacent && beyond.bottom.length === 0;
  const straps = strapsAcross(rows, hasEdge, electrical);
  for (const strap of straps) block.join("gnd", strap.wire);
  if (straps[0]?.before === 0) {
    beyond.top.unshift(straps[0].wire);
    layout.outermost.top.push(straps[0].wire);
  }
  if (hasEdge) straps.push({ wire: layout.rails.gnd, before: rows });
  const { box } = plane(
    {
      gates: [...gates.values()].flat().filter(({ from, devices }) => from.length + devices.length > 0),
      drains: terms.map(({ term, wire, from }) => ({ wire, track: rowOf[term], from })),
      tracks: rows,
      straps,
      gateFeeds,
      hasOuterGates: true,
      inserts: layout.inserts,
    },
    electrical,
  );
  block.boxes.push(box);
  if (layout.options.selects?.length) block.selects = selectDevices(block, straps, layout.options.selects);
  separateTowards(side, [box, block.selects ?? contacts]);
  return { box, straps };
}
