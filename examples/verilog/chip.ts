// From Verilog to masks. After a change to counter.v, `yosys counter.ys` in this folder makes counter.blif again.
import { readFileSync } from "node:fs";
import { readGates, weinbergerChip } from "claywire/weinberger";

export const technology = "scmos";

export default function counter({
  /** The BLIF that Yosys wrote. */
  file = "counter.blif",
  /** How many rows to fold the gates into. */
  rows = 2,
} = {}) {
  const { design } = readGates(readFileSync(new URL(file, import.meta.url)), file);
  weinbergerChip(design, { rows, left: ["clock", "clear", "load", "down"], right: ["last"], starts: 1 });
}
