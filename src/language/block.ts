import { suggest } from "../diagnostics/index.js";
import { knownLabel, SIDE_NAMES, SIDES, type Side } from "../geometry/index.js";
import type { Process } from "../technology/index.js";
import { checkKeys } from "./arguments.js";
import { instantiate } from "./instance.js";
import { capitalised } from "./recording/names.js";
import { Definition, EDGE } from "./recording/record.js";
import { enter, type Recorder } from "./recording/recorder.js";
import { argumentsKey } from "./signature.js";
import type { Box, Edge, Layer, Wire } from "./types.js";
import { LiveWire, ownWire } from "./wire.js";

/** Wires by the labels of the ports that they join. A port may be left out. */
export type NamedSides = { readonly [edge in Edge]?: Readonly<Record<string, Wire | undefined>> };

export interface BlockOptions {
  /** Lays the block out alone and keeps it so, instead of stretching it to meet its neighbours. */
  readonly frozen?: boolean;
}

/** Where a labelled wire leaves a block. Sizes are in lambda, from the block's bottom left corner. */
export interface BlockPort {
  readonly name: string;
  readonly edge: Edge;
  readonly layer: Layer;
  readonly width: number;
  readonly x: number;
  readonly y: number;
}

/** A block as it comes out when it is laid out alone. Unless it is frozen, it may stretch from this. */
export interface Footprint {
  readonly width: number;
  readonly height: number;
  /** From left to right, and then from the top down. */
  readonly ports: readonly BlockPort[];
  /** The layers that it has anything on. Wires on the others may cross it freely. */
  readonly layers: readonly string[];
}

export interface Block<Parameters extends unknown[]> {
  (sides?: NamedSides, ...parameters: Parameters): Box;
  /** Its size and ports, from which a floorplan can choose an order. It places nothing. */
  footprint(...parameters: Parameters): Footprint;
}

/** Makes a cell of a whole program, such as another chip directory's. Its ports are the wires that it positions. */
export function block<Parameters extends unknown[]>(
  name: string,
  program: (...parameters: Parameters) => void,
  options: BlockOptions = {},
): Block<Parameters> {
  const definitionOf = (recorder: Recorder, parameters: Parameters, isPlaced: boolean): Definition => {
    if (typeof name !== "string" || name === "" || typeof program !== "function") {
      recorder.fail(
        "A block needs a name and a program.",
        'Write block("alu", alu), where alu is the default export of the block\'s chip.ts.',
      );
    }
    checkKeys(recorder, "option", options, ["frozen"]);
    const given = (parameters.length > 0 ? parameters : [{}]) as Parameters;
    const signature = argumentsKey(recorder, given);
    const define = (): Definition => {
      const made = recorder.define(new Definition(name, recorder.call), () => program(...given));
      made.frozen = options.frozen ?? false;
      addPorts(made);
      return made;
    };
    const hasChangedArguments = (): boolean => argumentsKey(recorder, given) !== signature;
    const request = { cell: placeBlock, name, signature, define, isPure: () => false, hasChangedArguments };
    return isPlaced ? recorder.cells.definitionFor(request) : recorder.cells.preview(request);
  };
  const placeBlock = (sides: NamedSides = {}, ...parameters: Parameters): Box => {
    const recorder: Recorder = enter(name);
    checkKeys(recorder, "side", sides, SIDE_NAMES);
    const definition = definitionOf(recorder, parameters, true);
    const wires = new Array<LiveWire | undefined>(definition.ports.length);
    for (const side of SIDES) {
      const named = namedWires(recorder, sides[SIDE_NAMES[side]], side);
      const ports = named.length > 0 ? portsByLabel(definition, side) : new Map<string, number>();
      for (const [text, wire] of named) {
        const port = ports.get(knownLabel(text, ports) ?? text);
        if (port === undefined) {
          recorder.fail(
            `The block "${name}" has no port "${text}" on its ${SIDE_NAMES[side]}.`,
            `${suggest(text, [...ports.keys()])} A port is a labelled net with a wire positioned at that edge.`,
          );
        }
        const { type } = definition.wires[definition.ports[port].wire];
        if (wires[port] && wires[port] !== wire) {
          recorder.fail(
            `The port "${text}" of the block "${name}" is given two wires, under two of its labels.`,
            "Give it one.",
          );
        }
        if (type.key !== wire.type.key) {
          recorder.fail(
            `${capitalised(recorder.names.wire(wire))} does not fit the port "${text}" of the block "${name}".`,
            `Give that port one wire("${type.layer}", { width: ${type.width} }).`,
          );
        }
        wires[port] = wire;
      }
    }
    return instantiate(recorder, definition, wires);
  };
  const footprint = (...parameters: Parameters): Footprint => {
    const recorder = enter("footprint");
    return footprintOf(recorder, definitionOf(recorder, parameters, false));
  };
  return Object.assign(placeBlock, { footprint });
}

