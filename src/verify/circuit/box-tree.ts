const FANOUT = 8;
const DIGIT = 10;

/**
 * Three levels of Hilbert's curve at a step. The index is a state (bit 0: x and y are swapped; bit 1: both are
 * reversed), then three bits each of x and y. The entry is the next state, then six bits of distance.
 */
const CURVE = Uint8Array.from({ length: 256 }, (_, index) => {
  let [state, distance] = [index >> 6, 0];
  for (let bit = 2; bit >= 0; bit--) {
    const x = ((index >> (state & 1 ? bit : bit + 3)) ^ (state >> 1)) & 1;
    const y = ((index >> (state & 1 ? bit + 3 : bit)) ^ (state >> 1)) & 1;
    distance = (distance << 2) | ((3 * x) ^ y);
    if (y === 0) state ^= 1 | (x << 1);
  }
  return (state << 6) | distance;
});

/** How far along the curve a point with 15-bit coordinates is. */
function alongCurve(x: number, y: number): number {
  let distance = 0;
  for (let shift = 12, entry = 0; shift >= 0; shift -= 3) {
    entry = CURVE[(entry & 0xc0) | (((x >> shift) & 7) << 3) | ((y >> shift) & 7)];
    distance = (distance << 6) | (entry & 63);
  }
  return distance;
}

/** Radix-sorts `order`, a list of boxes, along a curve through their centres. */
function sortAlongCurve(boxes: Int32Array, order: Int32Array): void {
  const count = order.length;
  let [left, bottom, right, top] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let i = 0; i < count; i++) {
    const x = boxes[4 * order[i]] + boxes[4 * order[i] + 2];
    const y = boxes[4 * order[i] + 1] + boxes[4 * order[i] + 3];
    if (x < left) left = x;
    if (x > right) right = x;
    if (y < bottom) bottom = y;
    if (y > top) top = y;
  }
  if (left === right && bottom === top) return;
  const scale = 0x7fff / Math.max(right - left, top - bottom);
  let from = new Int32Array(2 * count);
  let to = new Int32Array(2 * count);
  for (let i = 0; i < count; i++) {
    const x = boxes[4 * order[i]] + boxes[4 * order[i] + 2];
    const y = boxes[4 * order[i] + 1] + boxes[4 * order[i] + 3];
    from[2 * i] = alongCurve(((x - left) * scale) | 0, ((y - bottom) * scale) | 0);
    from[2 * i + 1] = order[i];
  }
  const starts = new Int32Array((1 << DIGIT) + 1);
  for (let shift = 0; shift < 3 * DIGIT; shift += DIGIT) {
    starts.fill(0);
    for (let i = 0; i < 2 * count; i += 2) starts[((from[i] >> shift) & ((1 << DIGIT) - 1)) + 1] += 2;
    for (let digit = 1; digit < starts.length; digit++) starts[digit] += starts[digit - 1];
    for (let i = 0; i < 2 * count; i += 2) {
      const digit = (from[i] >> shift) & ((1 << DIGIT) - 1);
      to[starts[digit]] = from[i];
      to[starts[digit] + 1] = from[i + 1];
      starts[digit] += 2;
    }
    [from, to] = [to, from];
  }
  for (let i = 0; i < count; i++) order[i] = from[2 * i + 1];
  // A distant box coarsens the curve: crowds that it could not tell apart are sorted at their own scale.
  for (let start = 0, end = 1; end <= count; end++) {
    if (end < count && from[2 * end] === from[2 * start]) continue;
    if (end - start > 8 * FANOUT) sortAlongCurve(boxes, order.subarray(start, end));
    start = end;
  }
}

type Visit = (mine: number, theirs: number) => void;

/**
 * A packed R-tree. Unlike one that is only searched, it finds all the meeting pairs of two sets by walking both
 * trees together. Boxes are closed here, so those that share only a corner meet. Results are indexes of boxes.
 */
export class BoxTree {
  readonly count: number;
  /** Four integers a node: the boxes in curve order, then each level above. */
  private readonly nodes: Int32Array;
  /** A leaf's box, or a branch's first child. Its children end where the next branch's begin. */
  private readonly below: Int32Array;
  private readonly root: number;

  constructor(readonly boxes: Int32Array) {
    const count = boxes.length >> 2;
    let total = count;
    for (let size = count; size > 1; total += size) size = Math.ceil(size / FANOUT);
    const nodes = new Int32Array(4 * total);
    const below = new Int32Array(total + 1);
    for (let i = 0; i < count; i++) below[i] = i;
    if (count > 4 * FANOUT) sortAlongCurve(boxes, below.subarray(0, count));
    for (let i = 0; i < 4 * count; i++) nodes[i] = boxes[4 * below[i >> 2] + (i & 3)];
    for (let node = count, child = 0, levelEnd = count; node < total; node++) {
      if (child === levelEnd) levelEnd = node;
      below[node] = child;
      const at = 4 * node;
      for (let side = 0; side < 4; side++) nodes[at + side] = nodes[4 * child + side];
      for (const end = Math.min(child + FANOUT, levelEnd); child < end; child++) {
        nodes[at] = Math.min(nodes[at], nodes[4 * child]);
        nodes[at + 1] = Math.min(nodes[at + 1], nodes[4 * child + 1]);
        nodes[at + 2] = Math.max(nodes[at + 2], nodes[4 * child + 2]);
        nodes[at + 3] = Math.max(nodes[at + 3], nodes[4 * child + 3]);
      }
    }
    if (count > 1) below[total] = total - 1;
    this.count = count;
    this.nodes = nodes;
    this.below = below;
    this.root = total - 1;
  }

