// Setup, hold and the clock period. Data may pass through one open latch, and so borrow its time. It must then reach
// the next latch before that opens, so every loop of one cycle fits in one period.
import type { Arc, Pin } from "./arcs.js";
import { type Arrival, Pass } from "./arrivals.js";
import { NO_PHASE } from "./clocks.js";
import type { Delays } from "./delays.js";
import type { Port, Timer } from "./timer.js";
import { endOf, startOf, type Wave, weakeningOf } from "./waveform.js";

/** An edge that must come before, or after, an edge of a clock. */
export interface Check {
  readonly arrival: Arrival;
  readonly node: number;
  /** The clock's edge, at its port. */
  readonly edge: number;
  /** In picoseconds: for a setup, how long before that edge the path must start; for a hold, how long after. */
  readonly time: number;
}

export const worst = <Item extends { readonly time: number }>(items: readonly Item[]): Item | undefined =>
  items.reduce<Item | undefined>((most, each) => (!most || each.time > most.time ? each : most), undefined);

/** The passes that follow from some ports' edges. */
export class Launch {
  readonly base: Pass;
  private later?: Pass[];

  /** @param phase The one that the edge begins, if it is a clock's. */
  constructor(
    private readonly delays: Delays,
    private readonly pins: readonly Pin[],
    private readonly slewOf: (node: number) => number,
    readonly phase = NO_PHASE,
  ) {
    this.base = this.pass(true);
  }

  /** One for each other phase in which its data can pass a latch. */
  get crossings(): readonly Pass[] {
    this.later ??= this.reached(this.base).map((phase) => new Pass(this.delays, phase, true, this.base).run());
    return this.later;
  }

  /** The earliest edges, as far as the nets that those phases write. */
  earliest(isWanted: (phase: number) => boolean): Pass[] {
    const phases = this.reached(this.base).filter(isWanted);
    const early = phases.length > 0 ? this.pass(false) : undefined;
    return phases.map((phase) => new Pass(this.delays, phase, false, early).enter());
  }

  private pass(isLate: boolean): Pass {
    const pass = new Pass(this.delays, this.phase, isLate);
    for (const pin of this.pins) pass.start(pin, this.slewOf(pin.node));
    return pass.run();
  }

  private reached(pass: Pass): number[] {
    const arcs = this.delays.arcs.guarded.filter(
      ({ guard, pins }) => guard !== this.phase && pins.some((pin) => pass.at(pin)),
    );
    return [...new Set(arcs.map(({ guard }) => guard))].sort();
  }
}

export const bothEdges = (ports: readonly Port[]): Pin[] =>
  ports.flatMap(({ node }) => [0, 1].map((edge) => ({ node, edge })));

/** A circuit's clocks, propagated, and the checks of any launch against them. */
export class Clocking {
  /** By edge. */
  readonly launches: readonly Launch[];
  private readonly first: Int32Array;

  constructor(
    private readonly timer: Timer,
    delays: Delays,
    slewOf: (node: number) => number,
  ) {
    this.launches = bothEdges(timer.clocks).map((pin, edge) => new Launch(delays, [pin], slewOf, edge));
    this.first = timer.circuit.trees.first;
  }

  /** The shortest period, in picoseconds, and the path that needs it. */
  period(): Check | undefined {
    const { clocks } = this.timer.arcs;
    const needs = this.launches.flatMap((launch) => {
      const { phase: start, base } = launch;
      /** The period at which checks are just met, if their edge is the next after `phase` begins. */
      const scaled = (checks: readonly Check[], phase: number): Check[] =>
        checks.map((check) => ({
          ...check,
          time: check.time / (clocks.between(start, phase) + (clocks.between(phase, check.edge) || 1)),
        }));
      return [
        ...scaled([...this.beforeClosing(base), ...this.beforeOpening(base, true)], start),
        ...launch.crossings.flatMap((pass) =>
          scaled([...this.beforeClosing(pass), ...this.beforeOpening(pass)], pass.phase),
        ),
      ];
    });
    return worst(needs);
  }

  /** Of inputs. Through the first latch of a flip-flop, they must also reach the second. */
  setups({ base, crossings }: Launch): Check[] {
    const through = crossings.flatMap((pass) => [
      ...this.beforeClosing(pass),
      ...this.beforeOpening(pass).filter(({ edge }) => edge === (pass.phase ^ 1)),
    ]);
    return [...this.beforeOpening(base, true), ...through];
  }

  /** For a clock's own edge, only the latches that it closes are at risk, and a time above 0 is a race. */
  holds(launch: Launch): Check[] {
    return launch
      .earliest((phase) => launch.phase === NO_PHASE || phase === (launch.phase ^ 1))
      .flatMap((pass) =>
        pass.all().flatMap((arrival) => {
          const closing = this.closing(arrival.arc as Arc);
          const time = closing && closing.time - Math.min(...arrival.waves.map(startOf));
          return time === undefined ? [] : { arrival, node: this.first[arrival.net], edge: pass.phase ^ 1, time };
        }),
      );
  }

  private closing({ latch }: Arc): Wave | undefined {
    return (
      latch && this.launches[latch.phase ^ 1].base.waveAt({ node: latch.opening.node, edge: 1 - latch.opening.edge })
    );
  }

  /** Each net that a pass writes must settle before its latch begins to close. */
  private beforeClosing(pass: Pass): Check[] {
    return pass.all().flatMap((arrival) => {
      const closing = arrival.arc?.latch?.phase === pass.phase && this.closing(arrival.arc);
      if (!closing) return [];
      const ends = arrival.waves.map(endOf);
      const end = Math.max(...ends);
      return {
        arrival,
        node: this.first[arrival.net] + ends.indexOf(end),
        edge: pass.phase ^ 1,
        time: end - weakeningOf(closing),
      };
    });
  }

  /** Data must reach the latches of other phases before they open, or with `isGating` only the gates of their clocks. */
  private beforeOpening(pass: Pass, isGating = false): Check[] {
    const { guarded, clocks } = this.timer.arcs;
    const checks: Check[] = [];
    for (const { guard, latch, pins, net } of guarded) {
      if (guard === pass.phase || !latch || (isGating && !clocks.gating.has(net))) continue;
      const opening = this.launches[guard].base.waveAt(latch.opening);
      for (const pin of pins) {
        const wave = pass.waveAt(pin);
        if (wave && opening)
          checks.push({
            arrival: pass.at(pin) as Arrival,
            node: pin.node,
            edge: guard,
            time: wave.time - opening.time,
          });
      }
    }
    return checks;
  }
}
