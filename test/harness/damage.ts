import { flatten, type Layout } from "../../src/geometry/index.js";
import { seeded } from "./random.js";

/**
 * A flat copy with one random edit, which may or may not break a rule. Edges move by multiples of `step` layout units,
 * which should be half a lambda.
 */
export function damage(layout: Layout, seed: number, step = 1): Layout {
  const random = seeded(seed);
  const flat = flatten(layout);
  const masks = new Map<string, number[][]>();
  for (const [mask, list] of flat.top.boxes)
    if (list.length > 0)
      masks.set(
        mask,
        Array.from({ length: list.length / 4 }, (_, i) => [...list.subarray(4 * i, 4 * i + 4)]),
      );
  const pick = <T>(list: readonly T[]): T => list[random(list.length)];
  const shift = (most: number): number => step * (1 + random(most)) * pick([-1, 1]);
  const move = (box: number[], dx: number, dy: number): number[] =>
    box.map((edge, side) => edge + (side & 1 ? dy : dx));
  const own = pick([...masks.values()]);
  const index = random(own.length);
  const box = own[index];
  const other = pick(pick([...masks.values()]));
  const [x, y] = [other[pick([0, 2])] + shift(8), other[pick([1, 3])] + shift(8)];

  const stretch = (): void => {
    box[random(4)] += shift(4);
  };
  const slide = (): void => {
    own[index] = random(2) ? move(box, shift(4), 0) : move(box, 0, shift(4));
  };
  const remove = (): void => void own.splice(index, 1);
  const duplicate = (): void => void own.push(move(box, shift(14), random(2) * shift(14)));
  const add = (): void => void own.push([x, y, x + step * (2 + random(12)), y + step * (2 + random(12))]);
  // What lies round one box, on every mask, so that whole contacts and transistors turn up in new places.
  const transplant = (): void => {
    const margin = step * pick([2, 2, 4, 6]);
    const [dx, dy] = [shift(24), random(3) ? shift(24) : 0];
    for (const list of masks.values()) {
      const clipped = list.map((each) =>
        each.map((edge, side) => (side < 2 ? Math.max(edge, box[side] - margin) : Math.min(edge, box[side] + margin))),
      );
      list.push(...clipped.map((each) => move(each, dx, dy)));
    }
  };
  // Closes or opens the whole layout along a line, as a compactor would.
  const squeeze = (): void => {
    const [axis, by] = [random(2), shift(2)];
    for (const each of [...masks.values()].flat())
      for (const side of [axis, axis + 2]) if (each[side] > [x, y][axis]) each[side] += by;
  };
  pick([stretch, stretch, slide, remove, duplicate, add, add, transplant, squeeze])();

  const solid = (list: number[][]) =>
    Int32Array.from(list.filter((each) => each[0] < each[2] && each[1] < each[3]).flat());
  return { ...flat, top: { ...flat.top, boxes: new Map([...masks].map(([mask, list]) => [mask, solid(list)])) } };
}
