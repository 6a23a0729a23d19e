import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { locate } from "./dependencies.js";

interface Manifest {
  readonly version: string;
  readonly description: string;
  readonly exports: Readonly<Record<string, string | { readonly types: string; readonly default: string }>>;
}

const file = locate("claywire/package.json");
export const manifest: Manifest = JSON.parse(readFileSync(file, "utf8"));

/** The files behind each name that a program may import: `claywire`, `claywire/cells` and so on. */
export const ENTRY_POINTS: ReadonlyMap<string, { readonly code: string; readonly types: string }> = new Map(
  Object.entries(manifest.exports).flatMap(([subpath, target]) => {
    if (typeof target === "string") return [];
    const files = { code: join(dirname(file), target.default), types: join(dirname(file), target.types) };
    return [[`claywire${subpath.slice(1)}`, files]];
  }),
);
