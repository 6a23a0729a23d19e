import fc from "fast-check";
import { MultiDirectedGraph } from "graphology";
import { describe, expect, test } from "vitest";
import { Graph, NO_FLOOR, PositiveCycle, reduce, System, spendSlack, UnionFind } from "../../src/solver/index.js";
import { PagedSystem } from "../../src/solver/paged/index.js";

const runs = { seed: 2, numRuns: 400 };

function systemOf(variables, constraints) {
  const system = new System(variables);
  for (const [from, to, distance] of constraints) system.atLeast(from, to, distance);
  return system;
}

/** Textbook Bellman-Ford on a graphology graph; undefined if there is a positive cycle. */
function oracle(variables, constraints, floor = Array(variables).fill(0)) {
  const graph = new MultiDirectedGraph();
  for (const [v, value] of floor.entries()) graph.addNode(v, { value });
  for (const [from, to, distance] of constraints) graph.addEdge(from, to, { distance });
  for (let round = 0; round <= variables; round++) {
    let changed = false;
    graph.forEachEdge((_edge, { distance }, _from, _to, tail, head) => {
      if (tail.value + distance <= head.value) return;
      head.value = tail.value + distance;
      changed = true;
    });
    if (!changed) return graph.mapNodes((_node, { value }) => value);
  }
}

const anySystem = fc.integer({ min: 1, max: 12 }).chain((n) => {
  const constraint = fc.tuple(fc.nat(n - 1), fc.nat(n - 1), fc.integer({ min: -20, max: 8 }));
  return fc.tuple(fc.constant(n), fc.array(constraint, { maxLength: 25, size: "max" }));
});

/** Constraints that some hidden solution meets, with and without cycles. */
const consistent = (most, span = 60) =>
  fc
    .tuple(fc.array(fc.nat(span), { minLength: 2, maxLength: most, size: "max" }), fc.boolean())
    .chain(([hidden, cyclic]) => {
      const n = hidden.length;
      const raw = fc.array(fc.tuple(fc.nat(n - 1), fc.nat(n - 1), fc.nat(3)), { maxLength: 4 * n, size: "max" });
      return raw.map((arcs) => [
        n,
        arcs
          .filter(([a, b]) => cyclic || hidden[a] < hidden[b])
          .map(([a, b, slack]) => [a, b, hidden[b] - hidden[a] - slack]),
      ]);
    });

describe("the solver", () => {
  test("finds the least solution, or a cycle whose distances have a positive sum", () => {
    const property = fc.property(fc.oneof(anySystem, consistent(40)), ([n, constraints]) => {
      const expected = oracle(n, constraints);
      const graph = new Graph(systemOf(n, constraints));
      if (expected) return void expect([...graph.least()]).toEqual(expected);
      let cycle = [];
      try {
        graph.least();
      } catch (error) {
        expect(error).toBeInstanceOf(PositiveCycle);
        cycle = error.constraints.map((c) => constraints[c]);
      }
      expect(cycle.reduce((sum, [, , distance]) => sum + distance, 0)).toBeGreaterThan(0);
      for (const [i, [, to]] of cycle.entries()) expect(to).toBe(cycle[(i + 1) % cycle.length][0]);
    });
    fc.assert(property, { ...runs, numRuns: 1500 });
  });

  test("finds the greatest solution", () => {
    const property = fc.property(consistent(30), ([n, constraints]) => {
      const mirrored = oracle(
        n,
        constraints.map(([from, to, distance]) => [to, from, distance]),
      );
      const greatest = new Graph(systemOf(n, constraints)).greatest(new Int32Array(n));
      expect([...greatest]).toEqual(mirrored.map((value) => 0 - value));
    });
    fc.assert(property, runs);
  });

  test("gives a critical path as long as the longest path", () => {
    const property = fc.property(consistent(20), ([n, constraints]) => {
      const graph = new Graph(systemOf(n, constraints));
      const longest = graph.longestFrom(0)[1];
      const sum = graph.criticalPath(0, 1).reduce((total, c) => total + constraints[c][2], 0);
      expect(sum).toBe(longest === NO_FLOOR ? 0 : longest);
    });
    fc.assert(property, runs);
  });

  test("handles a chain and a ring far deeper than the stack", () => {
    const n = 200_000;
    const system = systemOf(
      n,
      Array.from({ length: n - 1 }, (_, v) => [v, v + 1, 2]),
    );
    system.atLeast(n - 1, 0, -2 * n);
    expect(new Graph(system).least()[n - 1]).toBe(2 * (n - 1));
  });
});

