import { DesignError } from "./error.js";

/** Parses the text of a file, and refuses a mistake with its line. */
export function parseJson(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const [, reason, position] = /^(.*?)(?:(?: in JSON)? at position (\d+).*)?$/s.exec((error as Error).message) ?? [];
    throw new DesignError({
      summary: `The file is not JSON: ${reason}.`,
      advice: "Put names in double quotes, and leave out comments and a comma after the last item.",
      site: { file, line: position ? text.slice(0, Number(position)).split(/\r\n|\r|\n/).length : undefined },
    });
  }
}
