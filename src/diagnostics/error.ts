/** A place in a source or data file. Lines and columns count from 1. */
export interface Site {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
}

/** One line of an explanation, tied to the call that it is about. */
export interface Note {
  readonly text: string;
  readonly site?: Site;
}

/** What went wrong, where, why, and what to try next. */
export interface Diagnostic {
  readonly summary: string;
  readonly site?: Site;
  readonly notes?: readonly Note[];
  readonly advice?: string;
}

export function formatSite({ file, line }: Site): string {
  return line === undefined ? file : `${file}:${line}`;
}

/** Plain text: the summary, a line for each note, then the advice. */
export function formatDiagnostic({ summary, site, notes = [], advice }: Diagnostic): string {
  const at = (where?: Site): string => (where ? `${formatSite(where)}: ` : "");
  const lines = [at(site) + summary, ...notes.map((note) => `  ${at(note.site)}${note.text}`)];
  return [...lines, ...(advice ? [advice] : [])].join("\n");
}

/** A mistake in a design or an input file, as opposed to a fault in Claywire. */
export class DesignError extends Error {
  override readonly name = "DesignError";

  constructor(readonly diagnostic: Diagnostic) {
    super(formatDiagnostic(diagnostic));
  }
}
