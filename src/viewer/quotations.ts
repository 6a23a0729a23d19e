import { statSync } from "node:fs";
import { relative, resolve } from "node:path";
import { type Diagnostic, readSource, type Site } from "../diagnostics/index.js";
import type { Problems } from "./model.js";

/** Bytes; a larger file is named but not shown. */
const LARGEST = 4 << 20;
const MOST_DIAGNOSTICS = 50;

/** Gives sites their short names, and collects the text of their files. This is the only way that text reaches a page. */
export class Quotations {
  readonly sources: Record<string, string> = Object.create(null);
  private readonly names = new Map<string, string>();

  constructor(
    private readonly directory: string,
    private readonly mayQuote: (file: string) => boolean,
  ) {}

  site(site: Site | undefined): Site | undefined {
    if (!site) return undefined;
    const file = resolve(site.file);
    const name = this.names.get(file) ?? relative(this.directory, file);
    this.names.set(file, name);
    if (site.line !== undefined && !(name in this.sources)) this.sources[name] = this.textOf(file);
    return { ...site, file: name };
  }

  diagnostic({ summary, site, notes = [], advice }: Diagnostic): Diagnostic {
    const placed = notes.map(({ text, site }) => ({ text, site: this.site(site) }));
    return { summary, site: this.site(site), notes: placed, advice };
  }

  problems(all: readonly Diagnostic[]): Problems {
    const diagnostics = all.slice(0, MOST_DIAGNOSTICS).map((each) => this.diagnostic(each));
    if (all.length > MOST_DIAGNOSTICS) diagnostics.push({ summary: `And ${all.length - MOST_DIAGNOSTICS} more.` });
    return { diagnostics, sources: this.sources };
  }

  private textOf(file: string): string {
    try {
      return this.mayQuote(file) && statSync(file).size <= LARGEST ? readSource(file) : "";
    } catch {
      // The file went away after the build read it, and the next build will say so.
      return "";
    }
  }
}
