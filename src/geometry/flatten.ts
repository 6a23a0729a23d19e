import { DesignError } from "../diagnostics/index.js";
import { farthestPoint } from "./bounds.js";
import { countRectangles, errorAt, MAX_COORDINATE, placementsIn, replaceTops } from "./hierarchy.js";
import { IntList } from "./int-list.js";
import type { Layout, LayoutCell, Path, Polygon } from "./layout.js";
import { expandRepeats } from "./manhattan.js";
import { absorbMagnification } from "./scale.js";
import { applyMatrix, IDENTITY, type Matrix, matrixOf, multiply } from "./transform.js";

/** 800 MB of boxes. */
const MAX_FLAT_SHAPES = 50_000_000;

function movePoints(matrix: Matrix, points: ArrayLike<number>): Int32Array {
  const moved = new Int32Array(points.length);
  for (let i = 0; i < points.length; i += 2)
    moved.set(applyMatrix(matrix, points[i], points[i + 1]).map(Math.round), i);
  return moved;
}

function appendBoxes(list: IntList, matrix: Matrix, boxes: Int32Array): void {
  const [a, b, c, d, e, f] = matrix;
  for (let i = 0; i < boxes.length; i += 4) {
    const x0 = Math.round(a * boxes[i] + c * boxes[i + 1] + e);
    const y0 = Math.round(b * boxes[i] + d * boxes[i + 1] + f);
    const x1 = Math.round(a * boxes[i + 2] + c * boxes[i + 3] + e);
    const y1 = Math.round(b * boxes[i + 2] + d * boxes[i + 3] + f);
    list.push4(Math.min(x0, x1), Math.min(y0, y1), Math.max(x0, x1), Math.max(y0, y1));
  }
}

function flattenCell(top: LayoutCell, unit: number): LayoutCell {
  const counts = new Map<LayoutCell, number>();
  const count = countRectangles(top, counts);
  if (count > MAX_FLAT_SHAPES) {
    throw new DesignError({
      summary: `Flattened, cell "${top.name}" would hold ${count} shapes; the limit is ${MAX_FLAT_SHAPES}.`,
      site: top.site,
      advice: "Keep the hierarchy, or flatten a smaller block.",
    });
  }
  const far = farthestPoint(top, new Map());
  if (far.reach > MAX_COORDINATE) {
    throw errorAt(top, unit, far, "the flattened layout is past 32-bit coordinates", "Flatten a smaller block.");
  }

  const lists = new Map<string, IntList>();
  const polygons: Polygon[] = [];
  const paths: Path[] = [];
  const pending: [LayoutCell, Matrix][] = [[top, IDENTITY]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [cell, matrix] = next;
    const square = Math.abs(matrix[0] * matrix[1]) < 1e-12;
    for (const [mask, boxes] of cell.boxes) {
      if (square) {
        if (!lists.has(mask)) lists.set(mask, new IntList());
        appendBoxes(lists.get(mask) as IntList, matrix, boxes);
        continue;
      }
      for (let i = 0; i < boxes.length; i += 4) {
        const corners = [0, 1, 2, 1, 2, 3, 0, 3].map((side) => boxes[i + side]);
        polygons.push({ mask, points: movePoints(matrix, corners), site: cell.site });
      }
    }
    for (const shape of cell.polygons ?? []) polygons.push({ ...shape, points: movePoints(matrix, shape.points) });
    for (const shape of cell.paths ?? []) paths.push({ ...shape, points: movePoints(matrix, shape.points) });
    for (const placed of placementsIn(cell).toReversed()) {
      if (counts.get(placed.cell) !== 0) pending.push([placed.cell, multiply(matrix, matrixOf(placed))]);
    }
  }
  const boxes = new Map([...lists].map(([mask, list]) => [mask, list.view()]));
  return { name: top.name, site: top.site, boxes, labels: top.labels, instances: [], polygons, paths };
}

/**
 * Each top cell with all its descendants' shapes and only its own labels. Shapes under a call that is no quarter
 * turn are rounded to the unit. Refuses more than 50 million shapes.
 */
export function flatten(layout: Layout): Layout {
  const plain = expandRepeats(absorbMagnification(layout));
  return replaceTops(plain, (top) => flattenCell(top, plain.unit));
}
