// The sizes of a PLA's transistors, as multiples of the default: as they are given, or estimated for a load.
import { type ChosenSizes, suggest } from "claywire";
import { type FoldedArray, segmentsOf } from "../fold/index.js";
import {
  bestEffort,
  checkedLoad,
  fastestPath,
  gateCapacitance,
  MAX_STRENGTH,
  nearestStrength,
  poly,
  refuse,
  STRENGTHS,
  wireFigures,
} from "../kit/index.js";
import { Electrical, type Strengths } from "./electrical.js";

const LOADS = [1, 1.4, 2];

/** What sizing chooses from. Loads grow with their plane, and may be stronger still until they reach the minimum ratio. */
export const RANGES: Readonly<Record<keyof Strengths, readonly number[]>> = {
  andPlane: STRENGTHS.slice(0, 5),
  orPlane: STRENGTHS.slice(0, 5),
  drivers: STRENGTHS,
  buffers: STRENGTHS,
  termLoads: LOADS,
  outputLoads: LOADS,
};

/** The logical effort of an output line, which only its load pulls up. */
const LINE_EFFORT = 4;

/** The drivers for the heaviest input line, and the buffers for a load on each output. */
function forLoad(array: FoldedArray, load: number): Strengths {
  const { width, pitch, isCmos } = new Electrical();
  const unit = gateCapacitance(isCmos ? 3 * width : width);
  const lines = segmentsOf(array, "and").flatMap(({ lines }) => lines);
  const gates = lines.reduce((most, { length }) => Math.max(most, length), 0);
  const line = gates * gateCapacitance(width) + array.rows.length * pitch * wireFigures(poly()).capacitance;
  return {
    drivers: nearestStrength(line / unit / bestEffort()),
    buffers: nearestStrength(fastestPath([LINE_EFFORT, 1], checkedLoad(load) / unit).sizes[1]),
  };
}

export function strengthsOf(
  array: FoldedArray,
  { load, sizes = {} }: { load?: number; sizes?: ChosenSizes },
): Strengths {
  for (const [name, size] of Object.entries(sizes)) {
    if (!Object.hasOwn(RANGES, name)) refuse(`A PLA has no size "${name}".`, suggest(name, Object.keys(RANGES)));
    const most = RANGES[name as keyof Strengths].at(-1) ?? MAX_STRENGTH;
    if (typeof size !== "number" || !(size >= 1 && size <= most))
      refuse(`The size "${name}" is ${JSON.stringify(size)}.`, `Give a number from 1 to ${most}.`);
  }
  return { ...(load !== undefined && forLoad(array, load)), ...sizes };
}
