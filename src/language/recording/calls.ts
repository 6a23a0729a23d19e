import { dirname, join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { Site } from "../../diagnostics/index.js";

/** A stack costs microseconds, far more than the call that it locates, so only this many are kept at first. */
const KEPT = 2000;
const FRAMES = 24;

/** Numbers the primitive calls of one run, and finds the designer's line for any of them. */
export class CallLog {
  count = 0;
  private readonly stacks = new Map<number, Error>();

  /**
   * @param replay Runs the program again with the log that it is given, to locate calls whose stacks were not kept.
   * @param wanted The calls whose stacks to keep, after the last of which the run is stopped; or how many of the first.
   */
  constructor(
    private readonly replay?: (log: CallLog) => void,
    private readonly wanted: ReadonlySet<number> | number = KEPT,
  ) {}

  next(): number {
    const call = this.count++;
    const { wanted } = this;
    if (typeof wanted === "number" ? call < wanted : wanted.has(call)) {
      this.stacks.set(call, captureStack());
      if (wanted instanceof Set && this.stacks.size === wanted.size) throw new Error("every wanted call is located");
    }
    return call;
  }

  /** Locates several calls with one replay at most. */
  locate(calls: Iterable<number>): void {
    const missing = new Set([...calls].filter((call) => call >= 0 && !this.stacks.has(call)));
    if (missing.size === 0 || !this.replay) return;
    const again = new CallLog(undefined, missing);
    this.runAgain(again);
    for (const call of missing) this.stacks.set(call, again.stacks.get(call) ?? new Error());
  }

  /** Reports the sites of any number of calls, with one replay at most and no stacks kept. */
  survey(calls: Iterable<number>, found: (call: number, site: Site | undefined) => void): void {
    const missing = new Set<number>();
    for (const call of calls) {
      const stack = this.stacks.get(call);
      if (stack) found(call, siteOf(stack));
      else if (call >= 0) missing.add(call);
    }
    if (missing.size > 0) this.runAgain(new Survey(missing, found));
  }

  site(call: number): Site | undefined {
    this.locate([call]);
    const stack = this.stacks.get(call);
    return stack && siteOf(stack);
  }

  private runAgain(log: CallLog): void {
    try {
      this.replay?.(log);
    } catch {
      // The replay always ends in an exception: the log's own stop, or the program's failure.
    }
  }
}

class Survey extends CallLog {
  constructor(
    private readonly missing: Set<number>,
    private readonly found: (call: number, site: Site | undefined) => void,
  ) {
    super(undefined, new Set());
  }

  override next(): number {
    const call = super.next();
    if (this.missing.delete(call)) this.found(call, siteOf(captureStack()));
    if (this.missing.size === 0) throw new Error("every wanted call is located");
    return call;
  }
}

export function captureStack(): Error {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = FRAMES;
  const error = new Error();
  Error.stackTraceLimit = limit;
  return error;
}

const packageRoot = dirname(fileURLToPath(import.meta.url)).replace(/^(.*)[\\/](?:src|dist)(?:[\\/].*)?$/, "$1");
const OWN_FOLDERS = ["src", "dist", "lib", "cells", "bin", "node_modules"].map((name) => join(packageRoot, name) + sep);

const isOwn = (file: string): boolean => OWN_FOLDERS.some((folder) => file.startsWith(folder));

function siteOfFrame(frame: string): Site | undefined {
  const match = /^\s+at (?:.*? \()??((?:file:\/\/|\/|[A-Za-z]:[\\/]).*):(\d+):(\d+)\)?$/.exec(frame);
  if (!match) return undefined;
  return {
    file: match[1].startsWith("file:") ? fileURLToPath(match[1]) : match[1],
    line: +match[2],
    column: +match[3],
  };
}

/** The innermost frame that is in the designer's own files. */
export function siteOf(error: Error): Site | undefined {
  for (const frame of error.stack?.split("\n") ?? []) {
    const site = siteOfFrame(frame);
    if (site && !isOwn(site.file)) return site;
  }
  return undefined;
}

/** Of a stack that a primitive captured: whether one of Claywire's own files called that primitive. */
export function isCalledByLibrary(error: Error): boolean {
  const file = siteOfFrame(error.stack?.split("\n")[3] ?? "")?.file;
  return file !== undefined && isOwn(file);
}
