// Propagates edges from some inputs through the arcs that one clock phase leaves open.
import { IntList } from "../../geometry/index.js";
import { type Order, topologicalOrder } from "../../solver/index.js";
import { groupBy } from "../groups.js";
import type { Arc, Arcs, Pin } from "./arcs.js";
import { NO_PHASE } from "./clocks.js";
import type { Delays } from "./delays.js";
import { slewOf, type Wave } from "./waveform.js";

/** Of a net's arcs, those are simulated that an estimate puts within this part of a stage's delay of the worst. */
const [MARGIN, MOST_SIMULATED] = [0.3, 5];
/** The part of its input's slew that a stage's delay is estimated to have. */
const OF_SLEW = 0.25;
/** A loop is gone round at most so many times. */
const MOST_ROUNDS = 4;

export interface Arrival {
  readonly net: number;
  readonly edge: number;
  /** At each node of the net. */
  readonly waves: readonly Wave[];
  /** An input has none of these. `pin` is where `from` reaches the arc. */
  readonly arc?: Arc;
  readonly from?: Arrival;
  readonly pin?: Pin;
}

/** The nets that `net` drives are `head[first[net]]` up to `head[first[net + 1]]`. */
interface Flow extends Order {
  readonly first: Int32Array;
  readonly head: Int32Array;
}

const orders = new WeakMap<Arcs, Map<number, Flow>>();

/** The nets, each after those that drive it in a phase. */
export function orderIn(arcs: Arcs, phase: number): Flow {
  const known = orders.get(arcs) ?? new Map<number, Flow>();
  orders.set(arcs, known);
  if (!known.has(phase)) {
    const { netOf } = arcs.drive.gates.switches.circuit.trees;
    const [edges, inDegree] = [new IntList(), new Int32Array(arcs.into.length / 2)];
    for (const list of arcs.into) {
      for (const { guard, pins, net } of list) {
        if (guard !== NO_PHASE && guard !== phase) continue;
        for (const { node } of pins) edges.push2(netOf[node], net);
        inDegree[net] += pins.length;
      }
    }
    const { first, members } = groupBy(inDegree.length, edges.length / 2, (k) => edges.data[2 * k]);
    const graph = { first, head: members.map((k) => edges.data[2 * k + 1]) };
    known.set(phase, { ...topologicalOrder(graph, inDegree), ...graph });
  }
  return known.get(phase) as Flow;
}

interface Candidate {
  readonly arc: Arc;
  readonly pass: Pass;
  readonly pin: Pin;
  readonly wave: Wave;
  readonly estimate: number;
}

/** The latest, or the earliest, edges that follow from some others. */
export class Pass {
  /** Nets at which a loop was cut. */
  readonly cut = new Set<number>();
  private readonly arrivals: (Arrival | undefined)[];
  /** By net: an edge has come to one of its arcs since it was last looked at. */
  private readonly isStale: Uint8Array;
  private readonly flow: Flow;
  private readonly netOf: Int32Array;
  private readonly first: Int32Array;
  private readonly sign: number;

  /** @param before Its edges enter this pass through the arcs that `phase` opens. */
  constructor(
    private readonly delays: Delays,
    readonly phase: number,
    private readonly isLate: boolean,
    private readonly before?: Pass,
  ) {
    ({ netOf: this.netOf, first: this.first } = delays.arcs.drive.gates.switches.circuit.trees);
    this.arrivals = new Array(delays.arcs.into.length).fill(undefined);
    this.isStale = new Uint8Array(this.arrivals.length / 2);
    this.flow = orderIn(delays.arcs, phase);
    this.sign = isLate ? 1 : -1;
  }

  at({ node, edge }: Pin): Arrival | undefined {
    return this.arrivals[2 * this.netOf[node] + edge];
  }

  waveAt(pin: Pin): Wave | undefined {
    return this.at(pin)?.waves[pin.node - this.first[this.netOf[pin.node]]];
  }

  all(): Arrival[] {
    return this.arrivals.filter((each) => each !== undefined);
  }

  /** An edge at an input, which crosses half the supply at time 0. */
  start(pin: Pin, slew: number): this {
    const [net, { edge }] = [this.netOf[pin.node], pin];
    const waves = this.delays.ofInput(pin, { time: 0, shape: this.delays.shapes.ramp(edge, slew) });
    this.arrivals[2 * net + edge] = { net, edge, waves };
    this.spread(net);
    return this;
  }

