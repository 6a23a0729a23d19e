import type { Emitter } from "../compact/index.js";
import type { Site } from "../diagnostics/index.js";
import { type Box, bounds, holds, invert, type LayoutCell, moved, overlap, turnBox } from "../geometry/index.js";
import type { Names } from "../language/index.js";
import type { Tagged } from "../verify/circuit/index.js";

const meets = (a: ArrayLike<number>, b: Box): boolean => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];

/** Finds what in a program drew the shapes at a place. */
export class Culprits {
  private readonly boxes = new Map<LayoutCell, Box | undefined>();

  constructor(
    private readonly intents: Emitter["intents"],
    private readonly masks: readonly string[],
    private readonly withTransistors = false,
  ) {}

  /** The cell that draws one of the masks in `box`, with the tag of its nearest wire or transistor if it has any. */
  find(cell: LayoutCell, box: Box): Tagged | { readonly cell: LayoutCell } | undefined {
    if (this.draws(cell, box)) return this.nearest(cell, box) ?? { cell };
    for (const { cell: child, orientation, x, y } of cell.instances) {
      const inner = turnBox(invert(orientation), [box[0] - x, box[1] - y, box[2] - x, box[3] - y]);
      const extent = bounds(child, this.boxes);
      const found = extent && meets(extent, inner) ? this.find(child, inner) : undefined;
      if (found) return this.intents.has(child) ? found : { cell: child };
    }
    return undefined;
  }

  private draws(cell: LayoutCell, box: Box): boolean {
    return this.masks.some((mask) =>
      cell.boxes.get(mask)?.some((_, i, edges) => i % 4 === 0 && meets(edges.subarray(i, i + 4), box)),
    );
  }

  private nearest(cell: LayoutCell, box: Box): Tagged | undefined {
    const intent = this.intents.get(cell);
    let best: { tag: number; away: number } | undefined;
    const consider = (x: number, y: number, tag: number): void => {
      const away = Math.max(0, box[0] - x, x - box[2]) + Math.max(0, box[1] - y, y - box[3]);
      if (!best || away < best.away) best = { tag, away };
    };
    for (const { x, y, tag } of this.withTransistors ? (intent?.transistors ?? []) : []) consider(x, y, tag);
    for (const mask of this.masks) {
      const probes = intent?.probes.get(mask) ?? [];
      for (let i = 0; i < probes.length; i += 4) consider(probes[i], probes[i + 1], probes[i + 3]);
    }
    return best && { cell, tag: best.tag };
  }
}

/** Where in a program a transistor comes from. */
export interface Provenance {
  /** For one in a library's cell or a file, it is the line that placed that. */
  readonly site: Site;
  /** The outermost name of a wire on its gate. */
  readonly gate?: string;
}

/** A transistor as one cell above it sees it. */
interface Trail {
  /** Its call, and then those of the instances round it, each with the call that first ran its cell. */
  readonly calls: readonly (readonly [number, number])[];
  /** The cell's net on its gate, or -1. */
  readonly net: number;
  readonly gate?: string;
}

/** Of the transistors whose channels these are. */
export function sitesOfTransistors(
  top: LayoutCell,
  { intents, definitions }: Emitter,
  { calls }: Names,
  channels: readonly Box[],
): (Provenance | undefined)[] {
  const extents = new Map<LayoutCell, Box | undefined>();
  const trailAt = (cell: LayoutCell, box: Box): Trail | undefined => {
    const [definition, intent] = [definitions.get(cell), intents.get(cell)];
    if (!definition) return { calls: [], net: -1 };
    const extend = (inner: Omit<Trail, "net">, call: number, net: number): Trail => ({
      calls: [...inner.calls, [call, definition.call]],
      net,
      gate: definition.wires.find(({ id, name }) => name && definition.nets.of[id] === net)?.name ?? inner.gate,
    });
    const own = intent?.transistors.find(({ x, y }) => holds(box, [x, y, x, y]));
    if (own) return extend({ calls: [] }, definition.callOf(own.tag), own.gate);
    let foreign: Trail | undefined;
    for (const [at, { cell: child, orientation, x, y }] of cell.instances.entries()) {
      const inner = turnBox(invert(orientation), moved(box, -x, -y));
      const extent = bounds(child, extents);
      const found = extent && overlap(extent, inner) ? trailAt(child, inner) : undefined;
      if (!found) continue;
      const net = intent?.pins.find((_, k, pins) => k % 3 === 2 && pins[k - 2] === at && pins[k - 1] === found.net);
      const trail = extend(found, definition.instances[at]?.call ?? -1, net ?? -1);
      if (found.calls.length > 0) return trail;
      foreign ??= trail;
    }
    return foreign;
  };
  const trails = channels.map((box) => trailAt(top, box));
  calls.locate(trails.flatMap((trail) => trail?.calls.flat() ?? []));
  // Inside a library's cell, every call has the line that first ran the cell.
  const isOwn = ([site, first]: (Site | undefined)[]): boolean =>
    site !== undefined && (site.line !== first?.line || site.file !== first?.file);
  return trails.map((trail) => {
    const site = trail?.calls.map((pair) => pair.map((call) => calls.site(call))).find(isOwn)?.[0];
    return site && { site, gate: trail.gate };
  });
}
