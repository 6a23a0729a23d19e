import { suggest } from "../diagnostics/index.js";
import { type Axis, across, type Box as Rectangle, SIDE_NAMES, SIDES, type Side } from "../geometry/index.js";
import { FREE } from "../technology/index.js";
import { checkKeys, toSteps } from "./arguments.js";
import { namedWires } from "./block.js";
import { captureStack, siteOf } from "./calls.js";
import type { Drawing } from "./drawing.js";
import { definitionFor, instantiate } from "./instance.js";
import { findNets } from "./nets.js";
import { Definition } from "./record.js";
import { enter, type Recorder } from "./recorder.js";
import type { Box, Edge, Layer, Size, Wire } from "./types.js";
import { LiveWire } from "./wire.js";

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

/** The face of a conductor that looks towards one side. */
interface Pin {
  readonly name: string;
  readonly mask: string;
  readonly centre: number;
  /** The face's own coordinate. */
  readonly face: number;
  /** The boxes of the conductor. */
  readonly metal: ReadonlySet<Rectangle>;
}

/** A cell from a CIF or GDS file, which is never stretched. Without `ports`, each label names a port on any side. */
export function rigid(file: string, ports?: RigidPorts): (sides?: RigidSides) => Box {
  const from = siteOf(captureStack())?.file;
  const pinsOf = new WeakMap<Drawing, Pin[][]>();
  const placeRigid = (sides: RigidSides = {}): Box => {
    const recorder: Recorder = enter(file);
    checkKeys(recorder, "side", sides, SIDE_NAMES);
    let drawing: Drawing;
    try {
      drawing = recorder.setting.read(file, from);
    } catch (error) {
      return recorder.blame(error);
    }
    const pins = pinsOf.get(drawing) ?? [];
    pinsOf.set(drawing, pins);
    const uses = SIDES.flatMap((side) => {
      const given = sides[SIDE_NAMES[side]];
      if (!given) return [];
      pins[side] ??= ports ? givenPins(recorder, drawing, ports, side) : labelledPins(recorder, drawing, side);
      const byName =
        given instanceof LiveWire || Array.isArray(given) ? inOrder(recorder, drawing, pins[side], given, side) : given;
      return namedWires(recorder, byName, side).map(([name, wire]) => {
        const pin = pins[side].find((candidate) => candidate.name === name);
        const known = pins[side].map((candidate) => candidate.name);
        return {
          side,
          wire,
          pin: pin ?? recorder.fail(`${file} has no port "${name}" on its ${SIDE_NAMES[side]}.`, suggest(name, known)),
        };
      });
    });
    const signature = uses.map(({ side, wire, pin }) => `${side}${pin.name}\0${wire.type.key}`).join();
    const definition = definitionFor(recorder, placeRigid, file, signature, () => {
      const made = new Definition(drawing.cell.name, recorder.call);
      for (const { side, wire, pin } of uses) {
        checkWay(recorder, drawing, pin, wire, side);
        const inner = new LiveWire(made, wire.type, pin.name, recorder.call, undefined);
        inner.axis = (side & 1) as Axis;
        made.ports.push({ wire: inner.id, side, twin: -1, depth: Math.ceil(Math.abs(drawing.box[side] - pin.face)) });
      }
      const { cell, box, hulls } = drawing;
      made.rigid = { cell, box, hulls, positions: uses.map(({ pin }) => Math.round(pin.centre)) };
      made.nets = findNets(made);
      return made;
    });
    return instantiate(
      recorder,
      definition,
      uses.map(({ wire }) => wire),
    );
  };
  return placeRigid;
}

function wireMasks({ process }: Recorder): string[] {
  return Object.keys(process.technology.layers).map((layer) => process.masks[process.id(layer)] as string);
}

const isFurther = (side: Side, a: number, b: number): boolean => (side < 2 ? a < b : a > b);

