// Simulates one stage: a tree of nodes with transistors between them. Each step is one linearised step of Gear's
// second-order method, solved from the leaves to the root.
import { drainCurrent, type SizedTransistor, slopes } from "./transistor.js";
import { halfPart, PARTS, type Shapes, voltageAt, type Wave } from "./waveform.js";

/** Parts of the supply: how far a node may move in a step, and how near to its end an edge is over. */
const [MOST_MOVE, SETTLED] = [0.07, 0.03];
/** In picoseconds: a stage that has not switched by then never does. */
const LONGEST = 1e9;
const MOST_STEPS = 600;
/** In millisiemens: holds a node to a source. */
const TIE = 1e4;

/** Between a node and its parent, or a node and a level. */
export interface StageTransistor {
  readonly size: SizedTransistor;
  readonly a: number;
  readonly b: number;
  gate: number;
  /** In parallel. */
  copies: number;
}

/** Terminals are slots: the nodes, then the fixed levels, then the inputs, and last the inverse of the first output. */
export interface StageCircuit {
  /** By node, each after its parent. A root has -1. */
  readonly parents: readonly number[];
  /** To the parent, in millisiemens. */
  readonly conductances: readonly number[];
  /** In femtofarads, below `middle` volts and above. */
  readonly middle: number;
  readonly low: readonly number[];
  readonly high: readonly number[];
  readonly initial: readonly number[];
  readonly levels: readonly number[];
  readonly transistors: readonly StageTransistor[];
  /** A node, a slot that is no node, and millisiemens. Infinity is a short. */
  readonly ties: readonly (readonly [number, number, number])[];
  /** A node, an input's slot, and the femtofarads between them, which the node's own include. */
  readonly couplings: readonly (readonly [number, number, number])[];
  readonly outputs: readonly number[];
  readonly edge: number;
  /** It begins where a load and a pull-down balance, which must first be found. */
  readonly isRatioed: boolean;
}

class Solver {
  readonly size: number;
  /** By slot. */
  readonly volts: Float64Array;
  /** By slot: the voltages at the last step and the one before, and their rates of change. */
  readonly last: Float64Array;
  readonly earlier: Float64Array;
  private readonly rates: Float64Array;
  /** By node: its row's diagonal, its entry for its parent, its parent's for it, and its net current. */
  private readonly diagonal: Float64Array;
  private readonly up: Float64Array;
  private readonly down: Float64Array;
  private readonly flow: Float64Array;

  constructor(
    private readonly circuit: StageCircuit,
    private readonly inputs: readonly Wave[],
    private readonly supply: number,
  ) {
    const { initial, levels } = circuit;
    this.size = initial.length;
    const slots = this.size + levels.length + inputs.length + 1;
    const store = new Float64Array(8 * slots);
    const part = (k: number): Float64Array => store.subarray(k * slots, (k + 1) * slots);
    [this.volts, this.last, this.earlier, this.rates] = [part(0), part(1), part(2), part(3)];
    [this.diagonal, this.up, this.down, this.flow] = [part(4), part(5), part(6), part(7)];
    this.volts.set(initial);
    this.volts.set(levels, this.size);
    this.drive(-Infinity);
    this.accept();
    this.accept();
  }

  accept(): void {
    this.earlier.set(this.last);
    this.last.set(this.volts);
  }

  /** Tries a step to `time`. Returns the furthest that any voltage moves. `ratio` is this step over the last. */
  step(time: number, length: number, ratio: number): number {
    const { volts, last, earlier, rates, size, supply } = this;
    for (let i = 0; i < size; i++)
      volts[i] = Math.min(1.2 * supply, Math.max(-0.2 * supply, last[i] + ratio * (last[i] - earlier[i])));
    this.drive(time);
    const now = (1 + 2 * ratio) / (1 + ratio) / length;
    const before = (ratio * ratio) / (1 + ratio) / length;
    for (let i = 0; i < volts.length; i++) rates[i] = now * (volts[i] - last[i]) - before * (last[i] - earlier[i]);
    this.stamp(now);
    this.solve();
    let most = 0;
    for (let i = 0; i < volts.length; i++) most = Math.max(most, Math.abs(volts[i] - last[i]));
    return most;
  }

  private drive(time: number): void {
    const { volts, inputs, circuit } = this;
    const first = this.size + circuit.levels.length;
    for (let k = 0; k < inputs.length; k++) volts[first + k] = voltageAt(inputs[k].shape, time - inputs[k].time);
    // Feedback lags: it starts to let go as the output passes the middle.
    const moved = Math.abs(volts[circuit.outputs[0]] - (1 - circuit.edge) * this.supply);
    const released = Math.min(this.supply, Math.max(0, 2 * moved - 0.8 * this.supply));
    volts[volts.length - 1] = circuit.edge === 1 ? this.supply - released : released;
  }

