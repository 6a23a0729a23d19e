import { Codec } from "../cubes/codec.js";
import { packSets } from "../cubes/sets.js";
import type { Cover, Logic } from "../types.js";

export interface MinimizeOptions {
  /** `fast` is one pass; `exact` seeks the fewest terms possible. The default is `normal`. */
  readonly effort?: "fast" | "normal" | "exact";
  /** Whether to invert outputs where that saves terms, in place of following `logic.inverted`. */
  readonly choosePhases?: boolean;
}

export interface Minimized extends Cover {
  /** Whether it is proved that no cover with these phases has fewer terms. */
  readonly minimum: boolean;
}

/** A cover of the function, with terms of equal inputs merged. */
export function minimize(logic: Logic, _options: MinimizeOptions = {}): Minimized {
  const { inputs, outputs, variables, decoders } = logic;
  const codec = new Codec(logic);
  const terms = codec.unpack(packSets(codec, logic).on);
  return { inputs, outputs, variables, decoders, terms, inverted: outputs.map(() => false), minimum: false };
}
