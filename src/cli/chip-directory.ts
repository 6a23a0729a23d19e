import { readdirSync, realpathSync } from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import { DesignError, nearest } from "../diagnostics/index.js";
import { type BuildOptions, build, type Chip, type ChosenSizes } from "../index.js";
import { withLambda } from "../language/index.js";
import { BUILT_IN, type Technology } from "../technology/index.js";
import { kindOf } from "./files.js";
import { type Exports, Loader, PROGRAM_FILE } from "./load/index.js";
import { resolveParameters, type Setting } from "./parameters/index.js";
import { displayPath } from "./render.js";
import { chooseTechnology } from "./technology.js";

/** What the command line may say about a program. */
export interface Choices {
  readonly tech?: string;
  readonly param?: readonly Setting[];
  /** Saved values of parameters, which `param` overrides. */
  readonly sizes?: ChosenSizes;
}

/** `build`, or what takes its place. It is also given all that the program's file exports, and may override parameters. */
export type Builder = (program: (overrides?: object) => void, options: BuildOptions, exports: Exports) => Chip;

/** A folder that holds chip.ts. */
export class ChipDirectory {
  readonly name: string;
  readonly path: string;
  readonly file: string;

  static isAt(folder: string): boolean {
    return kindOf(join(folder, PROGRAM_FILE)) === "file";
  }

  /** Takes the folder, or its chip.ts. */
  constructor(given: string) {
    const folder = resolve(basename(given) === PROGRAM_FILE && kindOf(given) === "file" ? dirname(given) : given);
    if (!ChipDirectory.isAt(folder)) throw noProgram(folder);
    this.name = basename(folder) || "chip";
    this.path = realpathSync(folder);
    this.file = join(this.path, PROGRAM_FILE);
  }

  /** Compiles the program and settles its technology and parameters. The result builds it. */
  async load(
    { tech, param = [], sizes = {} }: Choices,
    builder: Builder = build,
  ): Promise<(options: BuildOptions) => Chip> {
    const loader = new Loader(this.path);
    const { exports, technology } = await this.import(loader, tech);
    const program = exports.default;
    if (typeof program !== "function") throw noFunction(loader, this.file, exports);
    const saved = Object.entries(sizes).map(([name, value]): Setting => [name, `${value}`]);
    const params = resolveParameters(this.file, [...saved, ...param], program.length > 0);
    const { name, path: directory } = this;
    // The engine may run the program again after the build, to find a call's line.
    const run = (overrides: object = {}): void =>
      loader.inDirectory(() => program(Object.keys(overrides).length > 0 ? { ...params, ...overrides } : params));
    const shown = displayPath(directory);
    const shorten = (line: string): string =>
      line.replaceAll(directory + sep, () => (shown === "." ? "" : shown + sep));
    return (options) => {
      const trace = options.trace && ((line: string) => options.trace?.(shorten(line)));
      return loader.guard(this.file, () => builder(run, { ...options, trace, technology, name, directory }, exports));
    };
  }

  /** The file names its technology. So one that computes with `um` at its top level is loaded again, once that is known. */
  private async import(
    loader: Loader,
    tech: string | undefined,
  ): Promise<{ exports: Exports; technology?: Technology }> {
    let lambda = (BUILT_IN[tech ?? ""] ?? BUILT_IN.nmos).lambda;
    for (let isFirst = true; ; isFirst = false) {
      let wasAsked = false;
      const ask = (): number => {
        wasAsked = true;
        return lambda;
      };
      const exports = await withLambda(ask, () => loader.import(this.file));
      const technology = await chooseTechnology(loader, tech, { file: this.file, exports });
      const actual = (technology ?? BUILT_IN.nmos).lambda;
      if (!wasAsked || actual === lambda || !isFirst) return { exports, technology };
      lambda = actual;
    }
  }
}

function noFunction(loader: Loader, file: string, exports: Readonly<Record<string, unknown>>): DesignError {
  if ("default" in exports) {
    return new DesignError({
      summary: `The default export of ${PROGRAM_FILE} is not a function.`,
      site: loader.siteOfExport(file, "default"),
      advice: "Export the function that describes the chip, without calling it.",
    });
  }
  const candidate = Object.keys(exports).find((name) => typeof exports[name] === "function");
  return new DesignError({
    summary: `${PROGRAM_FILE} has no default export.`,
    site: candidate ? loader.siteOfExport(file, candidate) : { file, line: 1 },
    advice: `Write "export default function ${candidate ?? "chip"}() { ... }" for the function that describes the chip.`,
  });
}

function noProgram(folder: string): DesignError {
  const [kind, shown] = [kindOf(folder), displayPath(folder)];
  const summary = {
    directory: `There is no ${PROGRAM_FILE} in ${shown === "." ? "the current directory" : shown}.`,
    file: `${shown} is a file, not a chip directory.`,
    absent: `There is no directory ${shown}.`,
  }[kind ?? "absent"];
  const found = (kind === "directory" ? chipsBelow(folder, 2) : chipsBelow(dirname(folder), 1)).map(displayPath);
  const guess = kind ? undefined : nearest(shown, found);
  const advice = [`Name a folder whose ${PROGRAM_FILE} exports the chip's function as its default.`];
  if (guess) advice.unshift(`Did you mean ${guess}?`);
  else if (found.length > 0) advice.push(`Nearby: ${found.slice(0, 8).join(", ")}.`);
  return new DesignError({ summary, advice: advice.join(" ") });
}

function chipsBelow(folder: string, depth: number): string[] {
  if (depth === 0) return [];
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter((entry) => entry.isDirectory() && !/^(\.|node_modules$)/.test(entry.name))
      .map((entry) => join(folder, entry.name))
      .flatMap((child) => (ChipDirectory.isAt(child) ? [child] : chipsBelow(child, depth - 1)));
  } catch {
    return [];
  }
}
