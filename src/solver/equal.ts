// Difference constraints in which some distances are unknown, but equal to one another.
//
// Given the unknowns, the system is plain. So they are found by Benders's decomposition: each positive cycle, and each
// longest path to the target, is a linear inequality in them, and a small integer program chooses the next values.
import { type Model, type Solution, solve } from "yalps";
import { type Graph, NO_FLOOR, PositiveCycle } from "./graph.js";

/** An arc that holds nothing. */
const SLACK = -(2 ** 28);
const [MOST_ROUNDS, MOST_CYCLES, MOST_PATHS] = [8, 2000, 60];
const [MOST_BRANCHES, MOST_ROUNDINGS] = [100, 1000];
/** What a step of the target is worth, in steps of one unknown. */
const TARGET_COST = 1000;

/** The unknown is the distance between the ends of `forward`, less `offset`. `backward` joins them the other way. */
export interface Pair {
  readonly forward: number;
  readonly backward: number;
  readonly offset: number;
}

export interface Unknown {
  readonly pairs: readonly Pair[];
  readonly least?: number;
  readonly most?: number;
}

/** The constant, plus each unknown times its coefficient, is at most 0; or at most the target, for a path. */
export interface Cut {
  readonly coefficients: ReadonlyMap<number, number>;
  readonly constant: number;
  readonly isPath?: boolean;
}

/** No values suit all these cycles. The last is a positive cycle of the system as it stands. */
export class Unequal extends PositiveCycle {
  constructor(readonly cycles: readonly (readonly number[])[]) {
    super(cycles[cycles.length - 1]);
  }
}

class Equaliser {
  readonly values: number[];
  private readonly arcOf: Int32Array;
  /** By constraint: its unknown plus one, negative for a backward one. */
  private readonly terms = new Map<number, number>();
  /** No solution has less. It is undefined where the unknown may have either sign. */
  private readonly floors: (number | undefined)[];

  constructor(
    private readonly graph: Graph,
    private readonly unknowns: readonly Unknown[],
    private readonly cuts: Cut[],
  ) {
    this.arcOf = new Int32Array(graph.head.length);
    for (const [arc, constraint] of graph.constraintsOf([...this.arcOf.keys()]).entries()) this.arcOf[constraint] = arc;
    for (const [k, { pairs }] of unknowns.entries())
      for (const { forward, backward } of pairs) this.terms.set(forward, k + 1).set(backward, -k - 1);
    this.floors = unknowns.map(({ least }) => least);
    this.values = unknowns.map(({ least = 0 }) => least);
  }

  run(source: number, target: number): void {
    const { graph, cuts, values } = this;
    const cycles: (readonly number[])[] = [];
    this.raiseFloors();
    let best: { size: number; values: number[] } | undefined;
    for (let [bound, paths] = [cuts.length > 0 ? this.choose() : 0, 0]; bound !== undefined; bound = this.choose()) {
      this.apply();
      try {
        const size = graph.longestFrom(source)[target];
        if (!best || size < best.size) best = { size, values: [...values] };
        const cut = this.cutOf(graph.criticalPath(source, target), true);
        const isLeast = [...cut.coefficients].every(
          ([k, coefficient]) => coefficient > 0 && values[k] === this.floors[k],
        );
        if (isLeast || best.size <= bound || paths++ === MOST_PATHS) break;
        cuts.push(cut);
      } catch (error) {
        if (!(error instanceof PositiveCycle)) throw error;
        cuts.push(this.cutOf(error.constraints, false));
        if (cycles.push(error.constraints) === MOST_CYCLES) break;
      }
    }
    if (best) values.splice(0, values.length, ...best.values);
    this.apply();
    if (best) return;
    if (cycles.length === 0) graph.longestFrom(source);
    if (cycles.length > 0) throw new Unequal(cycles);
  }

  /** With only the forward arcs, raises each unknown to the longest path between any of its pairs. */
  private raiseFloors(): void {
    const { graph, unknowns, floors, values } = this;
    const { from, to } = graph.system;
    for (let round = 0, isRaised = true; isRaised && round < MOST_ROUNDS; round++) {
      isRaised = false;
      for (const [k, { pairs }] of unknowns.entries()) {
        for (const { forward, backward, offset } of pairs) {
          this.set(forward, (floors[k] ?? SLACK) + offset);
          this.set(backward, SLACK);
        }
      }
      const reached = new Map<number, Int32Array>();
      for (const [k, { pairs, most = Infinity }] of unknowns.entries()) {
        for (const { forward, offset } of pairs) {
          const tail = from.data[forward];
          if (!reached.has(tail)) reached.set(tail, graph.longestFrom(tail));
          const path = (reached.get(tail) as Int32Array)[to.data[forward]];
          const floor = Math.min(most, path - offset);
          if (path === NO_FLOOR || path < SLACK / 2 || floor <= (floors[k] ?? -Infinity)) continue;
          floors[k] = floor;
          values[k] = Math.max(0, floor);
          isRaised = true;
        }
      }
    }
  }

