import { type Box, connect, ordered, orient, separate, type Wire } from "claywire";
import { driver, flipFlop } from "../../../cells/index.js";
import { across, group, longestWire, metal, minGateArea, poly, roles, type Supplies } from "../../kit/index.js";

/** The widest finger of the clock's driver, in gate lengths. */
const FINGER = 8;

/**
 * A column of flip-flops, hung between the outer rails. `feeds` are poly wires from the left, top to bottom: for each
 * bit its next value and then its present one, and last the clock. They pass below the column and rise beside it.
 * With a `clockLoad`, the clock comes through a driver at the foot of the column.
 * Returns what it is made of, from left to right.
 */
export function register(feeds: readonly Wire[], rails: Supplies, width: number, clockLoad?: number): (Wire | Box)[] {
  const [vdd, clock, gnd] = [metal(width), metal(), metal(width)];
  const bus = { vdd, clock, gnd };
  const source = clockLoad === undefined ? clock : metal();
  const risers: Wire[] = [];
  // Poly as tall as the column would be an antenna on a flip-flop's gate. Metal reaches the diffusion that drives it.
  const rising = longestWire(roles().gate, minGateArea()) < Infinity ? metal : poly;
  const pins = feeds.slice(0, -1).map((feed) => {
    const [up, pin] = [rising(), poly()];
    connect({ left: feed, top: up });
    connect({ bottom: up, right: pin });
    risers.push(up);
    return pin;
  });
  const column = ordered("TB", () => {
    group(() => {
      for (const rail of [gnd, clock]) connect({ bottom: rail });
    });
    orient("R270", () => {
      for (let at = 0; at < pins.length; at += 2) {
        flipFlop({ left: bus, right: bus, bottom: { d: pins[at], q: pins[at + 1] } });
      }
      if (clockLoad === undefined) return;
      const sides = { left: { vdd, a: source, gnd }, right: { vdd, y: clock, gnd } };
      orient("MY", () => driver(sides, { load: clockLoad, finger: FINGER * poly().width }));
    });
  });
  const last = group(() => connect({ top: vdd }));
  connect({ ...across(rails.vdd), bottom: vdd });
  connect({ ...across(rails.gnd), top: gnd });
  connect({ left: feeds[feeds.length - 1], top: source });
  separate("TB", [rails.vdd, column, last, feeds[feeds.length - 1]]);
  return [...risers, column];
}
