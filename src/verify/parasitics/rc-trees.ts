// Reduces the resistors of each net to a small tree with the same Elmore delays.
import { IntList, KeyTable, sortedIndices } from "../../geometry/index.js";
import { UnionFind } from "../../solver/index.js";
import { numberClasses } from "../circuit/shapes.js";
import { groupBy } from "../groups.js";
import { Elements } from "./elements.js";

/** A node of a tree spans at most this part of its driver's own delay, or else of the net's longest wire delay. */
const [OF_DRIVER, OF_WIRE] = [0.03, 1 / 8];
/** In ohms: what is taken to drive a port that no transistor does. */
const OUTSIDE_DRIVER = 1000;

/** Resistances are kept as whole numbers of these parts of an ohm. */
const PER_OHM = 128;

type Visit = (a: number, b: number, value: number) => void;

/** A network before reduction. Its nodes are called points here. */
export interface RawNetwork {
  readonly points: number;
  forEachJoin(visit: (a: number, b: number) => void): void;
  /** In siemens. */
  forEachConductance(visit: Visit): void;
  /** In femtofarads. */
  forEachCapacitance(visit: Visit): void;
  /** Each device's terminal, with its capacitance. A source or drain has its conductance too, and its gate's point. */
  forEachTerminal(visit: (point: number, load: number, drive: number, gate: number) => void): void;
  readonly ports: readonly number[];
  /** Their nets are taken to have no resistance. */
  readonly supplies: readonly number[];
}

/** The least-resistance spanning forest. Returns the net of each point, their count, and the resistors that are kept. */
function spanningForest(raw: RawNetwork, joined: UnionFind) {
  const [ends, ohms] = [new IntList(2 * raw.points), new IntList(raw.points)];
  raw.forEachConductance((a, b, siemens) => {
    ends.push2(joined.find(a), joined.find(b));
    ohms.push(Math.min(2 ** 30, Math.ceil(PER_OHM / siemens)));
  });
  const sets = new UnionFind(raw.points);
  for (let point = 0; point < raw.points; point++) sets.union(point, joined.find(point));
  const order = sortedIndices(ohms.view().map((each) => Math.min(each, 0xffff)));
  const kept = new IntList(raw.points);
  for (let k = 0; k < order.length; k++) {
    const a = sets.find(ends.data[2 * order[k]]);
    const b = sets.find(ends.data[2 * order[k] + 1]);
    if (a !== b) kept.push(order[k]);
    sets.union(a, b);
  }
  const [netOfPoint, nets] = numberClasses(sets, raw.points);
  const endOf = (half: number): number => ends.data[2 * kept.data[half >> 1] + (half & 1)];
  const halves = groupBy(raw.points, 2 * kept.length, endOf);
  return {
    netOfPoint,
    nets,
    halves,
    endOf,
    ohmsOf: (half: number): number => ohms.data[kept.data[half >> 1]] / PER_OHM,
  };
}

/** The nodes of a net are `first[net]` up to `first[net + 1]`, each after its parent. */
export class RcTrees {
  readonly first: Int32Array;
  readonly netOf: Int32Array;
  /** -1 for a net's first node. */
  readonly parent: Int32Array;
  /** In ohms, to the parent. */
  readonly resistance: Float64Array;
  /** In femtofarads: of the wires, to all other nets together. */
  readonly capacitance: Float64Array;
  /** By point. */
  readonly nodeOf: Int32Array;
  /** Between nets, supplies apart. */
  readonly couplings = new Elements();

