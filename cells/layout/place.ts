// Orders transistors along two strips of diffusion. Neighbours that have a net in common share it, so an order with
// no diffusion break is an Euler path through both networks (Uehara and van Cleemput). A beam search also weighs the wiring.
import { type Circuit, type Column, type Fet, GND, type Pins, VDD } from "./types.js";

const COST = { column: 4, lone: 3, break: 5, secondBreak: 1, openNet: 0.5, lateGate: 4, lateOutput: 2 };
/** Every circuit is searched with a narrow beam, and the most promising few again with a wide one. */
const [NARROW, WIDE, FINALISTS] = [6, 32, 2];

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

/** What may be put in the next column. */
interface Move {
  readonly pair: readonly (Choice | undefined)[];
  readonly both: readonly Choice[];
  /** Its signal terminals, left to right. */
  readonly nets: readonly number[];
}

interface Step {
  readonly before?: State;
  readonly move?: Move;
  readonly cost: number;
  /** With the breaks that must still come. */
  readonly bound: number;
}

interface State extends Step {
  readonly placed: Uint8Array;
  /** By net: its terminals so far. */
  readonly met: Uint8Array;
  /** How many nets must go on to the right. */
  readonly open: number;
  readonly strips: readonly Strip[];
}

interface Strip {
  /** The net at its right end, or -1. */
  readonly end: number;
  /**
   * By net: whether it has an odd number of sources and drains to come, counting the end as one; and how many do. Each
   * break serves two.
   */
  readonly isOdd: Uint8Array;
  readonly odd: number;
}

/** The fewest breaks still to come in a strip, once a transistor is added whose left net is `left`, or none for -1. */
function breaksAfter({ end, isOdd, odd }: Strip, left: number): number {
  const change = left < 0 || left === end ? 0 : 1 - 2 * isOdd[left] + (end < 0 ? 0 : 1 - 2 * isOdd[end]);
  return Math.max(0, (odd + change - 1) >> 1);
}

function toggled(strip: Strip, nets: readonly number[], end: number): Strip {
  const isOdd = strip.isOdd.slice();
  let { odd } = strip;
  for (const net of nets) {
    if (net < 0) continue;
    odd += 1 - 2 * isOdd[net];
    isOdd[net] ^= 1;
  }
  return { end, isOdd, odd };
}

const extended = (strip: Strip, choice: Choice | undefined): Strip =>
  choice ? toggled(strip, [strip.end, choice.nets[0]], choice.nets[2]) : strip;

class Search {
  private readonly numbers = new Map<string, number>([VDD, GND].map((net, i) => [net, i]));
  private readonly moves: Move[] = [];
  private readonly terminals: number[] = [];
  /** By net: the nets whose pins are to the left of its own. */
  private readonly after: number[][] = [];
  private readonly gates = new Set<number>();
  private readonly fromLeft: Set<number>;
  private readonly start: State;

  constructor({ fets }: Circuit, pins: Pins) {
    const choices: Choice[][] = [[], []];
    const ends: number[][] = [[], []];
    for (const [index, fet] of fets.entries()) {
      const [source, gate, drain] = [fet.source, fet.gate, fet.drain].map((net) => this.count(net));
      const strip = fet.kind === "p" ? 0 : 1;
      this.gates.add(gate);
      ends[strip].push(source, drain);
      choices[strip].push(
        { index, fet, nets: [source, gate, drain] },
        { index, fet: { ...fet, source: fet.drain, drain: fet.source }, nets: [drain, gate, source] },
      );
    }
    for (const upper of [...choices[0], undefined]) {
      for (const lower of [...choices[1], undefined]) {
        const both = [upper, lower].filter((choice) => choice !== undefined);
        if (both.length === 0 || both[0].nets[1] !== both.at(-1)?.nets[1]) continue;
        const nets = [0, 1, 2].flatMap((i) => both.map((choice) => choice.nets[i])).filter((net) => net > 1);
        this.moves.push({ pair: [upper, lower], both, nets });
      }
    }
    const known = (side: keyof Pins): number[] => pins[side].flatMap(({ net }) => this.numbers.get(net) ?? []);
    for (const side of [known("top"), known("bottom")]) {
      for (const [i, net] of side.entries()) this.after[net] = [...(this.after[net] ?? []), ...side.slice(0, i)];
    }
    for (const net of known("right")) this.terminals[net]++;
    this.fromLeft = new Set(known("left"));
    const [placed, met] = [new Uint8Array(fets.length), new Uint8Array(this.numbers.size)];
    const strips = ends.map((nets) => toggled({ end: -1, isOdd: new Uint8Array(met.length), odd: 0 }, nets, -1));
    this.start = { cost: 0, bound: 0, placed, met, open: this.fromLeft.size, strips };
  }

