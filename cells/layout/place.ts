// Orders transistors along two strips of diffusion. Neighbours that have a net in common share it, so an order with
// no break is an Euler path through both networks (Uehara and van Cleemput). A beam search also weighs the wiring.
import { type Circuit, type Column, type Fet, GND, type Pins, VDD } from "./types.js";

const COST = { column: 4, lone: 3, break: 5, secondBreak: 1, openNet: 0.5, lateGate: 4, lateOutput: 2 };
const BEAM = 48;

export interface Placement {
  readonly columns: readonly Column[];
  readonly cost: number;
}

/** A transistor, one way round. Nets are numbered, and the supplies are 0 and 1. */
interface Choice {
  readonly index: number;
  readonly fet: Fet;
  readonly nets: readonly [left: number, gate: number, right: number];
}

interface Step {
  readonly before: State | undefined;
  readonly pair: readonly (Choice | undefined)[];
  readonly cost: number;
}

interface State extends Step {
  /** A bit for each transistor. */
  readonly placed: bigint;
  /** By strip: the net at its right end, or -1. */
  readonly ends: readonly number[];
  /** By net: its terminals so far. */
  readonly met: Uint8Array;
  /** How many nets must go on to the right. */
  readonly open: number;
}

class Search {
  private readonly numbers = new Map([VDD, GND].map((net, i) => [net, i]));
  private readonly pairs: { pair: (Choice | undefined)[]; bits: bigint; size: number; nets: number[] }[] = [];
  private readonly terminals: number[] = [];
  /** By net: the nets whose pins are to the left of its own. */
  private readonly after: number[][] = [];
  private readonly gates = new Set<number>();
  private readonly fromLeft: Set<number>;

  constructor(
    private readonly fets: readonly Fet[],
    pins: Pins,
  ) {
    const strips: Choice[][] = [[], []];
    for (const [index, fet] of fets.entries()) {
      const [source, gate, drain] = [fet.source, fet.gate, fet.drain].map((net) => this.count(net));
      this.gates.add(gate);
      strips[fet.kind === "p" ? 0 : 1].push(
        { index, fet, nets: [source, gate, drain] },
        { index, fet: { ...fet, source: fet.drain, drain: fet.source }, nets: [drain, gate, source] },
      );
    }
    for (const upper of [...strips[0], undefined]) {
      for (const lower of [...strips[1], undefined]) {
        const both = [upper, lower].filter((choice) => choice !== undefined);
        if (both.length === 0 || both[0].nets[1] !== both.at(-1)?.nets[1]) continue;
        const bits = both.reduce((sum, { index }) => sum | (1n << BigInt(index)), 0n);
        const nets = [0, 1, 2].flatMap((i) => both.map((choice) => choice.nets[i])).filter((net) => net > 1);
        this.pairs.push({ pair: [upper, lower], bits, size: both.length, nets });
      }
    }
    const known = (side: keyof Pins): number[] => pins[side].flatMap(({ net }) => this.numbers.get(net) ?? []);
    for (const side of [known("top"), known("bottom")]) {
      for (const [i, net] of side.entries()) this.after[net] = [...(this.after[net] ?? []), ...side.slice(0, i)];
    }
    for (const net of known("right")) this.terminals[net]++;
    this.fromLeft = new Set(known("left"));
  }

  run(): Placement[] {
    const steps: Step[][] = Array.from({ length: this.fets.length + 1 }, () => []);
    const met = new Uint8Array(this.numbers.size);
    let states: State[] = [
      { before: undefined, pair: [], cost: 0, placed: 0n, ends: [-1, -1], met, open: this.fromLeft.size },
    ];
    for (let done = 0; done < this.fets.length; done++) {
      for (const before of states) {
        for (const { pair, bits, size, nets } of this.pairs) {
          if (before.placed & bits) continue;
          steps[done + size].push({ before, pair, cost: before.cost + this.price(before, pair, nets) });
        }
      }
      states = this.best(steps[done + 1], done + 1 < this.fets.length);
    }
    return states.map((last) => {
      const columns: Column[] = [];
      for (let at = last; at.before; at = at.before) columns.unshift([at.pair[0]?.fet, at.pair[1]?.fet]);
      return { columns, cost: last.cost };
    });
  }

  private count(name: string): number {
    const net = this.numbers.get(name) ?? this.numbers.size;
    this.numbers.set(name, net);
    this.terminals[net] = (this.terminals[net] ?? 0) + 1;
    return net;
  }

  /** Counts one more terminal of a net, and returns the change in the number of open nets. */
  private meet(met: Uint8Array, net: number): number {
    return Number(met[net]++ === 0 && !this.fromLeft.has(net)) - Number(met[net] === this.terminals[net]);
  }

  private price({ ends, met, open }: State, pair: Step["pair"], nets: readonly number[]): number {
    let cost = pair[0] && pair[1] ? COST.column : COST.lone;
    let breaks = 0;
    for (let strip = 0; strip < 2; strip++) {
      const left = pair[strip]?.nets[0];
      if (left !== undefined && ends[strip] >= 0 && ends[strip] !== left) breaks++;
    }
    if (breaks > 0) cost += COST.break + (breaks - 1) * COST.secondBreak;
    let crossing = open;
    for (const net of nets) {
      for (const earlier of (met[net] === 0 && this.after[net]) || []) {
        if (met[earlier] === 0)
          cost += this.gates.has(net) && this.gates.has(earlier) ? COST.lateGate : COST.lateOutput;
      }
      crossing += this.meet(met, net);
    }
    for (const net of nets) met[net]--;
    return cost + COST.openNet * crossing;
  }

  /** The cheapest steps as states. With `merge`, only the best of those that have the same future is kept. */
  private best(steps: Step[], merge: boolean): State[] {
    const kept = new Map<string, State>();
    for (const step of steps.sort((a, b) => a.cost - b.cost)) {
      const before = step.before as State;
      const choices = step.pair.filter((choice) => choice !== undefined);
      const placed = choices.reduce((sum, { index }) => sum | (1n << BigInt(index)), before.placed);
      const ends = before.ends.map((end, strip) => step.pair[strip]?.nets[2] ?? end);
      const key = merge ? `${placed} ${ends}` : `${kept.size}`;
      if (kept.has(key)) continue;
      const met = before.met.slice();
      const nets = choices.flatMap(({ nets }) => nets).filter((net) => net > 1);
      const open = nets.reduce((sum, net) => sum + this.meet(met, net), before.open);
      if (kept.set(key, { ...step, placed, ends, met, open }).size === BEAM) break;
    }
    return [...kept.values()];
  }
}

/** Good orders, the best first. */
export function placements({ fets }: Circuit, pins: Pins): Placement[] {
  return new Search(fets, pins).run();
}
