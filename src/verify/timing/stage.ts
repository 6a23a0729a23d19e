// The small circuit that decides one arc's delay: its path, what fights it, and what hangs on it.
import type { Arc, Arcs, Pin } from "./arcs.js";
import { ALWAYS, NEVER } from "./drive.js";
import type { Path } from "./gates.js";
import { FREE, farEnd, type Switch } from "./switches.js";

/** Past this many nets in a stage, no more are hung on it. */
const MOST_NETS = 48;
/** A net that more switches meet is no node inside a gate. */
const MOST_IN_STACK = 6;

/** Nets joined as a tree, the arc's own first. */
export interface Stage {
  readonly nets: number[];
  /** By net here: the switch that joins it to an earlier one. */
  readonly links: (Switch | undefined)[];
  /** By net here: the level that it starts at. */
  readonly initial: number[];
  readonly switches: Switch[];
  /** The signal that moves. The gates of other signals stay on. */
  readonly signal: number;
  /** Where an input drives it. */
  readonly source?: Pin;
  /** In femtofarads: what neighbours that move against it add to the first net. */
  readonly crosstalk?: number;
}

class Builder {
  readonly stage: Stage;
  /** The conditions that hold after the edge. */
  private readonly assumed: number[];

  constructor(
    private readonly arcs: Arcs,
    private readonly arc: Arc,
  ) {
    const { net, edge, condition, trigger, pins } = arc;
    this.assumed = [condition];
    this.stage = {
      nets: [net],
      links: [undefined],
      initial: [1 - edge],
      switches: [],
      signal: condition >> 1,
      source: trigger ? undefined : pins[0],
    };
  }

  /** Returns false if the arc cannot happen. */
  build(isLate: boolean): boolean {
    const { arcs, arc } = this;
    const { drive } = arcs;
    const { net, edge, path, released, trigger } = arc;
    const paths = drive.paths[net] as readonly Path[][];
    if (!this.assume(path) || (released && !this.assume(released))) return false;
    const isOpposing = (other: Path): boolean =>
      other.switches.some((each) => drive.conditionOf(each) === (arc.condition ^ 1));
    const opposing = released ?? paths[1 - edge].find((other) => isOpposing(other) && this.assume(other, true));
    const isComplementary =
      drive.gates.own[net]?.[edge].includes(path) && !paths[1 - edge].some((other) => this.isOn(other, false));
    if (!opposing && isComplementary) return false;

    // What lies beyond the trigger has its new level already.
    const turning = released || !trigger ? Infinity : path.switches.indexOf(trigger);
    this.add(path, (at) => (at > turning ? edge : 1 - edge));
    if (opposing) this.add(opposing, () => 1 - edge);
    for (const other of paths[edge]) {
      if (other === path || !this.isOn(other, true)) continue;
      const last = other.switches.findLastIndex((each) => drive.conditionOf(each) === arc.condition);
      if (!arcs.isHolding(other, edge)) this.add(other, (at) => (at > last && !released ? edge : 1 - edge));
    }
    for (const other of paths[1 - edge])
      if (other !== opposing && this.isOn(other, false)) this.add(other, () => 1 - edge);
    this.addSides(isLate);
    return true;
  }

  /** Takes a path's other signals to be as it needs them, unless that contradicts what is assumed. */
  private assume({ switches }: Path, isBefore = false): boolean {
    const { assumed, arc } = this;
    const conditions = switches.map((each) => this.arcs.drive.conditionOf(each));
    const others = conditions.filter((each) => each !== ALWAYS && each >> 1 !== arc.condition >> 1);
    if (others.some((each) => assumed.includes(each ^ 1)) || (isBefore && conditions.includes(arc.condition)))
      return false;
    assumed.push(...others);
    return true;
  }

