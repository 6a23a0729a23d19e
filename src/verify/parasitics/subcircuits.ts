// Netlists whose resistors and capacitors are the wires', ready to be written as SPICE.
import { UnionFind } from "../../solver/index.js";
import type { ExtractedPassive, Subcircuit } from "../circuit/index.js";
import { Names, subcircuitsOf, substrateName } from "../circuit/netlist.js";
import { SUBSTRATE } from "../circuit/shapes.js";
import { portPoints, type WiredCircuit } from "./circuit.js";
import { Elements } from "./elements.js";
import type { WiredCell, Wiring } from "./hierarchy.js";

/** In femtofarads. Less than this between two nodes goes to the substrate from each. */
const LEAST_COUPLING = 0.005;
/** In siemens. In a hierarchy, tiles with more than this between them are one node. */
const SHORT = 1;

const element = (kind: "resistor" | "capacitor", a: string, b: string, value: number): ExtractedPassive => ({
  kind,
  model: "",
  ends: [a, b],
  value: Number((kind === "capacitor" ? value * 1e-15 : value).toPrecision(4)),
});

/** A net's node at its port, or else its first, has the net's name. The others are `name:1` and so on. */
export function flatSubcircuit(
  { netlist, trees, names, terminals, ends, ports }: WiredCircuit,
  substrate: string,
): Subcircuit {
  const { netOf, first, parent, resistance, nodeOf, raw } = trees;
  const ground = nodeOf[SUBSTRATE];
  const heads = first.slice();
  for (const node of ports.values()) heads[netOf[node]] = node;
  const unique = new Names(new Set(names.flatMap((name) => name ?? [])));
  const nodes = Array.from(netOf, (net, node) => {
    const name = names[net];
    return name === undefined || node === heads[net] ? name : unique.take(`${name}:${node - first[net] + 1}`);
  });
  nodes[ground] ??= substrate;
  const named = (node: number): string => nodes[node] as string;
  const all = new Elements();
  // A conductor that nothing drives has no name, and is taken to be at ground.
  const held = (point: number): number => (nodes[nodeOf[point]] === undefined ? ground : nodeOf[point]);
  raw.forEachCapacitance((a, b, value) => {
    if (netOf[held(a)] !== netOf[held(b)]) all.add(held(a), held(b), value);
  });
  const kept = new Elements();
  all.forEach((a, b, value) => {
    if (value >= LEAST_COUPLING) kept.add(a, b, value);
    else for (const node of [a, b]) kept.add(node, ground, value);
  });
  const passives: ExtractedPassive[] = (netlist.passives ?? []).map((each, i) => ({
    ...each,
    ends: [named(ends[2 * i]), named(ends[2 * i + 1])],
  }));
  for (const [node, above] of parent.entries())
    if (above >= 0 && nodes[node] !== undefined)
      passives.push(element("resistor", named(above), named(node), resistance[node]));
  kept.forEach((a, b, value) => {
    if (value > 0) passives.push(element("capacitor", named(b), named(a), value));
  });
  const transistors = netlist.transistors.map((each, i) => {
    const [gate, source, drain] = Array.from(terminals.subarray(3 * i, 3 * i + 3), named);
    return { ...each, gate, source, drain };
  });
  return { ...netlist, transistors, passives, calls: [] };
}

/** The nodes of one cell that are one, among its own and those of its instances that it or any cell above refers to. */
class CellNodes {
  /** By node, as the cell numbers them: its place in `sets`. */
  readonly places = new Map<number, number>();
  /** Those that a cell above refers to. */
  readonly wanted = new Set<number>([SUBSTRATE]);
  sets = new UnionFind(0);
  /** One node of each class of `wanted`. */
  ports: number[] = [];

  constructor(readonly cell: WiredCell) {}

  classOf(node: number): number {
    return this.sets.find(this.places.get(node) as number);
  }

  /** The instance that a node is in, or -1. */
  instanceOf(node: number): number {
    const { offsets } = this.cell;
    let [low, high] = [-1, offsets.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (offsets[middle] <= node) low = middle;
      else high = middle;
    }
    return low;
  }
}

/**
 * One subcircuit for each distinct cell. A node is a port wherever a neighbour touches it or couples to it. The
 * capacitors that a cell adds to those of its instances are corrections, and some are negative.
 */
