import type { Commands } from "./commands.js";

export interface CifLabel {
  readonly text: string;
  readonly x: number;
  readonly y: number;
  /** Magic's dialect names the layer; KLayout's uses the current one, and may give a height in microns. */
  readonly layer?: string;
  readonly size?: number;
}

export const LABEL_EXTENSIONS: ReadonlySet<string> = new Set(["94", "95", "4N", "2", "2A", "2C"]);

const FORM = "A label is written 94 name x y; with an optional size or layer after y.";

/** Reads what follows 94 or 4N (name x y), 95 (name length width x y) or 2, 2A and 2C ("text" T x y). */
export function parseLabel(commands: Commands, extension: string, rest: string): CifLabel {
  const quoted = /^(["'])((?:(?!\1)[^\\]|\\.){0,9999})\1(.*)$/s.exec(rest);
  const words = (quoted ? quoted[3] : rest).trim().split(/\s+/);
  let text = quoted ? quoted[2].replace(/\\(.)/gs, "$1") : (words.shift() as string);
  if (extension.startsWith("2")) {
    const [x = 0, y = 0] = commands.integers(words.join(" ").split("T")[1] ?? "");
    return { text, x, y };
  }
  // Some tools leave a name with spaces unquoted.
  const firstNumber = quoted ? 0 : words.findIndex((word) => /^-?\d[-\d,.]*$/.test(word));
  text = [text, ...words.splice(0, firstNumber)].join(" ");
  const fields = words.join(" ").split(/[ ,]+/);
  const numbers = fields.splice(0, extension === "95" ? 4 : 2);
  if (numbers.length < 2 || fields.length > 2 || !numbers.every((field) => /^-?\d+$/.test(field))) {
    commands.malformed(FORM);
  }
  const [x, y] = commands.integers(numbers.join(" ")).slice(-2);
  const size = Number(fields[0]);
  const layer = fields[Number.isNaN(size) ? 0 : 1];
  if (layer !== undefined && !/^\w+$/.test(layer)) commands.malformed(FORM);
  return { text, x, y, layer, size: size > 0 ? size : undefined };
}