function labelledPins(recorder: Recorder, drawing: Drawing, side: Side): Pin[] {
  const cross = across((side & 1) as Axis);
  return drawing.labels.flatMap(({ text, mask, x, y }) => {
    if (!wireMasks(recorder).includes(mask)) return [];
    const metal = conductorAt(drawing, mask, [x, y, x, y]);
    if (metal.size === 0) return [];
    const offLabel = (box: Rectangle): number => Math.abs((box[cross] + box[cross + 2]) / 2 - [x, y][cross]);
    const nearestFirst = [...metal].sort((a, b) => offLabel(a) - offLabel(b));
    const outermost = nearestFirst.reduce((best, box) => (isFurther(side, box[side], best[side]) ? box : best));
    const face = outermost[side];
    const flush = [...conductorAt(drawing, mask, outermost, (box) => box[side] === face)];
    const [low, high] = [Math.min(...flush.map((box) => box[cross])), Math.max(...flush.map((box) => box[cross + 2]))];
    return [{ name: text, mask, centre: (low + high) / 2, face, metal }];
  });
}

function givenPins(recorder: Recorder, drawing: Drawing, ports: RigidPorts, side: Side): Pin[] {
  checkKeys(recorder, "side", ports, SIDE_NAMES);
  const cross = across((side & 1) as Axis);
  return Object.entries(ports[SIDE_NAMES[side]] ?? {}).map(([name, { layer, at }]) => {
    const mask = recorder.process.technology.materials[layer]?.mask ?? "";
    const centre = drawing.box[cross] + toSteps(recorder, `position of the port "${name}"`, at, 1);
    const onLine = drawing.boxes(mask, drawing.box.with(cross, centre).with(cross + 2, centre) as unknown as Rectangle);
    if (onLine.length === 0) {
      recorder.fail(
        `There is no ${layer} where the port "${name}" should be.`,
        "`at` is measured from the cell's bottom edge or left edge.",
      );
    }
    const outermost = onLine.reduce((best, box) => (isFurther(side, box[side], best[side]) ? box : best));
    return { name, mask, centre, face: outermost[side], metal: conductorAt(drawing, mask, outermost) };
  });
}

/** The boxes that are joined to `seed`. */
function conductorAt(
  drawing: Drawing,
  mask: string,
  seed: Rectangle,
  counts = (_: Rectangle): boolean => true,
): Set<Rectangle> {
  const found = new Set(drawing.boxes(mask, seed).filter(counts));
  for (const member of found) for (const box of drawing.boxes(mask, member)) if (counts(box)) found.add(box);
  return found;
}

/** Names wires after the pins that reach the outermost wiring on a side. */
function inOrder(recorder: Recorder, drawing: Drawing, pins: readonly Pin[], given: unknown, side: Side): object {
  const faces = wireMasks(recorder).flatMap((mask) => drawing.hulls.get(mask)?.[side] ?? []);
  const edge = side < 2 ? Math.min(...faces) : Math.max(...faces);
  const reaching = pins.filter(({ face }) => Math.abs(face - edge) < 1);
  const names = [
    ...new Set(reaching.sort((a, b) => (a.centre - b.centre) * (side & 1 ? 1 : -1)).map(({ name }) => name)),
  ];
  const wires = [given].flat();
  if (wires.length !== names.length) {
    recorder.fail(
      `${wires.length} wires meet the ${SIDE_NAMES[side]} of the cell "${drawing.cell.name}", which has ${names.length} ports there.`,
      `Give one for each of [${names.join(", ")}], or name them: { port: wire }.`,
    );
  }
  return Object.fromEntries(names.map((name, i) => [name, wires[i]]));
}

/** A wire must be on its pin's mask, and have a clear way in from the edge. */
function checkWay(recorder: Recorder, drawing: Drawing, pin: Pin, wire: LiveWire, side: Side): void {
  const { process } = recorder;
  const { material, half } = wire.type;
  const port = `the port "${pin.name}" of the cell "${drawing.cell.name}"`;
  if (process.masks[material] !== pin.mask)
    recorder.fail(`A ${wire.layer} wire cannot join ${port}, which is on ${pin.mask}.`);
  const cross = across((side & 1) as Axis);
  for (const mask of new Set(wireMasks(recorder))) {
    const rule =
      mask === pin.mask ? process.apart(material, material) : Math.min(1, process.apart(material, process.drawn(mask)));
    const blocks = (box: Rectangle): boolean =>
      !pin.metal.has(box) &&
      isFurther(side, box[side], pin.face) &&
      Math.max(box[cross] - pin.centre, pin.centre - box[cross + 2]) < half + rule;
    if (rule === FREE || !drawing.boxes(mask, drawing.box).some(blocks)) continue;
    recorder.fail(
      `Other ${mask} is in the way of ${port} from the ${SIDE_NAMES[side]}.`,
      "Come to it from another side.",
    );
  }
}
