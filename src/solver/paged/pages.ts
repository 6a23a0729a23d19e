import { ArcFile } from "./arc-file.js";
import type { Classes } from "./classes.js";

/** The most that is in memory at once. */
export interface PageSize {
  readonly variables: number;
  readonly arcs: number;
}

/**
 * Arcs on disk, grouped by tail. A block is a run of variables, and its page holds the arcs that leave them. A variable
 * with more arcs than fit a page is a block by itself, with several pages.
 */
export class Pages {
  /** The first variable of each block, and then the number of variables. */
  readonly starts: number[] = [];
  /** For each block, the arcs that enter it from others. */
  readonly inbound: Float64Array;
  loads = 0;
  /** The page in memory. */
  readonly arcs: Int32Array;
  private readonly file = new ArcFile();
  private readonly offsets: number[] = [];
  private readonly sizes: Float64Array;
  private readonly capacity: number;

  constructor(outDegree: Int32Array, size: PageSize) {
    const { starts, offsets } = this;
    let [total, largest] = [0, 1];
    for (let v = 0; v < outDegree.length; ) {
      starts.push(v);
      offsets.push(total);
      let arcs = outDegree[v];
      const end = Math.min(outDegree.length, v + size.variables);
      for (v++; v < end && arcs + outDegree[v] <= size.arcs; v++) arcs += outDegree[v];
      total += arcs;
      largest = Math.max(largest, arcs);
    }
    starts.push(outDegree.length);
    this.capacity = Math.min(largest, size.arcs);
    this.arcs = new Int32Array(3 * Math.max(this.capacity, this.blocks));
    this.inbound = new Float64Array(this.blocks);
    this.sizes = new Float64Array(this.blocks);
  }

  get blocks(): number {
    return this.offsets.length;
  }

  blockOf(variable: number): number {
    const { starts } = this;
    let [low, high] = [0, this.blocks - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= variable) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** Deals arcs out to their pages, and counts them into their heads' classes. Each block buffers in a share of the page. */
  fill(batches: Iterable<Int32Array>, classes: Classes): void {
    const { arcs, starts, sizes, inbound } = this;
    const share = 3 * Math.floor(arcs.length / 3 / this.blocks);
    const held = new Int32Array(this.blocks);
    const flush = (block: number): void => {
      this.file.write(arcs.subarray(block * share, block * share + held[block]), this.offsets[block] + sizes[block]);
      sizes[block] += held[block] / 3;
      held[block] = 0;
    };
    let block = 0;
    for (const batch of batches) {
      for (let i = 0; i < batch.length; i += 3) {
        const tail = batch[i];
        const head = batch[i + 1];
        const root = classes.root(head);
        // Equal variables meet this already; kept, it would look like a cycle.
        if (batch[i + 2] <= 0 && root === classes.root(tail)) continue;
        classes.state[root]++;
        if (tail < starts[block] || tail >= starts[block + 1]) block = this.blockOf(tail);
        if (head < starts[block] || head >= starts[block + 1]) inbound[this.blockOf(head)]++;
        const at = block * share + held[block];
        arcs[at] = tail;
        arcs[at + 1] = head;
        arcs[at + 2] = batch[i + 2];
        held[block] += 3;
        if (held[block] === share) flush(block);
      }
    }
    for (block = 0; block < this.blocks; block++) flush(block);
  }

  pagesOf(block: number): number {
    return Math.max(1, Math.ceil(this.sizes[block] / this.capacity));
  }

  /** Reads a page into `arcs`, and returns how many integers it has. */
  load(block: number, page: number): number {
    const first = page * this.capacity;
    const length = 3 * Math.min(this.capacity, this.sizes[block] - first);
    this.file.read(this.arcs.subarray(0, length), this.offsets[block] + first);
    this.loads++;
    return length;
  }

  close(): void {
    this.file.close();
  }
}
