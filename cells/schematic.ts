import { activeTechnology, type Size, type Technology } from "claywire";
import { isCmos, minChannel, nDiffusion, poly, randomSequence, refuse, roles, sum } from "../lib/kit/index.js";
import { type Expression, not, parse } from "./expression.js";
import { draw, type Ports } from "./layout/draw.js";
import type { Grid } from "./layout/grid.js";
import { compactedArea } from "./layout/measure.js";
import { type ProcessModel, processModel } from "./layout/model.js";
import { plan } from "./layout/plan.js";
import { type Circuit, type Fet, GND, type Pins, VDD } from "./layout/types.js";
import { type CellSides, readSides } from "./ports.js";

export interface Sizes {
  /** The width of the n-type transistors. By default, twice that of a diffusion wire, or the minimum channel width if that is more. */
  readonly n?: Size;
  /** In CMOS, the width of the p-type transistors. By default, twice `n`. */
  readonly p?: Size;
  /** In nMOS, the resistance of a load over that of its weakest pull-down: 4, or 8 after a pass transistor. */
  readonly ratio?: number;
}

/** For an input at full swing (Mead and Conway). */
export const RATIO = 4;
const MAX_TRANSISTORS = 48;
/** How many orders of its series transistors are tried for one cell. */
const ARRANGEMENTS = 16;

/** A channel's width in lambda, raised to the minimum of both polarities, which is also the default. */
export const channelWidth = (width?: Size): number =>
  Math.max(nDiffusion(width).width, minChannel(), minChannel(roles().pDiffusion));

/** The most transistors on any path through a network. */
function depth(network: Expression): number {
  if (typeof network === "string") return 1;
  const depths = network.terms.map(depth);
  return network.op === "&" ? sum(depths) : Math.max(...depths);
}

const dual = (network: Expression): Expression =>
  typeof network === "string" ? network : { op: network.op === "&" ? "|" : "&", terms: network.terms.map(dual) };

/** A series-parallel network of like transistors between a supply and an output. */
interface Network {
  readonly shape: Expression;
  readonly kind: "n" | "p";
  readonly width: number;
  readonly output: string;
}

const [MAX_CACHED, MAX_TECHNOLOGIES] = [256, 8];
/** Planning is pure and its grids are only read, so no build can tell that another came first. */
const caches = new Map<string, Map<string, Grid | undefined>>();

/** By the technology's text, since each build has its own copy of one that is not built in. */
function cacheOf(technology: Technology): Map<string, Grid | undefined> {
  const text = JSON.stringify(technology);
  if (!caches.has(text) && caches.size >= MAX_TECHNOLOGIES) caches.clear();
  const cache = caches.get(text) ?? new Map();
  caches.set(text, cache);
  return cache;
}

/** Plans once for all the cells that have the same circuit and pins, also in later builds. */
function planOnce(circuits: readonly Circuit[], pins: Pins, ports: Ports, model: ProcessModel): Grid | undefined {
  const technology = activeTechnology();
  const cache = cacheOf(technology);
  const measure = (grid: Grid): number => compactedArea(grid, ports, technology);
  const widths = Object.values(ports).map((side) => side.map(({ width }) => width));
  const key = JSON.stringify([circuits, pins, widths], (_, value) => (value instanceof Map ? [...value] : value));
  if (!cache.has(key)) {
    if (cache.size >= MAX_CACHED) cache.clear();
    cache.set(key, plan(circuits, pins, isCmos(), model, measure));
  }
  return cache.get(key);
}

/** The circuit of one cell as it is put together. Nets whose names begin with "_" are not advertised as pins. */
export class Schematic {
  readonly isCmos = isCmos();
  readonly n: number;
  readonly p: number;
  readonly ratio: number;
  /** The minimum width and length of a channel. */
  readonly width = channelWidth();
  readonly length = poly().width;
  readonly fets: Fet[] = [];
  readonly loads = new Map<string, number>();
  /** Pins that reach no transistor. */
  readonly idle: string[] = [];
  private readonly networks: Network[] = [];
  /** By the text of a pull-down: the net that it drives. */
  private readonly stages = new Map<string, string>();

  constructor({ n, p, ratio = RATIO, ...others }: Sizes) {
    const [stray] = Object.keys(others);
    if (stray)
      refuse(`The cell has no parameter "${stray}".`, "Sizes are n, p and ratio; the cell catalogue lists the rest.");
    if (!(ratio > 0 && ratio <= 100)) refuse(`The ratio is ${ratio}.`, "It must be above 0 and at most 100.");
    this.n = channelWidth(n ?? 2 * nDiffusion().width);
    this.p = channelWidth(p ?? 2 * this.n);
    this.ratio = ratio;
  }

