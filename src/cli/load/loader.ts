import { DesignError, readSource, type Site } from "../../diagnostics/index.js";
import { printDiagnostics } from "../render.js";
import { bundle } from "./bundle.js";
import { explainException } from "./exception.js";
import { Stacks } from "./stacks.js";

export type Exports = Readonly<Record<string, unknown>>;

/** Runs a designer's code: in the chip directory, with stacks that name the real files, and with errors explained. */
export class Loader {
  private readonly stacks = new Stacks();

  constructor(readonly directory: string) {}

  async import(file: string): Promise<Exports> {
    const { code, map, warnings } = await bundle(file, this.directory);
    printDiagnostics("warning", warnings);
    const source = `${code}\n//# sourceURL=${this.stacks.register(map, this.directory)}`;
    process.once("unhandledRejection", (thrown) => {
      throw this.explain(thrown, file) ?? thrown;
    });
    const leave = this.enter();
    try {
      return await import(`data:text/javascript;base64,${Buffer.from(source).toString("base64")}`);
    } catch (thrown) {
      // Node refuses a bad import of one of its own modules before any line has run.
      const advice = "Check the imports in this file, and in those that it imports.";
      throw this.explain(thrown, file) ?? new DesignError({ summary: String(thrown), site: { file }, advice });
    } finally {
      leave();
    }
  }

  /** Runs `work`, which calls code that was imported from `file`, and explains what that code throws. */
  guard<T>(file: string, work: () => T): T {
    try {
      return work();
    } catch (thrown) {
      throw this.explain(thrown, file) ?? thrown;
    }
  }

  inDirectory<T>(work: () => T): T {
    const leave = this.enter();
    try {
      return work();
    } finally {
      leave();
    }
  }

  /** Where a file exports a name, judged by its text alone. */
  siteOfExport(file: string, name: string): Site {
    const pattern = new RegExp(`^\\s*export\\b[^=(]*?\\b(?=${name.replace(/\W/g, ".")}\\b)`);
    for (const [index, text] of readSource(file).split("\n").entries()) {
      const before = pattern.exec(text);
      if (before) return { file, line: index + 1, column: before[0].length + 1 };
    }
    return { file };
  }

  private explain(thrown: unknown, file: string): DesignError | undefined {
    return explainException(thrown, thrown instanceof Error ? this.stacks.sitesOf(thrown) : [], file);
  }

  private enter(): () => void {
    const previous = process.cwd();
    process.chdir(this.directory);
    return () => process.chdir(previous);
  }
}
