// Rings of gates that oscillate.
import type { Arc } from "./arcs.js";
import { orderIn } from "./arrivals.js";
import { NO_PHASE } from "./clocks.js";
import type { Delays } from "./delays.js";
import type { Wave } from "./waveform.js";

/** The first periods only settle the edges' shapes. */
const PERIODS = 3;
/** In picoseconds. */
const FIRST_SLEW = 100;

export interface Ring {
  readonly nets: readonly number[];
  /** In picoseconds. */
  readonly period: number;
}

/** Loops in which each edge causes exactly one other, and an edge comes back inverted. */
export function findRings(delays: Delays): Ring[] {
  const { arcs, shapes } = delays;
  const { netOf, first } = arcs.drive.gates.switches.circuit.trees;
  const { order, components } = orderIn(arcs, NO_PHASE);
  return components.flatMap(([start, end]) => {
    const loop = new Set(order.subarray(start, end));
    const next = new Map<number, Arc>();
    for (const arc of [...loop].flatMap((net) => [...arcs.into[2 * net], ...arcs.into[2 * net + 1]])) {
      const { node, edge } = arc.pins[0];
      if (!loop.has(netOf[node]) || arc.guard !== NO_PHASE) continue;
      const known = next.get(2 * netOf[node] + edge) ?? arc;
      if (known.net !== arc.net || known.edge !== arc.edge) return [];
      next.set(2 * netOf[node] + edge, known);
    }
    const origin = 2 * order[start];
    let waves: readonly Wave[] | undefined;
    let [at, began] = [origin, 0];
    for (let step = 0; step < PERIODS * 2 * loop.size; step++) {
      const arc = next.get(at);
      if (!arc || loop.size < 3 || (at === origin) !== (step % (2 * loop.size) === 0)) return [];
      if (at === origin) began = waves?.[0].time ?? 0;
      const cause = waves?.[arc.pins[0].node - first[at >> 1]] ?? { time: 0, shape: shapes.ramp(0, FIRST_SLEW) };
      waves = delays.ofArc(arc, true, cause, () => undefined);
      if (!waves) return [];
      at = 2 * arc.net + arc.edge;
    }
    return waves ? { nets: [...loop], period: waves[0].time - began } : [];
  });
}
