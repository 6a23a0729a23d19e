/** A scan line, cut at some of the ranks 0 to `size - 1` into segments that each show one shape, or -1. */
export class Frontier {
  /** These three are by the rank at which a segment starts. */
  readonly shape: Int32Array;
  readonly next: Int32Array;
  readonly previous: Int32Array;
  /** A bit for each rank that starts a segment, and above them a bit for each word that is not 0. */
  private readonly levels: Int32Array[] = [];

  constructor(readonly capacity: number) {
    this.shape = new Int32Array(capacity);
    this.next = new Int32Array(capacity);
    this.previous = new Int32Array(capacity);
    for (let bits = capacity; this.levels.length === 0 || bits > 1; bits = (bits + 31) >> 5) {
      this.levels.push(new Int32Array((bits + 31) >> 5));
    }
  }

  /** Makes it one empty segment. */
  reset(size: number): void {
    for (let level = 0; level < this.levels.length; level++)
      this.levels[level].fill(0, 0, (size >> (5 * level + 5)) + 1);
    this.shape[0] = -1;
    this.next[0] = size - 1;
    this.mark(0);
  }

  /** The start of the segment that holds a rank. */
  find(rank: number): number {
    const { levels } = this;
    let at = rank;
    let level = 0;
    let word = levels[0][at >> 5] & (-1 >>> (31 - (at & 31)));
    while (word === 0) {
      at = (at >> 5) - 1;
      word = levels[++level][at >> 5] & (-1 >>> (31 - (at & 31)));
    }
    at = (at & ~31) | (31 - Math.clz32(word));
    while (level > 0) at = (at << 5) | (31 - Math.clz32(levels[--level][at]));
    return at;
  }

  /** Makes a segment start at a rank. */
  cut(rank: number): void {
    const start = this.find(rank);
    if (start === rank) return;
    this.shape[rank] = this.shape[start];
    this.link(rank, this.next[start]);
    this.link(start, rank);
    this.mark(rank);
  }

  /** Shows one shape between two cuts. */
  cover(start: number, end: number, shape: number): void {
    for (let at = this.next[start]; at !== end; at = this.next[at]) this.unmark(at);
    this.shape[start] = shape;
    this.link(start, end);
  }

  private link(start: number, end: number): void {
    this.next[start] = end;
    this.previous[end] = start;
  }

  private mark(rank: number): void {
    for (let level = 0, at = rank; level < this.levels.length; level++, at >>= 5)
      this.levels[level][at >> 5] |= 1 << (at & 31);
  }

  private unmark(rank: number): void {
    for (let level = 0, at = rank; level < this.levels.length; level++, at >>= 5) {
      this.levels[level][at >> 5] &= ~(1 << (at & 31));
      if (this.levels[level][at >> 5] !== 0) return;
    }
  }
}
