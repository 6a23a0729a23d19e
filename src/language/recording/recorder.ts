import { types } from "node:util";
import { DesignError, type Diagnostic, formatSite } from "../../diagnostics/index.js";
import { type Orientation, SIDE_NAMES } from "../../geometry/index.js";
import type { Process, Template } from "../../technology/index.js";
import { CallLog, captureStack, siteOf } from "./calls.js";
import { CellCache } from "./cell-cache.js";
import type { Assembly, Drawing } from "./drawing.js";
import { capitalised, Names } from "./names.js";
import { findNets } from "./nets.js";
import { Definition, OPEN, type Ref, type WireType } from "./record.js";

export const MAX_DEPTH = 1000;
/** Calls in one run of a program. */
export const MAX_CALLS = 40_000_000;

export interface Setting {
  readonly process: Process;
  /** Reads a CIF or GDS file. `from` is the source file that names it. */
  readonly read: (file: string, from: string | undefined) => Drawing;
  readonly assemble: (assembly: Assembly) => Drawing;
  /** Lays a definition out alone. Its size, and the centre line of each port, are in grid steps. */
  readonly measure: (definition: Definition, names: Names) => { size: readonly number[]; positions: readonly number[] };
  readonly trace?: (line: string) => void;
}

/** The primitives are plain functions, so the run that they speak to has to be found here. */
let running: Recorder | undefined;

export function currentRecorder(): Recorder | undefined {
  return running;
}

/** The recorder of the build under way, with a new call begun. */
export function enter(primitive: string): Recorder {
  if (!running) {
    throw new DesignError({
      summary: `${primitive}() was called outside a build.`,
      site: siteOf(captureStack()),
      advice:
        "Move the call into the program's function, or into a function that it calls. Nothing in a program may wait: " +
        "what follows an await or a timer runs after the build has ended.",
    });
  }
  running.call = running.calls.next();
  if (running.call > MAX_CALLS) {
    running.fail(
      `The program has made more than ${MAX_CALLS} calls.`,
      "Look for a loop that never ends, or put what repeats in a cell().",
    );
  }
  return running;
}

/** The state of one run of a program. */
export class Recorder {
  readonly process: Process;
  readonly names: Names;
  definition: Definition;
  /** The items of the innermost context; undefined outside any. */
  items: Ref[] | undefined;
  /** From the frame that the program speaks in to that of the definition. */
  orientation: Orientation = 0;
  /** The call being made. */
  call = -1;
  readonly wireTypes = new Map<string, Map<unknown, WireType>>();
  readonly templates: Map<string, Template>;
  readonly cells: CellCache = new CellCache(this);
  readonly identities = new Map<unknown, number>();
  private readonly definitions = new Set<Definition>();
  private depth = 0;

  constructor(
    name: string,
    readonly setting: Setting,
    readonly calls: CallLog,
  ) {
    this.process = setting.process;
    this.templates = running?.process === this.process ? running.templates : new Map();
    this.names = new Names(calls);
    this.definition = new Definition(name, -1);
    this.definitions.add(this.definition);
  }

  owns(definition: Definition): boolean {
    return this.definitions.has(definition);
  }

  /** Lets go of a definition that will not be placed. */
  forget(definition: Definition): void {
    this.definitions.delete(definition);
  }

  /** Blames the line that is running. */
  fail(summary: string, advice?: string, notes?: Diagnostic["notes"]): never {
    throw new DesignError({ summary, advice, notes, site: siteOf(captureStack()) });
  }

  /** Gives the running line to an error from a stage that knows no lines. */
  blame(error: unknown): never {
    if (!(error instanceof DesignError) || error.diagnostic.site) throw error;
    return this.fail(error.diagnostic.summary, error.diagnostic.advice, error.diagnostic.notes);
  }

  /** A CIF or GDS file. `from` is the source file that names it. */
  read(file: string, from: string | undefined): Drawing {
    try {
      return this.setting.read(file, from);
    } catch (error) {
      return this.blame(error);
    }
  }

  trace(text: string): void {
    if (this.cells.isRechecking) return;
    const site = this.calls.site(this.call);
    this.setting.trace?.(`${"  ".repeat(this.depth)}${text}${site ? `  ${formatSite(site)}` : ""}`);
  }

