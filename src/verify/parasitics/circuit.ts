// A flat circuit with its wires as RC trees, from a layout or from a netlist that has parasitics of its own.
import type { Box } from "../../geometry/index.js";
import type { Technology } from "../../technology/index.js";
import { type ExtractedNetlist, netlistOf, supplyLevel } from "../circuit/index.js";
import { placeBox } from "../circuit/placement.js";
import { SUBSTRATE } from "../circuit/shapes.js";
import { isIdeal } from "../wires.js";
import type { Wiring } from "./hierarchy.js";
import { type RawNetwork, RcTrees } from "./rc-trees.js";

/** In femtofarads: what a port is taken to carry, where its net is reduced. */
const PORT_LOAD = 5;

export interface WiredCircuit {
  readonly netlist: ExtractedNetlist;
  readonly trees: RcTrees;
  /** By net of the trees. One that has no device and no port has no name. */
  readonly names: readonly (string | undefined)[];
  /** Three nodes a transistor: gate, source and drain. */
  readonly terminals: Int32Array;
  /** Two nodes a passive. */
  readonly ends: Int32Array;
  readonly ports: ReadonlyMap<string, number>;
  /** Only for a layout: the channel of a transistor, or a part of it. */
  readonly channelOf?: (transistor: number) => Box;
}

/** Where the devices and ports of a netlist are in a network. */
interface Points {
  readonly terminals: Int32Array;
  readonly ends: Int32Array;
  readonly ports: ReadonlyMap<string, number>;
}

type Wires = Pick<RawNetwork, "points" | "forEachJoin" | "forEachConductance" | "forEachCapacitance">;

export function levelOf({ supplies = {} }: ExtractedNetlist, net: string): 0 | 1 | undefined {
  return Object.hasOwn(supplies, net) ? supplies[net] : supplyLevel(net);
}

function reduce(
  netlist: ExtractedNetlist,
  technology: Technology,
  wires: Wires,
  points: Points,
  ideal: number[],
): WiredCircuit {
  const { transistors, passives = [] } = netlist;
  const { terminals, ends, ports } = points;
  const [corner] = Object.values(technology.corners ?? {});
  const [fallback] = Object.values(corner?.transistors ?? {});
  const trees = new RcTrees({
    ...wires,
    ports: [...ports.values()],
    supplies: [...ideal, ...[...ports].flatMap(([port, point]) => (levelOf(netlist, port) === undefined ? [] : point))],
    forEachTerminal(visit) {
      for (const point of ports.values()) visit(point, PORT_LOAD, 0, point);
      for (const point of ends) visit(point, PORT_LOAD, Number.EPSILON, point);
      for (const [i, { model, width, length }] of transistors.entries()) {
        // Rough figures will do: they only decide how finely a net is divided.
        const { gateOn = 1, currents = [[0, 0, 0.1]] } = corner?.transistors[model] ?? fallback ?? {};
        const gate = terminals[3 * i];
        visit(gate, gateOn * width * length, 0, gate);
        for (let k = 1; k < 3; k++)
          visit(terminals[3 * i + k], width / 2, (currents[0][2] * width) / length / 2000, gate);
      }
    },
  });
  const names: (string | undefined)[] = new Array(trees.first.length - 1).fill(undefined);
  const name = (point: number, net: string): void => {
    names[trees.netOf[trees.nodeOf[point]]] ??= net;
  };
  for (const [port, point] of ports) name(point, netlist.aliases?.[port] ?? port);
  for (const [i, { gate, source, drain }] of transistors.entries()) {
    name(terminals[3 * i], gate);
    name(terminals[3 * i + 1], source);
    name(terminals[3 * i + 2], drain);
  }
  for (const [i, point] of ends.entries()) name(point, passives[i >> 1].ends[i & 1]);
  const nodeOf = (point: number): number => trees.nodeOf[point];
  const nodes = new Map([...ports].map(([port, point]) => [port, nodeOf(point)]));
  return { netlist, trees, names, terminals: terminals.map(nodeOf), ends: ends.map(nodeOf), ports: nodes };
}

/** The points of the top cell's ports, by every name that they have. */
export function portPoints({ extraction, cells }: Wiring, names: readonly string[]): Map<string, number> {
  const { top, model, innerLabels } = extraction;
  const everywhere = [...model.rules.conductors.keys()].reverse();
  const wanted = new Set(names);
  const points = new Map<string, number>();
  for (const [i, { text, mask, x, y }] of top.source.labels.entries()) {
    if (!wanted.has(text) || points.has(text) || innerLabels.has(i) || top.labelNets[i] < 0) continue;
    const conductors = model.conductorsOn(mask);
    const isSubstrate = top.labelNets[i] === SUBSTRATE;
    points.set(
      text,
      isSubstrate ? SUBSTRATE : cells[cells.length - 1].nodeAt(conductors.length > 0 ? conductors : everywhere, x, y),
    );
  }
  return points;
}

