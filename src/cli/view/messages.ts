// Between the command and a builder, which is a process that does one job.
import type { Diagnostic } from "../../diagnostics/index.js";
import type { Field, PartName, Problems, Settings } from "../../viewer/index.js";

export interface Target {
  readonly title: string;
  /** chip.ts, or a CIF or GDS file. Both paths are whole. */
  readonly file: string;
  readonly directory: string;
  readonly isProgram: boolean;
}

export interface Job {
  readonly target: Target;
  readonly settings: Settings;
  readonly check: boolean;
  /** Of the fields that the command has. They are not sent again if it still holds. */
  readonly signature?: string;
}

export type Message =
  /** `stamp` is the file's just before it was read. */
  | { readonly kind: "read"; readonly file: string; readonly stamp: string }
  | { readonly kind: "phase"; readonly phase: string }
  | { readonly kind: "part"; readonly name: PartName; readonly bytes: Uint8Array }
  | { readonly kind: "warnings"; readonly problems: Problems }
  /** `all` has whole paths, for the terminal. */
  | { readonly kind: "errors"; readonly problems: Problems; readonly all: Diagnostic[]; readonly isUsage: boolean }
  | { readonly kind: "fields"; readonly fields: readonly Field[]; readonly signature?: string }
  | { readonly kind: "done" };
