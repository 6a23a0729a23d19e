// River routing on the fewest tracks, after Dolev, Karplus, Siegel, Strong and Ullman, "Optimal Wiring between
// Rectangles". Positions here have the pitches of the wires to their left taken out, so neighbours may share one.

/** A wire's way from the top to the bottom: it steps to one side on each of these tracks. */
export interface Course {
  readonly toward: "left" | "right";
  readonly tracks: readonly number[];
}

/** The tracks of neighbouring wires that all go right. Each steps only when it must, and then as far as it can. */
function rightward(from: readonly number[], to: readonly number[]): number[][] {
  let count = 1;
  for (const i of from.keys()) while (to[i] > from[i + count]) count++;
  const courses: number[][] = [];
  /** Where the wire to the right is as it reaches each track. */
  const room = Array<number>(count).fill(Infinity);
  for (let i = from.length - 1; i >= 0; i--) {
    courses[i] = [];
    for (let [track, at] = [0, from[i]]; track < count; track++) {
      const furthest = Math.min(to[i], room[track]);
      room[track] = at;
      // The wire that is as many places to the left as there are tracks below must have room to arrive.
      if (at >= (to[i - (count - 1 - track)] ?? -Infinity)) continue;
      courses[i].push(track);
      at = furthest;
    }
  }
  return courses;
}

/** @param pitches From each wire to the next. */
export function riverCourses(top: readonly number[], bottom: readonly number[], pitches: readonly number[]): Course[] {
  const [from, to] = [top, bottom].map((row) => {
    let [taken, last] = [0, -Infinity];
    return row.map((at, i) => {
      taken += pitches[i - 1] ?? 0;
      last = Math.max(last, at - taken);
      return last;
    });
  });
  const mirrored = (row: number[]): number[] => row.map((at) => -at).reverse();
  const wayOf = (i: number): number => Math.sign(to[i] - from[i]);
  const courses: Course[] = [];
  for (let [first, end] = [0, 1]; first < top.length; first = end++) {
    const way = wayOf(first);
    while (wayOf(end) === way) end++;
    const [a, b] = [from.slice(first, end), to.slice(first, end)];
    const own = way < 0 ? rightward(mirrored(a), mirrored(b)).reverse() : rightward(a, b);
    for (const tracks of own) courses.push({ toward: way < 0 ? "left" : "right", tracks });
  }
  return courses;
}
