// Strengths for all the gates at once, by Lagrangian relaxation of an RC model (Chen, Chu and Wong, "Fast and Exact
// Simultaneous Gate and Wire Sizing by Lagrangian Relaxation"). Each edge of each net has a weight, which is the share of
// the critical paths that pass it. For given weights, a gate's best strength follows from its neighbours'.
// Resistances and capacitances are in those of an inverter of strength 1.
import { append, nearestStrength, sum } from "../../kit/index.js";
import { type Circuit, depthOf, type Gate, inputsOf, type Tree } from "../circuit.js";

const ROUNDS = 80;
/** Paths that are within about this share of the worst delay count as critical. */
const NEAR = 0.02;
/** Rising over falling resistance: with p transistors of twice the width, and with a load. */
const RISING = { cmos: 1.4, nmos: 4 };
/** The drain capacitance of a gate for each of its inputs. */
const SELF_LOAD = 0.5;
/** Inputs are taken to come from a gate of this strength. */
const INPUT_STRENGTH = 16;

/** All that drives one net. */
interface Stage {
  readonly net: number;
  /** The net on each of its gates. */
  readonly inputs: readonly number[];
  /** At strength 1: falling, and rising. */
  readonly resistances: readonly number[];
  readonly isFixed: boolean;
}

const dual = (tree: Tree): Tree =>
  typeof tree === "number" ? tree : { isSeries: !tree.isSeries, parts: tree.parts.map(dual) };

/** In order of logic, from the inputs and the latches' outputs. Any other loop is cut before its last gate. */
function stagesOf({ gates, state = [], strengths }: Circuit, isCmos: boolean): Stage[] {
  const drivers = new Map<number, Gate[]>();
  for (const gate of gates) if (gate.kind !== "tie") append(drivers, gate.output, gate);
  const stages = new Map(
    [...drivers].map(([net, own]): [number, Stage] => {
      const [gate] = own;
      const [down, up] =
        gate.kind === "inverting" ? [gate.tree, isCmos ? dual(gate.tree) : gate.tree].map(depthOf) : [2, 2];
      const resistances = [down, up * RISING[isCmos ? "cmos" : "nmos"]].map((each) => each / own.length);
      const isFixed = gate.kind !== "inverting" || strengths?.has(net) === true;
      return [net, { net, inputs: own.flatMap(inputsOf), resistances, isFixed }];
    }),
  );
  const order: Stage[] = [];
  const take = (stage: Stage | undefined): void => {
    if (stage && stages.delete(stage.net)) order.push(stage);
  };
  for (const net of state) take(stages.get(net));
  while (stages.size > 0) {
    const waiting = stages.size;
    for (const stage of stages.values()) if (!stage.inputs.some((net) => stages.has(net))) take(stage);
    if (stages.size === waiting) take([...stages.values()].at(-1));
  }
  return order;
}

export interface Relaxation {
  readonly isCmos: boolean;
  /** By net: its wires, and any load beyond the array. */
  readonly loads: readonly number[];
  /** The greatest strength. */
  readonly limit: number;
  /** The share of the delay that is worth making every gate stronger by 1. */
  readonly price: number;
}

/** By the net that it drives, the strength of each gate that may be sized. */
export function relax(circuit: Circuit, { isCmos, loads, limit, price }: Relaxation): Map<number, number> {
  const stages = stagesOf(circuit, isCmos);
  const places = new Map(stages.map(({ net }, at) => [net, at]));
  const isEarlier = (input: number, at: number): boolean => (places.get(input) ?? -1) < at;
  const ends = new Set([...circuit.terminals.values()].flatMap(({ net, isInput }) => (isInput ? [] : net)));
  for (const [at, { inputs }] of stages.entries()) for (const net of inputs) if (!isEarlier(net, at)) ends.add(net);
  // An edge is twice its net, and 1 more if it rises. Its causes are the opposite edges of the inputs.
  const causes = stages.map(({ inputs }, at) =>
    [0, 1].map((edge) => [...new Set(inputs)].flatMap((net) => (isEarlier(net, at) ? 2 * net + 1 - edge : []))),
  );
  const lastEdges = [...ends].flatMap((net) => [2 * net, 2 * net + 1]);
  const transistors = sum(stages.map(({ inputs }) => inputs.length));
  const strength = loads.map((_, net) => (places.has(net) ? (circuit.strengths?.get(net) ?? 1) : INPUT_STRENGTH));
  const resistance = loads.flatMap((_, net) => stages[places.get(net) ?? -1]?.resistances ?? [1, 1]);
  const load = [...loads];
  for (const { net, inputs } of stages) for (const input of inputs) load[input] += strength[net];
  const weights = resistance.map(() => 0);

  for (let round = 0; round < ROUNDS; round++) {
    const times = resistance.map((own, edge) => (own * load[edge >> 1]) / strength[edge >> 1]);
    const latest = (edges: readonly number[]): number => edges.reduce((most, edge) => Math.max(most, times[edge]), 0);
    for (const [at, { net, inputs, resistances }] of stages.entries()) {
      for (const edge of [0, 1])
        times[2 * net + edge] += latest(causes[at][edge]) + resistances[edge] * SELF_LOAD * inputs.length;
    }
    const delay = latest(lastEdges);
    if (delay === 0) break;

    const flows = weights.map(() => 0);
    const share = (flow: number, edges: readonly number[]): void => {
      const last = latest(edges);
      const parts = edges.map((edge) => Math.exp((times[edge] - last) / (NEAR * delay)));
      const whole = sum(parts);
      for (const [at, edge] of edges.entries()) flows[edge] += (flow * parts[at]) / whole;
    };
    share(1, lastEdges);
    for (let at = stages.length - 1; at >= 0; at--)
      for (const edge of [0, 1]) share(flows[2 * stages[at].net + edge], causes[at][edge]);
    // A mean of flows is a flow, and damps their swing from one path to another.
    for (const [edge, flow] of flows.entries()) weights[edge] += ((flow - weights[edge]) * 2) / (round + 2);

    const weighted = (net: number): number =>
      sum([2 * net, 2 * net + 1].map((edge) => weights[edge] * resistance[edge]));
    for (const { net, inputs, isFixed } of stages.toReversed()) {
      if (isFixed) continue;
      const burden = sum(inputs.map((input) => weighted(input) / strength[input] + (price * delay) / transistors));
      const best = Math.max(1, Math.min(limit, Math.sqrt((weighted(net) * load[net]) / burden)));
      for (const input of inputs) load[input] += best - strength[net];
      strength[net] = best;
    }
  }
  return new Map(
    stages.flatMap(({ net, isFixed }) => (isFixed ? [] : [[net, nearestStrength(strength[net])] as const])),
  );
}
