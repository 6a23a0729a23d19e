import type { Intent, LayoutCell, StatedTransistor } from "../../geometry/index.js";
import { Claims } from "./claims.js";
import type { Device } from "./devices.js";
import type { ExtractedCell, Extraction } from "./extract.js";
import { placePoint } from "./placement.js";
import { type Statement, statementOf } from "./statement.js";
import type { Mismatch } from "./types.js";

/**
 * Every difference between the masks and what the program said, each distinct cell being compared once.
 * Two nets that touch inside a cell are a short only if some use of the cell does not join them anyway.
 */
export function compareWithIntent(extraction: Extraction, intents: ReadonlyMap<LayoutCell, Intent>): Mismatch[] {
  const faults = new Set<Mismatch>();
  const compared = new Map<ExtractedCell, Claims>();
  const reportShorts = (cell: ExtractedCell): void => {
    for (const { mismatch } of compared.get(cell)?.joins ?? []) if (mismatch) faults.add(mismatch);
  };
  for (const extracted of extraction.cells) {
    const statement = statementOf(extracted.circuit.cell, intents);
    if (!statement) {
      for (const child of new Set(extracted.children)) reportShorts(child);
      continue;
    }
    const inner = extracted.children.map((child) => compared.get(child));
    const claims = new Claims(extraction, extracted, statement, inner, faults);
    compared.set(extracted, claims);
    for (const fault of compareTransistors(extraction, extracted, statement, claims)) faults.add(fault);
  }
  reportShorts(extraction.top);
  return [...faults];
}

function* compareTransistors(
  { layout, technology, bySource }: Extraction,
  { source: cell, devices }: ExtractedCell,
  statement: Statement,
  claims: Claims,
): Generator<Mismatch> {
  const lambda = (units: number): number => Number(((units * layout.unit) / (1000 * technology.lambda)).toFixed(3));
  const size = ({ width, length }: Device | StatedTransistor): string =>
    `${lambda(width)} wide and ${lambda(length)} long`;
  const difference = (stated: StatedTransistor, found: Device): string | undefined => {
    if (found.rule.model !== stated.model) return `is of model ${found.rule.model}, not ${stated.model}`;
    if (found.width !== stated.width || found.length !== stated.length) return `is ${size(found)}, not ${size(stated)}`;
    if (!claims.agrees(stated.gate, found.gate)) return "has its gate on another net";
    const straight = claims.agrees(stated.source, found.source) && claims.agrees(stated.drain, found.drain);
    const crossed = claims.agrees(stated.source, found.drain) && claims.agrees(stated.drain, found.source);
    return (straight || crossed) && !found.others ? undefined : "has its source or drain on another net";
  };

  const matched = new Uint8Array(devices.list.length);
  for (const stated of statement.transistors) {
    const { x, y } = stated;
    const index = devices.at(x, y);
    const isMissing = index < 0 || matched[index] === 1;
    const problem = isMissing ? "has no channel of its own" : difference(stated, devices.list[index]);
    if (index >= 0) matched[index] = 1;
    if (problem === undefined) continue;
    const kind = isMissing ? "missing transistor" : "wrong transistor";
    const transistors = [statement.origin(stated.tag)];
    yield { kind, cell, x, y, message: `in the masks this transistor ${problem}`, wires: [], transistors };
  }
  for (const instance of statement.foreign) {
    for (const { x, y } of bySource.get(instance.cell)?.devices.list ?? []) {
      const index = devices.at(...placePoint(instance, x, y));
      if (index >= 0) matched[index] = 1;
    }
  }
  for (const [index, device] of devices.list.entries()) {
    if (matched[index]) continue;
    const message = `the masks hold a transistor that the program did not ask for: ${device.rule.model}, ${size(device)}`;
    const wires = [...new Set([device.gate, device.source, device.drain])].flatMap((net) => claims.wireOn(net) ?? []);
    yield { kind: "unstated transistor", cell, x: device.x, y: device.y, message, wires, transistors: [] };
  }
}