  private stamp(now: number): void {
    const { volts, last, rates, diagonal, up, down, flow, size, supply } = this;
    const { parents, conductances, middle, low, high, transistors, ties, couplings } = this.circuit;
    for (let i = 0; i < size; i++) {
      const capacitance = volts[i] + last[i] > 2 * middle ? high[i] : low[i];
      diagonal[i] = now * capacitance;
      flow[i] = -capacitance * rates[i];
      const parent = parents[i];
      const g = conductances[i];
      up[i] = down[i] = -g;
      if (g === 0) continue;
      diagonal[i] += g;
      diagonal[parent] += g;
      flow[i] -= g * (volts[i] - volts[parent]);
      flow[parent] += g * (volts[i] - volts[parent]);
    }
    for (const each of couplings) flow[each[0]] += each[2] * rates[each[1]];
    for (const [node, slot, conductance] of ties) {
      const g = Math.min(TIE, conductance);
      diagonal[node] += g;
      flow[node] -= g * (volts[node] - volts[slot]);
    }
    for (const { size: device, a, b, gate, copies } of transistors) {
      const sign = device.isP ? -1 : 1;
      const base = device.isP ? supply : 0;
      const isForward = sign * (volts[a] - volts[b]) >= 0;
      const drain = isForward ? a : b;
      const source = isForward ? b : a;
      const vg = base + sign * volts[gate];
      const vd = base + sign * volts[drain];
      const vs = base + sign * volts[source];
      const current = sign * copies * drainCurrent(device.fit, vg, vd, vs);
      const byDrain = copies * (slopes[1] + (gate === drain ? slopes[0] : 0));
      const bySource = copies * (slopes[2] + (gate === source ? slopes[0] : 0));
      flow[drain] -= current;
      flow[source] += current;
      diagonal[drain] += byDrain;
      diagonal[source] -= bySource;
      if (a < size && b < size) {
        up[Math.max(a, b)] += drain > source ? bySource : -byDrain;
        down[Math.max(a, b)] += drain > source ? -byDrain : bySource;
      }
      // Each end has half the channel's capacitance while there is a channel beside it. Its overlap is in the node's own.
      for (let end = 0; end < 2; end++) {
        const node = end === 0 ? drain : source;
        if (node >= size || node === gate) continue;
        const on = Math.min(1, Math.max(0, 0.5 + (4 * (vg - (end === 0 ? vd : vs) - device.threshold)) / supply));
        const channel = (copies * device.channel * on) / 2;
        diagonal[node] += now * channel;
        flow[node] += (channel + copies * device.overlap) * rates[gate] - channel * rates[node];
      }
    }
  }

  private solve(): void {
    const { volts, diagonal, up, down, flow, size } = this;
    const { parents } = this.circuit;
    for (let i = size - 1; i > 0; i--) {
      if (parents[i] < 0) continue;
      diagonal[parents[i]] -= (down[i] * up[i]) / diagonal[i];
      flow[parents[i]] -= (down[i] * flow[i]) / diagonal[i];
    }
    for (let i = 0; i < size; i++) {
      flow[i] = (flow[i] - (parents[i] < 0 ? 0 : up[i] * flow[parents[i]])) / diagonal[i];
      volts[i] += flow[i];
    }
  }
}

/** The wave at each output, or undefined if they do not switch. */
export function simulateStage(circuit: StageCircuit, inputs: readonly Wave[], shapes: Shapes): Wave[] | undefined {
  const { volts: supply } = shapes;
  const { outputs, edge } = circuit;
  const solver = new Solver(circuit, inputs, supply);
  const { volts, last } = solver;
  for (let length = 1; circuit.isRatioed && length < 1e6; length *= 4) {
    solver.step(-Infinity, length, 0);
    solver.accept();
    solver.accept();
  }
  const starts = inputs.map(({ time, shape }) => time + shape.times[0]);
  const ends = inputs.map(({ time, shape }) => time + shape.times[PARTS.length - 1]);
  const [start, end] = [Math.min(...starts), Math.max(...ends)];
  const [times, trace] = [[start], outputs.map((node) => volts[node])];
  const isOver = (node: number, k: number, elapsed: number, length: number): boolean =>
    Math.abs(volts[node] - edge * supply) < SETTLED * supply ||
    (elapsed > end - start &&
      Math.abs(volts[node] - trace[k]) > supply / 4 &&
      (Math.abs(volts[node] - last[node]) * elapsed) / length < SETTLED * supply);
  let [time, length, previous] = [start, (Math.min(...ends) - start) / 16, Infinity];
  for (let steps = 0, isDone = false; !isDone; steps++) {
    if (steps === MOST_STEPS || time > LONGEST) return undefined;
    const move = solver.step(time + length, length, length / previous) / (MOST_MOVE * supply);
    if (!(move < 2)) {
      length /= 3;
      continue;
    }
    time += length;
    times.push(time);
    isDone = true;
    for (let k = 0; k < outputs.length; k++) {
      trace.push(volts[outputs[k]]);
      isDone &&= isOver(outputs[k], k, time - start, length);
    }
    solver.accept();
    previous = length;
    length *= Math.min(2, 1 / move);
  }
  return outputs.map((_, k) => {
    const at = (step: number): number => trace[step * outputs.length + k];
    const [from, reached] = [at(0), at(times.length - 1)];
    const to = Math.abs(reached - edge * supply) < SETTLED * supply ? edge * supply : reached;
    const crossing = (part: number): number => {
      const level = from + part * (to - from);
      let step = times.length - 1;
      while (step > 1 && (at(step - 1) - level) * (to - from) > 0) step--;
      return times[step - 1] + ((times[step] - times[step - 1]) * (level - at(step - 1))) / (at(step) - at(step - 1));
    };
    const shape = shapes.of(from, to, PARTS.slice(1, -1).map(crossing));
    return { time: crossing(halfPart(from / supply, to / supply)), shape };
  });
}
