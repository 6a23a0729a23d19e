import { DesignError, type Diagnostic } from "../diagnostics/index.js";
import { printDiagnostics } from "./render.js";

/** `fault` is Claywire's own, and has the number that sysexits.h gives to internal errors. */
export const EXIT = { done: 0, design: 1, usage: 2, fault: 70 } as const;

/** A mistake in the command line. */
export class UsageError extends DesignError {}

/** Several mistakes found in one pass. */
export class DesignErrors extends DesignError {
  constructor(readonly all: readonly Diagnostic[]) {
    super(all[0]);
  }
}

/** Prints an error and returns the exit status that goes with it. */
export function reportFailure(error: unknown): number {
  if (error instanceof DesignError) {
    printDiagnostics("error", error instanceof DesignErrors ? error.all : [error.diagnostic]);
    return error instanceof UsageError ? EXIT.usage : EXIT.design;
  }
  if (!(error instanceof Error)) return reportFailure(new DesignError({ summary: String(error) }));
  printDiagnostics("error", [
    { summary: "Claywire itself has failed.", advice: "Please report this, with its input." },
  ]);
  process.stderr.write(`${error.stack}\n`);
  return EXIT.fault;
}
