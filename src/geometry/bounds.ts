import { cellsUnder } from "./hierarchy.js";
import type { LayoutCell } from "./layout.js";
import { type Box, turnBox } from "./orientation.js";
import { centreLine, pathBoxes } from "./outline.js";
import { applyMatrix, matrixOf } from "./transform.js";

/** The box round a growing set of points. */
class Extent {
  private left = Infinity;
  private bottom = Infinity;
  private right = -Infinity;
  private top = -Infinity;

  /** Two numbers a point, each moved by (dx, dy). */
  add(points: ArrayLike<number>, dx = 0, dy = 0): void {
    let { left, bottom, right, top } = this;
    for (let i = 0; i < points.length; i += 2) {
      const x = points[i] + dx;
      const y = points[i + 1] + dy;
      if (x < left) left = x;
      if (x > right) right = x;
      if (y < bottom) bottom = y;
      if (y > top) top = y;
    }
    this.left = left;
    this.bottom = bottom;
    this.right = right;
    this.top = top;
  }

  box(): Box | undefined {
    if (this.left > this.right) return undefined;
    return [Math.floor(this.left), Math.floor(this.bottom), Math.ceil(this.right), Math.ceil(this.top)];
  }
}

/**
 * The box round a cell's shapes, labels apart; undefined if it has none. It is exact for Manhattan geometry, and
 * an estimate round slanted paths and calls. Calls that share `memo` visit each cell once.
 */
export function bounds(cell: LayoutCell, memo = new Map<LayoutCell, Box | undefined>()): Box | undefined {
  for (const each of cellsUnder([cell], memo)) {
    const extent = new Extent();
    for (const boxes of each.boxes.values()) extent.add(boxes);
    for (const { points } of each.polygons ?? []) extent.add(points);
    for (const path of each.paths ?? []) {
      const boxes = pathBoxes(path);
      if (boxes) extent.add(boxes);
      else for (const half of [-path.width / 2, path.width / 2]) extent.add(centreLine(path), half, half);
    }
    for (const { cell: child, orientation, x, y } of each.instances) {
      const box = memo.get(child);
      if (box) extent.add(orientation === 0 ? box : turnBox(orientation, box), x, y);
    }
    for (const call of each.calls ?? []) {
      const box = memo.get(call.cell);
      if (!box) continue;
      const matrix = matrixOf(call);
      const corners = [0, 2].flatMap((x) => [1, 3].flatMap((y) => applyMatrix(matrix, box[x], box[y])));
      extent.add(corners);
      if (!call.repeat) continue;
      const { columns, rows, columnStep, rowStep } = call.repeat;
      for (const i of [0, columns - 1]) {
        for (const j of [0, rows - 1]) {
          extent.add(corners, i * columnStep[0] + j * rowStep[0], i * columnStep[1] + j * rowStep[1]);
        }
      }
    }
    memo.set(each, extent.box());
  }
  return memo.get(cell);
}

/** The point of a cell, in its own coordinates, that is farthest along an axis from its origin. */
export function farthestPoint(cell: LayoutCell, memo: Map<LayoutCell, Box | undefined>): FarPoint {
  let far: FarPoint = { x: 0, y: 0, reach: 0 };
  const visit = ({ x, y }: { x: number; y: number }): void => {
    const reach = Math.max(Math.abs(x), Math.abs(y));
    if (reach > far.reach) far = { x, y, reach };
  };
  const box = bounds(cell, memo);
  if (box) for (const corner of [0, 2]) visit({ x: box[corner], y: box[corner + 1] });
  for (const things of [cell.labels, cell.instances, cell.calls ?? []]) things.forEach(visit);
  return far;
}

interface FarPoint {
  readonly x: number;
  readonly y: number;
  readonly reach: number;
}
