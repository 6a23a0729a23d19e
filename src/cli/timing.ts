// What `claywire timing` does, for each kind of thing that it may be given.
import { basename } from "node:path";
import { DesignError, type Diagnostic } from "../diagnostics/index.js";
import { readSpice } from "../formats/index.js";
import { build, type Chip, type Netlist, type Timing, type TimingOptions, type TimingPath, timing } from "../index.js";
import { timeLayout } from "../pipeline/index.js";
import { BUILT_IN, type Technology } from "../technology/index.js";
import { wiredNetlist } from "../verify/parasitics/index.js";
import { analyse, Timer } from "../verify/timing/index.js";
import { ChipDirectory } from "./chip-directory.js";
import { loadMasks, sourceOf } from "./circuit.js";
import { DesignErrors, UsageError } from "./failure.js";
import { readInput } from "./files.js";
import { technologyOf } from "./generate.js";
import type { LogicFlags } from "./logic-file.js";
import { type GeneratorFlags, logicProgram } from "./logic-program.js";
import { withProgress } from "./progress.js";
import { printDiagnostics } from "./render.js";
import { printTiming } from "./timing-text.js";

const LOGIC_NAME = /^-$|\.(pla|blif|kiss2?|s?v|eqn?|gates|[ct]sv)$/i;

export interface TimingFlags
  extends LogicFlags,
    GeneratorFlags,
    Pick<TimingOptions, "corner" | "set" | "outputs" | "paths"> {
  readonly tech?: string;
  readonly slew?: number;
  readonly load?: number;
  readonly clock?: readonly string[] | false;
  readonly power?: readonly string[];
  readonly ground?: readonly string[];
  readonly maxDelay?: number;
  readonly period?: number;
  readonly json?: boolean;
}

/** The built-in technology that has a netlist's first model. */
function technologyFor({ name, transistors }: Netlist): Technology {
  const found = Object.values(BUILT_IN).find(({ maskRules }) =>
    maskRules.circuit.devices.some(({ model }) => model === transistors[0]?.model),
  );
  if (found) return found;
  throw new UsageError({
    summary: `The models in "${name}" do not tell its technology.`,
    advice: "Name it with --tech.",
  });
}

function timeBuilt(make: (onProgress?: (phase: string) => void) => Chip, options: TimingOptions): Timing {
  const [chip, result] = withProgress((onProgress) => {
    const made = make(onProgress);
    onProgress?.("timing");
    return [made, timing(made, options)] as const;
  });
  printDiagnostics("warning", chip.warnings);
  return result;
}

async function timeSource(
  source: string,
  more: readonly string[],
  flags: TimingFlags,
  options: TimingOptions,
): Promise<Timing> {
  const { tech, power = [], ground = [] } = flags;
  const named = { power: power[0], ground: ground[0], check: false };
  if (LOGIC_NAME.test(basename(source))) {
    const { name, program } = await logicProgram(source, more, { ...flags, format: [] });
    const technology = await technologyOf(flags);
    return timeBuilt((onProgress) => build(program, { ...named, name, technology, onProgress }), options);
  }
  const { kind, path, cell } = sourceOf(source);
  if (flags.generator || more.length > 0)
    throw new UsageError({
      summary: `"${source}" is no logic file.`,
      advice: "Give one source, and leave out --generator.",
    });
  if (kind === "program") {
    const make = await new ChipDirectory(path).load({ tech, param: Object.entries(flags.param ?? {}) });
    return timeBuilt((onProgress) => make({ ...named, onProgress }), options);
  }
  if (flags.param) throw new UsageError({ summary: `"${source}" has no parameters.`, advice: "Leave out --param." });
  const supplies = Object.fromEntries(
    [ground, power].flatMap((nets, level) => nets.map((net) => [net, level as 0 | 1])),
  );
  if (kind === "masks") {
    const { extraction, warnings } = await loadMasks(path, cell, tech);
    printDiagnostics("warning", warnings);
    return timeLayout(extraction.layout, extraction.technology, options, supplies);
  }
  const { netlist, sites, warnings } = readSpice(path, readInput, cell, true);
  printDiagnostics("warning", warnings);
  const technology = tech === undefined ? technologyFor(netlist) : await technologyOf(flags);
  const timer = new Timer(wiredNetlist({ ...netlist, supplies }, technology), technology, options);
  return analyse(timer, options, (transistors) =>
    transistors.map((i) => ({ site: sites.get(netlist.transistors[i]) })),
  );
}

function breaches(result: Timing, { maxDelay, period }: TimingFlags): Diagnostic[] {
  const at = (kind: TimingPath["kind"], summary: string, advice: string): Diagnostic => {
    const stages = result.paths.find((path) => path.kind === kind)?.stages ?? [];
    const slowest = stages
      .slice(1)
      .map((stage, i) => ({ ...stage, time: stage.time - stages[i].time }))
      .sort((a, b) => b.time - a.time)[0];
    return {
      summary,
      site: slowest?.site,
      notes: slowest ? [{ text: `Its slowest stage drives "${slowest.net}", in ${slowest.time.toFixed(3)} ns.` }] : [],
      advice,
    };
  };
  if (period !== undefined && result.period === undefined)
    throw new DesignError({
      summary: `No clock writes any net of "${result.name}", so it has no period.`,
      advice: "Name the clock with --clock, or use --max-delay.",
    });
  const faster = "Widen the transistors on that path, or let tune() or --fastest choose their sizes.";
  const found: Diagnostic[] = [];
  if (result.delay > (maxDelay ?? Infinity))
    found.push(at("delay", `The worst delay is ${result.delay} ns, over the limit of ${maxDelay} ns.`, faster));
  if ((result.period ?? 0) > (period ?? Infinity))
    found.push(at("period", `The clock's period must be ${result.period} ns, and not ${period} ns.`, faster));
  if (period !== undefined && (result.holdSlack ?? 0) < 0)
    found.push(
      at(
        "race",
        `Data reaches a latch ${-(result.holdSlack as number)} ns before its clock has closed it.`,
        "Delay the data, or bring that clock sooner.",
      ),
    );
  return found;
}

export async function run(source: string, more: readonly string[], flags: TimingFlags): Promise<void> {
  const { corner, slew, load, set, outputs, clock, json, paths = json ? undefined : 1 } = flags;
  const clocks = Array.isArray(clock) ? clock : clock === false ? [] : undefined;
  const result = await timeSource(source, more, flags, {
    corner,
    slew,
    load,
    set,
    outputs,
    clocks,
    paths: paths === 0 && flags.maxDelay ? 1 : paths,
  });
  if (json) process.stdout.write(`${JSON.stringify(result, null, 2)}\n`);
  else printTiming(result);
  const faults = breaches(result, flags);
  if (faults.length > 0) throw new DesignErrors(faults);
}