  /** The boxes that meet a window. */
  search(left: number, bottom: number, right: number, top: number): number[] {
    const found: number[] = [];
    if (this.count > 0) this.collect(this.root, this.root + 1, left, bottom, right, top, found);
    return found;
  }

  /** One box that holds a point, or -1. */
  at(x: number, y: number): number {
    const leaf = this.count > 0 ? this.first(this.root, this.root + 1, x, y) : -1;
    return leaf < 0 ? -1 : this.below[leaf];
  }

  /** Visits every box of this tree with every box of `other` that it meets. */
  join(other: BoxTree, visit: Visit): void {
    if (this.count > 0 && other.count > 0) this.pair(this.root, this.root + 1, other, other.root, false, visit);
  }

  /** Visits every two boxes that meet, once. */
  joinSelf(visit: Visit): void {
    for (let branch = this.count; branch <= this.root; branch++) {
      const end = this.below[branch + 1];
      for (let node = this.below[branch]; node < end; node++) this.pair(node + 1, end, this, node, false, visit);
    }
  }

  private first(from: number, to: number, x: number, y: number): number {
    const { nodes, below } = this;
    for (let node = from; node < to; node++) {
      const at = 4 * node;
      if (nodes[at] > x || nodes[at + 1] > y || nodes[at + 2] < x || nodes[at + 3] < y) continue;
      const leaf = node < this.count ? node : this.first(below[node], below[node + 1], x, y);
      if (leaf >= 0) return leaf;
    }
    return -1;
  }

  private collect(from: number, to: number, l: number, b: number, r: number, t: number, found: number[]): void {
    const { nodes, below } = this;
    for (let node = from; node < to; node++) {
      const at = 4 * node;
      if (nodes[at] > r || nodes[at + 1] > t || nodes[at + 2] < l || nodes[at + 3] < b) continue;
      if (node < this.count) found.push(below[node]);
      else this.collect(below[node], below[node + 1], l, b, r, t, found);
    }
  }

  /** Joins a run of this tree's nodes with one node of `other`, opening the larger of each two that meet. */
  private pair(from: number, to: number, other: BoxTree, theirs: number, swapped: boolean, visit: Visit): void {
    const { nodes, below } = this;
    const l = other.nodes[4 * theirs];
    const b = other.nodes[4 * theirs + 1];
    const r = other.nodes[4 * theirs + 2];
    const t = other.nodes[4 * theirs + 3];
    const isLeaf = theirs < other.count;
    for (let node = from; node < to; node++) {
      const at = 4 * node;
      if (nodes[at] > r || nodes[at + 1] > t || nodes[at + 2] < l || nodes[at + 3] < b) continue;
      if (node >= this.count && (isLeaf || nodes[at + 2] - nodes[at] + nodes[at + 3] - nodes[at + 1] > r - l + t - b)) {
        this.pair(below[node], below[node + 1], other, theirs, swapped, visit);
      } else if (!isLeaf) other.pair(other.below[theirs], other.below[theirs + 1], this, node, !swapped, visit);
      else if (swapped) visit(other.below[theirs], below[node]);
      else visit(below[node], other.below[theirs]);
    }
  }
}

/** How two boxes meet. The order is that of closeness. */
export const CORNER = 0;
export const EDGE = 1;
export const AREA = 2;

/** How box `index` of `boxes` meets another, given that it does. */
export function meeting(boxes: Int32Array, index: number, l: number, b: number, r: number, t: number): number {
  const at = 4 * index;
  const wide = Math.min(boxes[at + 2], r) > Math.max(boxes[at], l);
  const tall = Math.min(boxes[at + 3], t) > Math.max(boxes[at + 1], b);
  return (wide ? 1 : 0) + (tall ? 1 : 0);
}

/** Visits the boxes of two trees, or of one, that meet at least as closely as `least`. */
export function joinClosely(a: BoxTree, b: BoxTree, least: number, visit: Visit): void {
  const { boxes } = b;
  const filter: Visit = (i, j) => {
    if (meeting(a.boxes, i, boxes[4 * j], boxes[4 * j + 1], boxes[4 * j + 2], boxes[4 * j + 3]) >= least) visit(i, j);
  };
  if (a === b) a.joinSelf(filter);
  else a.join(b, filter);
}
