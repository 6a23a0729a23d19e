import type { Transistor } from "../circuit/index.js";
import type { Graph, Side } from "./graph.js";
import { gather } from "./partition.js";
import { type Leaf, leavesOf } from "./reduce.js";
import { isClose, sizeOf } from "./terms.js";

/** One way in which two circuits differ. */
export interface CircuitDifference {
  /** "undecided" means that the search gave up: the circuits may yet be the same. */
  readonly kind: "port" | "transistor" | "size" | "undecided";
  readonly message: string;
  /** The transistors concerned, in the first circuit and in the second. */
  readonly transistors: readonly [readonly Transistor[], readonly Transistor[]];
}

export const SIDES = ["the first", "the second"];

const microns = (size: readonly number[]): string => size.map((value) => Number(value.toPrecision(6))).join("/");

/** Reads the differences off a pairing of vertices. */
export class Differences {
  constructor(
    private readonly graph: Graph,
    private readonly partner: Int32Array,
  ) {}

  ofSize(tolerance: number): CircuitDifference[] {
    const { graph, partner } = this;
    const found: CircuitDifference[] = [];
    for (let vertex = 0; vertex < graph.boundary; vertex++) {
      const [leaf, other] = [graph.leafAt(vertex), partner[vertex] < 0 ? undefined : graph.leafAt(partner[vertex])];
      if (!leaf || !other) continue;
      const [a, b] = [sizeOf(leaf), sizeOf(other)];
      if (a.every((value, axis) => isClose(value, b[axis], tolerance))) continue;
      const sizes = `W/L is ${microns(a)} µm in the first and ${microns(b)} µm in the second`;
      const message = `${sizes}: ${this.describe(leaf, 0)}.`;
      found.push({ kind: "size", message, transistors: [leaf.fingers, other.fingers] });
    }
    return found;
  }

  ofStructure(sides: readonly Side[]): CircuitDifference[] {
    const { graph, partner } = this;
    const suspects = new Map<Leaf, number>();
    for (const [vertex, item] of graph.items.entries()) {
      if (typeof item === "string" || graph.agrees(vertex, partner)) continue;
      const side = graph.sideOf(vertex);
      // A branch answers for its own transistors, or for all below it if it has none.
      const own = item.kind === "leaf" ? [item] : item.children.filter((child) => child.kind === "leaf");
      for (const leaf of own.length > 0 ? own : leavesOf(item)) suspects.set(leaf, side);
    }
    // A change reshapes its tree. The other transistors of that tree are still wired alike, and cancel.
    const wiring = ([{ fingers }, side]: [Leaf, number]): string => {
      const { gate, source, drain, bulk } = fingers[0];
      const [g, b, ...ends] = [gate, bulk, source, drain].map((net) => this.common(net, side));
      return `${sides[side].modelOf(fingers[0])} ${g} ${b} ${ends.sort()}`;
    };
    const odd = gather(suspects, wiring).flatMap((alike) => {
      const [first, second] = [0, 1].map((side) => alike.filter((suspect) => suspect[1] === side));
      return first.length === second.length ? [] : first.length > second.length ? first : second;
    });
    return (odd.length > 0 ? odd : [...suspects]).map(([leaf, side]) => ({
      kind: "transistor",
      message: `Only in ${SIDES[side]}: ${this.describe(leaf, side)}.`,
      transistors: side === 0 ? [leaf.fingers, []] : [[], leaf.fingers],
    }));
  }

  /** A number that a net shares with its partner, or -1. */
  private common(net: string, side: number): number {
    const vertex = this.graph.nets[side].get(net);
    return vertex === undefined ? -1 : Math.min(vertex, this.partner[vertex]);
  }

  private describe({ fingers }: Leaf, side: number): string {
    const { model, gate, source, drain, bulk } = fingers[0];
    const name = (net: string): string => {
      const other = this.graph.items[this.partner[this.graph.nets[side].get(net) ?? -1]];
      return typeof other === "string" && other.toLowerCase() !== net.toLowerCase() ? `${net} (= ${other})` : net;
    };
    return `${model} with gate ${name(gate)}, between ${name(source)} and ${name(drain)}, on ${name(bulk)}`;
  }
}
