import { Codec } from "../cubes/codec.js";
import type { Cubes } from "../cubes/cubes.js";
import { computes, packSets, type Sets } from "../cubes/sets.js";
import { bounded } from "../limits.js";
import type { Cover, Logic } from "../types.js";
import { expand } from "./expand.js";
import { chooseAmongPrimes, improve, isSmaller, primesOf, thin } from "./improve.js";
import { dropRedundant, irredundant } from "./irredundant.js";
import { Problem, withPhases } from "./problem.js";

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

const EFFORTS = {
  normal: { loop: 3e8, primes: 2e6, table: 1e7, covering: { patience: 10, proof: 0 } },
  exact: { loop: 3e8, primes: 1e9, table: 2e9, covering: { patience: 200, proof: 5e8 } },
};

function solve(sets: Sets, effort: "fast" | "normal" | "exact"): { cover: Cubes; minimum: boolean } {
  const { budget } = sets.on.space;
  const problem = new Problem(sets);
  const expanded = expand(problem, sets.on);
  if (effort === "fast") return { cover: thin(problem, dropRedundant(problem, expanded)), minimum: false };
  const plan = EFFORTS[effort];
  const first = irredundant(problem, expanded);
  const primes = budget.attempt(plan.primes, () => primesOf(problem));
  const chosen = primes && budget.attempt(plan.table, () => chooseAmongPrimes(problem, first, primes, plan.covering));
  let cover = chosen && chosen.cover.count <= first.count ? chosen.cover : first;
  if (!chosen?.minimum) cover = improve(problem, cover, plan.loop);
  return { cover: thin(problem, cover), minimum: chosen?.minimum ?? false };
}

export function minimize(logic: Logic, { effort = "normal" }: MinimizeOptions = {}): Minimized {
  const { inputs, outputs, variables, decoders } = logic;
  const codec = new Codec(logic);
  const sets = packSets(codec, logic);
  const inverted = outputs.map((_, k) => logic.inverted?.[k] ?? false);
  const { cover, minimum } = bounded(codec.space.budget, "minimise", () => solve(withPhases(sets, inverted), effort));
  if (!computes(sets, cover, inverted)) throw new Error("The minimised cover differs from its function.");
  return { inputs, outputs, variables, decoders, terms: codec.unpack(cover), inverted, minimum };
}
