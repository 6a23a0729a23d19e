// The arithmetic of sizing, after Ramachandran, "On Driving Many Long Lines in a VLSI Layout", and Sutherland, Sproull and
// Harris, "Logical Effort". Sizes and loads are in inputs of the first inverter. The unit of delay is the time that it
// takes to drive its twin, apart from the `parasitic` delay of driving its own drains.
import { minBy, sum, upTo } from "./collections.js";

const MAX_STAGES = 12;
const MAX_ROUNDS = 1000;
const TOLERANCE = 1e-9;

/**
 * Enlarges sizes until they suit the loads that they themselves make. From small sizes, a `grow` that is monotone reaches
 * the least solution. The result is undefined if they diverge.
 */
export function leastFixedPoint(
  start: readonly number[],
  grow: (sizes: readonly number[]) => number[],
): number[] | undefined {
  for (let [round, sizes] = [0, start]; round < MAX_ROUNDS; round++) {
    const next = grow(sizes);
    if (!next.every(Number.isFinite)) break;
    if (next.every((size, at) => Math.abs(size - sizes[at]) <= TOLERANCE * size)) return next;
    sizes = next;
  }
  return undefined;
}

/** The effort of each stage of the fastest chain, if it may have any number: the root of f (ln f - 1) = p. */
export function bestEffort(parasitic = 1): number {
  let effort = Math.E + parasitic;
  for (let round = 0; round < 8; round++) effort = (effort + parasitic) / Math.log(effort);
  return effort;
}

/** The input capacitances that make a path of gates fastest, given their logical efforts. All then bear one `effort`. */
export function fastestPath(logicalEfforts: readonly number[], load: number): { sizes: number[]; effort: number } {
  const effort = logicalEfforts.reduce((product, each) => product * each, load) ** (1 / logicalEfforts.length);
  const sizes = [1];
  for (const each of logicalEfforts.slice(0, -1)) sizes.push((sizes[sizes.length - 1] * effort) / each);
  return { sizes, effort };
}

/** So many inverters that grow by one factor towards a load. */
export const taper = (stages: number, load: number): number[] => fastestPath(Array(stages).fill(1), load).sizes;

export const chainDelay = (sizes: readonly number[], load: number, parasitic = 1): number =>
  sum(sizes.map((size, at) => (sizes[at + 1] ?? load) / size + parasitic));

export interface ChainOptions {
  /** Whether the number of stages is odd or even. By default it may be either. */
  readonly inverting?: boolean;
  readonly parasitic?: number;
  /** The delay that is worth the area of the first inverter. With 0, the default, the chain is the fastest. */
  readonly price?: number;
}

/** The sizes of the inverters that have the least sum of delay and priced area. None is smaller than the first. */
export function bestChain(load: number, { inverting, parasitic = 1, price = 0 }: ChainOptions = {}): number[] {
  const counts = upTo(MAX_STAGES + 1).filter((stages) => stages > 0 && (stages % 2 === 0) !== inverting);
  // Where the cost's derivative by a size is zero, that size follows from its two neighbours.
  const grow = (sizes: readonly number[]): number[] =>
    sizes.map((_, at) =>
      at === 0 ? 1 : Math.max(1, Math.sqrt((sizes[at + 1] ?? load) / (1 / sizes[at - 1] + price))),
    );
  return minBy(
    counts.map((stages) => leastFixedPoint(Array(stages).fill(1), grow) as number[]),
    (sizes) => chainDelay(sizes, load, parasitic) + price * sum(sizes),
  );
}

/**
 * The size and spacing of the repeaters that make a long wire fastest, after Bakoglu and Meindl, "Optimal Interconnection
 * Circuits for VLSI". The wire's figures are for a unit of its length, over those of the first inverter.
 */
export function bestRepeaters(
  resistance: number,
  capacitance: number,
  parasitic = 1,
): { size: number; spacing: number } {
  const size = Math.max(1, Math.sqrt(capacitance / resistance));
  return { size, spacing: Math.sqrt((2 * (1 + parasitic)) / (resistance * capacitance)) };
}
