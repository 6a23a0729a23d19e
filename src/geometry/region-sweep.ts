import { IntList } from "./int-list.js";

/** A set of integers below a bound: a 32-way tree of bits, so a neighbour is found in a few word operations. */
class OrderedSet {
  private readonly words: Int32Array;
  /** Where each level's words start, leaves first. */
  private readonly levels: number[] = [];

  constructor(bound: number) {
    let total = 0;
    let size = bound;
    do {
      this.levels.push(total);
      size = (size >> 5) + 1;
      total += size;
    } while (size > 1);
    this.words = new Int32Array(total);
  }

  add(value: number): void {
    const { words, levels } = this;
    for (let level = 0, at = value; level < levels.length; level++, at >>= 5) {
      const index = levels[level] + (at >> 5);
      const before = words[index];
      words[index] = before | (1 << at);
      if (before !== 0) return;
    }
  }

  delete(value: number): void {
    const { words, levels } = this;
    for (let level = 0, at = value; level < levels.length; level++, at >>= 5) {
      const index = levels[level] + (at >> 5);
      words[index] &= ~(1 << at);
      if (words[index] !== 0) return;
    }
  }

  /** The greatest member below `value`, or -1. */
  before(value: number): number {
    const { words, levels } = this;
    for (let level = 0, at = value; level < levels.length; level++, at >>= 5) {
      const bits = words[levels[level] + (at >> 5)] & ~(-1 << at);
      if (bits === 0) continue;
      at = (at & ~31) + 31 - Math.clz32(bits);
      while (level-- > 0) at = (at << 5) + 31 - Math.clz32(words[levels[level] + at]);
      return at;
    }
    return -1;
  }

  /** The least member above `value`, or -1. */
  after(value: number): number {
    const { words, levels } = this;
    for (let level = 0, at = value; level < levels.length; level++, at >>= 5) {
      let bits = words[levels[level] + (at >> 5)] & (-2 << at);
      if (bits === 0) continue;
      at = (at & ~31) + 31 - Math.clz32(bits & -bits);
      while (level-- > 0) {
        bits = words[levels[level] + at];
        at = (at << 5) + 31 - Math.clz32(bits & -bits);
      }
      return at;
    }
    return -1;
  }
}

/** Small positive integers that stand for the coordinates on one axis, in order. */
interface Scale {
  readonly size: number;
  readonly origin: number;
  /** The coordinate of each rank. Where coordinates are dense there is no table: it is `origin` plus the rank. */
  readonly table?: Int32Array;
}

/** Replaces every coordinate of one axis by its rank. */
function rank(boxes: Int32Array, axis: number): Scale {
  let low = boxes[axis];
  let high = low;
  for (let i = axis; i < boxes.length; i += 2) {
    if (boxes[i] < low) low = boxes[i];
    else if (boxes[i] > high) high = boxes[i];
  }
  if (high - low < 4 * boxes.length + 64) {
    for (let i = axis; i < boxes.length; i += 2) boxes[i] -= low - 1;
    return { size: high - low + 2, origin: low - 1, table: undefined };
  }
  const table = new Int32Array(boxes.length / 2 + 1);
  table[0] = low;
  for (let i = axis; i < boxes.length; i += 2) table[(i >> 1) + 1] = boxes[i];
  table.sort();
  let size = 2;
  for (let i = 2; i < table.length; i++) if (table[i] !== table[size - 1]) table[size++] = table[i];
  for (let i = axis; i < boxes.length; i += 2) {
    let at = 1;
    for (let span = size - 1; span > 1; span -= span >> 1) if (table[at + (span >> 1)] <= boxes[i]) at += span >> 1;
    boxes[i] = at;
  }
  return { size, origin: 0, table };
}

function unrank(boxes: Int32Array, axis: number, { origin, table }: Scale): void {
  for (let i = axis; i < boxes.length; i += 2) boxes[i] = table ? table[boxes[i]] : boxes[i] + origin;
}

/** Truth tables for `sweep`: bit 2 * (in a) + (in b) says whether a point is kept. */
export const EITHER = 0b1110;
export const BOTH = 0b1000;
export const FIRST_ONLY = 0b0100;

