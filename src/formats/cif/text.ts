/** In one unit of CIF. */
export const NANOMETRES = 10;

/** Opens every file written here, and tells the reader that labels are escaped. */
export const SIGNATURE = "(Claywire CIF 2.0. In labels, %XX is a byte of UTF-8)";

/**
 * A label as one word of ASCII. KLayout takes quoted text and Magic does not, so whatever would end the word or
 * the command is percent-encoded instead. Parentheses stay where they pair up, as in d(3).
 */
export function escapeLabel(text: string): string {
  if (text === "") return '""';
  const paired = !/[()]/.test(text.replace(/\([^()]*\)/g, ""));
  const encode = (character: string): string =>
    Array.from(new TextEncoder().encode(character), (byte) => `%${byte.toString(16).padStart(2, "0")}`)
      .join("")
      .toUpperCase();
  const escaped = text.replace(/[^!-~]|;|^["']|%(?=[\dA-F]{2})/gu, encode);
  return paired ? escaped : escaped.replace(/[()]/g, encode);
}

export function unescapeLabel(word: string): string {
  return word.replace(/(?:%[\dA-F]{2})+/g, (run) =>
    new TextDecoder("utf-8", { ignoreBOM: true }).decode(
      Uint8Array.from(run.slice(1).split("%"), (hex) => Number.parseInt(hex, 16)),
    ),
  );
}
