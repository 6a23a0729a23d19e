import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";

/** Text in UTF-8, or else, as `guessed` says, in the code page that Windows tools most often use. */
export function decodeText(bytes: Uint8Array): { text: string; guessed: boolean } {
  const guessed = !isUtf8(bytes);
  return { text: new TextDecoder(guessed ? "windows-1252" : "utf-8").decode(bytes), guessed };
}

/** The same for a whole file, which may also be in UTF-16, with or without a byte-order mark. */
export function decodeFile(bytes: Uint8Array): { text: string; guessed: boolean } {
  const [first, second] = bytes;
  const little = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);
  const big = (first === 0xfe && second === 0xff) || (first === 0 && second !== 0);
  if (!little && !big) return decodeText(bytes);
  return { text: new TextDecoder(little ? "utf-16le" : "utf-16be").decode(bytes), guessed: false };
}

/** The text of a source file, however its editor saved it. */
export function readSource(file: string): string {
  return decodeFile(readFileSync(file)).text;
}
