import { suggest } from "../../diagnostics/index.js";
import { type Axis, across, knownLabel, SIDE_NAMES, SIDES, type Side } from "../../geometry/index.js";
import { checkKeys, toSteps } from "../arguments.js";
import { namedWires } from "../block.js";
import { instantiate } from "../instance.js";
import { captureStack, siteOf } from "../recording/calls.js";
import type { Drawing } from "../recording/drawing.js";
import { findNets } from "../recording/nets.js";
import { Definition } from "../recording/record.js";
import { enter, type Recorder } from "../recording/recorder.js";
import type { Box, Edge, Layer, Size, Wire } from "../types.js";
import { LiveWire, wireType } from "../wire.js";
import { abut, type RigidRow, type RigidRows } from "./abut.js";
import { centresOf, land, type Use } from "./pin-access.js";
import { checkPassage, labelledPins, outermost, type Pin, pinOn, strip, wireMasks } from "./pins.js";

/** Where a wire meets a rigid cell: its centre line, measured from the cell's bottom edge or left edge. */
export interface RigidPort {
  readonly layer: Layer;
  readonly at: Size;
}

export type RigidPorts = { readonly [edge in Edge]?: Readonly<Record<string, RigidPort>> };

/** Wires by port name, or in order for all the ports that reach that edge: top to bottom, or left to right. */
export type RigidSides = {
  readonly [edge in Edge]?: Wire | readonly (Wire | undefined)[] | Readonly<Record<string, Wire | undefined>>;
};

/** Where a wire would meet a rigid cell. `at` is in lambda from the cell's left edge or bottom edge. */
export interface RigidTrack {
  readonly port: string;
  readonly wire: Wire;
  readonly at: number;
}

/** Left to right, or top to bottom. */
export type RigidTracks = { readonly [edge in Edge]: RigidTrack[] };

export interface RigidCell {
  (sides?: RigidSides): Box;
  /** An order in which these wires fit, and where each then lies. It places nothing. */
  tracks(sides: RigidSides): RigidTracks;
}

/** What one build has learnt of a rigid cell. */
interface Body {
  readonly drawing: Drawing;
  /** For messages: what it is called, and what its ports are. */
  readonly title: string;
  readonly hint: string;
  readonly ports: RigidPorts | undefined;
  /** By side, once it is asked for. */
  readonly pins: Map<string, Pin>[];
}

const FILE_PORTS = " A port is a label of the file's top cell that lies on a wire layer.";
const ROW_PORTS = ' A port is "member.label", or a bare label if that names one conductor in the whole row.';
const MOST_CHOICES = 40;

const isPure = (): boolean => true;

/**
 * A cell from a CIF or GDS file, or a row of such that abut, which is never stretched. Without `ports`, each label names
 * a port on any side, and a wire on a higher layer lands on it through contacts.
 */
export function rigid(source: string | RigidRow | RigidRows, ports?: RigidPorts): RigidCell {
  const from = siteOf(captureStack())?.file;
  const isRow = typeof source === "object" && source !== null;
  const file = isRow ? "row" : String(source);
  const bodies = new WeakMap<Recorder, Body>();
  const bodyFor = (recorder: Recorder): Body => {
    const body = bodies.get(recorder) ?? {
      drawing: isRow ? abut(recorder, source, from) : recorder.read(file, from),
      title: isRow ? "The row" : file,
      hint: ports ? "" : isRow ? ROW_PORTS : FILE_PORTS,
      ports,
      pins: [],
    };
    bodies.set(recorder, body);
    return body;
  };
  const placeRigid = (sides: RigidSides = {}): Box => {
    const recorder: Recorder = enter(file);
    const body = bodyFor(recorder);
    const uses = usesOf(recorder, body, sides);
    const firstUse = new Map(uses.map(({ wire }, use) => [wire, use] as const).reverse());
    const signature = uses
      .map(({ wire, pin }) => `${pin.side}${pin.name}\0${wire.type.key}${firstUse.get(wire)}`)
      .join();
    const made = (): Definition => define(recorder, body.drawing, uses, firstUse);
    const definition = recorder.cells.definitionFor({ cell: placeRigid, name: file, signature, define: made, isPure });
    return instantiate(
      recorder,
      definition,
      uses.map(({ wire }) => wire),
    );
  };
  const tracks = (sides: RigidSides): RigidTracks => {
    const recorder: Recorder = enter("tracks");
    const body = bodyFor(recorder);
    const { box } = body.drawing;
    const found = centresOf(recorder, body.drawing, usesOf(recorder, body, sides));
    const on = (side: Side): RigidTrack[] =>
      found.flatMap(({ pin, wire }) => {
        const at = (pin.centre - box[across((side & 1) as Axis)]) * recorder.process.technology.grid;
        return pin.side === side ? [{ port: pin.name, wire: wire as unknown as Wire, at }] : [];
      });
    return { left: on(0), bottom: on(1), right: on(2), top: on(3) };
  };
  return Object.assign(placeRigid, { tracks });
}

