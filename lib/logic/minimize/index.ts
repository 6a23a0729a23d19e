import { DesignError } from "claywire";
import { Codec } from "../cubes/codec.js";
import { computes, findClash, packSets } from "../cubes/sets.js";
import { bounded, LIMITS, TRY_MULTILEVEL } from "../limits.js";
import type { Cover, Logic } from "../types.js";
import { choosePhases } from "./phases.js";
import { withPhases } from "./problem.js";
import { solve } from "./solve.js";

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

function checkConsistent(codec: Codec, { on, off }: Logic): void {
  const clash = off && findClash(codec.pack(on, "on"), codec.pack(off, "off"));
  if (!clash) return;
  throw new DesignError({
    summary: `The ON and OFF sets overlap: \`on[${clash[0]}]\` makes an output 1 where \`off[${clash[1]}]\` makes it 0.`,
    advice: "Correct one of the two terms.",
  });
}

/** A cover with few terms, and then few transistors, which is proved to compute the function. */
export function minimize(logic: Logic, options: MinimizeOptions = {}): Minimized {
  const { inputs, outputs, variables, decoders } = logic;
  const { effort = "normal" } = options;
  if (!["fast", "normal", "exact"].includes(effort)) {
    throw new DesignError({ summary: `The effort "${effort}" is unknown.`, advice: "Use fast, normal or exact." });
  }
  const codec = new Codec(logic);
  const { budget } = codec.space;
  const sets = packSets(codec, logic);
  checkConsistent(codec, logic);
  const inverted = options.choosePhases
    ? choosePhases(sets)
    : outputs.map((_, output) => logic.inverted?.[output] ?? false);
  const phased = budget.attempt(LIMITS.inversionWork, () => withPhases(sets, inverted));
  if (!phased || phased.on.count > LIMITS.terms) {
    throw new DesignError({
      summary: "The inverted outputs are too large to list in two levels.",
      advice: `Leave them uninverted. ${TRY_MULTILEVEL}`,
    });
  }
  const { cover, minimum } = solve(phased, effort);
  if (!bounded(budget, "prove", () => computes(sets, cover, inverted))) {
    throw new Error("A minimised cover differs from its function.");
  }
  const terms = codec.unpack(cover);
  return { inputs, outputs, ...(variables && { variables }), ...(decoders && { decoders }), terms, inverted, minimum };
}
