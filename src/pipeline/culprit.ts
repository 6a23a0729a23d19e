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

/** The lines that made the transistors whose channels these are. For one in a library's cell or a file, it is the line that placed that. */
export function sitesOfTransistors(
  top: LayoutCell,
  { intents, definitions }: Emitter,
  { calls }: Names,
  channels: readonly Box[],
): (Site | undefined)[] {
  const extents = new Map<LayoutCell, Box | undefined>();
  /** The transistor's call, and then those of the instances round it, each with the call that first ran its cell. */
  const callsAt = (cell: LayoutCell, box: Box): [number, number][] | undefined => {
    const definition = definitions.get(cell);
    if (!definition) return [];
    const own = intents.get(cell)?.transistors.find(({ x, y }) => holds(box, [x, y, x, y]));
    if (own) return [[definition.callOf(own.tag), definition.call]];
    let foreign: [number, number][] | undefined;
    for (const [at, { cell: child, orientation, x, y }] of cell.instances.entries()) {
      const inner = turnBox(invert(orientation), moved(box, -x, -y));
      const extent = bounds(child, extents);
      const found = extent && overlap(extent, inner) ? callsAt(child, inner) : undefined;
      const chain = found?.concat([[definition.instances[at]?.call ?? -1, definition.call]]);
      if (found?.length) return chain;
      foreign ??= chain;
    }
    return foreign;
  };
  const chains = channels.map((box) => callsAt(top, box) ?? []);
  calls.locate(chains.flat(2));
  // Inside a library's cell, every call has the line that first ran the cell.
  const isOwn = ([site, first]: (Site | undefined)[]): boolean =>
    site !== undefined && (site.line !== first?.line || site.file !== first?.file);
  return chains.map((chain) => chain.map((pair) => pair.map((call) => calls.site(call))).find(isOwn)?.[0]);
}