  run(): this {
    const { order, components } = this.flow;
    for (const { net, guard } of this.before ? this.delays.arcs.guarded : [])
      if (guard === this.phase) this.isStale[net] = 1;
    let done = 0;
    for (const [start, end] of [...components, [order.length, order.length]]) {
      for (; done < start; done++) this.update(order[done]);
      const loop = new Set(order.subarray(start, end));
      for (let round = 0, isChanged = true; isChanged && round < MOST_ROUNDS; round++) {
        isChanged = false;
        for (const net of loop) isChanged = this.update(net, loop) || isChanged;
      }
      done = end;
    }
    return this;
  }

  /** Goes only as far as the nets that the phase lets be written. */
  enter(): this {
    const nets = new Set(this.delays.arcs.guarded.filter(({ guard }) => guard === this.phase).map(({ net }) => net));
    const found = [...nets].flatMap((net) => [0, 1].flatMap((edge) => this.arrive(net, edge) ?? []));
    for (const arrival of found) this.arrivals[2 * arrival.net + arrival.edge] = arrival;
    return this;
  }

  /** Returns whether an arrival changed. */
  private update(net: number, loop?: ReadonlySet<number>): boolean {
    if (!this.isStale[net]) return false;
    this.isStale[net] = 0;
    let isChanged = false;
    for (let edge = 0; edge < 2; edge++) {
      const old = this.arrivals[2 * net + edge];
      const found = this.arrive(net, edge, loop);
      if (!found || (old && this.sign * (found.waves[0].time - old.waves[0].time) <= 0)) continue;
      this.arrivals[2 * net + edge] = found;
      isChanged = true;
    }
    if (isChanged) this.spread(net);
    return isChanged;
  }

  private spread(net: number): void {
    const { first, head } = this.flow;
    for (let k = first[net]; k < first[net + 1]; k++) this.isStale[head[k]] = 1;
  }

  private candidate(arc: Arc, pass: Pass, loop?: ReadonlySet<number>): Candidate | undefined {
    let pin: Pin | undefined;
    let wave: Wave | undefined;
    for (const each of arc.pins) {
      const found = pass.waveAt(each);
      if (!found || (wave && this.sign * (found.time - wave.time) <= 0)) continue;
      pin = each;
      wave = found;
    }
    if (!pin || !wave) return undefined;
    // No edge is its own cause.
    for (let cause = pass.at(pin); cause && loop?.has(cause.net); cause = cause.from) {
      if (cause.net !== arc.net || cause.edge !== arc.edge) continue;
      if (!this.delays.arcs.isLatch(arc.net, this.netOf[pin.node])) this.cut.add(arc.net);
      return undefined;
    }
    return { arc, pass, pin, wave, estimate: wave.time + OF_SLEW * slewOf(wave) + this.delays.estimate(arc) };
  }

  private arrive(net: number, edge: number, loop?: ReadonlySet<number>): Arrival | undefined {
    const { delays, phase, sign, before } = this;
    const candidates: Candidate[] = [];
    for (const arc of delays.arcs.into[2 * net + edge]) {
      const own = arc.guard === NO_PHASE || arc.guard === phase ? this.candidate(arc, this, loop) : undefined;
      const entering = before && arc.guard === phase ? this.candidate(arc, before) : undefined;
      if (own) candidates.push(own);
      if (entering) candidates.push(entering);
    }
    if (candidates.length === 0) return undefined;
    if (candidates.length > 1) candidates.sort((a, b) => sign * (b.estimate - a.estimate));
    let best: Candidate | undefined;
    let waves: readonly Wave[] = [];
    let count = 0;
    let time = 0;
    let limit = 0;
    for (const each of candidates) {
      if (best && (count === MOST_SIMULATED || sign * each.estimate < limit)) break;
      const found = delays.ofArc(each.arc, this.isLate, each.wave, (pin) => each.pass.waveAt(pin));
      if (!found) continue;
      const last = found[found.length - 1].time;
      if (count++ === 0)
        limit = sign * each.estimate - MARGIN * Math.max(last - each.wave.time, each.estimate - each.wave.time);
      waves = best ? found.map((wave, k) => delays.shapes.envelope(waves[k], wave, sign)) : found;
      if (best && sign * (last - time) <= 0) continue;
      best = each;
      time = last;
    }
    return best && { net, edge, waves, arc: best.arc, from: best.pass.at(best.pin), pin: best.pin };
  }
}
