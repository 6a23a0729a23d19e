/** 0 is x and 1 is y, so that one code path serves both. */
export type Axis = 0 | 1;
export const AXES: readonly Axis[] = [0, 1];

export function across(axis: Axis): Axis {
  return (1 - axis) as Axis;
}

/** Left, bottom, right, top: `side & 1` is the axis that crosses the side, and `side ^ 2` the opposite side. */
export type Side = 0 | 1 | 2 | 3;
export const SIDES: readonly Side[] = [0, 1, 2, 3];
export const SIDE_NAMES = ["left", "bottom", "right", "top"] as const;

/** As in GDSII: y is negated first if bit 2 is set, then come `orientation & 3` quarter turns anticlockwise. */
export type Orientation = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7;

/** Where a side ends up. */
export function turnSide(orientation: Orientation, side: Side): Side {
  const mirrored = orientation & 4 && side & 1 ? side ^ 2 : side;
  return ((mirrored + orientation) & 3) as Side;
}

/** `inner` first, then `outer`. */
export function compose(outer: Orientation, inner: Orientation): Orientation {
  const turns = (outer & 4 ? outer - inner : outer + inner) & 3;
  return (turns | ((outer ^ inner) & 4)) as Orientation;
}

export function invert(orientation: Orientation): Orientation {
  return (orientation & 4 ? orientation : -orientation & 3) as Orientation;
}

export function turnPoint(orientation: Orientation, x: number, y: number): [number, number] {
  const v = orientation & 4 ? 0 - y : y;
  const turns = orientation & 3;
  if (turns === 0) return [x, v];
  if (turns === 1) return [0 - v, x];
  return turns === 2 ? [0 - x, 0 - v] : [v, 0 - x];
}

/** Edges in `Side` order: left, bottom, right, top. */
export type Box = readonly [number, number, number, number];

export function turnBox(orientation: Orientation, box: Box): Box {
  const [x0, y0] = turnPoint(orientation, box[0], box[1]);
  const [x1, y1] = turnPoint(orientation, box[2], box[3]);
  return [Math.min(x0, x1), Math.min(y0, y1), Math.max(x0, x1), Math.max(y0, y1)];
}
