import { IntList } from "../geometry/index.js";
import { type Graph, NO_FLOOR } from "./graph.js";
import { System } from "./system.js";

/** A smaller system with the same longest paths between a graph's first few variables, which keep their numbers. */
export interface Reduction {
  readonly system: System;
  /** The graph's variable for each of the system's. Those past the terminals are kept to keep it sparse. */
  readonly original: readonly number[];
}

/** A variable that more kept variables than this lead to is kept too, which bounds the work for each arc. */
const MOST_SOURCES = 12;
/** Up to this many variables, the cubic exact reduction is cheap. */
const SMALL = 48;

/** Eliminates inner variables in topological order. The graph must be consistent. */
export function reduce(graph: Graph, terminals: number): Reduction {
  const sparse = eliminate(graph, terminals);
  if (sparse.system.variables > SMALL) return sparse;
  return { system: essential(sparse.system, terminals), original: sparse.original.slice(0, terminals) };
}

function eliminate(graph: Graph, terminals: number): Reduction {
  const { variables, order } = graph;
  const original = Array.from({ length: terminals }, (_, v) => v);
  const kept = new Int32Array(variables).fill(-1);
  kept.set(original);
  const system = new System(terminals);
  const keep = (v: number): number => {
    if (kept[v] < 0) kept[v] = original.push(v) - 1;
    return kept[v];
  };

  // Arcs that point forwards are chained by head; the others pass into the result as they are.
  const rank = new Int32Array(variables);
  for (let i = 0; i < variables; i++) rank[order[i]] = i;
  const [from, to, distance] = [graph.system.from.data, graph.system.to.data, graph.system.distance.data];
  const lastInto = new Int32Array(variables).fill(-1);
  const earlier = new Int32Array(graph.system.size);
  for (let c = 0; c < earlier.length; c++) {
    if (rank[from[c]] >= rank[to[c]]) system.atLeast(keep(from[c]), keep(to[c]), distance[c]);
    else {
      earlier[c] = lastInto[to[c]];
      lastInto[to[c]] = c;
    }
  }

  // For each variable, pairs (kept variable, longest path from it that passes no other).
  const paths = new IntList();
  const [start, end] = [new Int32Array(variables), new Int32Array(variables)];
  const longest = new Int32Array(variables).fill(NO_FLOOR);
  const implied = new Int32Array(variables).fill(-1);
  const sources: number[] = [];
  const offer = (source: number, length: number): void => {
    if (longest[source] === NO_FLOOR) sources.push(source);
    if (length > longest[source]) longest[source] = length;
  };
  for (const v of order) {
    for (let c = lastInto[v]; c >= 0; c = earlier[c]) {
      const u = from[c];
      if (kept[u] >= 0) offer(u, distance[c]);
      else for (let i = start[u]; i < end[u]; i += 2) offer(paths.data[i], paths.data[i + 1] + distance[c]);
    }
    for (const t of sources) {
      for (let i = start[t], last = Math.min(end[t], i + 2 * MOST_SOURCES); i < last; i += 2) {
        if (paths.data[i + 1] + longest[t] >= longest[paths.data[i]]) implied[paths.data[i]] = v;
      }
    }
    start[v] = paths.length;
    for (const source of sources) {
      if (implied[source] !== v) {
        paths.push(source);
        paths.push(longest[source]);
      }
      longest[source] = NO_FLOOR;
    }
    sources.length = 0;
    end[v] = paths.length;
    if (end[v] - start[v] > 2 * MOST_SOURCES) keep(v);
    if (kept[v] < 0) continue;
    for (let i = start[v]; i < end[v]; i += 2) system.atLeast(kept[paths.data[i]], kept[v], paths.data[i + 1]);
  }
  system.variables = original.length;
  return { system, original };
}

/** All longest paths between the terminals (Floyd and Warshall), less those that two others imply. */
function essential(sparse: System, terminals: number): System {
  const n = sparse.variables;
  const path = new Float64Array(n * n).fill(-Infinity);
  for (let c = 0; c < sparse.size; c++) {
    const at = sparse.from.data[c] * n + sparse.to.data[c];
    path[at] = Math.max(path[at], sparse.distance.data[c]);
  }
  for (let k = 0; k < n; k++) {
    for (let i = 0; i < n; i++) {
      if (path[i * n + k] === -Infinity) continue;
      for (let j = 0; j < n; j++) path[i * n + j] = Math.max(path[i * n + j], path[i * n + k] + path[k * n + j]);
    }
  }
  // Variables on a zero cycle would each excuse the other's paths, so they excuse none.
  const tied = (i: number, j: number): boolean => path[i * n + j] + path[j * n + i] === 0;
  const system = new System(terminals);
  for (let i = 0; i < terminals; i++) {
    for (let j = 0; j < terminals; j++) {
      const length = path[i * n + j];
      let needed = i !== j && length > -Infinity;
      for (let k = 0; needed && k < terminals; k++) {
        if (k === i || k === j || tied(i, k) || tied(k, j)) continue;
        needed = path[i * n + k] + path[k * n + j] < length;
      }
      if (needed) system.atLeast(i, j, length);
    }
  }
  return system;
}
