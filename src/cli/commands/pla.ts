import { type Command, InvalidArgumentError } from "../dependencies.js";
import { readInput } from "../files.js";
import { generate } from "../generate.js";
import { addProduceOptions, type ProduceFlags } from "../produce.js";
import { printDiagnostics } from "../render.js";

interface PlaFlags extends ProduceFlags {
  readonly minimize: boolean;
}

function parseFold(style: string): string {
  if (style === "none") return style;
  throw new InvalidArgumentError("Arrays cannot be folded yet: the only style is none.");
}

export function plaCommand(claywire: Command): void {
  const command = claywire
    .command("pla")
    .description("lay out a PLA, and write its masks, picture, netlist and report")
    .argument("<file>", "a truth table (.pla), equations, BLIF or a state table (.kiss2)")
    .option("--no-minimize", "draw the terms as they are given")
    .option("--fold <style>", "how to fold the array: none", parseFold);
  addProduceOptions(command).action(pla);
}

async function pla(file: string, flags: PlaFlags): Promise<void> {
  const [{ minimize, readLogic, twoLevel }, { plaChip }] = await Promise.all([
    import("../../../lib/logic/index.js"),
    import("../../../lib/pla/index.js"),
  ]);
  const { design, warnings } = readLogic(readInput(file), file);
  const { logic: given, machine } = twoLevel(design);
  const { decoders, ...logic } = given;
  if (decoders?.length) {
    const advice = "The function is the same, but it may take more terms.";
    warnings.push({ summary: "The paired inputs are drawn singly, with no decoders.", site: { file }, advice });
  }
  printDiagnostics("warning", warnings);
  const { inputs, outputs, variables, on } = logic;
  const cover = flags.minimize
    ? (machine?.cover ?? minimize(logic))
    : { inputs, outputs, variables, terms: on, inverted: outputs.map(() => false) };
  await generate(file, flags, () => ({ pla: plaChip({ cover, state: machine?.state ?? [] }) }));
}