  constructor(readonly raw: RawNetwork) {
    const { points } = raw;
    const joined = new UnionFind(points);
    raw.forEachJoin((a, b) => joined.union(a, b));
    const { netOfPoint, nets, halves, endOf, ohmsOf } = spanningForest(raw, joined);
    const [wire, load, drive] = [0, 0, 0].map(() => new Float64Array(points));
    const isIdeal = new Uint8Array(nets);
    for (const point of raw.supplies) isIdeal[netOfPoint[point]] = 1;
    raw.forEachCapacitance((a, b, value) => {
      if (netOfPoint[a] === netOfPoint[b]) return;
      if (!isIdeal[netOfPoint[a]] && !isIdeal[netOfPoint[b]]) this.couplings.add(netOfPoint[a], netOfPoint[b], value);
      wire[joined.find(a)] += value;
      wire[joined.find(b)] += value;
    });

    // Fingers that share a gate drive as one.
    const [fingers, sums, strongest] = [new KeyTable(2), [] as number[], new Float64Array(nets)];
    raw.forEachTerminal((point, capacitance, siemens, gate) => {
      load[joined.find(point)] += capacitance;
      if (siemens === 0) return;
      const net = netOfPoint[point];
      if (isIdeal[net]) return;
      const at = fingers.add(net, netOfPoint[gate]);
      drive[joined.find(point)] += siemens;
      sums[at] = (sums[at] ?? 0) + siemens;
      strongest[net] = Math.max(strongest[net], sums[at]);
    });
    for (const point of raw.ports) drive[joined.find(point)] += Number.MIN_VALUE;
    const roots = new Int32Array(nets).fill(-1);
    const counts = new Int32Array(nets);
    let largest = 1;
    for (let point = 0; point < points; point++) {
      const net = netOfPoint[point];
      if (!isIdeal[net]) largest = Math.max(largest, ++counts[net]);
      if (roots[net] < 0 || drive[point] > drive[roots[net]]) roots[net] = point;
    }

    // These are by place in the breadth-first order of one net.
    const [order, above] = [new Int32Array(largest), new Int32Array(largest)];
    const [ohms, weight, delay] = [0, 0, 0].map(() => new Float64Array(largest));
    const isDriven = new Uint8Array(largest);
    const nodeOf = new Int32Array(points);
    const [netOf, parent, heads] = [new IntList(), new IntList(), new IntList()];
    const [resistance, capacitance, masses, moments]: number[][] = [[], [], [], []];
    // By node: the delay of its furthest terminal, or -1 once another node hangs on it.
    const furthest: number[] = [];
    this.first = new Int32Array(nets + 1);
    for (let net = 0; net < nets; net++) {
      let size = 1;
      order[0] = roots[net];
      for (let at = 0; at < size; at++) {
        const point = order[at];
        weight[at] = Math.max(0, wire[point]) + load[point];
        isDriven[at] = Number(drive[point] > 0);
        for (let k = halves.first[point]; k < halves.first[point + 1] && !isIdeal[net]; k++) {
          const next = endOf(halves.members[k] ^ 1);
          if (at > 0 && next === order[above[at]]) continue;
          order[size] = next;
          above[size] = at;
          ohms[size++] = ohmsOf(halves.members[k]);
        }
      }
      for (let at = size - 1; at > 0; at--) {
        weight[above[at]] += weight[at];
        isDriven[above[at]] |= isDriven[at];
      }
      // A resistor carries the charge of what lies beyond it, or of the whole net if a driver does.
      let longest = 0;
      for (let at = 1; at < size; at++) {
        if (isDriven[at]) weight[at] = weight[0];
        delay[at] = delay[above[at]] + ohms[at] * weight[at];
        longest = Math.max(longest, delay[at]);
      }
      const driver = strongest[net] > 0 ? 1 / strongest[net] : OUTSIDE_DRIVER;
      const span = Math.max(OF_WIRE * longest, OF_DRIVER * driver * weight[0]);
      const start = netOf.length;
      for (let at = 0; at < size; at++) {
        const point = order[at];
        let node = at === 0 ? -1 : nodeOf[order[above[at]]];
        if (at === 0 || (delay[at] - delay[heads.data[node]] > span && weight[at] > 0)) {
          parent.push(node);
          if (at > 0) furthest[node] = -1;
          node = netOf.length;
          netOf.push(net);
          heads.push(at);
          capacitance[node] = masses[node] = moments[node] = furthest[node] = 0;
        }
        const mass = Math.max(0, wire[point]) + load[point] + Number.EPSILON;
        nodeOf[point] = node;
        capacitance[node] += wire[point];
        masses[node] += mass;
        moments[node] += mass * delay[at];
        if (load[point] > 0 && furthest[node] >= 0) furthest[node] = Math.max(furthest[node], delay[at]);
      }
      const delayOf = (node: number): number =>
        node === start ? 0 : Math.max(furthest[node], moments[node] / masses[node]);
      resistance[start] = 0;
      for (let node = start + 1; node < netOf.length; node++)
        resistance[node] = (delayOf(node) - delayOf(parent.data[node])) / weight[heads.data[node]];
      this.first[net + 1] = netOf.length;
    }
    for (let point = 0; point < points; point++)
      nodeOf[point] = isIdeal[netOfPoint[point]] ? this.first[netOfPoint[point]] : nodeOf[joined.find(point)];
    this.nodeOf = nodeOf;
    [this.netOf, this.parent] = [netOf.view(), parent.view()];
    this.resistance = Float64Array.from(resistance);
    this.capacitance = Float64Array.from(capacitance, (value) => Math.max(0, value));
  }

  /** The femtofarads between two nets, which the `capacitance` of both includes. */
  coupling(a: number, b: number): number {
    return Math.max(0, this.couplings.between(a, b));
  }
}
