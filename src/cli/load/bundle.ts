import { extname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { BuildFailure, Loader, Message, Plugin } from "esbuild";
import { type Diagnostic, nearest, readSource, type Site, suggest } from "../../diagnostics/index.js";
import { loadEsbuild } from "../dependencies.js";
import { DesignErrors } from "../failure.js";
import { ENTRY_POINTS } from "../package.js";
import { META_DEFINITIONS, ownFileNames, withOwnMeta } from "./file-names.js";

export interface Bundle {
  /** An ES module that imports only Node's modules and Claywire's, by absolute URL. */
  readonly code: string;
  readonly map: string;
  readonly warnings: readonly Diagnostic[];
}

/** Compiles `file` and all that it imports. No tsconfig.json is read: a chip builds alike wherever it lies. */
export async function bundle(file: string, directory: string): Promise<Bundle> {
  const base = JSON.stringify(join(directory, "/"));
  try {
    const { outputFiles, warnings } = await loadEsbuild().build({
      entryPoints: [file],
      absWorkingDir: directory,
      outfile: "bundle",
      write: false,
      bundle: true,
      format: "esm",
      platform: "node",
      target: `node${process.versions.node}`,
      tsconfigRaw: {},
      sourcemap: "external",
      sourcesContent: false,
      logLevel: "silent",
      define: META_DEFINITIONS,
      // CommonJS packages in the bundle call `require` for Node's modules.
      banner: { js: `import { createRequire as __claywire } from "node:module"; const require = __claywire(${base});` },
      plugins: [claywire, sources, ownFileNames(directory)],
    });
    const [map, code] = [true, false].map((isMap) => outputFiles.find(({ path }) => path.endsWith(".map") === isMap));
    return { code: code?.text ?? "", map: map?.text ?? "", warnings: warnings.map((w) => toDiagnostic(w, directory)) };
  } catch (failure) {
    const { errors } = failure as BuildFailure;
    if (!errors?.length) throw failure;
    const explain = async (error: Message) => ({ ...toDiagnostic(error, directory), advice: await adviceFor(error) });
    throw new DesignErrors(await Promise.all(errors.map(explain)));
  }
}

const urlOf = (specifier: string): string => pathToFileURL(ENTRY_POINTS.get(specifier)?.code ?? "").href;
const exportsOf = async (specifier: string): Promise<string[]> => Object.keys(await import(urlOf(specifier)));

/** Resolves `claywire` to the running engine. Listing its exports lets the compiler place a misspelt import. */
const claywire: Plugin = {
  name: "claywire",
  setup(build) {
    build.onResolve({ filter: /^claywire(\/|$)/ }, ({ path }) => {
      if (ENTRY_POINTS.has(path)) return { path, namespace: "claywire" };
      return { errors: [{ text: `There is no module "${path}"`, detail: suggest(path, [...ENTRY_POINTS.keys()]) }] };
    });
    build.onResolve({ filter: /^file:/, namespace: "claywire" }, () => ({ external: true }));
    build.onLoad({ filter: /./, namespace: "claywire" }, async ({ path }) => {
      return { contents: `export { ${await exportsOf(path)} } from ${JSON.stringify(urlOf(path))};` };
    });
  },
};

const sources: Plugin = {
  name: "sources",
  setup(build) {
    build.onLoad({ filter: /\.([cm]?[jt]s|json)$/, namespace: "file" }, ({ path, with: attributes }) => {
      if (attributes.type && attributes.type !== "json") return undefined;
      const loader = extname(path).replace(/^\.[cm]?/, "") as Loader;
      const contents = readSource(path);
      return loader === "json" ? { contents, loader } : withOwnMeta(path, contents, loader);
    });
  },
};

function toDiagnostic({ text, location, notes }: Message, directory: string): Diagnostic {
  const siteOf = (at: Message["location"]): Site | undefined => {
    if (!at) return undefined;
    // esbuild counts columns in bytes.
    const column = Buffer.from(at.lineText).subarray(0, at.column).toString().length + 1;
    return { file: resolve(directory, at.file), line: at.line, column };
  };
  const placed = notes.filter((note) => note.location && !note.location.file.startsWith("claywire"));
  return {
    summary: `${text.replace('"claywire:', '"').replace(/[.:]$/, "")}.`,
    site: siteOf(location),
    notes: placed.map((note) => ({ text: note.text, site: siteOf(note.location) })),
  };
}

async function adviceFor({ text, location, detail }: Message): Promise<string> {
  if (typeof detail === "string") return detail;
  const [, module, name] = /^No matching export in "(.*)" for import "(.*)"/.exec(text) ?? [];
  if (module) {
    const own = module.startsWith("claywire:") ? await exportsOf(module.slice("claywire:".length)) : [];
    const guess = location?.suggestion || nearest(name, own);
    return guess ? `Did you mean "${guess}"?` : "Import a name that it exports.";
  }
  if (text.startsWith('Could not resolve ".')) return "Check the path: it is relative to the importing file.";
  if (text.startsWith("Could not resolve")) {
    return 'Install the package with npm in the chip directory; the path of a file of yours starts with "./".';
  }
  if (text.startsWith("No loader")) return 'Read this file with readFileSync from "node:fs".';
  const hint = location?.suggestion ? `Try "${location.suggestion}" here.` : "Correct the text here.";
  return /^(Expected|Unexpected|Unterminated)/.test(text)
    ? `${hint} An unclosed bracket or quote may lie further up.`
    : hint;
}
