import { dirname, join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { Site } from "../diagnostics/index.js";

/** A stack costs microseconds, far more than the call that it locates, so only this many are kept at first. */
const KEPT = 2000;
const FRAMES = 24;

/** Numbers the primitive calls of one run, and finds the designer's line for any of them. */
export class CallLog {
  private count = 0;
  private readonly stacks = new Map<number, Error>();

  /**
   * @param replay Runs the program again with the log that it is given, to locate calls whose stacks were not kept.
   * @param wanted The calls whose stacks to keep. The run is stopped after the last.
   */
  constructor(
    private readonly replay?: (log: CallLog) => void,
    private readonly wanted?: ReadonlySet<number> | "all",
  ) {}

  next(): number {
    const call = this.count++;
    const { wanted } = this;
    if (wanted === undefined ? call < KEPT : wanted === "all" || wanted.has(call)) {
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
    try {
      this.replay(again);
    } catch {
      // The replay always ends in an exception: the stop above, or the program's own failure.
    }
    for (const call of missing) this.stacks.set(call, again.stacks.get(call) ?? new Error());
  }

  site(call: number): Site | undefined {
    this.locate([call]);
    const stack = this.stacks.get(call);
    return stack && siteOf(stack);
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

/** The innermost frame that is in the designer's own files. */
export function siteOf(error: Error): Site | undefined {
  for (const frame of error.stack?.split("\n") ?? []) {
    const match = /^\s+at (?:.*? \()??((?:file:\/\/|\/|[A-Za-z]:[\\/]).*):(\d+):(\d+)\)?$/.exec(frame);
    if (!match) continue;
    const file = match[1].startsWith("file:") ? fileURLToPath(match[1]) : match[1];
    if (!OWN_FOLDERS.some((folder) => file.startsWith(folder))) return { file, line: +match[2], column: +match[3] };
  }
  return undefined;
}
