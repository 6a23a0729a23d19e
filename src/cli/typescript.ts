import { dirname } from "node:path";
import type { ts as TS } from "ts-morph";
import { type Diagnostic, readSource, type Site } from "../diagnostics/index.js";
import { loadTsMorph, locate } from "./dependencies.js";
import { ENTRY_POINTS } from "./package.js";

/** A chip program as the compiler sees it: strict, with Claywire's types and no need of a tsconfig.json. */
export function compile(file: string, types: string[]): { program: TS.Program; source: TS.SourceFile } {
  const { Project, ts } = loadTsMorph();
  const project = new Project({
    compilerOptions: {
      target: ts.ScriptTarget.ES2023,
      lib: ["lib.es2023.d.ts"],
      module: ts.ModuleKind.Preserve,
      moduleResolution: ts.ModuleResolutionKind.Bundler,
      moduleDetection: ts.ModuleDetectionKind.Force,
      paths: Object.fromEntries([...ENTRY_POINTS].map(([specifier, files]) => [specifier, [files.types]])),
      typeRoots: [dirname(dirname(locate("@types/node/package.json")))],
      types,
      strict: true,
      allowJs: true,
      allowImportingTsExtensions: true,
      skipLibCheck: true,
      noEmit: true,
    },
  });
  project.getFileSystem().readFileSync = readSource;
  const source = project.addSourceFileAtPath(file);
  return { program: project.getProgram().compilerObject, source: source.compilerNode };
}

export function siteAt(source: TS.SourceFile, position: number): Site {
  const { line, character } = source.getLineAndCharacterOfPosition(position);
  return { file: source.fileName, line: line + 1, column: character + 1 };
}

/** The errors in `file` and in the designer's files that it imports. Syntax errors, if any, come alone. */
export function typeErrors(file: string): Diagnostic[] {
  const { ts } = loadTsMorph();
  const { program } = compile(file, ["node"]);
  const own = program
    .getSourceFiles()
    .filter((source) => !source.isDeclarationFile && !program.isSourceFileFromExternalLibrary(source));
  const syntax = own.flatMap((source) => program.getSyntacticDiagnostics(source));
  const errors = syntax.length > 0 ? syntax : own.flatMap((source) => program.getSemanticDiagnostics(source));
  const siteOf = ({ file, start }: TS.DiagnosticRelatedInformation): Site | undefined =>
    file && siteAt(file, start ?? 0);
  const linesOf = ({ messageText }: TS.DiagnosticRelatedInformation): string[] =>
    ts.flattenDiagnosticMessageText(messageText, "\n").split(/\n\s*/);
  return errors.map((error) => {
    const [summary, ...reasons] = linesOf(error);
    const related = (error.relatedInformation ?? []).filter(({ file }) => file && own.includes(file));
    const notes = [
      ...reasons.map((text) => ({ text })),
      ...related.map((note) => ({ text: linesOf(note).join(" "), site: siteOf(note) })),
    ];
    return { summary: `${summary} (TS${error.code})`, site: siteOf(error), notes };
  });
}
