// What the commands that read a logic file share: the options for Verilog and spreadsheets, and the chip's name.
import { realpathSync } from "node:fs";
import { join } from "node:path";
import type { Design, ReadOptions } from "claywire/logic";
import { type Command, InvalidArgumentError } from "./dependencies.js";
import { UsageError } from "./failure.js";
import { kindOf, stemOf } from "./files.js";
import { technologyOf } from "./generate.js";
import type { ProduceFlags } from "./produce.js";
import { displayPath } from "./render.js";

type Settings = Readonly<Record<string, string>>;

export interface LogicFlags {
  readonly module?: string;
  readonly param?: Settings;
  readonly define?: Settings;
  readonly include?: readonly string[];
  readonly inputs?: number;
}

const setting =
  (fallback?: string) =>
  (text: string, earlier: Settings = {}): Settings => {
    const [, name, value = fallback] = /^([^=]+)(?:=(.*))?$/.exec(text) ?? [];
    if (name === undefined || value === undefined) throw new InvalidArgumentError("Write it as in WIDTH=8.");
    return { ...earlier, [name]: value };
  };

function parseFile(file: string, earlier: readonly string[] = []): string[] {
  if (file === "-" || kindOf(file) === "file") return [...earlier, file];
  throw new InvalidArgumentError("There is no such file.");
}

function parseFolder(folder: string, earlier: readonly string[] = []): string[] {
  if (kindOf(folder) === "directory") return [...earlier, folder];
  throw new InvalidArgumentError("There is no such folder.");
}

function parseColumns(text: string): number {
  if (/^[1-9]\d{0,5}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a number of columns.");
}

/** Adds the further files of a Verilog design, as the command's last argument, and the options for reading. */
export function addLogicOptions(command: Command, param = "Verilog: set a parameter of the top module"): Command {
  return command
    .argument("[more...]", "the other files of a design in Verilog", parseFile)
    .option("--module <name>", "Verilog: the top module (default: the one that no other uses)")
    .option("--param <name=value>", param, setting())
    .option("--define <name[=value]>", "Verilog: define a macro", setting("1"))
    .option("-I, --include <folder>", "Verilog: also look here for included files and modules", parseFolder)
    .option("--inputs <count>", "CSV: how many columns, from the left, are inputs", parseColumns);
}

export function readOptionsOf(flags: LogicFlags, more: readonly string[]): ReadOptions {
  const { module, param: params, define: defines, include: includes, inputs } = flags;
  return { module, params, defines, includes, inputs, sources: more.length > 0 ? more : undefined };
}

/** A Verilog module's name, or else the file's. Refuses to let the macro's stub replace a source. */
export async function chipNameOf(
  design: Design | object,
  files: readonly string[],
  flags: Pick<ProduceFlags, "tech" | "out" | "format">,
): Promise<string> {
  if (!("isModule" in design)) return stemOf(files[0]);
  const name = design.name.replace(/[\\/]/g, "_");
  const stub = join(flags.out ?? "out", `${name}.v`);
  const isSource = kindOf(stub) && files.some((file) => realpathSync(file) === realpathSync(stub));
  if (isSource && (flags.format?.includes("verilog") ?? (await technologyOf(flags)).handover)) {
    const summary = `The macro's stub would replace the source ${displayPath(stub)}.`;
    throw new UsageError({ summary, advice: "Give --out another folder." });
  }
  return name;
}
