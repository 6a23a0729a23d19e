// Usage: solver CONSTRAINTS [MEGABYTES]. Makes and solves the system of peers/longest-path.cpp, and prints its checksum.
import { Graph, System } from "../src/solver/index.js";
import { PagedSystem } from "../src/solver/paged/index.js";

const [constraints, megabytes] = process.argv.slice(2).map(Number);
const WINDOW = 1024;
const variables = (constraints >> 2) + 2 * WINDOW;

/** Four constraints a variable, each between two that are near in number, as a sweep over a layout gives them. */
function describe<Target extends Pick<System, "atLeast">>(system: Target): Target {
  let random = 1;
  for (let c = 0; c < constraints; c++) {
    random ^= random << 13;
    random ^= random >>> 17;
    random ^= random << 5;
    const from = (c >> 2) + (random & (WINDOW - 1));
    system.atLeast(from, from + 1 + ((random >>> 10) & (WINDOW - 1)), 1 + (random >>> 28));
  }
  return system;
}

function checksum(values: Int32Array): number {
  let sum = 0;
  for (let v = 0; v < values.length; v++) sum = (Math.imul(sum, 31) + values[v]) | 0;
  return sum >>> 0;
}

const paged = megabytes ? describe(new PagedSystem(variables, { megabytes })) : undefined;
const values = paged ? paged.solve() : new Graph(describe(new System(variables, constraints))).least();
console.log(JSON.stringify({ checksum: values && checksum(values), pageLoads: paged?.pageLoads }));
