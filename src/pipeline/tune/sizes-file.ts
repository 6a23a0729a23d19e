// Chosen sizes as a JSON file, so that a build repeats without a search.
import { DesignError, decodeFile, parseJson } from "../../diagnostics/index.js";

/** Values of parameters, by name. */
export type ChosenSizes = Readonly<Record<string, number | string | boolean>>;

const VERSION = 1;

export const isSizeValue = (value: unknown): boolean =>
  typeof value === "string" || typeof value === "boolean" || Number.isFinite(value);

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export const writeSizes = (sizes: ChosenSizes): string => `${JSON.stringify({ version: VERSION, sizes }, null, 2)}\n`;

/** Reads what `writeSizes` wrote. Whatever is given the sizes checks their names. */
export function readSizes(source: Uint8Array | string, file = "sizes"): ChosenSizes {
  const refuse = (summary: string, advice = 'Write it as { "version": 1, "sizes": { "n": 8 } }.'): never => {
    throw new DesignError({ summary, advice, site: { file } });
  };
  const text = typeof source === "string" ? source : decodeFile(source, file).text;
  // Editors may begin a file with a byte-order mark, and end it with Control-Z.
  const value = parseJson(text.replace(/^\uFEFF/, "").replaceAll("\x1a", ""), file);
  if (!isRecord(value) || !isRecord(value.sizes)) return refuse('The file has no "sizes".');
  if (value.version === undefined) refuse("The file does not give the version of its format.", 'Add "version": 1.');
  if (value.version !== VERSION)
    refuse(`The file's version is ${JSON.stringify(value.version)}.`, `This Claywire reads version ${VERSION}.`);
  for (const [name, size] of Object.entries(value.sizes)) {
    if (!isSizeValue(size))
      refuse(`The size "${name}" is ${JSON.stringify(size)}.`, "Give a number, a string, true or false.");
  }
  return value.sizes as ChosenSizes;
}
