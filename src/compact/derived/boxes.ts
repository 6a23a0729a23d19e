import Flatbush from "flatbush";
import type { Box } from "../../geometry/index.js";

export const grown = (box: Box, by: number): Box => [box[0] - by, box[1] - by, box[2] + by, box[3] + by];

export const moved = (box: Box, x: number, y: number): Box => [box[0] + x, box[1] + y, box[2] + x, box[3] + y];

/** Whether the two share area. */
export const overlap = (a: Box, b: Box): boolean => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];

export const holds = (outer: Box, inner: Box): boolean =>
  outer[0] <= inner[0] && outer[1] <= inner[1] && outer[2] >= inner[2] && outer[3] >= inner[3];

export function common(a: Box, b: Box): Box {
  return [Math.max(a[0], b[0]), Math.max(a[1], b[1]), Math.min(a[2], b[2]), Math.min(a[3], b[3])];
}

export function hull(a: Box | undefined, b: Box): Box {
  if (!a) return b;
  if (holds(a, b)) return a;
  return [Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[2], b[2]), Math.max(a[3], b[3])];
}

/** Whether the boxes together cover all of `target`. */
export function covered(target: Box, boxes: readonly Box[]): boolean {
  let first: Box | undefined;
  for (const box of boxes) {
    if (!overlap(box, target)) continue;
    if (holds(box, target)) return true;
    first ??= box;
  }
  if (!first) return false;
  const rest: Box[] = [target];
  for (let piece = rest.pop(); piece; piece = rest.pop()) {
    const [left, bottom, right, top] = piece;
    const box = boxes.find(overlap.bind(null, piece));
    if (!box) return false;
    if (box[0] > left) rest.push([left, bottom, box[0], top]);
    if (box[2] < right) rest.push([box[2], bottom, right, top]);
    const [from, to] = [Math.max(left, box[0]), Math.min(right, box[2])];
    if (box[1] > bottom) rest.push([from, bottom, to, box[1]]);
    if (box[3] < top) rest.push([from, box[3], to, top]);
  }
  return true;
}

/** How many boxes are searched one by one, and how much larger each packed tree is than the next. */
const LOOSE = 32;
const RATIO = 8;

/** Boxes that can be added to between searches: a few packed trees of falling size, and a short loose tail. */
export class BoxSet {
  private readonly trees: { readonly first: number; readonly tree: Flatbush }[] = [];
  private packed = 0;

  constructor(readonly boxes: Box[] = []) {}

  /** Calls `visit` with the place in `boxes` of each one that shares area with `window`. */
  search(window: Box, visit: (at: number) => void): void {
    const { boxes } = this;
    if (boxes.length - this.packed > LOOSE) this.pack();
    for (const { first, tree } of this.trees) {
      // Flatbush counts touching as meeting, and coordinates are whole.
      const found = tree.search(window[0] + 0.5, window[1] + 0.5, window[2] - 0.5, window[3] - 0.5);
      for (const at of found) visit(first + at);
    }
    for (let at = this.packed; at < boxes.length; at++) if (overlap(boxes[at], window)) visit(at);
  }

  private pack(): void {
    const { boxes, trees } = this;
    let first = this.packed;
    for (let last = trees.at(-1); last && last.tree.numItems < RATIO * (boxes.length - first); last = trees.at(-1)) {
      first = last.first;
      trees.pop();
    }
    const tree = new Flatbush(boxes.length - first, 8, Int32Array);
    for (let at = first; at < boxes.length; at++) tree.add(...boxes[at]);
    tree.finish();
    trees.push({ first, tree });
    this.packed = boxes.length;
  }
}
