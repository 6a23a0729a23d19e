// Timing arcs: each way in which one signal's edge can cause an edge on a net. An edge is the level that it ends at.
import { type Clocks, NO_PHASE } from "./clocks.js";
import type { Drive } from "./drive.js";
import type { Path } from "./gates.js";
import { FREE, type Switch } from "./switches.js";

/** An edge at one node of a net. */
export interface Pin {
  readonly node: number;
  readonly edge: number;
}

export interface Arc {
  /** From 0, among the circuit's. */
  readonly id: number;
  readonly net: number;
  readonly edge: number;
  /** What drives the net afterwards. */
  readonly path: Path;
  /** Only where a load wins because this path lets go. */
  readonly released?: Path;
  /** The condition that comes to hold. */
  readonly condition: number;
  /** Where its signal reaches the path. A signal and its inverse may both do so. */
  readonly pins: readonly Pin[];
  /** The switch that it turns on or off. There is none where an input drives the path itself. */
  readonly trigger?: Switch;
  /** The phase that must hold for data to pass. */
  readonly guard: number;
  /** Where a clock lets the net be written: that phase, and the edge that begins it at the switch. */
  readonly latch?: { readonly phase: number; readonly opening: Pin };
}

const NO_ARCS: readonly Arc[] = [];

export class Arcs {
  /** By twice a net plus an edge. */
  readonly into: (readonly Arc[])[];
  /** Those that have a guard. */
  readonly guarded: Arc[] = [];
  count = 0;

  constructor(
    readonly drive: Drive,
    readonly clocks: Clocks,
  ) {
    this.into = new Array(2 * drive.paths.length).fill(NO_ARCS);
    for (const [net, paths] of drive.paths.entries()) {
      if (!paths || drive.level[net] !== FREE) continue;
      for (const edge of [0, 1]) {
        const arcs: Arc[] = [];
        for (const path of paths[edge])
          if (!this.isHolding(path, edge)) this.addArcs(arcs, path, edge, paths[1 - edge]);
        // A copy has no spare room.
        this.into[2 * net + edge] = arcs.slice();
        for (const arc of arcs) if (arc.guard !== NO_PHASE) this.guarded.push(arc);
      }
    }
  }

  /** Whether a path is feedback, which conducts only once its net has the level that it brings. */
  isHolding({ switches, nets: [net] }: Path, level: number): boolean {
    const { drive, clocks } = this;
    const { gates } = drive;
    // An inverter's output is its input's signal, and no state of its own.
    const isSignal = gates.high[net] >> 1 === net;
    if (isSignal && switches.some((each) => drive.conditionOf(each) === gates.is(net, level))) return true;
    if (
      gates.inputOf(net) >= 0 &&
      gates.inputOf(gates.partner[net]) === net &&
      !gates.isWritable(gates.partner[net]) &&
      switches.length === 1 &&
      !gates.isWritable(net)
    )
      return true;
    const isClocked = !gates.own[net] || switches.some((each) => clocks.phaseOf(drive.conditionOf(each)) !== NO_PHASE);
    return isClocked && switches.some(({ gate }) => gate >= 0 && gates.feeds(net, gate));
  }

  private pinOf({ transistors }: Switch, edge: number): Pin {
    return { node: this.drive.gates.switches.circuit.terminals[3 * transistors[0]], edge };
  }

  private addArcs(arcs: Arc[], path: Path, edge: number, opposite: readonly Path[]): void {
    const { drive } = this;
    const { switches } = drive.gates;
    const last = path.switches.length - 1;
    this.addTriggers(arcs, path, edge, path.switches);
    const source = path.nets[last + 1];
    if (drive.level[source] === FREE) {
      const pins = [{ node: this.portOf(source), edge }];
      arcs.push(this.arc({ path, edge, pins, condition: drive.gates.is(source, edge) }, path.switches));
    }
    if (!switches.isLoad(path.switches[last])) return;
    for (const released of opposite) {
      const isBeside = released.nets[last] === path.nets[last] && !this.isHolding(released, 1 - edge);
      if (isBeside) this.addTriggers(arcs, path, edge, released.switches.slice(last), released);
    }
  }

  private portOf(net: number): number {
    const { ports } = this.drive.gates.switches.circuit;
    return ports.get(this.drive.gates.switches.nameOf(net)) as number;
  }

