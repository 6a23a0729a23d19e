import type { Drive } from "./drive.js";
import { FREE } from "./switches.js";

/** A neighbour that falls while a net rises to the middle adds between one and two times their coupling. */
const MILLER = 1.5;

/**
 * By net, in femtofarads: what its two closest neighbours add if they fall while a load raises it, for a load is too weak
 * to hold it against them. That takes some choice of vectors, so it is not assumed where only one input can move.
 */
export function crosstalkOf({ level, gates, isInput }: Drive): Float64Array {
  const { switches } = gates;
  if (isInput.filter((is, net) => is && level[net] === FREE).length < 2) return new Float64Array(switches.nets);
  const isLoaded = new Uint8Array(switches.nets);
  for (const each of switches.list) if (switches.isLoad(each)) isLoaded[each.ends[0]] = isLoaded[each.ends[1]] = 1;
  const [first, second] = [new Float64Array(switches.nets), new Float64Array(switches.nets)];
  const meet = (victim: number, other: number, value: number): void => {
    if (!isLoaded[victim] || level[other] !== FREE || !switches.isVisible[other]) return;
    // Its own inputs and readers move in step with it, which its stage knows.
    if (value <= second[victim] || gates.feeds(other, victim) || gates.feeds(victim, other)) return;
    second[victim] = Math.min(first[victim], value);
    first[victim] = Math.max(first[victim], value);
  };
  switches.circuit.trees.couplings.forEach((a, b, value) => {
    meet(a, b, value);
    meet(b, a, value);
  });
  return first.map((value, net) => MILLER * (value + second[net]));
}
