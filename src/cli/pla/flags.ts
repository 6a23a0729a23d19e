import type { LogicFlags } from "../logic-file.js";
import type { SizingFlags } from "../sizing/flags.js";

type Style = "none" | "simple" | "multiple";

export interface PlaFlags extends SizingFlags, LogicFlags {
  readonly minimize: boolean;
  readonly smallest?: boolean;
  readonly fold?: Style;
  readonly foldRows?: Style;
  readonly foldMethod?: string;
  readonly constraints?: string;
  readonly foldEffort?: number;
  readonly splitTerms?: boolean;
  readonly panda?: string;
  readonly decode?: boolean;
  readonly phase?: boolean;
  /** True for as many as pay. */
  readonly split?: number | true;
  readonly sharedTracks?: boolean;
  readonly testable?: string;
  readonly blockSize?: number;
  readonly clockDriver?: boolean;
  readonly tests?: boolean;
}
