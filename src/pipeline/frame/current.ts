// What a frame's supplies must carry, and whether they can.

import { DesignError, type Diagnostic } from "../../diagnostics/index.js";
import type { Box } from "../../geometry/index.js";
import type { Process } from "../../technology/index.js";
import type { Transistor } from "../../verify/circuit/index.js";
import { conductingLoads, Sizes } from "../../verify/timing/index.js";
import { type Chip, finishedOf } from "../chip.js";
import type { Fixed } from "./nets.js";
import type { Net, Terminal } from "./router.js";

/** In microamps: what a chip's static loads draw when all that can conduct do. */
export function staticCurrent(chip: Chip): number {
  const { ports, technology } = finishedOf(chip);
  const levelOf = (net: string): number | undefined =>
    ({ ground: 0, power: 1, none: undefined })[ports.get(net)?.supply ?? "none"];
  const [corner] = Object.values(technology.corners ?? {});
  const sizes = corner && new Sizes(corner, technology.maskRules.circuit.devices);
  const currentOf = (load: Transistor): number =>
    sizes?.loadCurrent(load) ?? ((technology.electrical?.loadCurrent ?? 0) * load.width) / load.length;
  return 1000 * conductingLoads(chip.netlist.transistors, levelOf).reduce((sum, load) => sum + currentOf(load), 0);
}

const widthOf = (box: Box): number => Math.min(box[2] - box[0], box[3] - box[1]);

/**
 * Refuses a stripe or a strap that is under `needed` grid steps wide, and returns a warning for such a port of the core.
 * @param halves Half the width of each supply's strap.
 */
export function checkSupplies(
  process: Process,
  supplies: readonly Net[],
  halves: ReadonlyMap<string, number>,
  stripes: readonly Fixed[],
  current: number,
  needed: number,
): Diagnostic[] {
  const demand = `must be ${process.format(Math.ceil(needed))} wide for ${Number(current.toPrecision(3))} mA`;
  const thin = stripes.find(({ name, box }) => Math.min(2 * (halves.get(name) ?? Infinity), widthOf(box)) < needed);
  if (thin) {
    throw new DesignError({
      summary: `The supply "${thin.name}" ${demand}, and there is no room for that.`,
      advice: "Widen its stripe, leave room round the core's supply port, or draw less current.",
    });
  }
  const isNarrow = ({ half, box }: Terminal): boolean => half === undefined && widthOf(box) < needed;
  return supplies.flatMap(({ name, terminals }) => {
    const port = terminals.find(isNarrow);
    const summary =
      port && `The core's wire for "${name}" is ${process.format(widthOf(port.box))} wide, and ${demand}.`;
    return summary ? { summary, advice: "Give the core wider rails." } : [];
  });
}
