import type { CircuitRules } from "../circuit-rules.js";

const actives = ["nSourceDrain", "pSourceDrain", "wellTap", "substrateTap"];

export const circuit: CircuitRules = {
  conductors: ["nwell", ...actives, "poly", "metal", "metal2", "metal3", "activeCut", "polyCut", "via", "via2"],
  joins: {
    wellTap: ["nwell"],
    activeCut: ["metal", ...actives],
    polyCut: ["metal", "poly"],
    via: ["metal", "metal2"],
    via2: ["metal2", "metal3"],
  },
  devices: [
    { model: "nfet", polarity: "n", channel: "nGate", gate: "poly", diffusion: "nSourceDrain" },
    { model: "pfet", polarity: "p", channel: "pGate", gate: "poly", diffusion: "pSourceDrain", well: "nwell" },
  ],
  substrate: { name: "substrate", taps: ["substrateTap"] },
  labels: {
    nwell: ["nwell"],
    active: actives,
    poly: ["poly"],
    metal: ["metal"],
    metal2: ["metal2"],
    metal3: ["metal3"],
  },
  active: ["active"],
};
