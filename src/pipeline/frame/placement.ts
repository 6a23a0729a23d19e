import { DesignError } from "../../diagnostics/index.js";
import { type Box, moved, type Orientation, turnBox, turnPoint, turnSide } from "../../geometry/index.js";
import type { Process } from "../../technology/index.js";

/** A part to be placed. All sizes here are in grid steps. */
export interface Item {
  readonly box: Box;
  /** How many nets it has. */
  readonly nets: number;
  /** The middle of the frame's pins that it joins. */
  readonly target: readonly number[];
}

export interface Position {
  readonly orientation: Orientation;
  readonly x: number;
  readonly y: number;
}

/** Pitches of room round each part: the least, and what there is at best beyond one for every other net. */
const [LEAST_ROOM, EXTRA_ROOM] = [8, 10];
const QUARTER_TURN: Orientation = 1;
const ORIENTATIONS: readonly Orientation[] = [0, 1, 2, 3, 4, 5, 6, 7];
/** A part is flipped only if its wires are then at most this share of their length. */
const WORTH_FLIPPING = 0.9;

const sizeOf = (box: Box, axis: number): number => box[axis + 2] - box[axis];
const clamped = (value: number, low: number, high: number): number => Math.round(Math.max(low, Math.min(high, value)));

/**
 * Puts parts in a column, from the top down, each as near to its target as they fit. The last is turned if only that fits.
 * @param free The part of `outline` that is clear of the stripes, which is used if it is wide enough.
 */
export function placeInColumn(
  process: Process,
  items: readonly Item[],
  outline: Box,
  free: Box,
  pitch: number,
): Position[] {
  const least = LEAST_ROOM * pitch;
  const room = [sizeOf(outline, 0) - 2 * least, sizeOf(outline, 1) - (items.length + 1) * least];
  for (const turn of [0, QUARTER_TURN] as const) {
    const turns = items.map((_, at) => (at === items.length - 1 ? turn : 0));
    const boxes = items.map(({ box }, at) => turnBox(turns[at], box));
    const spare = room[1] - boxes.reduce((sum, box) => sum + sizeOf(box, 1), 0);
    if (spare < 0 || boxes.some((box) => sizeOf(box, 0) > room[0])) continue;
    const wanted = [...items, items[items.length - 1]].map(({ nets }) => (EXTRA_ROOM + nets / 2) * pitch - least);
    const asked = wanted.reduce((sum, gap) => sum + gap, 0);
    const gaps = wanted.map((gap) => least + Math.floor(gap * Math.min(1, spare / asked)));
    let height = gaps.reduce((sum, gap, at) => sum + gap + (boxes[at] ? sizeOf(boxes[at], 1) : 0), 0);
    let top = outline[3];
    return boxes.map((box, at) => {
      const [width, { target }] = [sizeOf(box, 0), items[at]];
      top = clamped(target[1] + gaps[at] + sizeOf(box, 1) / 2, outline[1] + height, top);
      height -= gaps[at] + sizeOf(box, 1);
      const within = sizeOf(free, 0) >= width + 2 * least ? free : outline;
      const left = clamped(target[0] - width / 2, within[0] + least, within[2] - least - width);
      top -= gaps[at] + sizeOf(box, 1);
      return { orientation: turns[at], x: left - box[0], y: top - box[1] };
    });
  }
  const { box } = items[items.length - 1];
  const left = room[1] - items.slice(0, -1).reduce((sum, each) => sum + sizeOf(each.box, 1), 0);
  const text = (width: number, height: number): string =>
    `${process.format(width)} by ${process.format(Math.max(0, height))}`;
  throw new DesignError({
    summary: `The core does not fit its frame: it is ${text(sizeOf(box, 0), sizeOf(box, 1))}, and a frame of ${text(sizeOf(outline, 0), sizeOf(outline, 1))} has room for ${text(room[0], left)}.`,
    advice: "Choose a larger frame, or give the core another shape.",
  });
}

export const placedBox = ({ orientation, x, y }: Position, box: Box): Box => moved(turnBox(orientation, box), x, y);

export function placedPoint({ orientation, x, y }: Position, point: readonly number[]): number[] {
  const turned = turnPoint(orientation, point[0], point[1]);
  return [turned[0] + x, turned[1] + y];
}

/** A port in its part's own coordinates, and the points in the frame of which it must reach one. */
export interface Link {
  readonly port: readonly number[];
  readonly ends: readonly (readonly number[])[];
}

/** The same place, with the part flipped so that its ports face what they join. */
export function facing(position: Position, box: Box, links: readonly Link[]): Position {
  const [left, bottom] = placedBox(position, box);
  const lengthAt = (at: Position): number =>
    links.reduce((sum, { port, ends }) => {
      const [x, y] = placedPoint(at, port);
      return sum + Math.min(...ends.map((end) => Math.abs(end[0] - x) + Math.abs(end[1] - y)));
    }, 0);
  let [best, least] = [position, WORTH_FLIPPING * lengthAt(position)];
  for (const orientation of ORIENTATIONS) {
    if ((turnSide(orientation, 0) ^ turnSide(position.orientation, 0)) & 1) continue;
    const turned = turnBox(orientation, box);
    const flipped = { orientation, x: left - turned[0], y: bottom - turned[1] };
    if (lengthAt(flipped) < least) [best, least] = [flipped, lengthAt(flipped)];
  }
  return best;
}
