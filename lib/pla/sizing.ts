import type { Tuning } from "claywire";
import { unfoldedArray } from "../fold/index.js";
import { refuse, type SizingOptions, sizeGenerator } from "../kit/index.js";
import { plainChip, sizeOfArray } from "./chip.js";
import type { ArrayOptions } from "./pla.js";
import { type PlaLogic, planOf } from "./plan.js";
import { RANGES } from "./strengths.js";

/** Good starts, from cheap to fast. */
const GUESSES = [
  { termLoads: 2, outputLoads: 2, drivers: 2 },
  { andPlane: 2, orPlane: 1.5, drivers: 3, buffers: 1.5, termLoads: 2, outputLoads: 2 },
  { andPlane: 3, orPlane: 2, drivers: 4, buffers: 2, termLoads: 2, outputLoads: 2 },
] as const;

/** Chooses the `sizes` with which `plaChip` is fastest for these options, or smallest within a delay. */
export function sizePla(logic: PlaLogic, options: ArrayOptions = {}, sizing: SizingOptions = {}): Tuning {
  const stray = Object.entries(options).find(([name, value]) => name !== "clockDriver" && value !== undefined);
  if (stray) {
    const advice = "Leave it out. Fold the logic first with foldPlan, and give a load in the sizing's timing.";
    refuse(`A PLA cannot be sized with the option "${stray[0]}".`, advice);
  }
  const plan = planOf(logic);
  const { literals, terms } = sizeOfArray(plan.array ?? unfoldedArray(plan.cover));
  const params = Object.fromEntries(Object.keys(RANGES).map((name) => [name, 1]));
  const space = { ranges: RANGES, params, guesses: GUESSES, transistors: literals + terms, mostTrials: 24 };
  return sizeGenerator((sizes) => void plainChip(plan, { ...options, sizes }), space, sizing);
}
