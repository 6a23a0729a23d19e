// From a program's record to masks. Each compaction is drawn, and done again if the drawing shows that it must be.
import {
  Adjustments,
  Compaction,
  type CompactOptions,
  type Emitter,
  type Method,
  searchJogs,
  Unsolved,
} from "../compact/index.js";
import type { DesignError } from "../diagnostics/index.js";
import type { Box, Layout } from "../geometry/index.js";
import { type Definition, foldRows, type Names } from "../language/index.js";
import type { Process } from "../technology/index.js";
import { checkRules } from "../verify/rules/index.js";
import type { LayoutFiles } from "./files.js";

/** Violations that one repair looks at, and the most repairs. */
const [MOST_VIOLATIONS, MOST_REPAIRS] = [200, 12];

export interface Job extends Pick<CompactOptions, "effort" | "solve"> {
  readonly process: Process;
  readonly names: Names;
  readonly files: LayoutFiles;
  /** Whether DRC is wanted even where the drawing raises no doubt. */
  readonly check: boolean;
  phase<Result>(title: string, work: () => Result): Result;
}

export interface LaidOut {
  readonly compaction: Compaction;
  readonly emitter: Emitter;
  /** As boxes and plain instances. */
  readonly plain: Layout;
  /** Whether DRC found an error that no repair cured. */
  readonly isFaulty: boolean;
  /** How many compactions were drawn. */
  readonly rounds: number;
}

/**
 * Compacts the program as it is drafted. If that misses a bound, the layout that it has without its bounds may meet
 * them all the same; and failing that, a search tries other arrangements.
 */
export function layOut(top: Definition, job: Job): LaidOut {
  const byRows = job.effort === "high" ? undefined : layOutByRows(top, job);
  if (byRows) return byRows;
  const closed = layOutFrom(top, job);
  if (closed.result) return (job.effort === "high" && layOutJogged(top, job, closed.result)) || closed.result;
  // Cells that share a rail, or that a wire must cross, have no layout as boxes.
  const opened = top.instances.length > 0 ? attempt(top, "draft", job, "first") : undefined;
  if (opened && !(opened instanceof Unsolved)) return opened;
  throw closed.error();
}

/** Only if jogs make it smaller. */
function layOutJogged(top: Definition, job: Job, straight: LaidOut): LaidOut | undefined {
  const trial = (definition: Definition): Compaction | undefined => {
    const options = { effort: "normal", method: "draft", adjustments: new Adjustments(job.process) } as const;
    const solved = orUnsolved(() => new Compaction(definition, job.names, options));
    return solved instanceof Unsolved ? undefined : solved;
  };
  const jogged = job.phase("solve", () => searchJogs(top, job.process, trial));
  const result = jogged && attemptOpened(jogged, "draft", job);
  const areaOf = ({ compaction: { size } }: LaidOut): number => size[0] * size[1];
  return result && isSound(result) && areaOf(result) < areaOf(straight) ? result : undefined;
}

function layOutFrom(top: Definition, job: Job): { result?: LaidOut; error(): DesignError } {
  const drafted = attemptOpened(top, "draft", job);
  const outcome = (result: LaidOut | Unsolved, isProved?: boolean) => ({
    result: result instanceof Unsolved ? undefined : result,
    error: (): DesignError => (drafted as Unsolved).error(isProved),
  });
  if (isSound(drafted)) return outcome(drafted);

  const { hasBounds, hasRigidCells } = limitsOf(top);
  const free = hasBounds ? attemptOpened(top, "free", job) : undefined;
  if (free && isSound(free)) {
    const within = free.compaction.withinBounds();
    const result = within && within !== free.compaction ? { ...free, ...draw(within, job) } : free;
    if (within && isSound(result)) return outcome(result);
  }
  if (!(drafted instanceof Unsolved)) return outcome(drafted);
  // A program that has no layout even without its bounds is at fault in some other way, which comes first.
  if (free instanceof Unsolved && !hasRigidCells) return outcome(drafted);
  const searched = hasBounds || hasRigidCells ? attemptOpened(top, "search", job) : drafted;
  return outcome(searched, searched instanceof Unsolved ? searched.isProved : undefined);
}

/**
 * Solves like rows only once. Above low effort, a sample of them is also solved as written, and must show that this
 * costs no area: its rows are no shorter than the cells, and pack no closer.
 */
