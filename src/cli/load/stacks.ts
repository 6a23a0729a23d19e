import { SourceMap } from "node:module";
import { resolve } from "node:path";
import type { Site } from "../../diagnostics/index.js";

/** Deep enough to get from any depth in the engine out to the designer's call. */
const STACK_FRAMES = 64;

/**
 * Makes `Error.stack` name the designer's files instead of their bundles. Node's own source-map support does the same,
 * but looks up every frame of every stack afresh, and for the engine's files too.
 */
export class Stacks {
  /** By script name: from a place in the bundle to "file:line:column". */
  private readonly bundles = new Map<string, (line: number, column: number) => string | undefined>();
  private readonly sites = new Map<string, Site>();

  constructor() {
    Error.stackTraceLimit = STACK_FRAMES;
    Error.prepareStackTrace = (error, frames) =>
      Error.prototype.toString.call(error) + frames.map((frame) => `\n    at ${this.describe(frame)}`).join("");
  }

  /** Returns the name under which the bundle must run. The map's sources are URLs relative to `directory`. */
  register(map: string, directory: string): string {
    const script = `claywire-bundle-${this.bundles.size}`;
    const places = new Map<number, string | undefined>();
    let decoded: SourceMap | undefined;
    this.bundles.set(script, (line, column) => {
      const key = line * 2 ** 26 + column;
      if (!places.has(key)) {
        decoded ??= new SourceMap(JSON.parse(map));
        places.set(key, this.lookUp(decoded, line, column, directory));
      }
      return places.get(key);
    });
    return script;
  }

  /** The designer's calls that led to an error, innermost first. */
  sitesOf(error: Error): Site[] {
    const frames = String(error.stack).matchAll(/^ {4}at \S+ \((.*)\)$/gm);
    return [...frames].flatMap(([, place]) => this.sites.get(place) ?? []);
  }

  private describe(frame: NodeJS.CallSite): string {
    const locate = this.bundles.get(frame.getScriptNameOrSourceURL() ?? "");
    if (!locate) return String(frame);
    const place = locate(frame.getLineNumber() ?? 1, frame.getColumnNumber() ?? 1);
    return `${frame.getFunctionName()?.replaceAll(" ", "_") || "<anonymous>"} (${place ?? "<anonymous>"})`;
  }

  private lookUp(map: SourceMap, line: number, column: number, directory: string): string | undefined {
    const entry = map.findEntry(line - 1, column - 1);
    // Code that the bundler or the loader added has no file.
    if (!("originalSource" in entry) || !entry.originalSource || /^claywire[\w-]*:/.test(entry.originalSource)) return;
    const { originalSource: source, originalLine, originalColumn } = entry;
    const file = resolve(directory, decodeURIComponent(source));
    const site = { file, line: originalLine + 1, column: originalColumn + 1 };
    const place = `${file}:${site.line}:${site.column}`;
    this.sites.set(place, site);
    return place;
  }
}
