import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { locate } from "./dependencies.js";

interface Manifest {
  readonly version: string;
  readonly description: string;
  /** Paths, not patterns. One that starts with "!" is left out. */
  readonly files: readonly string[];
  readonly dependencies: Readonly<Record<string, string>>;
  readonly devDependencies: Readonly<Record<string, string>>;
  readonly exports: Readonly<Record<string, string | { readonly types: string; readonly default: string }>>;
}

const file = locate("claywire/package.json");
export const PACKAGE_ROOT = dirname(file);
export const manifest: Manifest = JSON.parse(readFileSync(file, "utf8"));

/** The files behind each name that a program may import: `claywire`, `claywire/cells` and so on. */
export const ENTRY_POINTS: ReadonlyMap<string, { readonly code: string; readonly types: string }> = new Map(
  Object.entries(manifest.exports).flatMap(([subpath, target]) => {
    if (typeof target === "string") return [];
    const files = { code: join(PACKAGE_ROOT, target.default), types: join(PACKAGE_ROOT, target.types) };
    return [[`claywire${subpath.slice(1)}`, files]];
  }),
);
