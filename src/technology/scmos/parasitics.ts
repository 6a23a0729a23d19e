import type { Parasitics } from "../electrical.js";

/** MOSIS's figures for its 0.35 µm process, SCN4M, whose models the transistors have too. */
// biome-ignore format: a conductor is a row
export const parasitics: Parasitics = {
  wires: {
    nwell: { resistance: 0 },
    nSourceDrain: { resistance: 3.7 },
    pSourceDrain: { resistance: 2.8 },
    poly: { resistance: 6, area: 102, edge: 23, side: 11 },
    metal: { resistance: 0.08, area: 42, edge: 11, side: 21, over: { poly: [42, 11, 11] } },
    metal2: { resistance: 0.07, area: 15, edge: 4, side: 24, over: { poly: [15, 4, 4], metal: [46, 12, 12] } },
    metal3: { resistance: 0.08, area: 9, edge: 3, side: 24, over: { poly: [9, 3, 3], metal: [15, 4, 4], metal2: [46, 12, 12] } },
  },
  cuts: { activeCut: 4.1, polyCut: 4.6, via: 1.3, via2: 1.2 },
  reach: 8,
};
