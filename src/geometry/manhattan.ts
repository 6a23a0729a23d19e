import { cellsUnder, errorAt, mapCells, topCells } from "./hierarchy.js";
import type { Call, Instance, Layout, LayoutCell, Path, Polygon } from "./layout.js";
import { pathBoxes, polygonBoxes, slantedEdge } from "./outline.js";
import { absorbMagnification, rescale } from "./scale.js";
import { sortPlacements } from "./transform.js";

/** A larger array becomes a column of one row cell, so that it costs its sides and not its area. */
const MAX_SPELLED_OUT = 4096;
const MAX_EXPANDED = 5_000_000;

/** The same geometry with each array written out. A step that is no whole number is rounded copy by copy. */
export function expandRepeats(layout: Layout): Layout {
  let total = 0;
  return mapCells(layout, (cell) => {
    if (!cell.calls?.some((call) => call.repeat)) return cell;
    const expand = ({ repeat, ...call }: Call): Call[] => {
      if (!repeat) return [call];
      const { columns, rows, columnStep, rowStep } = repeat;
      const whole = [...columnStep, ...rowStep].every(Number.isInteger);
      if (whole && columns > 1 && rows > 1 && columns * rows > MAX_SPELLED_OUT) {
        const along = sortPlacements(expand({ ...call, x: 0, y: 0, repeat: { ...repeat, rows: 1 } }));
        const row: LayoutCell = { name: `${call.cell.name}_row`, boxes: new Map(), labels: [], ...along };
        const upright = { mirrored: false, magnification: 1, angle: 0 };
        return expand({ ...call, ...upright, cell: row, repeat: { ...repeat, columns: 1 } });
      }
      total += columns * rows;
      if (total > MAX_EXPANDED) {
        const problem = `an array of ${columns} by ${rows} brings the layout past ${MAX_EXPANDED} placements`;
        throw errorAt(cell, layout.unit, call, problem, "Nest the arrays in cells, or keep the layout in GDSII.");
      }
      return Array.from({ length: columns * rows }, (_, k) => {
        const [i, j] = [k % columns, Math.floor(k / columns)];
        const x = call.x + Math.round(i * columnStep[0] + j * rowStep[0]);
        return { ...call, x, y: call.y + Math.round(i * columnStep[1] + j * rowStep[1]) };
      });
    };
    const placements: (Instance | Call)[] = [...cell.instances, ...cell.calls.flatMap(expand)];
    return { ...cell, ...sortPlacements(placements) };
  });
}

function cutIntoBoxes(cell: LayoutCell, unit: number): LayoutCell {
  const { polygons = [], paths = [], calls = [], ...plain } = cell;
  if (polygons.length + paths.length + calls.length === 0) return cell;
  const advice = "Only horizontal and vertical edges can be checked or compacted. Redraw it with those.";
  if (calls.length > 0) {
    const [call] = calls;
    throw errorAt(cell, unit, call, `"${call.cell.name}" is turned by ${call.angle} degrees`, advice);
  }
  const refuse = ({ mask, points, site }: Polygon, at: number, problem: string): never => {
    throw errorAt(cell, unit, { x: points[at], y: points[at + 1], site }, `a shape on ${mask} ${problem}`, advice);
  };
  const added = new Map<string, number[]>();
  const add = (shape: Polygon, closed: boolean, cut: () => number[]): void => {
    const slanted = slantedEdge(shape.points, closed);
    if (slanted >= 0) refuse(shape, slanted, "has a slanted edge");
    const boxes = added.get(shape.mask) ?? Array.from(cell.boxes.get(shape.mask) ?? []);
    added.set(shape.mask, boxes);
    for (const value of cut()) {
      if ((value | 0) !== value) refuse(shape, 0, "reaches past 32-bit coordinates");
      boxes.push(value);
    }
  };
  for (const polygon of polygons) add(polygon, true, () => polygonBoxes(polygon.points));
  for (const path of paths) add(path, false, () => pathBoxes(path) ?? refuse(path, 0, "is round"));
  const boxes = new Map(cell.boxes);
  for (const [mask, values] of added) boxes.set(mask, Int32Array.from(values));
  return { ...plain, boxes };
}

/**
 * The same geometry as boxes, labels and plain instances only. Cells that are so already keep their identity, unless
 * a path of odd width or a magnified call needs a finer unit. Refuses slanted and round edges.
 */
export function manhattan(layout: Layout): Layout {
  const sized = absorbMagnification(layout);
  const onHalves = ({ width, ends }: Path): boolean =>
    width % 2 !== 0 || (ends !== "round" && !ends.every(Number.isInteger));
  const halved = cellsUnder(topCells(sized)).some((cell) => cell.paths?.some(onHalves));
  const expanded = expandRepeats(sized);
  const whole = halved ? rescale(expanded, expanded.unit / 2) : expanded;
  return mapCells(whole, (cell) => cutIntoBoxes(cell, whole.unit));
}
