import { statSync } from "node:fs";
import { relative, resolve } from "node:path";
import { type Diagnostic, readSource, type Site } from "../diagnostics/index.js";
import { createColors } from "./dependencies.js";

type Colours = ReturnType<typeof createColors>;
type Severity = "error" | "warning" | "note";

const MOST_DIAGNOSTICS = 20;
/** Characters of a source line that are shown. */
const QUOTE_WIDTH = 120;
/** Bytes; lines of larger files are not quoted. */
const LARGEST_QUOTED_FILE = 16 << 20;

/** Relative to the working directory, unless that is the longer way to say it. */
export function displayPath(file: string): string {
  const path = relative(".", file) || ".";
  return path.length <= resolve(file).length ? path : resolve(file);
}

export function counted(count: number, noun: string): string {
  // Not toLocaleString, whose tables take 20 ms to load.
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${noun}${count === 1 ? "" : "s"}`;
}

export function coloursFor(stream: NodeJS.WriteStream): Colours {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  return createColors(!NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== "0" : stream.isTTY === true && TERM !== "dumb"));
}

/** Errors and warnings go to standard error; notes were asked for, and go to standard output. */
export function printDiagnostics(severity: Severity, diagnostics: readonly Diagnostic[]): void {
  if (diagnostics.length === 0) return;
  const stream = severity === "note" ? process.stdout : process.stderr;
  const renderer = new Renderer(coloursFor(stream));
  const blocks = diagnostics.slice(0, MOST_DIAGNOSTICS).map((diagnostic) => renderer.render(severity, diagnostic));
  const more = diagnostics.length - blocks.length;
  if (more > 0) blocks.push(`And ${counted(more, `more ${severity}`)}.`);
  stream.write(`${blocks.join("\n\n")}\n${severity === "error" ? "" : "\n"}`);
}

/** Text from a file must not steer the terminal. */
export const printable = (text: string): string => text.replaceAll("\t", "  ").replace(/[^\P{Cc}\n]/gu, "\ufffd");

/**
 *     error: The summary.
 *       --> chip.ts:12:3
 *     12 | the source line
 *        | ^^^
 *       - A note.
 *         chip.ts:7 | its source line
 *     help: The advice.
 */
class Renderer {
  private readonly files = new Map<string, readonly string[]>();

  constructor(private readonly colours: Colours) {}

  render(severity: Severity, { summary, site, notes = [], advice }: Diagnostic): string {
    const { bold, dim, cyan, green, red, yellow } = this.colours;
    const accent = { error: red, warning: yellow, note: cyan }[severity];
    const lines = [bold(`${accent(`${severity}:`)} ${printable(summary)}`)];
    if (site) lines.push(...this.excerpt(site, accent));
    for (const note of notes) {
      // Leading spaces nest a note under the one before it.
      const text = note.text.trimStart();
      const indent = " ".repeat(2 + note.text.length - text.length);
      lines.push(`${indent}${accent("-")} ${printable(text)}`);
      if (!note.site) continue;
      const quote = this.quote({ ...note.site, column: undefined });
      lines.push(`${indent}  ${cyan(place(note.site))}${quote ? dim(` | ${quote.text}`) : ""}`);
    }
    if (advice) lines.push(`${bold(green("help:"))} ${printable(advice)}`);
    return lines.join("\n");
  }

  private excerpt(site: Site, accent: Colours["red"]): string[] {
    const { bold, dim, cyan } = this.colours;
    const quote = this.quote(site);
    const number = String(site.line ?? "").padStart(3);
    const margin = " ".repeat(number.length);
    const heading = `${margin}${dim("-->")} ${cyan(place(site))}`;
    if (!quote) return [heading];
    const token = /^([\p{ID_Continue}$]+|"[^"]*"|'[^']*')/u.exec(quote.text.slice(quote.offset))?.[0] ?? "^";
    const caret = `${margin} ${dim("|")} ${" ".repeat(quote.offset)}${bold(accent("^".repeat(token.length)))}`;
    return [heading, `${dim(`${number} |`)} ${quote.text}`, ...(site.column === undefined ? [] : [caret])];
  }

  /** The site's line without its indentation, cut down round the column, and where the column falls in it. */
  private quote({ file, line, column = 1 }: Site): { text: string; offset: number } | undefined {
    const source = line === undefined ? undefined : this.linesOf(file)[line - 1];
    if (!source?.trim()) return undefined;
    const whole = printable(source.trim());
    const offset = printable(source.slice(0, column - 1).trimStart()).length;
    const start = offset < QUOTE_WIDTH - 20 ? 0 : offset - QUOTE_WIDTH / 2;
    const [before, after] = [start > 0 ? "..." : "", start + QUOTE_WIDTH < whole.length ? "..." : ""];
    return { text: before + whole.slice(start, start + QUOTE_WIDTH) + after, offset: before.length + offset - start };
  }

  private linesOf(file: string): readonly string[] {
    let lines = this.files.get(file);
    if (lines) return lines;
    try {
      const stats = statSync(file);
      lines = stats.isFile() && stats.size <= LARGEST_QUOTED_FILE ? readSource(file).split(/\r\n?|\n/) : [];
    } catch {
      lines = [];
    }
    this.files.set(file, lines);
    return lines;
  }
}

export function place({ file, line, column }: Site): string {
  return printable([displayPath(file), line, line && column].filter((part) => part !== undefined).join(":"));
}