  /** Runs a designer's function one level deeper. */
  nest<Result>(what: string, body: () => Result, items: Ref[] | undefined, orientation: Orientation): Result {
    if (typeof body !== "function") this.fail(`The body of ${what} must be a function.`, "Write it as () => { ... }.");
    if (this.depth >= MAX_DEPTH)
      this.fail(`Cells and contexts are nested more than ${MAX_DEPTH} deep.`, RECURSION_ADVICE);
    const { items: outerItems, orientation: outerOrientation, call } = this;
    this.items = items;
    this.orientation = orientation;
    this.depth++;
    try {
      const result = body();
      if (result !== undefined) refuseDeferred(this, what, call, result);
      return result;
    } finally {
      this.depth--;
      this.items = outerItems;
      this.orientation = outerOrientation;
    }
  }

  /** Runs a body with `definition` as the one being recorded, then checks and closes that. */
  define(definition: Definition, body: () => unknown): Definition {
    const { definition: outer, call } = this;
    this.definition = definition;
    this.definitions.add(definition);
    try {
      this.nest(`the cell "${definition.name}"`, body, undefined, 0);
    } finally {
      this.definition = outer;
      this.call = call;
    }
    return close(definition, this.names);
  }
}

const RECURSION_ADVICE =
  "If a function calls itself, give it a case that stops. Halving at each level keeps a deep recursion shallow.";

/** Refuses a body that has returned with its work still to do. */
function refuseDeferred(recorder: Recorder, what: string, call: number, result: unknown): void {
  if (types.isGeneratorObject(result)) {
    recorder.fail(`The body of ${what} is a generator, so none of it has run.`, "Write it as a plain function.");
  }
  if (!(result instanceof Promise)) return;
  // What follows its first await will fail for want of a build; this error already says why.
  result.catch(() => {});
  throw new DesignError({
    summary: `The body of ${what} is async.`,
    site: recorder.calls.site(Math.max(call, 0)),
    advice: "A layout is described in one synchronous run. Await what it needs first, at the top of the module.",
  });
}

function close(definition: Definition, names: Names): Definition {
  const loose = definition.wires.find(({ axis, low, high }) => axis >= 0 && (low === OPEN || high === OPEN));
  if (loose) {
    const other = loose.low === OPEN ? loose.highCall : loose.lowCall;
    names.calls.locate([loose.call, other]);
    const spokenAt = other < 0 ? loose.firstUse : other;
    const ends = [loose.axis, loose.axis + 2].map((side) => SIDE_NAMES[definition.spoken(spokenAt, side)]);
    const open = ends.filter((_, end) => (end === 0 ? loose.low : loose.high) === OPEN);
    const isPort = definition.ports.some(({ wire }) => wire === loose.id);
    const side = ends[1 - ends.indexOf(open[0])];
    throw new DesignError({
      summary: `${capitalised(names.wire(loose))} has a loose end: nothing holds its ${open.join(" or ")} end.`,
      site: names.calls.site(loose.call),
      notes: open.length === 1 && !isPort ? [names.note(other, `its ${side} end is here`)] : [],
      advice: isPort
        ? `The body of the cell "${definition.name}" must end each wire that it is given, as connect({ ${side}: ... }) would.`
        : `End it with connect({ ${side}: ... }), or run it to the edge with position(..., "${open[0]}").`,
    });
  }
  const unplaced = definition.labels.find(({ wire }) => definition.wires[wire].axis < 0);
  if (unplaced) {
    throw new DesignError({
      summary: `The label "${unplaced.text}" is on ${names.wire(definition.wires[unplaced.wire])}, which is never used.`,
      site: names.calls.site(unplaced.call),
      advice: "Connect or position the wire, or drop the label.",
    });
  }
  definition.nets = findNets(definition);
  return definition;
}

/** Runs a program and returns what it said. */
export function describe(name: string, program: () => unknown, setting: Setting): { top: Definition; names: Names } {
  const run = (recorder: Recorder): void => {
    const outer = running;
    running = recorder;
    try {
      refuseDeferred(recorder, "the program", 0, program());
    } finally {
      running = outer;
    }
  };
  const replay = (log: CallLog): void => run(new Recorder(name, { ...setting, trace: undefined }, log));
  // A build within a build is a trial, of which there are many and whose lines are seldom asked for.
  const kept = setting.trace ? Infinity : running ? 0 : undefined;
  const recorder = new Recorder(name, setting, new CallLog(replay, kept));
  try {
    run(recorder);
  } catch (error) {
    if (!(error instanceof RangeError && /call stack/i.test(error.message))) throw error;
    const site = siteOf(error) ?? recorder.calls.site(recorder.call);
    throw new DesignError({ summary: "The program recurses without end.", site, advice: RECURSION_ADVICE });
  }
  return { top: close(recorder.definition, recorder.names), names: recorder.names };
}
