import { readFileSync } from "node:fs";

/** The text of a source file as editors save it: UTF-8 or UTF-16 of either byte order, less any byte-order mark. */
export function readSource(file: string): string {
  const bytes = readFileSync(file);
  const [first, second] = bytes;
  const little = (first === 0xff && second === 0xfe) || (first > 0 && second === 0);
  const big = (first === 0xfe && second === 0xff) || (first === 0 && second > 0);
  return new TextDecoder(little ? "utf-16le" : big ? "utf-16be" : "utf-8").decode(bytes);
}