export function cellSubcircuits(wiring: Wiring, name: string): Subcircuit[] {
  const plain = subcircuitsOf(wiring.extraction, name);
  const { ports: portNames, aliases } = plain[plain.length - 1];
  const labelled = portPoints(wiring, portNames);
  const all = new Map(wiring.cells.map((cell) => [cell, new CellNodes(cell)]));
  const nodesOf = (cell: WiredCell): CellNodes => all.get(cell) as CellNodes;
  for (const [at, cell] of wiring.cells.toReversed().entries()) {
    const nodes = nodesOf(cell);
    const use = (node: number): void => {
      if (nodes.places.has(node)) return;
      nodes.places.set(node, nodes.places.size);
      const instance = nodes.instanceOf(node);
      if (instance >= 0) nodesOf(cell.children[instance]).wanted.add(node - cell.offsets[instance]);
    };
    for (let node = 0; node < cell.tiles.nodes; node++) use(node);
    for (const node of at === 0 ? labelled.values() : nodes.wanted) use(node);
    for (const method of ["forEachJoin", "forEachConductance", "forEachCapacitance"] as const)
      cell[method]((a: number, b: number) => [a, b].forEach(use));
  }
  const indexes = new Map(wiring.cells.map((cell, index) => [cell, index]));
  const withDevices = wiring.cells.filter((cell, at) => cell.extracted.elements > 0 || at === wiring.cells.length - 1);
  const devicesOf = new Map(withDevices.map((cell, at) => [cell, plain[at]]));
  return wiring.cells.map((cell, index): Subcircuit => {
    const nodes = nodesOf(cell);
    const { places } = nodes;
    const isTop = index === wiring.cells.length - 1;
    for (const [i, child] of cell.children.entries())
      for (const node of nodesOf(child).wanted)
        places.set(cell.offsets[i] + node, places.get(cell.offsets[i] + node) ?? places.size);
    nodes.sets = new UnionFind(places.size);
    const join = (a: number, b: number): void => nodes.sets.union(nodes.classOf(a), nodes.classOf(b));
    cell.forEachJoin(join);
    cell.forEachConductance((a, b, siemens) => siemens > SHORT && join(a, b));
    for (const [i, child] of cell.children.entries()) {
      const inner = nodesOf(child);
      const portOf = new Map(inner.ports.map((node) => [inner.classOf(node), node]));
      for (const node of inner.wanted)
        join(cell.offsets[i] + node, cell.offsets[i] + (portOf.get(inner.classOf(node)) as number));
    }
    nodes.ports = [...new Map([...nodes.wanted].map((node) => [nodes.classOf(node), node])).values()];

    const names = new Map(isTop ? [...labelled].map(([port, node]) => [nodes.classOf(node), port]) : []);
    // In nMOS no tap joins the substrate to its supply, and only its name does.
    if (isTop && !names.has(nodes.classOf(SUBSTRATE)))
      names.set(nodes.classOf(SUBSTRATE), substrateName(wiring.extraction));
    const unique = new Names(new Set(names.values()));
    const nameOf = (place: number): string =>
      names.get(place) ?? (names.set(place, unique.take(undefined)).get(place) as string);
    const named = (node: number): string => (node < 0 ? unique.take(undefined) : nameOf(nodes.classOf(node)));
    const own = devicesOf.get(cell);
    const transistors = (own?.transistors ?? []).map((each, i) => {
      const [gate, source, drain, bulk] = Array.from(cell.tiles.terminals.subarray(4 * i, 4 * i + 4), named);
      return { ...each, gate, source, drain, bulk };
    });
    const passives = (own?.passives ?? []).map((each, i): ExtractedPassive => {
      const [a, b, bulk] = cell.tiles.passives[i].map(named);
      return { ...each, ends: [a, b], ...(each.bulk !== undefined && { bulk }) };
    });
    for (const kind of ["resistor", "capacitor"] as const) {
      const sums = new Elements();
      const method = kind === "resistor" ? "forEachConductance" : "forEachCapacitance";
      cell[method]((a, b, value) => sums.add(nodes.classOf(a), nodes.classOf(b), value));
      sums.forEach((a, b, value) => {
        passives.push(element(kind, nameOf(b), nameOf(a), kind === "resistor" ? 1 / value : value));
      });
    }
    const calls = cell.children.map((child, i) => ({
      subcircuit: indexes.get(child) as number,
      nets: nodesOf(child).ports.map((node) => named(cell.offsets[i] + node)),
    }));
    const face = isTop
      ? { name, ports: portNames, aliases }
      : { name: cell.extracted.source.name, ports: nodes.ports.map(named) };
    return { ...face, transistors, passives, calls };
  });
}