  /** The best first. */
  run(beam: number): Placement[] {
    const total = this.start.placed.length;
    // By the number of transistors placed: the steps that lead there, and the bound past which they are not kept.
    const steps: Step[][] = Array.from({ length: total + 1 }, () => []);
    const limits = steps.map(() => Infinity);
    let states = [this.start];
    for (let done = 0; done < total; done++) {
      for (const before of states) {
        for (const move of this.moves) {
          const { both } = move;
          if (before.placed[both[0].index] || before.placed[both[both.length - 1].index]) continue;
          const to = done + both.length;
          const step = this.step(before, move, limits[to]);
          if (!step || steps[to].push(step) < 6 * beam) continue;
          steps[to].sort((a, b) => a.bound - b.bound).length = 3 * beam;
          limits[to] = steps[to][3 * beam - 1].bound;
        }
      }
      states = this.best(steps[done + 1], beam, done + 1 < total);
    }
    return states.map((last) => {
      const columns: Column[] = [];
      for (let at = last; at.before; at = at.before) columns.unshift([at.move?.pair[0]?.fet, at.move?.pair[1]?.fet]);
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

  private step(before: State, move: Move, limit: number): Step | undefined {
    const { met, strips } = before;
    let cost = before.cost + (move.both.length > 1 ? COST.column : COST.lone);
    let breaks = 0;
    let ahead = 0;
    for (let i = 0; i < 2; i++) {
      const left = move.pair[i]?.nets[0] ?? -1;
      if (left >= 0 && strips[i].end >= 0 && strips[i].end !== left) breaks++;
      ahead = Math.max(ahead, COST.break * breaksAfter(strips[i], left));
    }
    if (breaks > 0) cost += COST.break + (breaks - 1) * COST.secondBreak;
    if (cost + ahead >= limit) return undefined;
    let open = before.open;
    for (const net of move.nets) {
      for (const earlier of (met[net] === 0 && this.after[net]) || []) {
        if (met[earlier] > 0) continue;
        cost += this.gates.has(net) && this.gates.has(earlier) ? COST.lateGate : COST.lateOutput;
      }
      open += this.meet(met, net);
    }
    for (const net of move.nets) met[net]--;
    cost += COST.openNet * open;
    return cost + ahead < limit ? { before, move, cost, bound: cost + ahead } : undefined;
  }

  /** The cheapest steps as states. With `merge`, only the best of those that have the same future is kept. */
  private best(steps: Step[], beam: number, merge: boolean): State[] {
    const kept = new Map<string, State>();
    for (const { before = this.start, move, cost, bound } of steps.sort((a, b) => a.bound - b.bound)) {
      const { pair, both, nets } = move as Move;
      const placed = before.placed.slice();
      for (const { index } of both) placed[index] = 1;
      const ends = before.strips.map(({ end }, i) => pair[i]?.nets[2] ?? end);
      const key = merge ? `${placed.join("")} ${ends}` : `${kept.size}`;
      if (kept.has(key)) continue;
      const met = before.met.slice();
      const open = nets.reduce((sum, net) => sum + this.meet(met, net), before.open);
      const strips = before.strips.map((strip, i) => extended(strip, pair[i]));
      if (kept.set(key, { before, move, cost, bound, placed, met, open, strips }).size === beam) break;
    }
    return [...kept.values()];
  }
}

/** Good orders for any of some equivalent circuits, the best first. */
export function placements(circuits: readonly Circuit[], pins: Pins): Placement[] {
  const searches = circuits
    .map((circuit) => new Search(circuit, pins))
    .map((search) => ({ search, found: search.run(NARROW) }))
    .sort((a, b) => a.found[0].cost - b.found[0].cost);
  return searches
    .flatMap(({ search, found }, rank) => (rank < FINALISTS ? search.run(WIDE) : found))
    .sort((a, b) => a.cost - b.cost);
}
