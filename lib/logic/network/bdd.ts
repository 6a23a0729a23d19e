import type { Algebra } from "./expression.js";

/** Thrown when a diagram or a cover outgrows its limit. */
export class TooLarge extends Error {}

export const tooManyTerms = (limit: number): TooLarge => new TooLarge(`it expands to more than ${limit} product terms`);

/** A sum of products, sharing its parts: `variable' * low + variable * high + either`. */
interface Sum {
  /** The diagram of its function. */
  readonly value: number;
  readonly terms: number;
  readonly split?: { readonly variable: number; readonly low: Sum; readonly high: Sum; readonly either: Sum };
}

const NOTHING: Sum = { value: 0, terms: 0 };
const EVERYTHING: Sum = { value: 1, terms: 1 };
const TABLE_SIZE = 1 << 18;

const slot = (a: number, b: number, c: number): number =>
  (Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca6b) + Math.imul(c, 0xc2b2ae35)) >>> 14;

/**
 * Reduced ordered binary decision diagrams (Bryant, "Graph-Based Algorithms for Boolean Function Manipulation").
 * A diagram is the index of its top node; 0 and 1 are the constants. Recursion is no deeper than the variables are many.
 */
export class Diagrams implements Algebra<number> {
  readonly zero = 0;
  /** Four words a node: variable, low, high, and the next node with the same hash. */
  private readonly nodes: Int32Array;
  private readonly buckets = new Int32Array(TABLE_SIZE);
  /** Four words an entry: the arguments of `choose`, and its result. */
  private readonly cache = new Int32Array(4 * TABLE_SIZE);
  private readonly sums = new Map<number, Sum>();
  private size = 2;
  private steps = 0;

  constructor(
    variables: number,
    private readonly limits: { readonly nodes: number; readonly steps: number; readonly terms: number },
  ) {
    this.nodes = new Int32Array(4 * limits.nodes);
    this.nodes[0] = this.nodes[4] = variables;
  }

  variable(index: number): number {
    return this.node(index, 0, 1);
  }

  not(value: number): number {
    return this.choose(value, 0, 1);
  }

  and(left: number, right: number): number {
    return this.choose(left, right, 0);
  }

  or(left: number, right: number): number {
    return this.choose(left, 1, right);
  }

  xor(left: number, right: number): number {
    return this.choose(left, this.not(right), right);
  }

  /**
   * An irredundant cover of a function. Each term is a list of literals: twice the variable, plus
   * 1 if it is true. After Minato, "Fast Generation of Prime-Irredundant Covers from Binary Decision Diagrams".
   */
  cover(value: number): number[][] {
    const terms: number[][] = [];
    const literals: number[] = [];
    const visit = (sum: Sum): void => {
      if (sum === EVERYTHING) terms.push([...literals]);
      if (!sum.split) return;
      const { variable, low, high, either } = sum.split;
      for (const [side, part] of [low, high].entries()) {
        literals.push(2 * variable + side);
        visit(part);
        literals.pop();
      }
      visit(either);
    };
    visit(this.sum(value, value));
    return terms;
  }

  /** A cover of `lower` that stays within `upper`. */
  private sum(lower: number, upper: number): Sum {
    if (lower === 0) return NOTHING;
    if (upper === 1) return EVERYTHING;
    const key = lower * this.limits.nodes + upper;
    const known = this.sums.get(key);
    if (known) return known;
    const variable = Math.min(this.nodes[4 * lower], this.nodes[4 * upper]);
    const [lower0, lower1] = [this.branch(lower, variable, 0), this.branch(lower, variable, 1)];
    const [upper0, upper1] = [this.branch(upper, variable, 0), this.branch(upper, variable, 1)];
    const low = this.sum(this.choose(upper1, 0, lower0), upper0);
    const high = this.sum(this.choose(upper0, 0, lower1), upper1);
    const left = this.or(this.choose(low.value, 0, lower0), this.choose(high.value, 0, lower1));
    const either = this.sum(left, this.and(upper0, upper1));
    const terms = low.terms + high.terms + either.terms;
    if (terms > this.limits.terms) throw tooManyTerms(this.limits.terms);
    const value = this.or(this.node(variable, low.value, high.value), either.value);
    const sum = { value, terms, split: { variable, low, high, either } };
    this.sums.set(key, sum);
    return sum;
  }

  private branch(value: number, variable: number, side: 0 | 1): number {
    return this.nodes[4 * value] === variable ? this.nodes[4 * value + 1 + side] : value;
  }

  /** If `test` then `yes` else `no`. */
  private choose(test: number, yes: number, no: number): number {
    if (test === 1 || yes === no) return yes;
    if (test === 0) return no;
    if (yes === 1 && no === 0) return test;
    const { cache, nodes } = this;
    const at = 4 * slot(test, yes, no);
    if (cache[at] === test && cache[at + 1] === yes && cache[at + 2] === no) return cache[at + 3];
    if (++this.steps > this.limits.steps) throw new TooLarge(`collapsing it takes over ${this.limits.steps} steps`);
    const top = Math.min(nodes[4 * test], nodes[4 * yes], nodes[4 * no]);
    const low = this.choose(this.branch(test, top, 0), this.branch(yes, top, 0), this.branch(no, top, 0));
    const high = this.choose(this.branch(test, top, 1), this.branch(yes, top, 1), this.branch(no, top, 1));
    const result = this.node(top, low, high);
    cache[at] = test;
    cache[at + 1] = yes;
    cache[at + 2] = no;
    cache[at + 3] = result;
    return result;
  }

  private node(variable: number, low: number, high: number): number {
    if (low === high) return low;
    const { nodes, buckets } = this;
    const bucket = slot(variable, low, high);
    for (let at = buckets[bucket]; at !== 0; at = nodes[4 * at + 3]) {
      if (nodes[4 * at] === variable && nodes[4 * at + 1] === low && nodes[4 * at + 2] === high) return at;
    }
    if (this.size === this.limits.nodes) throw new TooLarge(`its decision diagrams pass ${this.size} nodes`);
    nodes.set([variable, low, high, buckets[bucket]], 4 * this.size);
    buckets[bucket] = this.size;
    return this.size++;
  }
}