  /** Whether what is assumed makes a path conduct, after the edge or before it. */
  private isOn({ switches }: Path, isAfter: boolean): boolean {
    const { arc, arcs, assumed } = this;
    const { gates } = arcs.drive;
    return switches.every((each) => {
      const condition = arcs.drive.conditionOf(each);
      if (condition === ALWAYS) return true;
      if (condition >> 1 === arc.condition >> 1) return (condition === arc.condition) === isAfter;
      return assumed.includes(condition) || (!isAfter && condition === gates.is(arc.net, 1 - arc.edge));
    });
  }

  private add({ switches, nets }: Path, levelAt: (index: number) => number): void {
    for (const [at, each] of switches.entries()) if (!this.join(each, nets[at], nets[at + 1], levelAt(at + 1))) return;
  }

  /** Adds a switch from a net of the stage. Returns false if that would close a loop. */
  private join(each: Switch, from: number, to: number, level: number): boolean {
    const { nets, links, initial, switches } = this.stage;
    const { drive } = this.arcs;
    if (switches.includes(each)) return true;
    if (drive.gates.switches.supply[to] === FREE) {
      const at = nets.indexOf(to);
      const isBeside = (net: number, other: number): boolean => links[nets.indexOf(net)]?.ends.includes(other) === true;
      if (at >= 0 && !isBeside(to, from) && !isBeside(from, to)) return false;
      if (at < 0) {
        nets.push(to);
        links.push(each);
        initial.push(level);
      }
    }
    switches.push(each, ...(drive.twins.get(each) ?? []).filter((twin) => !switches.includes(twin)));
    return true;
  }

  /** Adds each net's loads, and the nets that switches join to it. For a late arrival, so does every one that may. */
  private addSides(isLate: boolean): void {
    const { assumed, stage, arc } = this;
    const { drive } = this.arcs;
    const { switches, own } = drive.gates;
    const isShorted = (net: number): boolean =>
      switches
        .of(net)
        .some((each) => switches.supply[farEnd(each, net)] !== FREE && this.isOn({ switches: [each], nets: [] }, true));
    for (let at = 0; at < stage.nets.length; at++) {
      const net = stage.nets[at];
      for (let k = 0; k < switches.degree(net) && !drive.isInput[net]; k++) {
        const each = switches.at(net, k);
        const next = farEnd(each, net);
        if (switches.isLoad(each)) this.join(each, net, next, 0);
        if (switches.supply[next] !== FREE || own[next] || drive.isInput[next] || stage.switches.includes(each))
          continue;
        const condition = drive.conditionOf(each);
        if (condition === NEVER || (condition >= 0 && assumed.includes(condition ^ 1))) continue;
        const isOn = condition === ALWAYS || assumed.includes(condition);
        if (stage.nets.includes(next)) {
          if (isOn) this.join(each, net, next, 0);
        } else if (stage.nets.length < MOST_NETS && (isOn || (isLate && this.mayLoad(net, next))) && !isShorted(next)) {
          if (!isOn) assumed.push(condition);
          this.join(each, net, next, condition === arc.condition ? 1 - arc.edge : stage.initial[at]);
        }
      }
    }
  }

  /** A net may load another if it lies inside a gate, or on the way to something that a signal is meant for. */
  private mayLoad(from: number, start: number): boolean {
    const { isInput, gates } = this.arcs.drive;
    const { switches, own } = gates;
    if (
      switches.degree(start) <= MOST_IN_STACK &&
      switches.of(start).every(({ on }) => on === switches.at(start, 0).on)
    )
      return true;
    const seen = new Set([start]);
    for (const net of seen) {
      if (switches.isVisible[net] || seen.size > MOST_NETS) return true;
      for (const each of switches.of(net)) {
        const next = farEnd(each, net);
        if (next !== from && switches.supply[next] === FREE && !own[next] && !isInput[next]) seen.add(next);
      }
    }
    return false;
  }
}

/** Undefined if the arc cannot happen. */
export function stageOf(arcs: Arcs, arc: Arc, isLate: boolean): Stage | undefined {
  const builder = new Builder(arcs, arc);
  return builder.build(isLate) ? builder.stage : undefined;
}
