import { UnionFind } from "../../solver/index.js";
import { AREA, type BoxTree, EDGE, joinClosely } from "./box-tree.js";
import { type Layer, numberClasses } from "./shapes.js";

export const NO_NET = -1;

/** A body that current runs through: a channel or a resistor. Sizes are in the layout's units. */
export interface Span {
  width: number;
  length: number;
  /** `NO_NET` if no conductor adjoins the body. */
  source: number;
  drain: number;
  /** Further nets that adjoin the body. Cells above may join them to the source or the drain. */
  others: Set<number> | undefined;
}

/** The connected pieces of a region, each of which is one device. `nets` gives the net of each part of the cell. */
export class Bodies {
  /** The piece of each box. */
  readonly pieces: Int32Array;
  readonly areas: Float64Array;
  /** A point in each piece. */
  readonly points: { readonly x: number; readonly y: number }[] = [];

  constructor(
    private readonly tree: BoxTree,
    private readonly nets: Int32Array,
  ) {
    const sets = new UnionFind(tree.count);
    joinClosely(tree, tree, EDGE, (i, j) => sets.union(i, j));
    const [pieces, count] = numberClasses(sets, tree.count);
    this.pieces = pieces;
    this.areas = new Float64Array(count);
    const { boxes } = tree;
    for (let i = 0; i < tree.count; i++) {
      const width = boxes[4 * i + 2] - boxes[4 * i];
      const height = boxes[4 * i + 3] - boxes[4 * i + 1];
      this.areas[pieces[i]] += width * height;
      this.points[pieces[i]] ??= { x: boxes[4 * i] + (width >> 1), y: boxes[4 * i + 1] + (height >> 1) };
    }
  }

  /** For each piece, the net of a conductor that overlaps it, or else `otherwise`. */
  netsOver(conductor: Layer | undefined, otherwise: number): Int32Array {
    const found = new Int32Array(this.areas.length).fill(otherwise);
    if (!conductor) return found;
    joinClosely(this.tree, conductor.tree, AREA, (i, j) => {
      found[this.pieces[i]] = this.nets[conductor.values[j]];
    });
    return found;
  }

  perimeters(): Float64Array {
    const lengths = new Float64Array(this.areas.length);
    const { boxes, count } = this.tree;
    for (let i = 0; i < count; i++)
      lengths[this.pieces[i]] += 2 * (shared(boxes, i, boxes, i, 0) + shared(boxes, i, boxes, i, 1));
    for (let i = 0; i < count; i++) {
      for (const j of this.tree.search(boxes[4 * i], boxes[4 * i + 1], boxes[4 * i + 2], boxes[4 * i + 3])) {
        if (j !== i) lengths[this.pieces[i]] -= shared(boxes, i, boxes, j, 0) + shared(boxes, i, boxes, j, 1);
      }
    }
    return lengths;
  }

  /** Finds each piece's ends on a conductor. The width is the mean of their edges, and the length is the area over that. */
  spans(conductor: Layer): Span[] {
    const { areas, pieces, nets } = this;
    const spans = this.points.map(
      (): Span => ({ width: 0, length: 0, source: NO_NET, drain: NO_NET, others: undefined }),
    );
    const edges = new Float64Array(spans.length);
    const sides = new Uint8Array(spans.length);
    const [a, b] = [this.tree.boxes, conductor.tree.boxes];
    joinClosely(this.tree, conductor.tree, EDGE, (i, j) => {
      const piece = pieces[i];
      const span = spans[piece];
      const width = shared(a, i, b, j, 0);
      const axis = width === 0 ? 0 : 1;
      const isLow = b[4 * j + axis] < a[4 * i + axis];
      edges[piece] += width + shared(a, i, b, j, 1);
      sides[piece] |= 1 << (isLow ? axis : axis + 2);
      const net = nets[conductor.values[j]];
      if (net === span.source || net === span.drain) return;
      if (span.source !== NO_NET && span.drain !== NO_NET) span.others = (span.others ?? new Set<number>()).add(net);
      else if (isLow ? span.source === NO_NET : span.drain !== NO_NET) span.source = net;
      else span.drain = net;
    });
    for (const [piece, span] of spans.entries()) {
      if (span.source === NO_NET) span.source = span.drain;
      if (span.drain === NO_NET) span.drain = span.source;
      const isOneSided = (sides[piece] & (sides[piece] - 1)) === 0 && span.source === span.drain;
      // A body with no conductor beside it has no direction: it is a square of the same area.
      span.width = (isOneSided ? edges[piece] : edges[piece] / 2) || Math.sqrt(areas[piece]);
      span.length = areas[piece] / span.width;
    }
    return spans;
  }
}

/** How far box `i` of `a` and box `j` of `b` run together along an axis. */
export function shared(a: Int32Array, i: number, b: Int32Array, j: number, axis: number): number {
  return Math.min(a[4 * i + 2 + axis], b[4 * j + 2 + axis]) - Math.max(a[4 * i + axis], b[4 * j + axis]);
}
