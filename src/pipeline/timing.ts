// Timing of a finished chip, on the parasitics of its masks.

import type { Box, Layout } from "../geometry/index.js";
import type { Technology } from "../technology/index.js";
import { extractWiring, type WiredCircuit, wiredLayout } from "../verify/parasitics/index.js";
import {
  analyse,
  type Conditions,
  cornerOf,
  type Locate,
  Timer,
  type Timing,
  type TimingOptions,
} from "../verify/timing/index.js";
import type { Finished } from "./chip.js";
import { statedSupplies } from "./ports.js";

const circuits = new WeakMap<Finished, WiredCircuit>();

export function timerOf(finished: Finished, conditions: Conditions): Timer {
  const { plain, technology, name, ports } = finished;
  cornerOf(technology, conditions.corner);
  const circuit =
    circuits.get(finished) ?? wiredLayout(extractWiring(plain, technology), name, statedSupplies(ports).supplies);
  circuits.set(finished, circuit);
  return new Timer(
    circuit,
    technology,
    conditions,
    new Map([...ports].map(([port, { direction }]) => [port, direction])),
  );
}

function locator({ channelOf }: WiredCircuit, unit: number, sitesAt?: Finished["sitesAt"]): Locate {
  return (transistors) => {
    const boxes = transistors.map(channelOf as (transistor: number) => Box);
    const sites = sitesAt?.(boxes) ?? [];
    return boxes.map((box, i) => {
      const [x, y] = [0, 1].map((axis) => Math.round(((box[axis] + box[axis + 2]) * unit) / 2) / 1000);
      return { at: { x, y }, ...sites[i] };
    });
  };
}

export function timeChip(finished: Finished, options: TimingOptions): Timing {
  const timer = timerOf(finished, options);
  return analyse(timer, options, locator(timer.circuit, finished.plain.unit, finished.sitesAt));
}

/** @param layout As boxes and plain instances. */
export function timeLayout(
  layout: Layout,
  technology: Technology,
  options: TimingOptions,
  supplies?: Record<string, 0 | 1>,
): Timing {
  cornerOf(technology, options.corner);
  const circuit = wiredLayout(extractWiring(layout, technology), layout.top.name, supplies);
  return analyse(new Timer(circuit, technology, options), options, locator(circuit, layout.unit));
}
