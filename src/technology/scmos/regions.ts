import type { RegionRule } from "../mask-rules.js";

export const regions: Record<string, RegionRule> = {
  gate: { all: ["active", "poly"] },
  nActive: { all: ["active", "nselect"], none: ["nwell"] },
  pActive: { all: ["active", "pselect", "nwell"] },
  nGate: { all: ["nActive", "poly"] },
  pGate: { all: ["pActive", "poly"] },
  nSourceDrain: { all: ["nActive"], none: ["poly"] },
  pSourceDrain: { all: ["pActive"], none: ["poly"] },
  wellTap: { all: ["active", "nselect", "nwell"] },
  substrateTap: { all: ["active", "pselect"], none: ["nwell"] },
};
