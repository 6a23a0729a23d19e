// Local search on a grid, after Iwano and Steiglitz: change one coordinate while that helps, then two, and then restart.

/** An index along each axis. */
export type Point = readonly number[];
/** Compared from the first figure on. Less is better. */
export type Cost = readonly number[];

export const WORST: Cost = [Infinity];
const RESTARTS = 3;
/** A long axis is first crossed in about so many strides. */
const STRIDES = 5;

export function isBelow(one: Cost, other: Cost): boolean {
  const at = one.findIndex((figure, i) => figure !== other[i]);
  return at >= 0 && one[at] < other[at];
}

type Move = readonly (readonly [axis: number, step: number])[];

function* pairedMoves(axes: number): Generator<Move> {
  for (const [one, other] of [
    [1, -1],
    [-1, 1],
    [1, 1],
    [-1, -1],
  ]) {
    for (let first = 0; first < axes; first++) {
      for (let second = first + 1; second < axes; second++) {
        yield [
          [first, one],
          [second, other],
        ];
      }
    }
  }
}

/**
 * Asks for the cost of each point at most once, and descends from the best of `starts`. The caller keeps the winner.
 * @param lengths Of the axes.
 * @param isSpent Ends the search.
 */
export function search(
  lengths: readonly number[],
  starts: readonly Point[],
  costOf: (point: Point) => Cost,
  isSpent: () => boolean,
): void {
  const known = new Map<string, Cost>();
  const cost = (point: Point): Cost => {
    if (!known.has(`${point}`) && !isSpent()) known.set(`${point}`, costOf(point));
    return known.get(`${point}`) ?? WORST;
  };

  const descend = (start: Point): void => {
    let here = start;
    const improves = (move: Move): boolean => {
      const next = [...here];
      for (const [axis, step] of move) next[axis] = Math.max(0, Math.min(lengths[axis] - 1, here[axis] + step));
      if (!isBelow(cost(next), cost(here))) return false;
      here = next;
      return true;
    };
    const improvesInPairs = (): boolean => {
      for (const move of pairedMoves(lengths.length)) if (!isSpent() && improves(move)) return true;
      return false;
    };
    let strides = lengths.map((length) => Math.max(1, Math.floor(length / STRIDES)));
    while (!isSpent()) {
      const before = here;
      for (const [axis, stride] of strides.entries()) {
        for (const step of [stride, -stride]) while (improves([[axis, step]]));
      }
      if (here !== before) continue;
      if (strides.some((stride) => stride > 1)) strides = strides.map((stride) => Math.ceil(stride / 2));
      else if (!improvesInPairs()) return;
    }
  };

  for (const start of starts) cost(start);
  descend(starts.reduce((best, start) => (isBelow(cost(start), cost(best)) ? start : best)));
  // Multiples of irrational numbers spread the restarts evenly, with no seed.
  for (let restart = 1; restart <= RESTARTS; restart++)
    descend(lengths.map((length, axis) => Math.floor(length * ((restart * Math.sqrt(4 * axis + 2)) % 1))));
}
