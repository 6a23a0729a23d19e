// The steady state of nets that conducting channels join, after Bryant, "A Switch-Level Model and Simulator for MOS
// Digital Systems". In place of his few classes of strength, a signal is as strong as its path's resistance is low.
import { IntList } from "../../geometry/index.js";
import { NEVER, type Network, X } from "./network.js";

/** How many times stronger a signal must be to overpower another. */
const MARGIN = 1.4;
/** The part of shared charge that must agree for the level to be known. */
const MAJORITY = 0.65;

/** What a simulation remembers, by net. */
export interface State {
  readonly level: Uint8Array;
  /** Held at its level from outside, as supplies and inputs are. */
  readonly isForced: Uint8Array;
  /** Has no sure path to a forced net. */
  readonly isStored: Uint8Array;
}

export class Vicinity {
  /** The nets of the last solution are the first `size`. */
  readonly nets: Int32Array;
  size = 0;
  /** By net, for those nets. */
  readonly level: Uint8Array;
  readonly isStored: Uint8Array;
  /** Whether a 0 and a 1 surely meet, other than where a load plainly gives way. */
  hasFight = false;
  /** A net is in a vicinity of this round if its stamp is `round`. */
  readonly stamp: Float64Array;
  round = 0;

  /** At `2 * net + level`: the least resistance to that level by channels that are on, and by those that may be. */
  private readonly sure: Float64Array;
  private readonly possible: Float64Array;
  /** The net before this one on the sure path. */
  private readonly via: Int32Array;
  private readonly work = new IntList();
  private readonly mark: Uint8Array;

  constructor(
    private readonly network: Network,
    private readonly state: State,
  ) {
    const { size } = network;
    this.nets = new Int32Array(size);
    this.level = new Uint8Array(size);
    this.isStored = new Uint8Array(size);
    this.mark = new Uint8Array(size);
    this.stamp = new Float64Array(size);
    this.sure = new Float64Array(2 * size);
    this.possible = new Float64Array(2 * size);
    this.via = new Int32Array(2 * size);
  }

  /** Finds the vicinity of a net that is not forced, and the levels that it tends to. */
  solve(seed: number): void {
    const { first, far, gate, off, resistance, isLoad } = this.network;
    const { level, isForced } = this.state;
    const { nets, stamp, round } = this;
    // Bits 0 to 2: a source at that level. Bit 3: a channel that may or may not be on. Bit 4: a load to 1.
    let met = 0;
    let size = 1;
    let down = 0;
    let loads = 0;
    nets[0] = seed;
    stamp[seed] = round;
    for (let i = 0; i < size; i++) {
      const net = nets[i];
      for (let arc = first[net], end = first[net + 1]; arc < end; arc++) {
        const control = level[gate[arc]];
        if (control === off[arc]) continue;
        if (control === X && off[arc] !== NEVER) met |= 8;
        const other = far[arc];
        if (isForced[other]) {
          if (isLoad[arc] && level[other] === 1) {
            met |= 16;
            loads += 1 / resistance[2 * arc + 1];
            continue;
          }
          met |= 1 << level[other];
        } else if (stamp[other] === round) continue;
        else {
          stamp[other] = round;
          nets[size++] = other;
        }
        down += resistance[2 * arc];
      }
    }
    this.size = size;
    this.hasFight = false;
    if (met === 1 || (met === 17 && MARGIN * down * loads <= 1)) this.fill(0, 0);
    else if (met !== 0 && (met & ~18) === 0) this.fill(1, 0);
    else if (met === 0 && size === 1) this.fill(level[seed], 1);
    else this.weigh();
  }

  /** After a solution with a fight: the nets where neither side wins, or where a switch is overpowered. */
  contended(): number[] {
    return [...this.nets.subarray(0, this.size)].filter((net) => {
      if (this.level[net] !== X) return this.isOpposed(net, this.level);
      const [down, up] = [this.sure[2 * net], this.sure[2 * net + 1]];
      return MARGIN * down > up && MARGIN * up > down;
    });
  }

  /** Whether a channel that is on, and is no load, joins a net to one at the opposite level. */
  isOpposed(net: number, levels: Uint8Array): boolean {
    const { first, far, isLoad } = this.network;
    const { level, isForced } = this.state;
    for (let arc = first[net]; arc < first[net + 1]; arc++) {
      const other = (isForced[far[arc]] ? level : levels)[far[arc]];
      if (other === 1 - levels[net] && !isLoad[arc] && this.conducts(arc, true)) return true;
    }
    return false;
  }