test("a reduced system has the same longest paths between its terminals", () => {
  const property = fc.property(consistent(150), fc.nat(70), ([n, constraints], wanted) => {
    const terminals = Math.min(n, wanted + 1);
    const graph = new Graph(systemOf(n, constraints));
    const small = new Graph(reduce(graph, terminals).system);
    for (let v = 0; v < terminals; v++) {
      expect(small.longestFrom(v).slice(0, terminals).join()).toBe(graph.longestFrom(v).slice(0, terminals).join());
    }
  });
  fc.assert(property, runs);
});

test("slack is spent as well as exhaustive search can spend it", () => {
  const weights = fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 5, maxLength: 5 });
  const property = fc.property(consistent(5, 4), weights, ([n, constraints], weight) => {
    const cost = (values) => values.reduce((sum, value, v) => sum + value * weight[v], 0);
    const solves = (values) => constraints.every(([from, to, distance]) => values[to] >= values[from] + distance);
    const all = Array.from({ length: 6 ** n }, (_, k) =>
      Array.from({ length: n }, (_, v) => Math.floor(k / 6 ** v) % 6),
    );
    const graph = new Graph(systemOf(n, constraints));
    const values = graph.least();
    spendSlack(graph, values, graph.greatest(new Int32Array(n).fill(5)), Int32Array.from(weight.slice(0, n)));
    expect(solves(values)).toBe(true);
    expect(cost(values)).toBe(Math.min(...all.filter(solves).map(cost)));
  });
  fc.assert(property, runs);
});

test("equalities are transitive, and a class is named by its least member", () => {
  const classes = new UnionFind(6);
  classes.union(5, 3);
  classes.union(1, 5);
  expect([0, 1, 2, 3, 4, 5].map((v) => classes.find(v))).toEqual([0, 1, 2, 1, 4, 1]);
});

test("solving blocks up and then down gives the coordinates of the flat and the paged solver", () => {
  // Each block shares its first four variables with the parent, and variable 0 with everyone.
  const TERMINALS = 4;
  const property = fc.property(
    fc.array(fc.tuple(consistent(30), fc.nat(5)), { minLength: 1, maxLength: 6 }),
    (blocks) => {
      const [flat, parent] = [new System(40), new System(40)];
      let shared = 1;
      const placed = blocks.map(([[size, given], step]) => {
        const n = Math.max(size, TERMINALS);
        const forwards = given.filter(([from, to]) => from < to);
        const constraints = [...forwards, ...Array.from({ length: n - 1 }, (_, v) => [0, v + 1, 0])];
        shared += step;
        const terminals = [0, shared, shared + 1, shared + 2];
        const copy = (source, into) => {
          const first = into.addVariables(source.variables - TERMINALS) - TERMINALS;
          const at = (v) => terminals[v] ?? first + v;
          for (let c = 0; c < source.size; c++)
            into.atLeast(at(source.from.data[c]), at(source.to.data[c]), source.distance.data[c]);
          return at;
        };
        const graph = new Graph(systemOf(n, constraints));
        copy(reduce(graph, TERMINALS).system, parent);
        return { graph, terminals, at: copy(graph.system, flat) };
      });
      const expected = new Graph(flat).least();
      const outer = new Graph(parent).least();
      for (const { graph, terminals, at } of placed) {
        const values = new Int32Array(graph.variables);
        values.set(terminals.map((v) => outer[v]));
        expect([...graph.least(values)]).toEqual(Array.from(values, (_, v) => expected[at(v)]));
      }
      const paged = new PagedSystem(flat.variables, { pageVariables: 16 });
      for (let c = 0; c < flat.size; c++) paged.atLeast(flat.from.data[c], flat.to.data[c], flat.distance.data[c]);
      expect(paged.solve()).toEqual(expected);
    },
  );
  fc.assert(property, { ...runs, numRuns: 150 });
});
