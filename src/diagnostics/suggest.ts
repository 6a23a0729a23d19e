import { distance } from "fastest-levenshtein";

/** The known name that `name` is most likely a misspelling of. */
export function nearest(name: string, known: Iterable<string>): string | undefined {
  let best: string | undefined;
  let least = Math.max(2, Math.floor(name.length / 2)) + 1;
  for (const candidate of known) {
    const edits = distance(name.toLowerCase(), candidate.toLowerCase());
    if (edits < least) [best, least] = [candidate, edits];
  }
  return best;
}

/** Advice for an unknown name: the nearest known one, then the list. */
export function suggest(name: string, known: readonly string[]): string {
  const guess = nearest(name, known);
  const list = known.length > 0 ? `The choices are ${known.join(", ")}.` : "There are none to choose from.";
  return guess === undefined ? list : `Did you mean "${guess}"? ${list}`;
}
