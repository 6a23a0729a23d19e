// Which nets of a circuit are its inputs and its outputs, as far as the circuit tells.
import { type Network, X } from "./network.js";

/** A pass transistor has no direction, so only the name can tell. */
export const OUTPUT_NAME = /^([oqyz]|d?out.*|.*out|sum)[\W\d_]*$/i;
/** As netlisters name the nets that have no label. */
const MADE_UP_NAME = /^(n|net|\\?\$)?_?\d+$|#/i;

export type Direction = "input" | "output" | "either";

export function directionsOf(network: Network): (net: number) => Direction {
  const driven = drivenNets(network);
  return (net) => {
    if (network.supply[net] !== X) return "output";
    if (!network.hasChannel(net)) return "input";
    return driven[net] || OUTPUT_NAME.test(network.names[net]) ? "output" : "either";
  };
}

/** For a deck with no ports: its supplies, the nets that only gate, and the outputs that are named or gate nothing. */
export function pinsOf(network: Network): string[] {
  const { names, first, off } = network;
  const directionOf = directionsOf(network);
  const isLast = (net: number): boolean =>
    !network.isGate(net) && new Set(off.subarray(first[net], first[net + 1])).size > 1;
  const isPin = (name: string, net: number): boolean => {
    if (name.includes("/")) return false;
    if (!network.hasChannel(net)) return network.isGate(net) || network.supply[net] !== X;
    return directionOf(net) === "output" && (!MADE_UP_NAME.test(name) || isLast(net));
  };
  return names.filter(isPin).sort();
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
