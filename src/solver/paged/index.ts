import { DesignError } from "../../diagnostics/index.js";
import { ARC_BYTES, ArcFile } from "./arc-file.js";
import { Classes } from "./classes.js";
import { type PageSize, Pages } from "./pages.js";
import { LocalPert } from "./pert.js";

/** A bound on working memory, the solution included; or else how many variables make a block. */
export type Paging = { readonly megabytes: number } | { readonly pageVariables: number };

const MEGABYTE = 2 ** 20;
/** Arcs that are written or read at a time before they have pages. */
const BATCH = 4096;
/** One read can move no more than 2 GB. */
const MOST_PAGE_BYTES = 2 ** 30;
const LEAST_PAGE_BYTES = 2 ** 16;

/**
 * Difference constraints and equalities over integer variables, with the constraints on disk. They are written as they
 * come, dealt out to pages in one pass, and solved with one page in memory at a time. A variable takes 8 bytes of
 * memory, or 12 if there are equalities, and the page takes the rest of the bound.
 */
export class PagedSystem {
  /** How many times `solve` read a page. */
  pageLoads = 0;
  /** Counts the arcs that leave each variable until the pages are cut, and then holds the solution. */
  private readonly values: Int32Array;
  private readonly classes: Classes;
  private readonly log = new ArcFile();
  private readonly batch = new Int32Array(3 * BATCH);
  private held = 0;
  private logged = 0;
  private closed = false;

  constructor(
    readonly variables: number,
    private readonly paging: Paging,
  ) {
    if ("pageVariables" in paging && !(Number.isInteger(paging.pageVariables) && paging.pageVariables > 0)) {
      throw new RangeError(`a page cannot have ${paging.pageVariables} variables`);
    }
    this.pageSize(8 * variables);
    this.values = new Int32Array(variables);
    this.classes = new Classes(variables);
  }

  /** Requires x[to] >= x[from] + distance. */
  atLeast(from: number, to: number, distance: number): void {
    this.admit(from, to, distance);
    const { batch, held } = this;
    batch[held] = from;
    batch[held + 1] = to;
    batch[held + 2] = distance;
    this.values[from]++;
    this.held += 3;
    if (this.held === batch.length) this.flush();
  }

  equal(a: number, b: number): void {
    this.admit(a, b, 0);
    this.classes.join(a, b);
  }

  /**
   * The least solution with no negative value, or undefined if the constraints have a cycle, whether or not it can be
   * met. Throws OutOfRange as the in-memory solver does. Closes the system.
   */
  solve(): Int32Array | undefined {
    const { values, classes } = this;
    let pages: Pages | undefined;
    try {
      this.requireOpen();
      this.flush();
      pages = new Pages(values, this.pageSize(values.byteLength + classes.bytes));
      pages.fill(this.batches(), classes);
      this.log.close();
      const solved = new LocalPert(pages, classes, values.fill(0)).run();
      this.pageLoads = pages.loads;
      return solved ? values : undefined;
    } finally {
      pages?.close();
      this.close();
    }
  }

  /** Gives back the disk space of a system that will not be solved. */
  close(): void {
    this.closed = true;
    this.log.close();
  }

  private requireOpen(): void {
    if (this.closed) throw new Error("a paged system cannot be used once it is solved or closed");
  }

  private admit(a: number, b: number, distance: number): void {
    this.requireOpen();
    if (a >>> 0 === a && b >>> 0 === b && Math.max(a, b) < this.variables && (distance | 0) === distance) return;
    throw new RangeError(`(${a}, ${b}, ${distance}) is no 32-bit constraint on ${this.variables} variables`);
  }

  private flush(): void {
    this.log.write(this.batch.subarray(0, this.held), this.logged);
    this.logged += this.held / 3;
    this.held = 0;
  }

  private *batches(): Iterable<Int32Array> {
    for (let first = 0; first < this.logged; first += BATCH) {
      const arcs = this.batch.subarray(0, 3 * Math.min(BATCH, this.logged - first));
      this.log.read(arcs, first);
      yield arcs;
    }
  }

  /** What is left for a page when the variables take `bytes`: a quarter for its index, and the rest for its arcs. */
  private pageSize(bytes: number): PageSize {
    const { paging, variables } = this;
    if ("pageVariables" in paging) return { variables: paging.pageVariables, arcs: Infinity };
    const taken = bytes + this.batch.byteLength;
    const room = Math.min(paging.megabytes * MEGABYTE - taken, MOST_PAGE_BYTES);
    if (!(room >= LEAST_PAGE_BYTES)) {
      throw new DesignError({
        summary: `${paging.megabytes} MB is too little memory to solve for ${variables} coordinates`,
        advice: `Give --memory at least ${Math.ceil((taken + LEAST_PAGE_BYTES) / MEGABYTE)}.`,
      });
    }
    return { variables: Math.floor(room / 16), arcs: Math.floor((0.75 * room) / ARC_BYTES) };
  }
}