/** @param supplies Those that the program states. */
export function wiredLayout(wiring: Wiring, name: string, supplies?: ExtractedNetlist["supplies"]): WiredCircuit {
  const { extraction, cells } = wiring;
  const netlist = { ...netlistOf(extraction, name, true), supplies };
  const top = cells[cells.length - 1];
  const members = top.members();
  // A terminal that adjoins nothing is a point by itself.
  let points = top.size;
  const terminals = new Int32Array(3 * netlist.transistors.length);
  const owners = new Int32Array(netlist.transistors.length);
  const [firsts, ends]: number[][] = [[], []];
  let count = 0;
  for (const [at, { cell, base }] of members.entries()) {
    const own = cell.tiles.terminals;
    firsts.push(count);
    for (let i = 0; i < own.length; i += 4, count++) {
      for (let k = 0; k < 3; k++) terminals[3 * count + k] = own[i + k] < 0 ? points++ : base + own[i + k];
      owners[count] = at;
    }
    for (const node of cell.tiles.passives.flatMap((each) => each.slice(0, 2)))
      ends.push(node < 0 ? points++ : base + node);
  }
  const everywhere =
    (method: "forEachJoin" | "forEachConductance" | "forEachCapacitance") =>
    (visit: (a: number, b: number, value: number) => void): void => {
      for (const { cell, base } of members)
        cell[method]((a: number, b: number, value = 0) => visit(base + a, base + b, value));
    };
  const wires = {
    points,
    forEachJoin: everywhere("forEachJoin"),
    forEachConductance: everywhere("forEachConductance"),
    forEachCapacitance: everywhere("forEachCapacitance"),
  };
  const ports = portPoints(wiring, [...netlist.ports, ...Object.keys(netlist.aliases ?? {})]);
  const channelOf = (transistor: number): Box => {
    const { cell, placement } = members[owners[transistor]];
    return placeBox(placement, cell.extracted.devices.boxOf(transistor - firsts[owners[transistor]]));
  };
  const placed = { terminals, ends: Int32Array.from(ends), ports };
  return { ...reduce(netlist, extraction.technology, wires, placed, [SUBSTRATE]), channelOf };
}

/** Resistors and capacitors that have only a value are taken as the wires. */
export function wiredNetlist(given: ExtractedNetlist, technology: Technology): WiredCircuit {
  const numbers = new Map<string, number>();
  const pointOf = (net: string): number => numbers.get(net) ?? numbers.set(net, numbers.size).size - 1;
  const all = given.passives ?? [];
  const isWiring = (passive: (typeof all)[number]): boolean => passive.kind !== "diode" && isIdeal(passive);
  const passives = all.filter((passive) => !isWiring(passive));
  const ports = new Map(given.ports.map((port) => [port, pointOf(port)]));
  for (const [port, net] of Object.entries(given.aliases ?? {})) ports.set(port, pointOf(net));
  const terminals = Int32Array.from(
    given.transistors.flatMap(({ gate, source, drain }) => [gate, source, drain].map(pointOf)),
  );
  const ends = Int32Array.from(passives.flatMap((passive) => passive.ends.map(pointOf)));
  const wiring = all
    .filter(isWiring)
    .map(({ kind, ends: [a, b], value = 0 }) => ({ kind, a: pointOf(a), b: pointOf(b), value }));
  const wires: Wires = {
    points: numbers.size,
    forEachJoin(visit) {
      for (const { kind, a, b, value } of wiring) if (kind === "resistor" && value <= 0) visit(a, b);
    },
    forEachConductance(visit) {
      for (const { kind, a, b, value } of wiring) if (kind === "resistor" && value > 0) visit(a, b, 1 / value);
    },
    forEachCapacitance(visit) {
      for (const { kind, a, b, value } of wiring) if (kind === "capacitor") visit(a, b, 1e15 * value);
    },
  };
  const supplies = [...numbers].flatMap(([net, point]) => (levelOf(given, net) === undefined ? [] : point));
  const circuit = reduce({ ...given, passives }, technology, wires, { terminals, ends, ports }, supplies);
  const { netOf, nodeOf } = circuit.trees;
  // The node `a:2` is a part of the net `a`.
  const names = circuit.names.map((name, net) => {
    const stem = name?.replace(/:\d+$/, "") as string;
    return !ports.has(name as string) && netOf[nodeOf[numbers.get(stem) as number]] === net ? stem : name;
  });
  return { ...circuit, names };
}