  /**
   * Adds a stage for each negation in some equations, and a final inverter where an equation is no negation. `drive`
   * widens the stages that have names. A function that is its own dual may `mirror` its pull-down as its pull-up.
   */
  logic(text: string, { drive = 1, ratio = this.ratio, mirror = false } = {}): this {
    const stage = (value: Expression, name?: string): string => {
      const below = not(value);
      const isNegation = typeof value !== "string" && value.op === "!";
      const shape = isNegation ? positive(below) : stage(below);
      const key = JSON.stringify(shape);
      const known = this.stages.get(key);
      if (known && !name) return known;
      const output = name ?? `#${this.networks.length}`;
      this.stages.set(key, output);
      this.addStage(output, shape, mirror ? shape : dual(shape), name ? drive : 1, isNegation ? ratio : RATIO);
      return output;
    };
    const positive = (term: Expression): Expression => {
      if (typeof term === "string") return term;
      return term.op === "!" ? stage(term) : { op: term.op, terms: term.terms.map(positive) };
    };
    for (const [output, value] of parse(text)) {
      if (output === VDD || output === GND) refuse(`An output is named "${output}".`, "That is a rail. Rename it.");
      stage(value, output);
    }
    return this;
  }

  /** Adds a gate whose output is low when `down` conducts. In CMOS it is high when `up` does. */
  private addStage(output: string, down: Expression, up: Expression, drive: number, ratio: number): void {
    this.networks.push({ shape: down, kind: "n", width: drive * this.n, output });
    if (this.isCmos) this.networks.push({ shape: up, kind: "p", width: drive * this.p, output });
    else this.loads.set(output, (ratio * depth(down) * this.length) / (drive * this.n));
  }

  /** Adds transistors in series, by their gates from `source` to `drain`. */
  chain(kind: Fet["kind"], source: string, gates: readonly string[], drain: string, width?: number): this {
    const internalNet = (i: number): string => `#${source}-${gates.slice(0, i)}-${drain}-${kind}`;
    for (const [i, gate] of gates.entries()) {
      const ends = {
        source: i === 0 ? source : internalNet(i),
        drain: i === gates.length - 1 ? drain : internalNet(i + 1),
      };
      this.fets.push({ kind, gate, ...ends, width: width ?? (kind === "p" ? this.p : this.n), length: this.length });
    }
    return this;
  }

  layOut(sides: CellSides): void {
    const order = Object.keys({ ...sides.left, ...sides.top, ...sides.bottom, ...sides.right });
    const first = this.arrangement(order, 0);
    if (first.fets.length > MAX_TRANSISTORS) {
      refuse(
        `The cell has ${first.fets.length} transistors, and the limit is ${MAX_TRANSISTORS}.`,
        "Make several cells of it, or use a PLA or a Weinberger array.",
      );
    }
    const driven = new Set([VDD, GND, ...first.fets.flatMap(({ source, drain }) => [source, drain])]);
    const inputs = first.fets.map(({ gate }) => gate).filter((net) => !driven.has(net));
    const model = processModel();
    const { pins, ports } = readSides(sides, new Set([...driven, ...inputs, ...this.idle]), inputs, model.layers);

    const all = Array.from({ length: ARRANGEMENTS }, (_, i) => this.arrangement(order, i));
    const distinct = new Map(all.map((circuit) => [JSON.stringify(circuit.fets), circuit]));
    const grid = planOnce([...distinct.values()], pins, ports, model);
    if (!grid) refuse("The cell is too crowded to be wired.", "Give it fewer pins, or make several cells of it.");
    draw(grid, ports);
  }

  /** The transistors, with those in series in the order of their pins for seed 0, and in some other for the rest. */
  private arrangement(order: readonly string[], seed: number): Circuit {
    const fets = [...this.fets];
    const random = randomSequence(seed);
    const rank = (term: Expression): number =>
      typeof term === "string" ? order.indexOf(term) : Math.min(...term.terms.map(rank));
    let internalNets = 0;
    for (const { shape, kind, width, output } of this.networks) {
      const join = (part: Expression, source: string, drain: string): void => {
        if (typeof part === "string") fets.push({ kind, gate: part, source, drain, width, length: this.length });
        else if (part.op === "|") for (const term of part.terms) join(term, source, drain);
        else {
          // A plain stack is at its best in the order of its pins, or the reverse.
          const isPlain = part.terms.every((term) => typeof term === "string");
          const direction = seed > 0 && random(2) === 0 ? -1 : 1;
          const keyed = part.terms.map((term) => ({
            term,
            key: seed === 0 || isPlain ? direction * rank(term) : random(2 ** 16),
          }));
          const nets = [source, ...keyed.slice(1).map(() => `#joint${internalNets++}`), drain];
          for (const [i, { term }] of keyed.sort((a, b) => a.key - b.key).entries()) join(term, nets[i], nets[i + 1]);
        }
      };
      join(shape, kind === "p" ? VDD : GND, output);
    }
    return { fets, loads: this.loads };
  }
}
