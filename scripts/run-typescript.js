import { randomUUID } from "node:crypto";
import { rmSync } from "node:fs";
import { basename } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { buildSync } from "esbuild";

/** Imports a TypeScript file that uses the engine's sources. The bundle must lie where it finds their packages. */
export async function importTypeScript(url) {
  const file = fileURLToPath(url);
  const outfile = fileURLToPath(
    new URL(`../node_modules/.cache/${basename(file)}-${randomUUID()}.mjs`, import.meta.url),
  );
  buildSync({ entryPoints: [file], outfile, bundle: true, packages: "external", format: "esm", platform: "node" });
  try {
    return await import(pathToFileURL(outfile).href);
  } finally {
    rmSync(outfile);
  }
}
