import { basename } from "node:path";
import type { Note } from "../../diagnostics/index.js";
import type { CallLog } from "./calls.js";
import {
  CONTEXT,
  type Definition,
  INSTANCE,
  indexOf,
  JOINT,
  kindOf,
  type Ref,
  WIRE,
  type WireRecord,
} from "./record.js";
import { variableName } from "./variable-name.js";

/** The direction whose first item is nearest to each side. */
export const DIRECTIONS = ["LR", "BT", "RL", "TB"] as const;

/** Puts the things of a program into the designer's own words. */
export class Names {
  constructor(readonly calls: CallLog) {}

  /** The name that a wire was given, or else that of its variable. */
  ofWire({ name, call }: WireRecord): string | undefined {
    if (name !== undefined) return name;
    const site = this.calls.site(call);
    return site && variableName(site);
  }

  wire(wire: WireRecord): string {
    const name = this.ofWire(wire);
    return name === undefined ? `an unnamed ${wire.type.layer} wire` : `the ${wire.type.layer} wire "${name}"`;
  }

  item(definition: Definition, item: Ref): string {
    const index = indexOf(item);
    if (kindOf(item) === INSTANCE) return `the cell "${definition.instances[index].definition.name}"`;
    if (kindOf(item) === CONTEXT) {
      const { cell } = definition.orderings[index];
      return cell === undefined ? `the "${directionOf(definition, index)}" context` : `the cell "${cell}"`;
    }
    if (kindOf(item) !== JOINT) return this.wire(definition.wires[index]);
    const names = wiresAt(definition, item).flatMap((wire) => this.ofWire(wire) ?? []);
    const title = `the ${definition.templates[index].title}`;
    return names.length > 0 ? `${title} (${[...new Set(names)].join(", ")})` : title;
  }

  /** An item and its line, as seen from the file of another call. */
  located(definition: Definition, item: Ref, seenFrom: number): string {
    const [site, here] = [this.calls.site(definition.callOf(item)), this.calls.site(seenFrom)];
    const name = this.item(definition, item);
    if (!site || kindOf(item) === WIRE) return name;
    return `${name} on line ${site.line}${site.file === here?.file ? "" : ` of ${basename(site.file)}`}`;
  }

  note(call: number, text: string): Note {
    return { site: this.calls.site(call), text };
  }

  /** Finds the lines of these items and of their wires at once, which spares a large program many replays. */
  prepare(items: Iterable<readonly [Definition, Ref]>, calls: readonly number[] = []): void {
    const all = [...items].flatMap(([definition, item]) => [
      definition.callOf(item),
      ...wiresAt(definition, item).map(({ call }) => call),
    ]);
    this.calls.locate([...all, ...calls]);
  }
}

/** The direction of a context or a `separate`, as the program wrote it. */
export function directionOf(definition: Definition, ordering: number): string {
  const { from, call, written } = definition.orderings[ordering];
  return from === undefined ? "NONE" : (written ?? DIRECTIONS[definition.spoken(call, from)]);
}

function wiresAt({ jointWires, wires }: Definition, item: Ref): WireRecord[] {
  if (kindOf(item) !== JOINT) return [];
  const slots = jointWires.data.subarray(4 * indexOf(item), 4 * indexOf(item) + 4);
  return [0, 3, 2, 1].filter((side) => slots[side] >= 0).map((side) => wires[slots[side]]);
}

export function capitalised(text: string): string {
  return text[0].toUpperCase() + text.slice(1);
}
