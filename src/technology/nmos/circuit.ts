import type { CircuitRules } from "../circuit-rules.js";

const transistor = { polarity: "n", gate: "poly", diffusion: "sourceDrain" } as const;

export const circuit: CircuitRules = {
  conductors: ["sourceDrain", "poly", "metal", "cut", "buriedContact"],
  joins: {
    cut: ["metal", "poly", "sourceDrain"],
    buriedContact: ["poly", "sourceDrain"],
  },
  devices: [
    { ...transistor, model: "efet", channel: "enhancement" },
    { ...transistor, model: "dfet", channel: "depletion", depletion: true },
  ],
  substrate: { name: "Gnd", taps: [], ports: ["Gnd", "Vss"] },
  labels: { diff: ["sourceDrain"], poly: ["poly"], metal: ["metal"] },
  active: ["diff"],
};
