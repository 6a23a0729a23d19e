import { inspect } from "node:util";
import { DesignError, type Note, type Site } from "../../diagnostics/index.js";

const MOST_CALLERS = 5;

/**
 * What a designer should be told about something thrown while `file` ran; `sites` are the designer's frames of its
 * stack, innermost first. An error with none did not come from the program, and gets no explanation.
 */
export function explainException(thrown: unknown, sites: readonly Site[], file: string): DesignError | undefined {
  if (thrown instanceof DesignError) {
    const { diagnostic } = thrown;
    const isPlaced = diagnostic.site || (sites.length === 0 && diagnostic.notes?.some(({ site }) => site));
    return isPlaced ? thrown : new DesignError({ ...diagnostic, site: sites[0] ?? { file } });
  }
  if (!(thrown instanceof Error)) {
    return new DesignError({
      summary: `The program threw ${inspect(thrown)}.`,
      site: { file },
      advice: "Throw an Error, and its line will be shown.",
    });
  }
  if (thrown instanceof RangeError && thrown.message.includes("call stack")) return runaway(sites);
  if (sites.length === 0) return undefined;
  const notes: Note[] = [...new Set(sites)].slice(1, 1 + MOST_CALLERS).map((site) => ({ text: "called from", site }));
  if (thrown.cause instanceof Error) notes.unshift({ text: `caused by ${thrown.cause}` });
  return new DesignError({ summary: `The program threw ${thrown}`, site: sites[0], notes, advice: adviceFor(thrown) });
}

function adviceFor(error: NodeJS.ErrnoException): string {
  if (error.code === "ENOENT") return "File names in a program are relative to its chip directory.";
  if (error instanceof TypeError || error instanceof ReferenceError) {
    return '"claywire check" finds most such mistakes from the types, and says more about them.';
  }
  return "Change the program, or the parameters that lead it here.";
}

/** The calls that recur in the stack are the loop. */
function runaway(sites: readonly Site[]): DesignError | undefined {
  const loop = [...new Set(sites.filter((site, index) => sites.indexOf(site) !== index))];
  const [site, ...others] = loop.length > 0 ? loop : sites.slice(0, 1);
  if (!site) return undefined;
  return new DesignError({
    summary: "Runaway recursion: the program's calls nest deeper than the stack allows.",
    site,
    notes: others.slice(0, MOST_CALLERS).map((other) => ({ text: "by way of", site: other })),
    advice: "Give the recursion a base case that every call comes nearer to, or write it as a loop.",
  });
}
