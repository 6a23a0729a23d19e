import type { Emitter } from "../compact/index.js";
import { DesignError, type Diagnostic, type Note } from "../diagnostics/index.js";
import type { Layout, LayoutCell } from "../geometry/index.js";
import { capitalised, type Definition, type Names } from "../language/index.js";
import type { Technology } from "../technology/index.js";
import { bulkFaults, compareWithIntent, type Extraction, labelFaults, type Tagged } from "../verify/circuit/index.js";
import { checkRules } from "../verify/rules/index.js";

const MOST_LISTED = 10;
const OUR_FAULT =
  "Unless a cell read from a file is concerned, this is a fault in Claywire: please report the program. " +
  "Putting a gap between the parts may avoid it, and --no-check writes the masks as they are.";

/** Holds finished masks to the design rules and to the program, in the designer's terms. */
export class Verdict {
  constructor(
    private readonly layout: Layout,
    private readonly technology: Technology,
    private readonly emitter: Emitter,
    private readonly names: Names,
  ) {}

  requireRules(): void {
    const violations = checkRules(this.layout, this.technology, { limit: MOST_LISTED });
    if (violations.length === 0) return;
    const notes = violations.map(({ message, rule, box, cell }) => ({
      text: `${message} (${rule}), at ${this.place(box[0], box[1])} in the cell "${cell}"`,
    }));
    throw new DesignError({
      summary: `The masks break the design rules of ${this.technology.name}.`,
      notes,
      advice: OUR_FAULT,
    });
  }

  /**
   * Returns warnings.
   * @param isWhole Nothing was left out of the extraction, so nets that it finds apart really are.
   */
  requireCircuit(extraction: Extraction, isWhole: boolean): Diagnostic[] {
    const [mismatch] = compareWithIntent(extraction, this.emitter.intents);
    if (mismatch) {
      const { cell, x, y, message, kind, wires, transistors } = mismatch;
      const notes = [...wires, ...transistors].slice(0, MOST_LISTED).map((tagged) => this.note(tagged));
      const taps = kind === "short" && this.technology.derived.length > 0;
      throw new DesignError({
        summary: `The masks are not the circuit that the program describes: ${message}, at ${this.place(x, y)} in the cell "${cell.name}".`,
        site: notes[0]?.site,
        notes,
        advice: `${taps ? "Taps in one well, and all substrate taps, are one net: wire them together. " : ""}${OUR_FAULT}`,
      });
    }
    const warnings: Diagnostic[] = [];
    for (const { kind, message, labels, cell } of labelFaults(extraction)) {
      const notes = labels
        .map((index) => this.definition(cell).labels[index])
        .map(({ call, text }) => this.names.note(call, `"${text}"`));
      const fault = { summary: `${capitalised(message)}.`, site: notes.at(-1)?.site, notes: notes.slice(0, -1) };
      if (kind !== "open" || !isWhole) warnings.push(fault);
      else
        throw new DesignError({
          ...fault,
          advice: "A label names a net but joins nothing. Wire the two together, or rename one.",
        });
    }
    const untapped = bulkFaults(extraction);
    if (untapped.length > 0) {
      warnings.push({
        summary: "Some transistors have no tap to their well or substrate.",
        notes: untapped.slice(0, MOST_LISTED).map(({ message, x, y, cell }) => ({
          text: `${message}, at ${this.place(x, y)} in the cell "${cell.name}"`,
        })),
        advice:
          'Put symbol("well-tap") on the supply beside the p-type transistors, and symbol("substrate-tap") on ground.',
      });
    }
    return warnings;
  }

  private definition(cell: LayoutCell): Definition {
    return this.emitter.definitions.get(cell) as Definition;
  }

  private note({ cell, tag }: Tagged): Note {
    const definition = this.definition(cell);
    return this.names.note(definition.callOf(tag), this.names.item(definition, tag));
  }

  private place(x: number, y: number): string {
    const lambdas = (value: number): number =>
      Number(((value * this.layout.unit) / 1000 / this.technology.lambda).toFixed(3));
    return `(${lambdas(x)}, ${lambdas(y)}) λ`;
  }
}
