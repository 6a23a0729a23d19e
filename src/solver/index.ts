export { type Arc, Disjunctions, type Outcome } from "./disjunctions.js";
export { type Cut, equalise, Unequal, type Unknown } from "./equal.js";
export { Graph, NO_CEILING, NO_FLOOR, OutOfRange, PositiveCycle } from "./graph.js";
export { Heap } from "./heap.js";
export { type Order, topologicalOrder } from "./order.js";
export { type Reduction, reduce } from "./reduce.js";
export { spendSlack } from "./slack.js";
export { System } from "./system.js";
export { UnionFind } from "./union-find.js";