  private set(constraint: number, distance: number): void {
    this.graph.length[this.arcOf[constraint]] = this.graph.system.distance.data[constraint] = distance;
  }

  private apply(): void {
    for (const [k, { pairs }] of this.unknowns.entries()) {
      for (const { forward, backward, offset } of pairs) {
        this.set(forward, this.values[k] + offset);
        this.set(backward, -this.values[k] - offset);
      }
    }
  }

  private cutOf(constraints: readonly number[], isPath: boolean): Cut {
    const coefficients = new Map<number, number>();
    let constant = 0;
    for (const constraint of constraints) {
      const term = this.terms.get(constraint) ?? 0;
      const [k, sign] = [Math.abs(term) - 1, Math.sign(term)];
      constant += this.graph.system.distance.data[constraint] - (term && sign * this.values[k]);
      if (term) coefficients.set(k, (coefficients.get(k) ?? 0) + sign);
      if (coefficients.get(k) === 0) coefficients.delete(k);
    }
    return { coefficients, constant, isPath };
  }

  /** Chooses the values that meet the cuts with the least target, and returns that; or undefined if there are none. */
  private choose(): number | undefined {
    const { cuts, floors, unknowns, values } = this;
    const used = [...new Set(cuts.flatMap(({ coefficients }) => [...coefficients.keys()]))];
    // Each is its start, plus what it rises, less what it falls.
    const startOf = (k: number): number => Math.max(0, floors[k] ?? 0);
    const constraints = new Map<string | number, { max: number }>();
    const variables = new Map<string, [string | number, number][]>([["target", [["cost", TARGET_COST]]]]);
    for (const k of used) {
      for (const [way, room] of [
        ["+", (unknowns[k].most ?? Infinity) - startOf(k)],
        ["-", startOf(k) - (floors[k] ?? -Infinity)],
      ] as const) {
        if (room > 0)
          variables.set(way + k, [
            ["cost", 1],
            [way + k, 1],
          ]);
        if (room > 0 && room < Infinity) constraints.set(way + k, { max: room });
      }
    }
    for (const [at, { coefficients, constant, isPath }] of cuts.entries()) {
      let max = -constant;
      for (const [k, coefficient] of coefficients) {
        max -= coefficient * startOf(k);
        variables.get(`+${k}`)?.push([at, coefficient]);
        variables.get(`-${k}`)?.push([at, -coefficient]);
      }
      if (isPath) variables.get("target")?.push([at, -1]);
      constraints.set(at, { max });
    }
    const program = { direction: "minimize", objective: "cost", constraints, variables } as const;
    const exact = solve({ ...program, integers: true }, { maxIterations: MOST_BRANCHES });
    const solution = exact.status === "timedout" && Number.isNaN(exact.result) ? roundedUp(program, used) : exact;
    if (!solution || Number.isNaN(solution.result) || solution.status === "unbounded") return undefined;
    const found = new Map(solution.variables.map(([name, value]) => [name, Math.round(value)]));
    for (const k of used) values[k] = startOf(k) + (found.get(`+${k}`) ?? 0) - (found.get(`-${k}`) ?? 0);
    return found.get("target") ?? 0;
  }
}

interface Program extends Model<string, string | number> {
  readonly constraints: Map<string | number, { max: number }>;
  readonly variables: Map<string, [string | number, number][]>;
}

/**
 * Where halves must come out whole, branch and bound may find nothing in time. A layout can always grow, so this
 * raises each fractional unknown to the next integer, and solves again until none is left.
 */
function roundedUp(program: Program, used: readonly number[]): Solution | undefined {
  for (const k of used) {
    program.variables.get(`+${k}`)?.push([`least ${k}`, -1]);
    program.variables.get(`-${k}`)?.push([`least ${k}`, 1]);
  }
  for (let round = 0; round < MOST_ROUNDINGS; round++) {
    const solution = solve(program);
    if (solution.status !== "optimal") return undefined;
    const found = new Map(solution.variables);
    const values = used.map((k) => (found.get(`+${k}`) ?? 0) - (found.get(`-${k}`) ?? 0));
    const at = values.findIndex((value) => Math.abs(value - Math.round(value)) > 1e-6);
    if (at < 0) return solution;
    program.constraints.set(`least ${used[at]}`, { max: -Math.ceil(values[at]) });
  }
  return undefined;
}

/**
 * Sets the distances of the unknowns' constraints, in the graph and its system, so that it has a solution with the
 * least path from `source` to `target`. Returns the unknowns. Throws PositiveCycle if no values will do.
 */
export function equalise(
  graph: Graph,
  unknowns: readonly Unknown[],
  source: number,
  target: number,
  cuts: readonly Cut[] = [],
): number[] {
  const equaliser = new Equaliser(graph, unknowns, [...cuts]);
  equaliser.run(source, target);
  return equaliser.values;
}
