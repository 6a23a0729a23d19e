import type { Parasitics, WireModel } from "../electrical.js";
import { levels } from "./levels.js";

const ohms = (mask: string): number => levels.find((level) => level.mask === mask)?.resistance as number;

const wire = (mask: string, area: number, edge: number, side: number, over: WireModel["over"] = {}) => ({
  [mask]: { resistance: ohms(mask), area, edge, side, over: { nwell: [area, 0, 0] as const, ...over } },
});

/** From SkyWater's capacitance tables, with the side-wall figures that open_pdks gives. */
// biome-ignore format: a conductor is a row
export const parasitics: Parasitics = {
  wires: {
    nwell: { resistance: 0 },
    nSourceDrain: { resistance: 120 },
    pSourceDrain: { resistance: 197 },
    ...wire("poly", 106, 55, 23, { nwell: [0, 0, 0] }),
    ...wire("li1", 37, 55, 33, { poly: [94, 52, 25] }),
    ...wire("met1", 26, 41, 45, { poly: [45, 47, 17], li1: [114, 59, 35] }),
    ...wire("met2", 17, 41, 50, { poly: [24, 41, 11], li1: [38, 46, 22], met1: [134, 67, 48] }),
    ...wire("met3", 12, 41, 63, { poly: [16, 44, 9], li1: [21, 47, 15], met1: [35, 55, 27], met2: [86, 70, 44] }),
    ...wire("met4", 8, 37, 67, { poly: [10, 38, 6], li1: [12, 40, 10], met1: [15, 43, 16], met2: [20, 46, 22], met3: [84, 71, 43] }),
    ...wire("met5", 6, 39, 127, { poly: [7, 40, 6], li1: [8, 41, 8], met1: [9, 43, 12], met2: [11, 46, 16], met3: [20, 54, 28], met4: [68, 83, 47] }),
  },
  cuts: Object.fromEntries(levels.flatMap(({ mask, thickness, resistance }) => (thickness ? [] : [[mask, resistance]]))),
  reach: 2,
};
