import { NO_CEILING, OutOfRange } from "../graph.js";
import type { Classes } from "./classes.js";
import type { Pages } from "./pages.js";

const END = 0x7fffffff;

/**
 * PERT a page at a time, after Huang and Steiglitz, "A Hierarchical Compaction Algorithm with Low Page-Fault
 * Complexity". All that can be done in the resident page is done before another is loaded, and a page comes back only
 * when one of its outer variables has become ready, so with p pages and at most m outer variables in each there are
 * at most (m + 1)p loads. A block that waits for no other goes first, so an acyclic block graph takes p.
 */
export class LocalPert {
  /** For each block, the first of its variables whose value is final and whose arcs are not yet followed. */
  private readonly ready: Int32Array;
  /** Blocks with ready variables, oldest first, and those of them that wait for no other. Entries may be stale. */
  private readonly waiting: number[] = [];
  private readonly free: number[] = [];
  /** For each variable of the resident block, its first arc in the page. */
  private readonly firstArc: Int32Array;
  private settled = 0;

  constructor(
    private readonly pages: Pages,
    private readonly classes: Classes,
    private readonly values: Int32Array,
  ) {
    const { starts } = pages;
    this.ready = new Int32Array(pages.blocks).fill(END);
    this.firstArc = new Int32Array(starts.reduce((most, start, b) => Math.max(most, start - (starts[b - 1] ?? 0)), 0));
  }

  /** Raises `values` to the least solution. False if a cycle left some unsettled. */
  run(): boolean {
    const { ready, waiting, free, values } = this;
    const { state } = this.classes;
    // A root is its class's least member, so going down meets no entry that a ready list has taken over.
    for (let v = values.length - 1; v >= 0; v--) if (state[v] === 0) this.release(v, -1);
    waiting.reverse();
    for (let next = 0; free.length > 0 || next < waiting.length; ) {
      const block = free.pop() ?? waiting[next++];
      if (ready[block] !== END) this.visit(block);
    }
    return this.settled === values.length;
  }

  private visit(block: number): void {
    const { pages, ready, firstArc, values, classes } = this;
    const { arcs, inbound } = pages;
    const { state } = classes;
    const [start, end] = [pages.starts[block], pages.starts[block + 1]];
    const head = ready[block];
    for (let page = 0; page < pages.pagesOf(block); page++) {
      // Chains the arcs of each variable through the place where their tail was written.
      const length = pages.load(block, page);
      firstArc.fill(END, 0, end - start);
      for (let arc = 0; arc < length; arc += 3) {
        const tail = arcs[arc] - start;
        arcs[arc] = firstArc[tail];
        firstArc[tail] = arc;
      }
      // Only a block of one variable has a second page, and that variable is followed in each.
      ready[block] = head;
      for (let v = head; v !== END; v = ready[block]) {
        ready[block] = state[v];
        for (let arc = firstArc[v - start]; arc !== END; arc = arcs[arc]) {
          const to = arcs[arc + 1];
          const root = classes.root(to);
          const reach = values[v] + arcs[arc + 2];
          if (reach >= NO_CEILING) throw new OutOfRange();
          if (reach > values[root]) values[root] = reach;
          if (to < start || to >= end) {
            const other = pages.blockOf(to);
            if (--inbound[other] === 0) this.free.push(other);
          }
          if (--state[root] === 0) this.release(root, block);
        }
      }
    }
  }

  /** Gives a class's final value to each member, and puts each on its block's ready list. */
  private release(root: number, resident: number): void {
    const { pages, ready, values, classes } = this;
    let v = root;
    do {
      const block = v >= pages.starts[resident] && v < pages.starts[resident + 1] ? resident : pages.blockOf(v);
      if (ready[block] === END && block !== resident) (pages.inbound[block] > 0 ? this.waiting : this.free).push(block);
      values[v] = values[root];
      classes.state[v] = ready[block];
      ready[block] = v;
      this.settled++;
      v = classes.nextMember(v);
    } while (v !== root);
  }
}
