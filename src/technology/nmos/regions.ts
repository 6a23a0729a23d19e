import type { RegionRule } from "../mask-rules.js";

export const regions: Record<string, RegionRule> = {
  gate: { all: ["poly", "diff"], none: ["buried"] },
  enhancement: { all: ["gate"], none: ["implant"] },
  depletion: { all: ["gate", "implant"] },
  buriedContact: { all: ["poly", "diff", "buried"] },
  sourceDrain: { all: ["diff"], none: ["gate"] },
};
