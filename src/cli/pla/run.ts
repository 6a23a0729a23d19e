// What `claywire pla` does: from a file to a plan, and from the flags to one of the ways of drawing it.
import { type Design, minimize, type ReadOptions, readLogic, twoLevel } from "../../../lib/entries/logic.js";
import {
  comparePlas,
  FOLD_METHODS,
  type FoldOptions,
  foldPlan,
  isPanda,
  type PlaPlan,
  plaChip,
  platoChip,
  readFoldConstraints,
  readPanda,
  sizePla,
  splitChip,
  splitPla,
  splitTerms,
  TEST_SCHEMES,
  unfold,
  unfoldedArray,
  writePanda,
} from "../../../lib/entries/pla.js";
import { DesignError, suggest } from "../../diagnostics/index.js";
import { UsageError } from "../failure.js";
import { readInput } from "../files.js";
import { generate, technologyOf } from "../generate.js";
import { chipNameOf, readOptionsOf } from "../logic-file.js";
import { withProgress } from "../progress.js";
import { printDiagnostics } from "../render.js";
import { sizesFor } from "../sizing/run.js";
import { comparison } from "./comparison.js";
import type { PlaFlags } from "./flags.js";
import { generateWithTests } from "./tests.js";

/** A file in PANDA's folded format is a plan already. */
function read(file: string, options: ReadOptions): Design | PlaPlan {
  const bytes = readInput(file);
  const { warnings, ...found } = isPanda(bytes) ? readPanda(bytes, file) : readLogic(bytes, file, options);
  printDiagnostics("warning", warnings);
  return "array" in found ? { cover: unfold(found.array), state: [], array: found.array } : found.design;
}

function planFor(source: Design | PlaPlan, flags: PlaFlags): PlaPlan {
  const { decode: choosePairs, phase: choosePhases } = flags;
  const refuseChoices = (what: string, advice: string): void => {
    if (choosePairs || choosePhases)
      throw new DesignError({ summary: `--${choosePairs ? "decode" : "phase"} does not apply to ${what}.`, advice });
  };
  if ("cover" in source) {
    refuseChoices("a folded file, whose terms are drawn as they are", "Give the logic as a truth table.");
    return source;
  }
  const { logic, machine, warnings = [] } = twoLevel(source);
  printDiagnostics("warning", warnings);
  if (machine) refuseChoices("a state machine, whose reset must clear an unknown state", "Fold it instead.");
  const { inputs, outputs, variables, on } = logic;
  // These two forms have no decoders, so a file's `.pair` is passed over.
  const decoders = flags.split || flags.sharedTracks ? undefined : logic.decoders;
  const cover = flags.minimize
    ? (machine?.cover ?? minimize({ ...logic, decoders }, { choosePairs, choosePhases }))
    : { inputs, outputs, variables, terms: on, inverted: outputs.map(() => false) };
  return { cover, state: machine?.state ?? [] };
}

/** The choice that a flag names, if it is given. */
function choice<Name extends string>(
  noun: string,
  given: string | undefined,
  names: readonly Name[],
): Name | undefined {
  if (given === undefined || names.includes(given as Name)) return given as Name | undefined;
  throw new UsageError({ summary: `There is no ${noun} "${given}".`, advice: suggest(given, names) });
}

/** Any flag of the folding asks for multiple folding, unless a style is given. */
function foldOptions(flags: PlaFlags): FoldOptions | undefined {
  const { fold, foldRows, constraints, foldEffort: effort, splitTerms } = flags;
  const method = choice("method", flags.foldMethod, FOLD_METHODS);
  if (!(fold || foldRows || method || constraints || effort || splitTerms)) return undefined;
  return {
    columns: fold ?? (foldRows ? "none" : undefined),
    rows: foldRows,
    method,
    effort,
    constraints: constraints === undefined ? undefined : readFoldConstraints(readInput(constraints), constraints),
  };
}

function folded(plan: PlaPlan, flags: PlaFlags): PlaPlan {
  const options = foldOptions(flags);
  if (!options) return plan;
  if (options.columns === "none" && !options.rows && !options.constraints) return { ...plan, array: undefined };
  if (!flags.splitTerms) return foldPlan(plan, { ...options, testable: flags.testable !== undefined });
  if (plan.state.length === 0) return { ...plan, array: splitTerms(plan.cover, options) };
  throw new DesignError({ summary: "--split-terms does not apply to a state machine.", advice: "Leave it out." });
}

async function smallest(name: string, source: Design | PlaPlan, flags: PlaFlags): Promise<void> {
  const technology = await technologyOf(flags);
  const isSequential = "latches" in source && source.latches.length > 0;
  const logic = flags.minimize && !isSequential ? source : planFor(source, flags);
  const forms = withProgress((onProgress) => comparePlas(logic, { technology, onProgress }));
  process.stdout.write(comparison(forms, technology));
  await generate(name, flags, () => ({ pla: forms[0].chip(), forms }));
}

export async function run(file: string, more: readonly string[], flags: PlaFlags): Promise<void> {
  if (!flags.minimize && (flags.decode || flags.phase)) {
    const summary = `--${flags.decode ? "decode" : "phase"} is a choice of the minimiser, which --no-minimize turns off.`;
    throw new UsageError({ summary, advice: "Leave one of the two out." });
  }
  if (flags.split && flags.fold === "multiple")
    throw new UsageError({ summary: "The parts of a split PLA fold only simply.", advice: "Give --fold simple." });
  const scheme = choice("test scheme", flags.testable, TEST_SCHEMES);
  if (flags.blockSize !== undefined && scheme !== "d2" && scheme !== "d3")
    throw new UsageError({ summary: "Only d2 and d3 have blocks to size.", advice: "Give --testable d2 or d3." });
  const source = read(file, readOptionsOf(flags, more));
  const name = await chipNameOf(source, [file, ...more], flags);
  if (flags.smallest) return smallest(name, source, flags);
  const plan = planFor(source, flags);
  if (flags.tests && plan.state.length > 0) {
    const summary = "--tests cannot set or read the state of a machine.";
    throw new DesignError({ summary, advice: "Give --testable han, which scans it." });
  }
  if (flags.sharedTracks) return generate(name, flags, () => ({ pla: platoChip(plan) }));
  if (flags.split) {
    const split = splitPla(plan, { parts: flags.split === true ? undefined : flags.split });
    return generate(name, flags, () => ({
      pla: splitChip(split, { fold: flags.fold === "simple" ? "simple" : "none" }),
    }));
  }
  const drawn = withProgress((onProgress) => {
    onProgress("fold");
    return folded(plan, flags);
  });
  const also =
    flags.panda === undefined ? {} : { [flags.panda]: writePanda(drawn.array ?? unfoldedArray(drawn.cover)) };
  if (scheme || flags.tests) return generateWithTests(name, flags, drawn, scheme, also);
  const { load, clockDriver } = flags;
  const { sizes, files } = await sizesFor(flags, (sizing) => sizePla(drawn, { clockDriver }, { ...sizing, name }));
  return generate(name, flags, () => ({ pla: plaChip(drawn, { load, clockDriver, sizes }) }), { ...also, ...files });
}
