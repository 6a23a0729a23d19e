import type { Parasitics } from "../electrical.js";

/** Typical figures from Mead and Conway, "Introduction to VLSI Systems". At these widths, area matters most. */
export const parasitics: Parasitics = {
  wires: {
    sourceDrain: { resistance: 10 },
    poly: { resistance: 30, area: 40, edge: 20, side: 15 },
    metal: { resistance: 0.03, area: 30, edge: 20, side: 30, over: { poly: [40, 20, 10] } },
  },
  cuts: { cut: 2, buriedContact: 20 },
  reach: 12,
};
