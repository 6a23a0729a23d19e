import { IntList } from "../geometry/index.js";
import type { Graph } from "./graph.js";
import { Heap } from "./heap.js";

/** Arcs that all searches together may scan, and then each search, so that the cost stays linear. */
const effort = (graph: Graph): number => 4_000_000 + 4 * graph.head.length;
const SHORT_SEARCH = 64;

/**
 * Raises the least solution `values`, in place and no higher than the greatest solution `ceiling`, so as to
 * minimise the sum of weight times value.
 *
 * This is the dual of a minimum-cost flow, solved by successive shortest paths: a variable of negative weight pushes
 * up until its force rests on one of positive weight, or on the ceiling. The result is the optimum unless the effort
 * runs out; every step keeps a solution and makes it no worse.
 */
export function spendSlack(graph: Graph, values: Int32Array, ceiling: Int32Array, weights: Int32Array): void {
  const { order } = graph;
  let search: ForceSearch | undefined;
  for (let i = order.length - 1; i >= 0; i--) {
    const v = order[i];
    if (v >= weights.length || weights[v] >= 0 || values[v] === ceiling[v]) continue;
    search ??= new ForceSearch(graph, values, ceiling, weights);
    search.discharge(v);
  }
}

class ForceSearch {
  /** Upward force that is not yet borne; negative where weight is left to lift. */
  private readonly force: Int32Array;
  /** Tight arcs that bear force, four integers each: tail, force, next at the same head, arc. Link 0 is "none". */
  private readonly links = new IntList();
  private readonly firstLink: Int32Array;
  private readonly seen: Int32Array;
  private readonly distance: Int32Array;
  private readonly previous: Int32Array;
  /** The arc that reached a variable, or the complement of a link followed backwards. */
  private readonly via: Int32Array;
  private readonly heap = new Heap();
  private readonly settled = new IntList();
  private stamp = 0;
  private budget: number;

  constructor(
    private readonly graph: Graph,
    private readonly values: Int32Array,
    private readonly ceiling: Int32Array,
    weights: Int32Array,
  ) {
    const perVariable = (): Int32Array => new Int32Array(graph.variables);
    this.force = perVariable();
    this.firstLink = perVariable();
    this.seen = perVariable();
    this.distance = perVariable();
    this.previous = perVariable();
    this.via = perVariable();
    for (let v = 0; v < weights.length; v++) this.force[v] = -weights[v];
    this.links.push4(0, 0, 0, 0);
    this.budget = effort(graph);
  }

  discharge(source: number): void {
    const { force, values, ceiling } = this;
    while (force[source] > 0 && values[source] < ceiling[source]) {
      const target = this.lift(source);
      if (target < 0) return;
      this.transfer(source, target);
    }
  }

  /** Dijkstra's search over slack. Lifts what it settles, and returns what stops it, or -1 if effort ran out. */
  private lift(source: number): number {
    const { force, values, ceiling, heap, settled, distance } = this;
    const { first, head, length } = this.graph;
    const links = this.links.data;
    const floor = Math.min(this.budget - SHORT_SEARCH, 0);
    let rise = ceiling[source] - values[source];
    let target = source;
    this.stamp++;
    heap.clear();
    settled.length = 0;
    this.reach(source, 0, source, 0);
    while (!heap.isEmpty && heap.leastKey < rise) {
      const d = heap.leastKey;
      const v = heap.pop();
      if (d > distance[v]) continue;
      this.budget -= 1 + first[v + 1] - first[v];
      if (this.budget < floor) {
        rise = d;
        target = -1;
        break;
      }
      settled.push(v);
      const room = force[v] < 0 ? 0 : ceiling[v] - values[v];
      if (d + room < rise) {
        rise = d + room;
        target = v;
      }
      if (room === 0) break;
      for (let arc = first[v]; arc < first[v + 1]; arc++) {
        const next = d + values[head[arc]] - values[v] - length[arc];
        if (next < rise) this.reach(head[arc], next, v, arc);
      }
      for (let link = this.firstLink[v]; link !== 0; link = links[link + 2]) {
        this.budget--;
        if (links[link + 1] > 0) this.reach(links[link], d, v, ~link);
      }
    }
    for (let i = 0; i < settled.length; i++) values[settled.data[i]] += rise - distance[settled.data[i]];
    return target;
  }

  private reach(v: number, distance: number, previous: number, via: number): void {
    if (this.seen[v] === this.stamp && this.distance[v] <= distance) return;
    this.seen[v] = this.stamp;
    this.distance[v] = distance;
    this.previous[v] = previous;
    this.via[v] = via;
    this.heap.push(distance, v);
  }

  private transfer(source: number, target: number): void {
    const { force, previous, via, links, firstLink } = this;
    const onCeiling = this.values[target] === this.ceiling[target];
    let amount = onCeiling ? force[source] : Math.min(force[source], -force[target]);
    for (let v = target; v !== source; v = previous[v]) {
      if (via[v] < 0) amount = Math.min(amount, links.data[~via[v] + 1]);
    }
    for (let v = target; v !== source; v = previous[v]) {
      if (via[v] < 0) links.data[~via[v] + 1] -= amount;
      else if (firstLink[v] !== 0 && links.data[firstLink[v] + 3] === via[v]) links.data[firstLink[v] + 1] += amount;
      else {
        links.push4(previous[v], amount, firstLink[v], via[v]);
        firstLink[v] = links.length - 4;
      }
    }
    force[source] -= amount;
    if (!onCeiling) force[target] += amount;
  }
}