// The fields of a column of the sweep line.
const COVER = 0; // to the right of the column: 2 for each box of a, 1 for the box of b
const STEP = 1; // cover here less cover to the left
const SIGN = 2; // 1 where an output strip starts, -1 where one ends
const STRIP = 3; // one more than the place in the output of the open strip that starts here

/**
 * A boolean function of two sets of boxes, as maximal horizontal strips in order of bottom, then left.
 * Boxes of `a` may overlap; those of `b` may not. Each edge costs only the columns that it spans,
 * so strips that it does not touch are neither visited nor cut.
 */
export function sweep(a: Int32Array, b: Int32Array, truth: number): Int32Array {
  const boxes = new Int32Array(a.length + b.length);
  boxes.set(a);
  boxes.set(b, a.length);
  const xs = rank(boxes, 0);
  const ys = rank(boxes, 1);
  // Bottom and top edges, chained by row; an edge is the index of its y in `boxes`.
  const chains = new Int32Array(ys.size + boxes.length / 2);
  for (let edge = boxes.length - 1; edge > 0; edge -= 2) {
    chains[ys.size + (edge >> 1)] = chains[boxes[edge]];
    chains[boxes[edge]] = edge;
  }

  const columns = new Int32Array(4 * xs.size);
  const steps = new OrderedSet(xs.size);
  const touched = new OrderedSet(xs.size);
  const sides = new OrderedSet(xs.size);
  const changed = new IntList();
  const out = new IntList(boxes.length);
  steps.add(0);
  const kept = (cover: number): number => (truth >> ((cover > 1 ? 2 : 0) | (cover & 1))) & 1;
  const split = (x: number, step: number): void => {
    if (columns[4 * x + STEP] === 0) {
      columns[4 * x + COVER] = columns[4 * steps.before(x) + COVER];
      steps.add(x);
    }
    columns[4 * x + STEP] += step;
  };
  const stripAt = (x: number): number => {
    if (columns[4 * x + SIGN] > 0) return x;
    const start = sides.before(x);
    return start > 0 && columns[4 * start + SIGN] > 0 ? start : 0;
  };

  for (let y = 1; y < ys.size; y++) {
    if (chains[y] === 0) continue;
    for (let edge = chains[y]; edge !== 0; edge = chains[ys.size + (edge >> 1)]) {
      const left = boxes[edge & ~3];
      const right = boxes[(edge & ~3) + 2];
      if (left >= right) continue;
      const weight = (edge < a.length ? 2 : 1) * (edge & 2 ? -1 : 1);
      split(left, weight);
      split(right, -weight);
      for (let x = left; x !== right; x = steps.after(x)) {
        columns[4 * x + COVER] += weight;
        touched.add(x);
      }
      touched.add(right);
      if (columns[4 * left + STEP] === 0) steps.delete(left);
      if (columns[4 * right + STEP] === 0) steps.delete(right);
    }

    changed.length = 0;
    for (let x = touched.after(0); x > 0; x = touched.after(x)) {
      touched.delete(x);
      const cover = columns[4 * x + COVER];
      const sign = kept(cover) - kept(cover - columns[4 * x + STEP]);
      if (sign === columns[4 * x + SIGN]) continue;
      changed.push(4 * x + sign + 1);
      const strip = 4 * stripAt(x) + STRIP;
      if (columns[strip] !== 0) out.data[columns[strip] + 2] = y;
      columns[strip] = 0;
    }
    for (let i = 0; i < changed.length; i++) {
      const x = changed.data[i] >> 2;
      columns[4 * x + SIGN] = (changed.data[i] & 3) - 1;
      if (columns[4 * x + SIGN] === 0) sides.delete(x);
      else sides.add(x);
    }
    for (let i = 0; i < changed.length; i++) {
      const start = stripAt(changed.data[i] >> 2);
      if (start === 0 || columns[4 * start + STRIP] !== 0) continue;
      columns[4 * start + STRIP] = out.length + 1;
      out.push4(start, y, sides.after(start), y);
    }
  }
  const strips = out.view();
  unrank(strips, 0, xs);
  unrank(strips, 1, ys);
  return strips;
}