function footprintOf({ setting, process, names }: Recorder, definition: Definition): Footprint {
  const { size, positions } = setting.measure(definition, names);
  const lambdas = (steps: number): number => steps * process.technology.grid;
  // A net that is labelled at an edge has no port under the labels of its inner wires.
  const portWires = new Set(definition.ports.map(({ wire }) => wire));
  const named = new Set(definition.labels.flatMap(({ wire }) => (portWires.has(wire) ? definition.nets.of[wire] : [])));
  const labels = definition.labels.filter(({ wire }) => portWires.has(wire) || !named.has(definition.nets.of[wire]));
  const ports = SIDES.flatMap((side) =>
    [...portsByLabel(definition, side, labels)].map(([name, port]): BlockPort => {
      const { layer, width } = definition.wires[definition.ports[port].wire].type;
      const [along, out] = [positions[port], side < 2 ? 0 : size[side & 1]].map(lambdas);
      return { name, edge: SIDE_NAMES[side], layer, width, x: side & 1 ? along : out, y: side & 1 ? out : along };
    }),
  );
  ports.sort((a, b) => a.x - b.x || b.y - a.y);
  return { width: lambdas(size[0]), height: lambdas(size[1]), ports, layers: layersIn(definition, process) };
}

function layersIn(top: Definition, process: Process): string[] {
  const [definitions, materials] = [new Set([top]), new Set<number>()];
  for (const { wires, templates, instances, rigid } of definitions) {
    for (const { type, axis } of wires) if (axis >= 0) materials.add(type.material);
    for (const { shapes } of new Set(templates)) for (const { material } of shapes) materials.add(material);
    for (const material of rigid?.hulls.keys() ?? []) materials.add(process.id(material));
    for (const { definition } of instances) definitions.add(definition);
  }
  const masks = new Set([...materials].map((material) => process.masks[material]));
  return Object.keys(process.technology.layers).filter((layer) => masks.has(process.masks[process.id(layer)]));
}

export function namedWires(recorder: Recorder, value: object | undefined, side: Side): [string, LiveWire][] {
  if (value instanceof LiveWire || Array.isArray(value)) {
    recorder.fail(
      `The wires on the ${SIDE_NAMES[side]} need the names of their ports.`,
      "Write the side as { Vdd: rail, in: data }.",
    );
  }
  const entries = Object.entries(value ?? {}).filter(([, wire]) => wire !== undefined && wire !== null);
  return entries.map(([text, wire]) => [text, ownWire(recorder, wire, `for the port "${text}"`)]);
}

function addPorts({ wires, ports }: Definition): void {
  for (const { id, axis, low, high } of wires) {
    const both = low === EDGE && high === EDGE;
    if (low === EDGE) ports.push({ wire: id, side: axis as Side, twin: both ? ports.length + 1 : -1, depth: 0 });
    if (high === EDGE) ports.push({ wire: id, side: (axis + 2) as Side, twin: both ? ports.length - 1 : -1, depth: 0 });
  }
}

/** A label names the port whose wire it is on, or else the first on its net. */
function portsByLabel(definition: Definition, side: Side, labels = definition.labels): Map<string, number> {
  const { ports, nets } = definition;
  const onSide = [...ports.entries()].filter(([, port]) => port.side === side).reverse();
  const byWire = new Map(onSide.map(([index, { wire }]) => [wire, index]));
  const byNet = new Map(onSide.map(([index, { wire }]) => [nets.of[wire], index]));
  const found = new Map<string, number>();
  for (const { wire, text } of labels) {
    const port = byWire.get(wire) ?? found.get(text) ?? byNet.get(nets.of[wire]);
    if (port !== undefined) found.set(text, port);
  }
  return found;
}
