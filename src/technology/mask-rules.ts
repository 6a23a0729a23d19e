import type { Check } from "./checks.js";
import type { CircuitRules } from "./circuit-rules.js";

/** The area that lies in every one of `all` and in none of `none`. Names are masks or earlier regions. */
export interface RegionRule {
  readonly all: readonly string[];
  readonly none?: readonly string[];
}

export interface MaskRules {
  readonly regions: Readonly<Record<string, RegionRule>>;
  readonly checks: readonly Check[];
  readonly circuit: CircuitRules;
}