function layOutByRows(top: Definition, job: Job): LaidOut | undefined {
  const folding = job.phase("solve", () => foldRows(top));
  const sample = job.effort === "low" ? undefined : job.phase("solve", () => folding?.sample());
  if (!folding || (job.effort !== "low" && !sample)) return undefined;
  const result = attempt(folding.folded, "draft", job);
  if (!isSound(result) || result.compaction.partsFromRows) return undefined;
  if (!sample) return result;
  const isAsSmall = job.phase("solve", () => {
    // At normal effort a large layout would pass over the small gain of a few rows.
    const options = { effort: "high", method: "draft", adjustments: new Adjustments(job.process) } as const;
    const sampled = orUnsolved(() => new Compaction(sample, job.names, options));
    if (sampled instanceof Unsolved || sampled.isLengthenedByRows) return false;
    return sampled.size.every((size, axis) => size >= result.compaction.size[axis]);
  });
  return isAsSmall ? result : undefined;
}

/** Finds a definition's size and ports, without drawing it. */
export function compactAlone(definition: Definition, job: Pick<Job, "process" | "names" | "effort">): Compaction {
  const compact = (method: Method, opening: CompactOptions["opening"] = "after"): Compaction | Unsolved =>
    orUnsolved(
      () =>
        new Compaction(definition, job.names, { ...job, method, opening, adjustments: new Adjustments(job.process) }),
    );
  const drafted = compact("draft");
  if (!(drafted instanceof Unsolved)) return drafted;
  const free = compact("free");
  const found = (free instanceof Unsolved ? undefined : free.withinBounds()) ?? compact("search");
  const opened = found instanceof Unsolved && definition.instances.length > 0 ? compact("draft", "first") : found;
  if (opened instanceof Unsolved) throw drafted.error((found as Unsolved).isProved);
  return opened;
}

const isSound = (result: LaidOut | Unsolved): result is LaidOut & { isFaulty: false } =>
  !(result instanceof Unsolved || result.isFaulty);

function orUnsolved(compact: () => Compaction): Compaction | Unsolved {
  try {
    return compact();
  } catch (error) {
    if (error instanceof Unsolved) return error;
    throw error;
  }
}

function limitsOf(top: Definition): { hasBounds: boolean; hasRigidCells: boolean } {
  const all = new Set([top]);
  for (const { instances } of all) for (const { definition } of instances) all.add(definition);
  const isBounded = ({ wires, outline }: Definition): boolean =>
    outline.some((each) => each?.size !== undefined) || wires.some(({ maxLength }) => maxLength !== undefined);
  return { hasBounds: [...all].some(isBounded), hasRigidCells: [...all].some(({ rigid, frozen }) => rigid || frozen) };
}

/** Where cells that overlap cannot be given legal masks, they keep their boxes. */
function attemptOpened(top: Definition, method: Method, job: Job): LaidOut | Unsolved {
  const opened = attempt(top, method, job, "after");
  return opened instanceof Unsolved || !opened.isFaulty || !opened.compaction.isOpened
    ? opened
    : attempt(top, method, job);
}

/** If no repair cures the masks, the result is the first that was faulty. */
function attempt(top: Definition, method: Method, job: Job, opening?: CompactOptions["opening"]): LaidOut | Unsolved {
  const options = { ...job, method, opening, adjustments: new Adjustments(job.process) };
  let faulty: LaidOut | undefined;
  for (let [rounds, repairs] = [1, 0]; ; rounds++) {
    const compaction = job.phase("solve", () => orUnsolved(() => new Compaction(top, job.names, options)));
    if (compaction instanceof Unsolved) return faulty ?? compaction;
    const { emitter, plain } = drawMasks(compaction, job);
    if (compaction.adjustWells(emitter)) continue;
    const violations = violationsOf(plain, emitter, job);
    const result = { compaction, emitter, plain, isFaulty: violations.length > 0, rounds };
    if (!result.isFaulty) return result;
    faulty ??= result;
    if (repairs++ === MOST_REPAIRS || !compaction.avoid(violations)) return faulty;
  }
}

function drawMasks(compaction: Compaction, { files, phase }: Job): Pick<LaidOut, "emitter" | "plain"> {
  const { emitter, top } = phase("draw", () => compaction.emit(files.scale("plain")));
  return { emitter, plain: { unit: files.unit, masks: files.masks, top } };
}

function draw(compaction: Compaction, job: Job): Omit<LaidOut, "rounds"> {
  const { emitter, plain } = drawMasks(compaction, job);
  return { compaction, emitter, plain, isFaulty: violationsOf(plain, emitter, job).length > 0 };
}

/** In grid steps. */
function violationsOf(plain: Layout, emitter: Emitter, { process, files, check, phase }: Job): Box[] {
  if (!check && !emitter.isDoubtful) return [];
  const { factor } = files.scale("plain");
  const found = phase("rules", () => checkRules(plain, process.technology, { limit: MOST_VIOLATIONS, only: "error" }));
  return found.map(({ box }) => box.map((edge) => edge / factor) as unknown as Box);
}