  private addTriggers(arcs: Arc[], path: Path, edge: number, candidates: readonly Switch[], released?: Path): void {
    const { drive, clocks } = this;
    const { gates } = drive;
    const flip = released ? 1 : 0;
    const conditions = candidates.map((each) => drive.conditionOf(each));
    for (const [at, trigger] of candidates.entries()) {
      const condition = conditions[at];
      if (condition < 0 || conditions.lastIndexOf(condition) !== at) continue;
      // A latch holds its state when its clock lets go.
      if (released && gates.partner[path.nets[0]] >= 0 && clocks.phaseOf(condition) !== NO_PHASE) continue;
      const pins: Pin[] = [];
      for (const [k, each] of candidates.entries()) {
        if (conditions[k] !== condition) continue;
        for (const one of [each, ...(drive.twins.get(each) ?? [])]) pins.push(this.pinOf(one, one.on ^ flip));
      }
      arcs.push(
        this.arc(
          { path, edge, released, trigger, pins: pins.slice(), condition: condition ^ flip },
          (released ?? path).switches,
        ),
      );
    }
  }

  /**
   * Data can move one of two crossed gates by letting go of it. If that data holds it only through a clock's switch,
   * this is that switch.
   */
  private clockReleased(net: number, edge: number, condition: number): Switch | undefined {
    const { drive, clocks } = this;
    if (drive.gates.partner[net] < 0) return undefined;
    const found = (drive.gates.own[net]?.[1 - edge] ?? [])
      .filter(({ switches }) => switches.some((each) => drive.conditionOf(each) === (condition ^ 1)))
      .map(({ switches }) => switches.find((each) => clocks.phaseOf(drive.conditionOf(each)) !== NO_PHASE));
    return found.every((each) => each && drive.conditionOf(each) === drive.conditionOf(found[0] as Switch))
      ? found[0]
      : undefined;
  }

  /** In one of two crossed gates, a clock's switch in parallel with the data's: the data matters only while it is off. */
  private clockBeside(net: number, series: readonly Switch[], trigger: Switch | undefined): Switch | undefined {
    const { drive, clocks } = this;
    const paths =
      drive.gates.partner[net] < 0 || !trigger || trigger.gate === drive.gates.partner[net]
        ? []
        : (drive.gates.own[net] ?? []).flat();
    return paths
      .filter(({ switches }) => switches.length === series.length && !switches.includes(trigger as Switch))
      .map(({ switches }) => switches.filter((each) => !series.includes(each)))
      .find(
        ([one, other]) =>
          one && !other && one.on === trigger?.on && clocks.phaseOf(drive.conditionOf(one)) !== NO_PHASE,
      )?.[0];
  }

  /** Whether two nets are crossed gates that a clock lets be written. */
  isLatch(net: number, other: number): boolean {
    return this.drive.gates.partner[net] === other && this.into[2 * net].some(({ guard }) => guard !== NO_PHASE);
  }

  /** @param series The switches whose clocks decide whether the signal passes. */
  private arc(parts: Omit<Arc, "id" | "net" | "guard" | "latch">, series: readonly Switch[]): Arc {
    const { drive, clocks } = this;
    const { path, edge, released, trigger, pins, condition } = parts;
    const net = path.nets[0];
    let guard = NO_PHASE;
    let latch: Arc["latch"];
    if (clocks.ports.length > 0) {
      const own = clocks.phaseOf(condition);
      const phaseOf = (each: Switch): number => clocks.phaseOf(drive.conditionOf(each));
      if (own !== NO_PHASE) {
        const isStatic = drive.gates.own[net] !== undefined && drive.gates.partner[net] < 0;
        if (!isStatic) latch = { phase: own, opening: pins[0] };
      } else {
        const gating = clocks.gating.get(net);
        const among = gating === undefined ? series : (drive.paths[net] ?? []).flat().flatMap((each) => each.switches);
        const inSeries = among.find((each) => phaseOf(each) !== NO_PHASE) ?? this.clockReleased(net, edge, condition);
        const clocked = inSeries ?? this.clockBeside(net, series, trigger);
        if (clocked) {
          guard = gating ?? phaseOf(clocked) ^ Number(!inSeries);
          latch = { phase: guard, opening: this.pinOf(clocked, clocked.on ^ Number(guard !== phaseOf(clocked))) };
        }
      }
    }
    return { id: this.count++, net, edge, path, released, condition, pins, trigger, guard, latch };
  }
}
