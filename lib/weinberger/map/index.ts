// From a network to a circuit of gates, after Lin, Yeh and LaPaugh, "A Weinberger Array Generator".
import { minBy, refuse } from "../../kit/index.js";
import { type Circuit, type Gate, grouped, MAX_GATES, type Terminal, type Tree } from "../circuit.js";
import type { GateList } from "../input/gate-list.js";
import type { WeinbergerOptions } from "../options.js";
import { type Covering, cover, type Library } from "./cover.js";
import { Graph, inverse, NorGraph, TRUE } from "./graph.js";
import { translate } from "./translate.js";

/** A graph this large has far too many gates, so it is refused before it is covered. */
const MAX_NODES = 20 * MAX_GATES;
/** In nMOS, transistors side by side add no resistance, only capacitance. */
const WIDEST_NOR = 8;

interface Mapping {
  readonly graph: Graph;
  readonly literalOf: (name: string) => number;
  readonly covering: Covering;
  /** Outputs whose literal is another pin's or a rail's. Each gets a gate of its own, so that no two pins are shorted. */
  readonly repeated: ReadonlySet<string>;
  readonly critical: ReadonlySet<number>;
}

export function refuseSize({ site }: GateList, size: string): never {
  return refuse(`This logic needs ${size} gates, and the most is ${MAX_GATES}.`, "Split it into several arrays.", site);
}

function attempt(
  network: GateList,
  style: Parameters<typeof translate>[2],
  library: Library,
  names: readonly string[],
  graph = new Graph(library.series),
): Mapping {
  const literals = translate(network, graph, style);
  if (graph.nodes.length > MAX_NODES) refuseSize(network, `about ${graph.nodes.length >> 1}`);
  const literalOf = (name: string): number =>
    literals.get(name) ?? refuse(`There is no signal "${name}".`, "Name an input, an output or an inner signal.");
  const critical = new Set(names.map((name) => literalOf(name) >> 1));
  const inputs = new Set(network.inputs);
  const taken = new Set([0, TRUE, ...(library.hasBuffers ? [] : network.inputs.map(literalOf))]);
  const repeated = new Set<string>();
  const roots = network.latches.flatMap(({ input, clock, reset }) => [
    literalOf(input),
    inverse(literalOf(input)),
    literalOf(clock as string),
    ...(reset ? [literalOf(reset.signal), inverse(literalOf(reset.signal))] : []),
  ]);
  for (const name of network.outputs.filter((output) => !inputs.has(output))) {
    const literal = literalOf(name);
    if (taken.has(literal)) repeated.add(name);
    roots.push(taken.has(literal) ? inverse(literal) : literal);
    taken.add(literal);
  }
  return { graph, literalOf, repeated, critical, covering: cover(graph.nodes, roots, critical, library) };
}

