import { type Compaction, EFFORTS, type Effort, type Emitter } from "../compact/index.js";
import { DesignError, suggest } from "../diagnostics/index.js";
import { writeWarnings } from "../formats/index.js";
import { type Box, bounds, flatten } from "../geometry/index.js";
import {
  currentRecorder,
  type Definition,
  describe,
  type Names,
  type OutlineOptions,
  outline,
} from "../language/index.js";
import { defineTechnology, findTechnology, Process, type Technology, withImpliedRules } from "../technology/index.js";
import { extract } from "../verify/circuit/index.js";
import { checkAntennas } from "../verify/nets/index.js";
import { NO_ACCESS, pinAccess, withAdded } from "./access/index.js";
import { type Chip, chipOf, type Finished, once, statedTransistors } from "./chip.js";
import { sitesOfTransistors } from "./culprit.js";
import { LayoutFiles } from "./files.js";
import { compactAlone, layOut } from "./lay-out.js";
import { Pager } from "./pager.js";
import { type PortOptions, portsOf, renamePorts } from "./ports.js";
import { Signoff } from "./signoff.js";
import { cornerPatches } from "./well-corners.js";

export interface BuildOptions<Parameters = object> extends PortOptions {
  /** "nmos" by default. */
  readonly technology?: string | Technology;
  /** The program's argument; `{}` by default. */
  readonly params?: Parameters;
  /** Of the top cell; by default, that of the program's function. */
  readonly name?: string;
  /** Where the program's files are; by default, the working directory. */
  readonly directory?: string;
  /** Set to false to skip DRC, and LVS against the program. */
  readonly check?: boolean;
  /** Overrides the program's own `outline`. */
  readonly outline?: OutlineOptions;
  /** How hard compaction tries; "normal" by default. */
  readonly effort?: Effort;
  /** Set to false to leave out the pads that bring a macro's pins onto tracks, and the straps over its supplies. */
  readonly pinAccess?: boolean;
  /** Write one cell. */
  readonly flat?: boolean;
  /** Refuse a program that leaves any pair to be completed. */
  readonly strict?: boolean;
  /** Find least solutions from pages on disk, in so many megabytes. */
  readonly memory?: number;
  /** Is given each call of a primitive, indented by context. */
  readonly trace?: (line: string) => void;
  /** Is told of each phase as it begins. */
  readonly onProgress?: (phase: string) => void;
}

/** What a build knows beyond its `Chip`. */
export interface Workings {
  readonly finished: Finished;
  readonly compaction: Compaction;
  /** The one that drew `finished.layout`. */
  readonly emitter: Emitter;
  readonly names: Names;
}

/** Not public: the viewer asks for the workings. */
export interface InnerOptions<Parameters = object> extends BuildOptions<Parameters> {
  readonly onFinished?: (workings: Workings) => void;
}

/** Runs and solves a program. A mistake in the design throws DesignError. */
export function build<Parameters>(program: (params: Parameters) => void, options: BuildOptions<Parameters> = {}): Chip {
  return chipOf(finish(program, options));
}

