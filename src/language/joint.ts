import { SIDE_NAMES, SIDES, turnSide } from "../geometry/index.js";
import {
  connectTemplate,
  loadTemplate,
  type Meeting,
  plainTemplate,
  type Template,
  transistorTemplate,
  turnTemplate,
} from "../technology/index.js";
import { checkKeys, show, toSteps } from "./arguments.js";
import { placeWhole } from "./foreign/rigid.js";
import { LiveSymbol } from "./foreign/symbol.js";
import { boxOf } from "./order.js";
import { JOINT, ref } from "./recording/record.js";
import { enter, type Recorder } from "./recording/recorder.js";
import type { Box, LayoutSymbol, Sides, Size } from "./types.js";
import { attach, type LiveWire, ownWire } from "./wire.js";

const WHERE = SIDE_NAMES.map((name) => `on the ${name}`);

/** Puts a joint down. `kind` is the same for calls that `make` the same template from the same wires. */
function put(
  recorder: Recorder,
  sides: Sides,
  takesTurn: boolean,
  kind: string,
  make: (meeting: Meeting) => Template,
): Box {
  checkKeys(recorder, "side", sides, SIDE_NAMES);
  const { definition, orientation } = recorder;
  const wires = [sides.left, sides.bottom, sides.right, sides.top] as unknown as (LiveWire | undefined)[];
  let key = kind + orientation;
  for (let side = 0; side < 4; side++) {
    const given = wires[side];
    if (given === undefined || given === null) key += "|";
    else key += side >= 2 && given === wires[side - 2] ? "=" : ownWire(recorder, given, WHERE[side]).type.key;
  }
  const item = ref(JOINT, definition.templates.length);
  const slots = [-1, -1, -1, -1];
  for (const side of SIDES) {
    const wire = wires[side];
    if (!wire) continue;
    const turned = turnSide(orientation, side);
    attach(recorder, wire, turned, item, wire === wires[side ^ 2]);
    slots[turned] = wire.id;
  }
  let template = recorder.templates.get(key);
  if (!template) {
    const through = [0, 1].map((side) => Boolean(wires[side]) && wires[side] === wires[side + 2]);
    try {
      template = turnTemplate(orientation, make({ stubs: wires.map((wire) => wire?.type), through }));
    } catch (error) {
      recorder.blame(error);
    }
    recorder.templates.set(key, template);
  }
  definition.templates.push(template);
  definition.jointWires.push4(slots[0], slots[1], slots[2], slots[3]);
  definition.jointCalls.push(recorder.call);
  if (takesTurn) recorder.items?.push(item);
  if (recorder.setting.trace) {
    const named = [0, 3, 2, 1].flatMap((side) => {
      const wire = wires[side];
      return wire ? [`${SIDE_NAMES[side]}: ${recorder.names.ofWire(wire) ?? wire.layer}`] : [];
    });
    recorder.trace(`${takesTurn ? "" : "drop "}${template.title} { ${named.join(", ")} }`);
  }
  return boxOf(definition, item);
}

function putSymbol(recorder: Recorder, symbol: unknown, sides: Sides, takesTurn: boolean): Box {
  if (symbol === null)
    return put(recorder, sides, takesTurn, "n", (meeting) => plainTemplate(recorder.process, meeting));
  if (!(symbol instanceof LiveSymbol))
    recorder.fail(`Expected a symbol or null, not ${show(symbol)}.`, 'Symbols are made by symbol("metal-poly").');
  // With no wire to fix its origin it is a rigid cell, which takes room even on layers that have no rules.
  if (symbol.isFile && isBare(recorder, sides)) return placeWhole(recorder, symbol.drawing(recorder), takesTurn);
  return put(recorder, sides, takesTurn, symbol.key, (meeting) => symbol.template(recorder, meeting));
}

function isBare(recorder: Recorder, sides: Sides): boolean {
  checkKeys(recorder, "side", sides, SIDE_NAMES);
  return Object.values(sides).every((wire) => wire === undefined || wire === null);
}

/** The wires meet at a point, the symbol sits on it, and it takes its turn in the context. */
export function place(symbol: LayoutSymbol | null, sides: Sides = {}): Box {
  return putSymbol(enter("place"), symbol, sides, true);
}

/** `place` without taking a turn: for a grid that is already ordered. */
export function drop(symbol: LayoutSymbol | null, sides: Sides = {}): Box {
  return putSymbol(enter("drop"), symbol, sides, false);
}

/** `place` with whatever contacts join all these wires. */
export function connect(sides: Sides): Box {
  const recorder: Recorder = enter("connect");
  return put(recorder, sides, true, "c", (meeting) => {
    if (meeting.stubs.every((stub) => !stub)) {
      recorder.fail("connect() has no wire to connect.", "Give it at least one of { left, top, right, bottom }.");
    }
    return connectTemplate(recorder.process, meeting);
  });
}

export interface TransistorOptions {
  /** Follows from the diffusion. In nmos it may be "depletion". */
  readonly kind?: string;
  /** By default, that of the wider diffusion wire. */
  readonly width?: Size;
  /** By default, the width of the poly. */
  readonly length?: Size;
}

function halfOf(recorder: Recorder, what: string, size: Size | undefined): number | undefined {
  return size === undefined ? undefined : toSteps(recorder, what, size, 2) / 2;
}

/** Poly on one axis (one side is enough), and diffusion on both sides of the other. */
export function transistor(sides: Sides, options: TransistorOptions = {}): Box {
  const recorder = enter("transistor");
  checkKeys(recorder, "option", options, ["kind", "width", "length"]);
  const { kind } = options;
  const halfWidth = halfOf(recorder, "width", options.width);
  const halfLength = halfOf(recorder, "length", options.length);
  return put(recorder, sides, true, `t${kind ?? ""},${halfWidth ?? ""},${halfLength ?? ""},`, (meeting) =>
    transistorTemplate(recorder.process, meeting, { kind, halfWidth, halfLength }),
  );
}

export interface PullupOptions {
  /** The channel's length over its width; 4 by default. */
  readonly ratio?: number;
  /** The channel's width; by default the least. */
  readonly width?: Size;
}

/** A static load: the supply at the top, the pull-down at the bottom, and poly outputs at either side. */
export function pullup(sides: Sides, options: PullupOptions = {}): Box {
  const recorder = enter("pullup");
  checkKeys(recorder, "option", options, ["ratio", "width"]);
  const { ratio = 4 } = options;
  if (typeof ratio !== "number" || !(ratio > 0 && ratio <= 1000)) {
    recorder.fail(`The ratio is ${show(ratio)}.`, "It is the load's length over its width: above 0, and at most 1000.");
  }
  const half = halfOf(recorder, "width", options.width);
  return put(recorder, sides, true, `p${ratio},${half},`, (meeting) =>
    loadTemplate(recorder.process, meeting, ratio, half),
  );
}
