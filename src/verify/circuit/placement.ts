import { type Box, compose, type Instance, invert, turnBox, turnPoint } from "../../geometry/index.js";

export type Placement = Omit<Instance, "cell">;

export const UNMOVED: Placement = { orientation: 0, x: 0, y: 0 };

export function placePoint({ orientation, x, y }: Placement, px: number, py: number): [number, number] {
  const [u, v] = turnPoint(orientation, px, py);
  return [u + x, v + y];
}

export function placeBox({ orientation, x, y }: Placement, box: Box): Box {
  const turned = orientation === 0 ? box : turnBox(orientation, box);
  return [turned[0] + x, turned[1] + y, turned[2] + x, turned[3] + y];
}

/** `inner` first, then `outer`. */
export function within(outer: Placement, inner: Placement): Placement {
  const [x, y] = placePoint(outer, inner.x, inner.y);
  return { orientation: compose(outer.orientation, inner.orientation), x, y };
}

/** Where `other` lies in the coordinates of what is placed at `frame`. */
export function seenFrom(frame: Placement, other: Placement): Placement {
  if (frame.orientation === 0) return { orientation: other.orientation, x: other.x - frame.x, y: other.y - frame.y };
  const back = invert(frame.orientation);
  const [x, y] = turnPoint(back, other.x - frame.x, other.y - frame.y);
  return { orientation: compose(back, other.orientation), x, y };
}

export function boxAt(boxes: Int32Array, index: number): Box {
  return [boxes[4 * index], boxes[4 * index + 1], boxes[4 * index + 2], boxes[4 * index + 3]];
}
