import type { Call, Instance, LayoutCell, Transform } from "./layout.js";
import type { Orientation } from "./orientation.js";

/** Takes (x, y) to (a x + c y + e, b x + d y + f), in SVG's order. */
export type Matrix = readonly [a: number, b: number, c: number, d: number, e: number, f: number];

export const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0];

export function asCall(placed: Instance | Call): Call {
  if (!("orientation" in placed)) return placed;
  const { cell, orientation, x, y } = placed;
  return { cell, x, y, mirrored: orientation >= 4, magnification: 1, angle: (orientation & 3) * 90 };
}

/** The orientation that does the same, if one does. */
function orientationOf({ mirrored, magnification, angle }: Transform): Orientation | undefined {
  if (magnification !== 1 || angle % 90 !== 0) return undefined;
  return (((angle / 90) & 3) | (mirrored ? 4 : 0)) as Orientation;
}

/** Sorts placements into plain instances and the rest. */
export function sortPlacements(placements: Iterable<Instance | Call>): Pick<LayoutCell, "instances" | "calls"> {
  const instances: Instance[] = [];
  const calls: Call[] = [];
  for (const placed of placements) {
    if ("orientation" in placed) {
      instances.push(placed);
      continue;
    }
    const orientation = placed.repeat ? undefined : orientationOf(placed);
    if (orientation === undefined) calls.push(placed);
    else instances.push({ cell: placed.cell, orientation, x: placed.x, y: placed.y });
  }
  return { instances, calls: calls.length > 0 ? calls : undefined };
}

/** Cosine and sine of an angle in degrees, exact at quarter turns. */
export function direction(angle: number): [number, number] {
  const radians = (angle * Math.PI) / 180;
  const [cos, sin] = [Math.cos(radians), Math.sin(radians)];
  return angle % 90 === 0 ? [Math.round(cos) + 0, Math.round(sin) + 0] : [cos, sin];
}

export function matrixOf(placed: Instance | Call): Matrix {
  const { mirrored, magnification, angle, x, y } = asCall(placed);
  const [cos, sin] = direction(angle);
  const across = mirrored ? -magnification : magnification;
  return [cos * magnification, sin * magnification, -sin * across, cos * across, x, y];
}

export function applyMatrix(m: Matrix, x: number, y: number): [number, number] {
  return [m[0] * x + m[2] * y + m[4], m[1] * x + m[3] * y + m[5]];
}

/** `inner` first, then `outer`. */
export function multiply(outer: Matrix, inner: Matrix): Matrix {
  const [a, b, c, d] = outer;
  const [e, f] = applyMatrix(outer, inner[4], inner[5]);
  const [p, q, r, s] = inner;
  return [a * p + c * q, b * p + d * q, a * r + c * s, b * r + d * s, e, f];
}