  private fill(level: number, isStored: number): void {
    for (let i = 0; i < this.size; i++) {
      this.level[this.nets[i]] = level;
      this.isStored[this.nets[i]] = isStored;
    }
  }

  private conducts(arc: number, surely: boolean): boolean {
    const off = this.network.off[arc];
    const control = this.state.level[this.network.gate[arc]];
    return control !== off && !(surely && control === X && off !== NEVER);
  }

  private weigh(): void {
    const { nets, size, sure, possible } = this;
    for (let level = 0; level < 2; level++) this.spread(level, true);
    for (let level = 0; level < 2; level++) this.spread(level, false);
    let anyStored = false;
    for (let i = 0; i < size; i++) {
      const net = nets[i];
      const mayFall = possible[2 * net] < Infinity;
      const mayRise = possible[2 * net + 1] < Infinity;
      const sides = Number(sure[2 * net] < Infinity) + Number(sure[2 * net + 1] < Infinity);
      this.level[net] = mayFall === mayRise ? X : Number(mayRise);
      this.isStored[net] = Number(sides === 0);
      this.hasFight ||= sides === 2;
      anyStored ||= sides === 0;
    }
    if (anyStored) this.shareCharge();
  }

  /** Shortest paths from the sources of one level. Once the sure paths are known, they block weaker signals. */
  private spread(level: number, surely: boolean): void {
    const { first, far, resistance } = this.network;
    const { state, work, mark } = this;
    const best = surely ? this.sure : this.possible;
    work.length = 0;
    for (let i = 0; i < this.size; i++) {
      const net = this.nets[i];
      best[2 * net + level] = Infinity;
      for (let arc = first[net]; arc < first[net + 1]; arc++) {
        const source = far[arc];
        if (!state.isForced[source] || !this.conducts(arc, surely)) continue;
        if (state.level[source] === level || (!surely && state.level[source] === X)) {
          this.offer(source, net, level, resistance[2 * arc + level], surely);
        }
      }
    }
    for (let i = 0; i < work.length; i++) {
      const net = work.data[i];
      mark[net] = 0;
      for (let arc = first[net]; arc < first[net + 1]; arc++) {
        if (state.isForced[far[arc]] || !this.conducts(arc, surely)) continue;
        this.offer(net, far[arc], level, best[2 * net + level] + resistance[2 * arc + level], surely);
      }
    }
  }

  private offer(from: number, net: number, level: number, resistance: number, surely: boolean): void {
    const at = 2 * net + level;
    const best = surely ? this.sure : this.possible;
    if (resistance >= best[at]) return;
    if (surely) this.via[at] = from;
    // An opponent that came the same way is no stronger here than it was there.
    else if (MARGIN * this.sure[at ^ 1] <= resistance && this.via[at ^ 1] !== from) return;
    best[at] = resistance;
    if (!this.mark[net]) this.work.push(net);
    this.mark[net] = 1;
  }

  /** A stored net keeps a level that most of its charge has, even if all contrary charge in reach joins in. */
  private shareCharge(): void {
    const { mark, possible } = this;
    const nets = this.nets.subarray(0, this.size);
    for (const start of nets) {
      if (!this.isStored[start] || mark[start]) continue;
      const [reach, all] = this.pool(start, false);
      for (const member of reach) {
        if (mark[member] === 2) continue;
        const [joined, own] = this.pool(member, true);
        const holds = (level: number): boolean => own[level] >= MAJORITY * (own[level] + all[1 - level] + all[X]);
        const level = holds(0) ? 0 : holds(1) ? 1 : X;
        for (const net of joined) this.level[net] = level === X || possible[2 * net + 1 - level] < Infinity ? X : level;
      }
    }
    for (const net of nets) mark[net] = 0;
  }

  /** The stored nets that are, or may be, joined to one, and their capacitance by level. Marks them 2, or 1. */
  private pool(start: number, surely: boolean): [number[], number[]] {
    const { first, far, capacitance } = this.network;
    const { mark, state } = this;
    const done = surely ? 2 : 1;
    const members = [start];
    const charge = [0, 0, 0];
    mark[start] = done;
    for (const net of members) {
      charge[state.level[net]] += capacitance[net];
      for (let arc = first[net]; arc < first[net + 1]; arc++) {
        const other = far[arc];
        if (state.isForced[other] || !this.conducts(arc, surely) || !this.isStored[other] || mark[other] >= done)
          continue;
        mark[other] = done;
        members.push(other);
      }
    }
    return [members, charge];
  }
}