/** The pin that each wire is given to. */
function usesOf(recorder: Recorder, { drawing, title, hint, ports, pins }: Body, sides: RigidSides): Use[] {
  checkKeys(recorder, "side", sides, SIDE_NAMES);
  return SIDES.flatMap((side) => {
    const given = sides[SIDE_NAMES[side]];
    if (!given) return [];
    pins[side] ??= new Map(
      (ports ? givenPins(recorder, drawing, ports, side) : labelledPins(recorder, drawing, side)).map((pin) => [
        pin.name,
        pin,
      ]),
    );
    const all = [...pins[side].values()];
    const isUnnamed = given instanceof LiveWire || Array.isArray(given);
    const byName = isUnnamed
      ? inOrder(recorder, drawing, ports ? all : reaching(recorder, drawing, all, side), given, side)
      : given;
    return namedWires(recorder, byName, side).map(([name, wire]): Use => {
      const pin = pins[side].get(knownLabel(name, pins[side]) ?? name);
      if (pin) return { wire, pin };
      return recorder.fail(
        `${title} has no port "${name}" on its ${SIDE_NAMES[side]}.`,
        suggest(name, choices(name, [...pins[side].keys()])) + hint,
      );
    });
  });
}

/** Of a long row's many ports, those that share a member or a label with a name. */
function choices(name: string, known: string[]): string[] {
  if (known.length <= MOST_CHOICES) return known;
  const [member, label = member] = name.split(".");
  const ofMember = known.filter((each) => each.startsWith(`${member}.`));
  const ofLabel = known.filter((each) => each.endsWith(`.${label}`));
  return [ofMember, ofLabel, known].find(({ length }) => length > 0)?.slice(0, MOST_CHOICES) ?? [];
}

/** Puts a file down with no wires. */
export function placeWhole(recorder: Recorder, drawing: Drawing, takesTurn: boolean): ReturnType<typeof instantiate> {
  const made = (): Definition => define(recorder, drawing, [], new Map());
  const definition = recorder.cells.definitionFor({
    cell: drawing,
    name: drawing.cell.name,
    signature: "",
    define: made,
    isPure,
  });
  const box = instantiate(recorder, definition, []);
  if (!takesTurn) recorder.items?.pop();
  return box;
}

function define(
  recorder: Recorder,
  bare: Drawing,
  given: readonly Use[],
  firstUse: ReadonlyMap<LiveWire, number>,
): Definition {
  const { drawing, uses } = land(recorder, bare, given);
  const { cell, box, hulls } = drawing;
  const made = new Definition(bare.cell.name, recorder.call);
  for (const [use, { wire, pin }] of uses.entries()) {
    const { side } = pin;
    const depth = Math.ceil(Math.abs(box[side] - pin.face));
    const twin = firstUse.get(wire) as number;
    if (uses[twin].pin.side === (side ^ 2)) {
      checkPassage(recorder, drawing, uses[twin].pin, pin, wire);
      made.ports[twin].twin = use;
      made.ports.push({ wire: made.ports[twin].wire, side, twin, depth });
    } else {
      const inner = new LiveWire(made, wire.type, pin.name, recorder.call, undefined);
      inner.axis = (side & 1) as Axis;
      made.ports.push({ wire: inner.id, side, twin: -1, depth });
    }
  }
  made.rigid = { cell, box, hulls, positions: uses.map(({ pin }) => pin.centre) };
  made.nets = findNets(made);
  return made;
}

function givenPins(recorder: Recorder, drawing: Drawing, ports: RigidPorts, side: Side): Pin[] {
  checkKeys(recorder, "side", ports, SIDE_NAMES);
  const cross = across((side & 1) as Axis);
  return Object.entries(ports[SIDE_NAMES[side]] ?? {}).map(([name, port]) => {
    checkKeys(recorder, "port field", port, ["layer", "at"]);
    const mask = recorder.process.masks[wireType(recorder, port.layer, undefined).material] as string;
    const centre = drawing.box[cross] + toSteps(recorder, `position of the port "${name}"`, port.at, 1);
    const onLine = drawing.boxes(mask, strip(side, drawing.box[side], drawing.box[side ^ 2], centre, 0));
    if (onLine.length === 0) {
      recorder.fail(
        `The cell "${drawing.cell.name}" has no ${port.layer} where the port "${name}" should be.`,
        `"at" is measured from the cell's ${SIDE_NAMES[cross]} edge. A round or slanted shape cannot be a port.`,
      );
    }
    return pinOn(drawing, name, mask, outermost(onLine, side), side, centre);
  });
}

/** The pins that reach the outermost wiring on a side. */
function reaching(recorder: Recorder, drawing: Drawing, pins: readonly Pin[], side: Side): Pin[] {
  const hulls = wireMasks(recorder).flatMap((mask) =>
    drawing.hulls.has(mask) ? [drawing.hulls.get(mask) as Drawing["box"]] : [],
  );
  return pins.filter(({ face }) => Math.abs(face - outermost(hulls, side)[side]) < 1);
}

/** Names wires after pins, top to bottom or left to right. */
function inOrder(recorder: Recorder, drawing: Drawing, pins: Pin[], given: unknown, side: Side): object {
  const names = pins.sort((a, b) => (a.centre - b.centre) * (side & 1 ? 1 : -1)).map(({ name }) => name);
  const wires = [given].flat();
  if (wires.length !== names.length) {
    recorder.fail(
      `The cell "${drawing.cell.name}" has the ports [${names.join(", ")}] on its ${SIDE_NAMES[side]}, but is given ` +
        `${wires.length === 1 ? "one wire" : `${wires.length} wires`} there.`,
      "Give a wire or undefined for each, or name the ports: { port: wire }.",
    );
  }
  return Object.fromEntries(names.map((name, i) => [name, wires[i]]));
}