function circuitOf(network: GateList, mapping: Mapping, { isCmos, hasBuffers }: Library): Circuit {
  const { graph, literalOf, covering, repeated } = mapping;
  const gates: Gate[] = [];
  const known = new Map<number, number>();
  let nets = 0;
  const netOf = (literal: number): number => known.get(literal) ?? (known.set(literal, nets++).get(literal) as number);
  const wired = (tree: Tree): Tree =>
    typeof tree === "number" ? netOf(tree) : { ...tree, parts: tree.parts.map(wired) };
  const invert = (tree: Tree, output = nets++): number => {
    gates.push({ kind: "inverting", output, tree });
    return output;
  };
  const terminals = new Map<string, Terminal>();
  for (const name of network.inputs) {
    const literal = literalOf(name);
    const net = hasBuffers ? nets++ : netOf(literal);
    terminals.set(name, { net, isInput: true });
    if (hasBuffers && covering.made.has(inverse(literal))) invert(net, netOf(inverse(literal)));
  }
  for (const [literal, tree] of [...covering.made].reverse()) {
    const [node, output] = [graph.nodes[literal >> 1], netOf(literal)];
    if (tree !== undefined) invert(wired(tree), output);
    else if (node.kind === "constant") gates.push({ kind: "tie", output, isHigh: literal === TRUE });
    else if (node.kind === "pass") {
      for (const { source, control } of node.ways) {
        const complement = isCmos ? netOf(inverse(control)) : undefined;
        gates.push({ kind: "pass", output, source: netOf(source), control: netOf(control), complement });
      }
    }
  }
  // A latch is two crossed gates, which take a signal and its complement. Those of the dual form open on the other level
  // of the clock, so a flip-flop needs no second phase and has no race between phases.
  for (const { input, output, clock, reset, trigger = "re" } of network.latches) {
    const both = (name: string): number[] => [netOf(literalOf(name)), netOf(inverse(literalOf(name)))];
    const latch = (data: number[], held: number[], isOpenHigh: boolean): number[] => {
      for (const phase of [0, 1]) {
        const way = grouped(isOpenHigh, [data[phase], netOf(literalOf(clock as string))]);
        // An asynchronous reset overrides one of the two gates. The other follows, as the data has the same value.
        const forcing =
          reset && phase === Number(reset.value !== isOpenHigh) ? [both(reset.signal)[Number(!isOpenHigh)]] : [];
        invert(grouped(!isOpenHigh, [way, held[phase], ...forcing]), held[1 - phase]);
      }
      return held;
    };
    const isOpenHigh = trigger === "re" || trigger === "ah";
    const hasMaster = trigger === "re" || trigger === "fe";
    latch(hasMaster ? latch(both(input), [nets++, nets++], !isOpenHigh) : both(input), both(output), isOpenHigh);
  }
  for (const name of network.outputs) {
    if (terminals.has(name)) continue;
    const net = repeated.has(name) ? invert(netOf(inverse(literalOf(name)))) : netOf(literalOf(name));
    terminals.set(name, { net, isInput: false });
  }
  const critical = [...known].flatMap(([literal, net]) => (mapping.critical.has(literal >> 1) ? net : []));
  for (const [name, { net }] of terminals) if (mapping.critical.has(literalOf(name) >> 1)) critical.push(net);
  if (gates.length > MAX_GATES) refuseSize(network, `${gates.length}`);
  const state = network.latches.flatMap(({ output }) => [literalOf(output), inverse(literalOf(output))].map(netOf));
  return { nets, gates, terminals, critical: new Set(critical), state };
}

/** An nMOS pass transistor loses a threshold, and one that is driven by another would lose two. */
function checkPasses({ passes, nodes }: GateList): void {
  const passed = new Set(passes.map(({ output }) => output));
  const weak = passes.find(({ control }) => passed.has(control));
  if (!weak) return;
  refuse(
    `The pass transistor to "${weak.output}" is switched by "${weak.control}", which comes through another.`,
    "Restore that signal with an inverting gate first.",
    nodes.find(({ name }) => name === weak.output)?.site,
  );
}

export function mapToGates(network: GateList, isCmos: boolean, options: WeinbergerOptions = {}): Circuit {
  const { mapping = "complex", series = 3, factor, buffers = false, critical = [] } = options;
  if (!isCmos) checkPasses(network);
  const library: Library = {
    ...(isCmos ? { parallel: series, gate: 1.2, group: 0.3 } : { parallel: WIDEST_NOR, gate: 12, group: 6 }),
    ...(mapping === "complex" ? {} : { group: Infinity }),
    series,
    isCmos,
    hasBuffers: buffers,
  };
  const ways = factor === undefined ? [true, false] : [factor];
  const styles = mapping === "written" ? [mapping] : ways.map((isFactored) => (isFactored ? "factored" : "plain"));
  const mappings = styles.map((style) => attempt(network, style, library, critical));
  const best = minBy(mappings, (each) => each.covering.cost);
  return circuitOf(network, best, library);
}

/** Several circuits for the same combinational logic, all of inverters and NORs with two inputs. */
export function mapToNors(network: GateList, { factor, critical = [] }: WeinbergerOptions): Circuit[] {
  const library: Library = { series: 1, parallel: 2, gate: 6, group: Infinity, isCmos: false, hasBuffers: false };
  const mappings = (factor === undefined ? [true, false] : [factor]).flatMap((isFactored) =>
    [Graph, NorGraph].map((Kind) =>
      attempt(network, isFactored ? "factored" : "plain", library, critical, new Kind(2, false)),
    ),
  );
  const lowest = Math.min(...mappings.map(({ covering }) => covering.cost));
  // One that is far larger than the best is of no use, and may be past the limit of size.
  return mappings.flatMap((mapping) => {
    const { cost, made } = mapping.covering;
    return cost === lowest || (cost < 2 * lowest && made.size < MAX_GATES / 2)
      ? circuitOf(network, mapping, library)
      : [];
  });
}
