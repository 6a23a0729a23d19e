// Bundling must not change what a file name means: each file keeps its own `import.meta`, and each block its folder.
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Loader, OnLoadResult, Plugin, TransformFailure } from "esbuild";
import { loadEsbuild } from "../dependencies.js";
import { kindOf } from "../files.js";

export const PROGRAM_FILE = "chip.ts";

const META = "__claywireMeta";
export const META_DEFINITIONS = { "import.meta": META, __dirname: `${META}.dirname`, __filename: `${META}.filename` };

/** Binds the name that `META_DEFINITIONS` use. Imports are hoisted, so one at the end does it and moves no line. */
export async function withOwnMeta(path: string, contents: string, loader: Loader): Promise<OnLoadResult> {
  if (!/\bimport\s*\.\s*meta\b|\b__(dir|file)name\b/.test(contents)) return { contents, loader };
  try {
    // An unclosed bracket must be reported at the end of the designer's text, not of ours.
    await loadEsbuild().transform(contents, { loader, sourcefile: path });
  } catch (failure) {
    return { errors: (failure as TransformFailure).errors };
  }
  const isModule = /\b(import\s*[.{*"']|import\s+\w+\s+from|export\s)/.test(contents) || loader === "ts";
  if (isModule) return { contents: `${contents}\n;import ${META} from "claywire-meta";`, loader };
  return { contents: `var ${META} = ${metaOf(path)};${contents.replace(/^#!/, "//")}`, loader };
}

function metaOf(path: string): string {
  return JSON.stringify({ url: pathToFileURL(path).href, dirname: dirname(path), filename: path });
}

/** The calls of `node:fs` and `node:fs/promises` that look at the path in their first argument. */
const READERS = /^(access|exists|l?stat|open|opendir|readdir|readFile|realpath|createReadStream)(Sync)?$/;

/**
 * Supplies each file's `import.meta`. The working directory is the chip's; a block, which is a chip directory of its
 * own, gets a `node:fs` that reads relative to the block, as it would if the block were built alone.
 */
export function ownFileNames(directory: string): Plugin {
  return {
    name: "file-names",
    setup(build) {
      build.onResolve({ filter: /^claywire-meta$/ }, ({ path, importer }) => ({ path: importer, namespace: path }));
      build.onLoad({ filter: /./, namespace: "claywire-meta" }, ({ path }) => ({
        contents: `export default ${metaOf(path)};`,
      }));
      build.onResolve({ filter: /^(node:)?fs(\/promises)?$/, namespace: "file" }, ({ path, importer }) => {
        const block = chipDirectoryOf(importer);
        if (block === undefined || block === directory) return undefined;
        return { path: `${path} ${block}`, namespace: "claywire-fs", pluginData: [path, block] };
      });
      build.onLoad({ filter: /./, namespace: "claywire-fs" }, async ({ pluginData: [module, block] }) => {
        const readers = Object.keys(await import(module)).filter((name) => READERS.test(name));
        const lines = [
          `import fs from "${module}"; import { resolve } from "node:path"; export * from "${module}";`,
          `const own = (path) => typeof path === "string" ? resolve(${JSON.stringify(block)}, path) : path;`,
          ...readers.map((name) => `export const ${name} = (path, ...rest) => fs.${name}(own(path), ...rest);`),
          `export default { ...fs, ${readers} };`,
        ];
        return { contents: lines.join("\n"), resolveDir: block };
      });
    },
  };
}

function chipDirectoryOf(file: string): string | undefined {
  if (/[\\/]node_modules[\\/]/.test(file)) return undefined;
  for (let folder = dirname(file); folder !== dirname(folder); folder = dirname(folder)) {
    if (kindOf(join(folder, PROGRAM_FILE)) === "file") return folder;
  }
  return undefined;
}
