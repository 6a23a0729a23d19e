// Finds the static gates among the switches, and from them which nets are the same signal or its inverse.
import { FREE, farEnd, type Switch, type Switches } from "./switches.js";

/** A net that more switches meet is a bus, and no part of one gate. */
const MOST_INSIDE = 24;
/** Bounds the search of one net's paths, which may be exponentially many. */
export const MOST_STEPS = 50_000;

/** Switches in series, from a net to a supply or an input. */
export interface Path {
  readonly switches: readonly Switch[];
  /** Before each switch, and then the source. */
  readonly nets: readonly number[];
}

/** By the level that they bring. */
export type Paths = readonly [Path[], Path[]];

/**
 * A condition is twice a signal, plus the level that it must have. A signal is a net that is not just the inverse of
 * another.
 */
export class Gates {
  /** By net: its own pull-down and pull-up, if between them they always drive it. */
  readonly own: (Paths | undefined)[];
  /** By net: the condition that it is high. */
  readonly high: Int32Array;
  /** By net: it is one of two gates that feed each other. This is the other, or -1. */
  readonly partner: Int32Array;
  /** Nets that have more paths than were followed. */
  readonly truncated = new Set<number>();

  constructor(readonly switches: Switches) {
    const { nets, isVisible } = switches;
    const mayBeOutput = Uint8Array.from(isVisible, (visible, net) => {
      if (visible || switches.degree(net) < 2) return visible;
      const all = switches.of(net);
      return Number(all.some((each) => each.on !== all[0].on || switches.isLoad(each)));
    });
    this.own = Array.from(mayBeOutput, (may, net) =>
      may && switches.degree(net) > 0 ? this.gateAt(net, mayBeOutput) : undefined,
    );
    this.partner = new Int32Array(nets).fill(-1);
    for (const [net, own] of this.own.entries()) {
      for (const path of own?.[0] ?? [])
        for (const { gate } of path.switches)
          if (gate >= 0 && gate !== net && this.feeds(net, gate)) this.partner[net] = gate;
    }
    this.high = this.findSignals();
  }

  /** Whether a net is an input of the gate that drives another. */
  feeds(input: number, output: number): boolean {
    return this.own[output]?.[0].some((path) => path.switches.some(({ gate }) => gate === input)) ?? false;
  }

  /** The condition that a net has a level. */
  is(net: number, level: number): number {
    return this.high[net] ^ level ^ 1;
  }

  /** The condition that a switch is on, or -1 if it always is. */
  conditionOf({ gate, on }: Switch): number {
    return gate < 0 ? -1 : this.is(gate, on);
  }

  /** Whether any switch on a gate's output is no part of the gate. */
  hasPasses(net: number): boolean {
    const { switches } = this;
    const isOwn = (each: Switch): boolean =>
      this.own[net]?.some((paths) => paths.some((path) => path.switches[0] === each)) ?? false;
    for (let k = 0; k < switches.degree(net); k++) if (!isOwn(switches.at(net, k))) return true;
    return false;
  }

  /** The net that a gate inverts, or -1 if it is no inverter. */
  inputOf(net: number): number {
    const own = this.own[net];
    if (!own || own[0].length === 0 || own[1].length === 0) return -1;
    const { gate } = own[0][0].switches[0];
    const isPlain = (path: Path, level: number): boolean =>
      path.switches.every((each) => (each.gate === gate && each.on !== level) || (level === 1 && each.gate < 0));
    return own.every((paths, level) => paths.every((path) => isPlain(path, level))) ? gate : -1;
  }

  /** The weaker of two inverters in a loop, which a pass transistor can overpower. The two of a memory cell are alike. */
  isWritable(net: number): boolean {
    const other = this.partner[net];
    const strength = (each: number): number => (this.own[each] as Paths)[0][0].switches[0].aspect;
    return (
      other >= 0 &&
      this.inputOf(net) === other &&
      this.hasPasses(net) &&
      (!this.hasPasses(other) || strength(net) < 0.9 * strength(other))
    );
  }

  private gateAt(output: number, mayBeOutput: Uint8Array): Paths | undefined {
    const { switches } = this;
    const found: Paths = [[], []];
    const [path, nets]: [Switch[], number[]] = [[], [output]];
    let steps = 0;
    const walk = (net: number): void => {
      for (let k = 0; k < switches.degree(net) && steps++ < MOST_STEPS; k++) {
        const each = switches.at(net, k);
        const next = farEnd(each, net);
        const level = switches.supply[next];
        if (nets.includes(next) || (level === FREE && (mayBeOutput[next] || switches.degree(next) > MOST_INSIDE)))
          continue;
        path.push(each);
        nets.push(next);
        if (level === FREE) walk(next);
        else if (path.every((one) => one.passes[level] || one.gate < 0))
          found[level].push({ switches: path.slice(), nets: nets.slice() });
        path.pop();
        nets.pop();
      }
    };
    walk(output);
    if (steps > MOST_STEPS) this.truncated.add(output);
    if (found.some((paths) => paths.some((each) => each.switches.every(({ gate }) => gate < 0)))) return found;
    // A complementary gate has each input in both halves.
    for (let paths = found; paths[0].length > 0 && paths[1].length > 0; ) {
      const inputs = paths.map((half) => new Set(half.flatMap((each) => each.switches.map(({ gate }) => gate))));
      const kept = paths.map((half, level) =>
        half.filter((each) => each.switches.every(({ gate }) => gate < 0 || inputs[1 - level].has(gate))),
      );
      if (kept[0].length === paths[0].length && kept[1].length === paths[1].length) return paths;
      paths = [kept[0], kept[1]];
    }
    return undefined;
  }

  private findSignals(): Int32Array {
    const high = new Int32Array(this.switches.nets).fill(-1);
    for (let net = 0; net < high.length; net++) if (this.isWritable(net)) high[net] = 2 * net + 1;
    for (let start = 0; start < high.length; start++) {
      const chain: number[] = [];
      let net = start;
      for (; high[net] < 0; net = this.inputOf(net)) {
        high[net] = 2 * net + 1;
        if (this.inputOf(net) < 0) break;
        chain.push(net);
      }
      // A ring of an odd number of inverters has no state, so each of its nets is a signal.
      const loop = chain.indexOf(net);
      const isOddRing = loop >= 0 && (chain.length - loop) % 2 === 1;
      for (const each of chain.slice(0, isOddRing ? loop : undefined).reverse()) {
        if (each !== net) high[each] = high[this.inputOf(each)] ^ 1;
      }
    }
    return high;
  }
}