export function finish<Parameters>(program: (params: Parameters) => void, options: InnerOptions<Parameters>): Finished {
  const {
    technology: given = "nmos",
    params = {} as Parameters,
    check = true,
    effort = "normal",
    memory,
    trace,
  } = options;
  if (typeof program !== "function") throw new DesignError({ summary: "build() takes the program as a function." });
  if (!EFFORTS.includes(effort)) {
    throw new DesignError({ summary: `There is no effort "${effort}".`, advice: suggest(String(effort), EFFORTS) });
  }
  const name = options.name ?? (program.name && program.name !== "default" ? program.name : "chip");
  // A trial within a build, in the technology of that build, finds it checked and compiled.
  const outer = currentRecorder()?.process;
  const shared = outer?.technology === given ? outer : undefined;
  const technology = typeof given === "string" ? findTechnology(given) : shared ? given : defineTechnology(given);
  const seconds: Record<string, number> = {};
  const phase = <Result>(title: string, work: () => Result): Result => {
    options.onProgress?.(title);
    const start = performance.now();
    const result = work();
    seconds[title] = Number(((seconds[title] ?? 0) + (performance.now() - start) / 1000).toFixed(4));
    return result;
  };

  const files = new LayoutFiles(technology, options.directory ?? ".");
  const process = shared ?? new Process(withImpliedRules(technology));
  const [read, assemble] = [files.read.bind(files), files.assemble.bind(files)];
  const run = (): unknown => {
    const result = program(params);
    if (options.outline) outline(options.outline);
    return result;
  };
  const measure = (definition: Definition, names: Names): Compaction =>
    compactAlone(definition, { process, names, effort });
  const { top, names } = phase("describe", () => describe(name, run, { process, read, assemble, measure, trace }));
  renamePorts(top, options);

  const pager = memory === undefined ? undefined : new Pager(memory);
  const solve = pager?.longestPaths.bind(pager);
  const {
    compaction,
    emitter,
    plain: bare,
    isFaulty,
    rounds,
  } = layOut(top, {
    process,
    names,
    files,
    effort,
    solve,
    check,
    phase,
  });
  const boundary = [0, 0, ...compaction.size.map((steps) => steps * files.scale("layout").factor)] as unknown as Box;
  const needsAccess = technology.handover && options.pinAccess !== false && files.areCheckable && !isFaulty;
  const access = needsAccess ? phase("pins", () => pinAccess(bare, boundary, top, technology)) : NO_ACCESS;
  // Only the size of a trial matters.
  const patches = technology.handover && !outer && !isFaulty ? cornerPatches(bare, technology) : [];
  const added = [...access.shapes, ...patches];
  const plain = withAdded(bare, added, emitter);
  const written = files.isEmpty
    ? { emitter, top: plain.top }
    : phase("draw", () => compaction.emit(files.scale("layout")));
  const layout = files.isEmpty ? plain : withAdded({ ...plain, top: written.top }, added, written.emitter);
  if (!bounds(layout.top)) {
    throw new DesignError({
      summary: "The program draws nothing.",
      advice: "Put something down with connect(), place() or position().",
    });
  }
  if (options.strict && !compaction.isComplete) {
    const pairs = compaction.completions();
    throw new DesignError({
      summary: `The program is not complete: ${pairs.length === 1 ? "one pair" : `${pairs.length} pairs`} had to be separated for it.`,
      notes: pairs.flatMap(({ summary, site, notes = [] }) => [
        { text: summary, site },
        { ...notes[1], text: `  and ${notes[1].text}` },
      ]),
      advice: "Order each pair with ordered() or separate().",
    });
  }

  const extraction = once(() => extract(plain, technology));
  const antennas = once(() => checkAntennas(plain, technology));
  const warnings = [
    ...files.warnings,
    ...writeWarnings({ ...layout, isMacro: technology.handover !== undefined }, "cif"),
  ];
  const signoff = new Signoff(plain, technology, emitter, names);
  if (isFaulty) signoff.requireRules();
  if (check) {
    warnings.push(...phase("circuit", () => signoff.requireCircuit(extraction(), files.areCheckable)));
    warnings.push(...(technology.levels ? phase("antennas", () => signoff.antennaWarnings(antennas())) : []));
  }
  const [width, height] = compaction.draftSize.map((steps) => steps * technology.grid);
  const finished: Finished = {
    name,
    technology,
    layout: options.flat ? flatten(layout) : layout,
    plain,
    boundary,
    ports: portsOf(top),
    access,
    transistors: files.isEmpty ? statedTransistors(plain, emitter.intents) : undefined,
    warnings,
    figures: {
      worstCase: { width, height, area: width * height },
      compaction: { ...compaction.summary, rounds },
      ...(pager && { pageLoads: pager.pageLoads }),
      seconds,
    },
    extraction,
    antennas,
    completions: () => compaction.completions(),
    explain: () => compaction.explain(),
    sitesAt: (channels) => sitesOfTransistors(plain.top, emitter, names, channels),
  };
  options.onFinished?.({ finished, compaction, emitter: written.emitter, names });
  return finished;
}
