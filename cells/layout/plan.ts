import { estimate } from "./estimate.js";
import { Floor, type Room } from "./floor.js";
import type { Grid } from "./grid.js";
import { placements } from "./place.js";
import { route } from "./route.js";
import type { Circuit, Pins } from "./types.js";

/** How many placements are routed, and how often the room for wires is enlarged before giving up. */
const [TRIED, ENLARGEMENTS] = [6, 8];

/**
 * The smallest routed grid that is found for any of some equivalent circuits; undefined if none can be wired.
 * `unit` is the width of poly in lambda.
 */
export function plan(circuits: readonly Circuit[], pins: Pins, complementary: boolean, unit: number): Grid | undefined {
  const candidates = circuits
    .flatMap((circuit) => placements(circuit, pins).map((placement) => ({ ...placement, loads: circuit.loads })))
    .sort((a, b) => a.cost - b.cost)
    .slice(0, TRIED);
  const tracks = pins.left.length + pins.right.length + Math.ceil(Math.sqrt(circuits[0].fets.length));
  for (let more = 0; more < ENLARGEMENTS; more++) {
    const room: Room = {
      outer: 1 + more,
      middle: tracks + 1 + 2 * more,
      margin: 1 + more + Math.max(pins.top.length, pins.bottom.length),
    };
    let best: { grid: Grid; area: number } | undefined;
    for (const { columns, loads } of candidates) {
      const floor = new Floor(columns, loads, pins, complementary, room);
      if (!floor.addPins() || !route(floor.grid)) continue;
      const area = estimate(floor.grid, unit);
      if (!best || area < best.area) best = { grid: floor.grid, area };
    }
    if (best) return best.grid;
  }
  return undefined;
}
