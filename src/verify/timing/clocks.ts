// Which nets carry clocks. A phase is twice a clock's index plus its level. The edge that begins it has the same number.
import { ALWAYS, type Drive } from "./drive.js";
import type { Path } from "./gates.js";

export const NO_PHASE = -1;

export class Clocks {
  /** By signal: the phase in which it is high. */
  private readonly phases: Int32Array;
  /** By net, for a clock that other signals gate: the phase in which they matter. */
  readonly gating = new Map<number, number>();

  /** @param ports The net of each clock. */
  constructor(
    private readonly drive: Drive,
    readonly ports: readonly number[],
  ) {
    const { gates, paths } = drive;
    this.phases = new Int32Array(paths.length).fill(NO_PHASE);
    for (const [clock, net] of ports.entries()) this.phases[net] = 2 * clock + 1;
    const isGate = (net: number): boolean =>
      gates.own[net] !== undefined && gates.partner[net] < 0 && gates.high[net] >> 1 === net;
    let waiting = ports.length > 0 ? [...paths.keys()].filter((net) => paths[net] && isGate(net)) : [];
    for (let count = Infinity; waiting.length < count; ) {
      count = waiting.length;
      waiting = waiting.filter((net) => !this.derive(net));
    }
  }

  /** The phase in which a condition holds. */
  phaseOf(condition: number): number {
    const phase = condition < 0 ? NO_PHASE : this.phases[condition >> 1];
    return phase === NO_PHASE ? phase : phase ^ (condition & 1) ^ 1;
  }

  isClock(net: number): boolean {
    return this.phases[this.drive.gates.high[net] >> 1] !== NO_PHASE;
  }

  /** When an edge comes, as a part of the period. One clock is high for half of it; several take turns. */
  timeOf(edge: number): number {
    const count = Math.max(2, this.ports.length);
    return (((edge >> 1) + 1 - (edge & 1)) / count) % 1;
  }

  /** The part of a period from one edge to the next of another, which is 0 if they come together. */
  between(from: number, to: number): number {
    return (this.timeOf(to) - this.timeOf(from) + 1) % 1;
  }

  /** A gate passes a clock on if that clock can only move it one way in each phase. Returns whether any clock reaches it. */
  private derive(net: number): boolean {
    const { drive } = this;
    const [down, up] = drive.paths[net] as readonly Path[][];
    const conditionsOf = (path: Path): number[] =>
      path.switches.map((each) => drive.conditionOf(each)).filter((each) => each !== ALWAYS);
    const phasesOf = (path: Path): number[] => conditionsOf(path).map((each) => this.phaseOf(each));
    const highIn = new Set([
      ...up.flatMap(phasesOf),
      ...down.flatMap(phasesOf).map((phase) => (phase === NO_PHASE ? phase : phase ^ 1)),
    ]);
    const isGated = highIn.delete(NO_PHASE);
    if (highIn.size === 0) return false;
    const all = [...down, ...up].map(phasesOf);
    // In some phase it must be at rest, whatever the other signals are.
    const resting = all.find((phases) => phases.length > 0 && !phases.includes(NO_PHASE))?.[0];
    const needed = [down, up].flatMap((paths) =>
      paths.length > 0 && paths.every((path) => phasesOf(path).some((phase) => phase !== NO_PHASE))
        ? phasesOf(paths[0])
        : [],
    );
    const enabling = resting === undefined ? needed.find((phase) => phase !== NO_PHASE) : resting ^ 1;
    const isOwn = [down, up].every((paths, level) =>
      paths.every((path) => drive.gates.own[net]?.[level].includes(path)),
    );
    if (highIn.size > 1 || enabling === undefined || !isOwn) return true;
    [this.phases[net]] = highIn;
    if (isGated) this.gating.set(net, enabling);
    return true;
  }
}
