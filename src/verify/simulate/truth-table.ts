import { DesignError } from "../../diagnostics/index.js";
import type { Bench } from "./bench.js";
import { signalsOf } from "./buses.js";
import { type Network, X } from "./network.js";
import { listed } from "./problems.js";
import { spell } from "./vectors.js";

const MOST_INPUTS = 16;
/** Rows times transistors. */
const MOST_WORK = 2 ** 28;
/** A pass transistor has no direction, so only the name can tell. */
const OUTPUT_NAME = /^([oqyz]|d?out.*|.*out|sum)[\W\d_]*$/i;

export interface TruthTable {
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  readonly rows: readonly string[][];
}

/** The outputs for every combination of the inputs, each applied to a circuit that remembers nothing. */
export function truthTable(bench: Bench, chosen?: readonly string[]): TruthTable {
  const { network, simulation, netlist } = bench;
  const id = (port: string): number => network.ids.get(port) as number;
  const ports = netlist.ports.filter(
    (port) => network.supply[id(port)] === X && (network.isGate(id(port)) || network.hasChannel(id(port))),
  );
  const driven = chosen ? [] : drivenNets(network);
  const isOutput = (port: string): boolean =>
    driven[id(port)] || (network.hasChannel(id(port)) && OUTPUT_NAME.test(port));
  const inputs =
    chosen ??
    signalsOf(
      ports.filter((port) => !isOutput(port)),
      netlist.ports,
    );
  const inputNets = inputs.flatMap((input) => bench.watch(input, true));
  const isInput = new Set(inputNets);
  const outputs = signalsOf(
    ports.filter((port) => !isInput.has(port)),
    netlist.ports,
  );
  if (outputs.length === 0) {
    const advice = "Label the outputs, and name the inputs with --inputs; or give --vectors, which may name any net.";
    throw new DesignError({ summary: `No port of "${netlist.name}" is an output.`, advice });
  }
  const most = Math.min(MOST_INPUTS, Math.floor(Math.log2(MOST_WORK / netlist.transistors.length)));
  if (inputNets.length > most) {
    throw new DesignError({
      summary: `"${netlist.name}" has ${inputNets.length} input bits (${listed(inputs)}), and its truth table may have ${most}.`,
      advice: "Give the cases that matter with --vectors.",
    });
  }
  const show = (bits: string): string => spell(bits, bits.length > 1 ? "0b" : "");
  const rows = Array.from({ length: 2 ** inputNets.length }, (_, row) => {
    simulation.reset();
    for (const [k, net] of inputNets.entries()) simulation.set(net, (row >> (inputNets.length - 1 - k)) & 1);
    bench.step([]);
    return [...inputs, ...outputs].map((signal) => show(bench.sense(signal)));
  });
  return { inputs, outputs, rows };
}

/** By net: whether channels lead to it from a supply without passing a port or a gate. */
function drivenNets({ size, first, far, supply, isVisible }: Network): boolean[] {
  const neighbours = (net: number): Int32Array => far.subarray(first[net], first[net + 1]);
  const driven = Array.from({ length: size }, (_, net) => neighbours(net).some((other) => supply[other] !== X));
  const work = [...driven.keys()].filter((net) => driven[net]);
  for (const net of work) {
    if (isVisible[net]) continue;
    for (const other of neighbours(net)) {
      if (!driven[other]) work.push(other);
      driven[other] = true;
    }
  }
  return driven;
}
