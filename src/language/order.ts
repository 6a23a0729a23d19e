import { compose, type Side, type Orientation as Turn, turnSide } from "../geometry/index.js";
import { checkKeys, choose, show, toSteps } from "./arguments.js";
import { DIRECTIONS } from "./recording/names.js";
import { CONTEXT, type Definition, type Ordering, type Ref, ref, WIRE } from "./recording/record.js";
import { enter, type Recorder } from "./recording/recorder.js";
import type { Box, Direction, Orientation, Size, Wire } from "./types.js";
import { LiveWire, ownWire } from "./wire.js";

class LiveBox {
  constructor(
    readonly owner: Definition,
    readonly item: Ref,
  ) {}
}

export function boxOf(owner: Definition, item: Ref): Box {
  return new LiveBox(owner, item) as unknown as Box;
}

export interface OrderOptions {
  /** The least room between neighbours. Without it they come as close as the rules allow, and may interlock. */
  readonly gap?: Size;
}

const CONTEXTS = [...DIRECTIONS, "NONE"];
const ORIENTATIONS: readonly Orientation[] = ["R0", "R90", "R180", "R270", "MX", "MXR90", "MY", "MYR90"];

function begin(recorder: Recorder, kind: Ordering["kind"], direction: string, options?: OrderOptions): Ordering {
  if (options !== undefined) checkKeys(recorder, "option", options, ["gap"]);
  const side = choose(recorder, "direction", direction, kind === "ordered" ? CONTEXTS : DIRECTIONS);
  const from = side < 4 ? turnSide(recorder.orientation, side as Side) : undefined;
  const gap = options?.gap === undefined ? undefined : toSteps(recorder, "gap", options.gap, 1);
  if (gap !== undefined && from === undefined) {
    recorder.fail('A "NONE" context has no order, so it cannot have a gap.', "Give it a direction, or drop the gap.");
  }
  const ordering = { kind, call: recorder.call, from, gap, items: [] };
  recorder.definition.orderings.push(ordering);
  if (recorder.setting.trace) recorder.trace(`${kind} ${direction}`);
  return ordering;
}

/** A context: what `body` puts down, nested contexts and cells too, lies in that order. */
export function ordered(direction: Direction | "NONE", body: () => void, options?: OrderOptions): Box {
  const recorder = enter("ordered");
  const item = ref(CONTEXT, recorder.definition.orderings.length);
  const { items } = begin(recorder, "ordered", direction, options);
  recorder.nest("ordered()", body, items, recorder.orientation);
  if (items.length > 0) recorder.items?.push(item);
  return boxOf(recorder.definition, item);
}

/** Orders wires and boxes, wherever they were put down. */
export function separate(direction: Direction, items: readonly (Wire | Box)[], options?: OrderOptions): void {
  const recorder: Recorder = enter("separate");
  const ordering = begin(recorder, "separate", direction, options);
  for (const item of itemsOf(recorder, "separate", items)) ordering.items.push(item);
}

/** Checks that a call is given wires and boxes of the cell that is being recorded. */
export function itemsOf(recorder: Recorder, call: string, items: readonly unknown[]): Ref[] {
  if (!Array.isArray(items)) recorder.fail(`${call}() takes an array of wires and boxes, not ${show(items)}.`);
  return Array.from(items, (item) => {
    if (item instanceof LiveWire) return ref(WIRE, ownWire(recorder, item, `to ${call}`).id);
    if (!(item instanceof LiveBox))
      recorder.fail(
        `Expected a wire or a box to ${call}, not ${show(item)}.`,
        "A box is what a joint, a context or a cell returns.",
      );
    if (item.owner !== recorder.definition)
      recorder.fail(
        "A box belongs to another cell or build.",
        `Give ${call}() only things of the cell that it is called in.`,
      );
    return item.item;
  });
}

/** Runs `body` turned or mirrored: its left, top and so on are those of the turned frame. */
export function orient<Result>(orientation: Orientation, body: () => Result): Result {
  const recorder = enter("orient");
  const turn = choose(recorder, "orientation", orientation, ORIENTATIONS) as Turn;
  if (recorder.setting.trace) recorder.trace(`orient ${orientation}`);
  const inner = compose(recorder.orientation, turn);
  const { turns } = recorder.definition;
  turns.push(recorder.call, inner);
  try {
    return recorder.nest("orient()", body, recorder.items, inner);
  } finally {
    turns.push(recorder.call, recorder.orientation);
  }
}
