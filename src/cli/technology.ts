import { basename, extname, resolve } from "node:path";
import { DesignError, type Site, suggest } from "../diagnostics/index.js";
import { BUILT_IN, defineTechnology, type Technology } from "../technology/index.js";
import { UsageError } from "./failure.js";
import { kindOf } from "./files.js";
import type { Exports, Loader } from "./load/index.js";

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const isTechnology = (value: unknown): value is Technology => isObject(value) && "maskRules" in value;

/** The technology that `--tech` names, or else the one that the program exports as `technology`, if any. */
export async function chooseTechnology(
  loader: Loader,
  flag: string | undefined,
  program?: { readonly file: string; readonly exports: Exports },
): Promise<Technology | undefined> {
  const choice = flag ?? program?.exports.technology;
  if (choice === undefined || isTechnology(choice)) return choice;
  const site = (): Site | undefined =>
    flag === undefined && program ? loader.siteOfExport(program.file, "technology") : undefined;
  if (typeof choice !== "string") {
    throw new DesignError({
      summary: 'The export "technology" is neither a name nor a technology.',
      site: site(),
      advice: 'Give a name such as "scmos", or the result of defineTechnology("scmos", { ... }).',
    });
  }

  const known = new Map(Object.entries(BUILT_IN));
  for (const [exported, value] of Object.entries(program?.exports ?? {})) {
    if (!isTechnology(value)) continue;
    for (const name of [value.name, exported]) if (!known.has(name)) known.set(name, value);
  }
  if (known.has(choice)) return known.get(choice);

  const isFile = [".ts", ".json"].includes(extname(choice));
  const places = flag === undefined ? [loader.directory] : [loader.directory, "."];
  const file = isFile && places.map((folder) => resolve(folder, choice)).find((path) => kindOf(path) === "file");
  if (file) return technologyIn(loader, file);
  const names = [...known.keys()].filter((name) => name !== "technology");
  throw new (flag === undefined ? DesignError : UsageError)({
    summary: `There is no technology ${isFile ? "file " : ""}"${choice}".`,
    site: site(),
    advice: isFile
      ? "Name a file in the chip directory."
      : `${suggest(choice, names)} A .ts or .json file may define another.`,
  });
}

async function technologyIn(loader: Loader, file: string): Promise<Technology> {
  const exports = await loader.import(file);
  if (extname(file) === ".json") return fromJson(file, exports.default);
  const all = new Set(Object.values(exports).filter(isTechnology));
  const found = [exports.default, exports.technology, ...(all.size === 1 ? all : [])].find(isTechnology);
  if (found) return found;
  throw new DesignError({
    summary: `${basename(file)} exports ${all.size === 0 ? "no technology" : "several technologies"}.`,
    site: { file },
    advice: 'Write "export default defineTechnology(...)" for the one to use.',
  });
}

/** A whole technology, or `extends` and the changes to that built-in one. */
function fromJson(file: string, json: unknown): Technology {
  const advice = 'Write changes as { "extends": "nmos", "rules": { ... } }, or give every field of a technology.';
  if (!isObject(json)) throw new DesignError({ summary: "A technology is a JSON object.", site: { file }, advice });
  const { extends: base, ...rest } = json;
  const fields = { name: basename(file, ".json"), ...rest } as Technology;
  try {
    return base === undefined ? defineTechnology(fields) : defineTechnology(String(base), fields);
  } catch (error) {
    // JSON has no types to keep a field of the wrong shape from the validator.
    const summary = `A field of this technology has the wrong shape: ${(error as Error).message}.`;
    const diagnostic = error instanceof DesignError ? error.diagnostic : { summary };
    throw new DesignError({ ...diagnostic, site: { file }, advice: diagnostic.advice ?? advice });
  }
}
