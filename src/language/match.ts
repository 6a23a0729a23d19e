// The calls that make things match, and the one that keeps wires off them.
import { SIDE_NAMES, type Side, turnSide } from "../geometry/index.js";
import { checkKeys, choose, show, toSteps } from "./arguments.js";
import { itemsOf } from "./order.js";
import { DIRECTIONS } from "./recording/names.js";
import { INSTANCE, indexOf, kindOf, type Match, type Ref, WIRE } from "./recording/record.js";
import { enter, type Recorder } from "./recording/recorder.js";
import type { Box, Direction, Edge, Layer, Size, Wire } from "./types.js";
import { wireType } from "./wire.js";

/** What can be ordered or matched: a wire, or the box that a joint, a context or a cell returns. */
export type Item = Wire | Box;

const CENTRES = ["x", "y"];

function record(recorder: Recorder, match: Omit<Match, "call">, words = ""): void {
  const side = turnSide(recorder.orientation, match.side);
  recorder.definition.matches.push({ ...match, side, call: recorder.call });
  if (recorder.setting.trace) recorder.trace(`${match.kind} ${words}`.trimEnd());
}

/** The items share a line: one of their edges, or their centres' `"x"` or `"y"`. A joint's centre is its point. */
export function align(line: Edge | "x" | "y", items: readonly Item[]): void {
  const recorder = enter("align");
  const chosen = choose(recorder, "line", line, [...SIDE_NAMES, ...CENTRES]);
  const kind = chosen < 4 ? "align" : "centre";
  record(recorder, { kind, side: (chosen & 3) as Side, items: itemsOf(recorder, "align", items) }, line);
}

export interface EvenlyOptions {
  /** From centre to centre. By default it is the least at which all of them fit. */
  readonly pitch?: Size;
}

/** The items lie in that order, with their centres equally far apart. */
export function evenly(direction: Direction, items: readonly Item[], options: EvenlyOptions = {}): void {
  const recorder = enter("evenly");
  checkKeys(recorder, "option", options, ["pitch"]);
  const side = choose(recorder, "direction", direction, DIRECTIONS) as Side;
  const pitch = options.pitch === undefined ? undefined : toSteps(recorder, "pitch", options.pitch, 1);
  record(recorder, { kind: "evenly", side, pitch, items: itemsOf(recorder, "evenly", items) }, direction);
}

export interface SymmetricOptions {
  /** Items that are centred on the line. */
  readonly on?: readonly Item[];
}

/** The centres of each pair are mirror images about one line. With `"x"`, that line is vertical. */
export function symmetric(
  axis: "x" | "y",
  pairs: readonly (readonly [Item, Item])[],
  options: SymmetricOptions = {},
): void {
  const recorder = enter("symmetric");
  const side = choose(recorder, "axis", axis, CENTRES) as Side;
  checkKeys(recorder, "option", options, ["on"]);
  const odd = Array.isArray(pairs) ? pairs.findIndex((pair) => !Array.isArray(pair) || pair.length !== 2) : 0;
  if (odd >= 0)
    recorder.fail(
      `symmetric() takes an array of pairs, not of ${show(Array.isArray(pairs) ? pairs[odd] : pairs)}.`,
      'Write symmetric("x", [[left, right]], { on: [middle] }).',
    );
  const items = [pairs.flat(), options.on ?? []].flatMap((list) => itemsOf(recorder, "symmetric", list));
  record(recorder, { kind: "symmetric", side, pairs: pairs.length, items }, axis);
}

/** These instances of one cell stretch identically, mirrored or not. */
export function alike(boxes: readonly Box[]): void {
  const recorder: Recorder = enter("alike");
  const items = itemsOf(recorder, "alike", boxes);
  const { definition: parent, names } = recorder;
  const stray = items.find((item) => kindOf(item) !== INSTANCE);
  if (stray !== undefined)
    recorder.fail(
      `alike() takes instances of a cell, not ${names.item(parent, stray)}.`,
      "Give it the boxes that the calls of the cell return.",
    );
  const cellOf = (item: Ref): object => parent.instances[indexOf(item)].definition;
  const other = items.find((item) => cellOf(item) !== cellOf(items[0]));
  if (other !== undefined) {
    recorder.fail(
      "These instances cannot be alike, as they are not of one cell with the same parameters and sides.",
      "Give each the same parameters, and wires of the same layers and widths.",
      [items[0], other].map((item) => names.note(parent.callOf(item), names.item(parent, item))),
    );
  }
  if (new Set(items.map((item) => parent.instances[indexOf(item)].orientation & 1)).size > 1)
    recorder.fail(
      "Instances that lie at right angles cannot be alike.",
      "They may be mirrored, or turned by half a turn. A frozen block is the same every way.",
    );
  record(recorder, { kind: "alike", side: 0, items });
}

export interface KeepOffOptions {
  /** How far off they stay. By default they may come up to the edge. */
  readonly gap?: Size;
}

/** Keeps the wires of these layers off each box, or off a transistor's gate. The wires that belong to it may stay. */
export function keepOff(
  layers: Layer | readonly Layer[],
  boxes: Box | readonly Box[],
  options: KeepOffOptions = {},
): void {
  const recorder: Recorder = enter("keepOff");
  checkKeys(recorder, "option", options, ["gap"]);
  const gap = toSteps(recorder, "gap", options.gap ?? 0, 1);
  const items = itemsOf(recorder, "keepOff", [boxes].flat());
  if (items.some((item) => kindOf(item) === WIRE))
    recorder.fail("keepOff() takes boxes, not wires.", "A box is what a joint, a context or a cell returns.");
  for (const layer of [layers].flat()) {
    const { material } = wireType(recorder, layer, undefined);
    for (const item of items) recorder.definition.fences.push({ material, item, gap, call: recorder.call });
  }
  if (recorder.setting.trace) recorder.trace(`keepOff ${[layers].flat().join(", ")}`);
}
