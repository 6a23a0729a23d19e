import type { Pin } from "./types.js";

/** The cost of a pin, on the first or the second side, at a position; Infinity where it cannot be. */
export type PinCost = (pin: Pin, side: number, position: number) => number;

/**
 * The cheapest positions for the pins of two opposite sides. Each side keeps its order, and a wire that passes through
 * has one position on both. Undefined if there are too few.
 */
export function assign(sides: readonly (readonly Pin[])[], positions: number, cost: PinCost): number[][] | undefined {
  interface Entry {
    readonly cost: number;
    readonly chosen: number[][];
  }
  const [first, second] = sides;
  const span = second.length + 1;
  // By how many pins of each side have a position so far.
  let best = new Map<number, Entry>([[0, { cost: 0, chosen: [[], []] }]]);
  for (let at = 0; at < positions; at++) {
    const next = new Map(best);
    for (const [key, entry] of best) {
      const [one, other] = [first[Math.floor(key / span)], second[key % span]];
      const options: (Pin | undefined)[][] = one?.through === other?.through ? [[one, other]] : [];
      if (one && !one.through) options.push([one]);
      if (other && !other.through) options.push([undefined, other]);
      for (const [a, b] of options) {
        const total = entry.cost + (a ? cost(a, 0, at) : 0) + (b ? cost(b, 1, at) : 0);
        const to = key + (a ? span : 0) + (b ? 1 : 0);
        if (total >= (next.get(to)?.cost ?? Infinity)) continue;
        next.set(to, { cost: total, chosen: [a, b].map((pin, i) => [...entry.chosen[i], ...(pin ? [at] : [])]) });
      }
    }
    best = next;
  }
  return best.get(first.length * span + second.length)?.chosen;
}
