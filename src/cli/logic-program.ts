// A logic file as a program, for the commands that take one in place of a chip directory.
import { type Design, readLogic } from "../../lib/entries/logic.js";
import { plaChip } from "../../lib/entries/pla.js";
import { readGates, type WeinbergerChipOptions, weinbergerChip } from "../../lib/entries/weinberger.js";
import { readInput } from "./files.js";
import { chipNameOf, type LogicFlags, readOptionsOf } from "./logic-file.js";
import type { ProduceFlags } from "./produce.js";
import { printDiagnostics } from "./render.js";

export interface GeneratorFlags {
  readonly generator?: "weinberger" | "pla";
}

/** @param shape For a gate matrix. */
export async function logicProgram(
  file: string,
  more: readonly string[],
  flags: LogicFlags & GeneratorFlags & Pick<ProduceFlags, "tech" | "out" | "format">,
  shape: WeinbergerChipOptions = {},
): Promise<{ name: string; program: () => void }> {
  const given = [readInput(file), file, readOptionsOf(flags, more)] as const;
  const read = flags.generator === "pla" ? readLogic(...given) : readGates(...given);
  printDiagnostics("warning", read.warnings);
  const program = (): void => {
    if (flags.generator === "pla") plaChip(read.design as Design);
    else weinbergerChip(read.design, shape);
  };
  return { name: await chipNameOf(read.design, [file, ...more], flags), program };
}
