import { DesignError } from "../diagnostics/index.js";
import { cellsUnder, errorAt, MAX_COORDINATE, microns, placementsIn, replaceTops, topCells } from "./hierarchy.js";
import type { Call, Instance, Layout, LayoutCell, Polygon } from "./layout.js";
import { sortPlacements } from "./transform.js";

const MAX_MAGNIFIED_CELLS = 100_000;

export function gcd(a: number, b: number): number {
  let [p, q] = [Math.abs(a), Math.abs(b)];
  while (q > 0) [p, q] = [q, p % q];
  return p;
}

/** The simplest fraction that equals a positive number but for rounding error, by continued fractions. */
export function fraction(value: number): [numerator: number, denominator: number] {
  let [p0, q0, p1, q1] = [1, 0, Math.floor(value), 1];
  for (let rest = value % 1; Math.abs(p1 / q1 - value) > value * 1e-12; rest = (1 / rest) % 1) {
    const term = Math.floor(1 / rest);
    [p0, q0, p1, q1] = [p1, q1, term * p1 + p0, term * q1 + q0];
  }
  return [p1, q1];
}

/** The coarsest unit that two units are both whole multiples of. */
export function commonUnit(a: number, b: number): number {
  const [[p, q], [r, s]] = [fraction(a), fraction(b)];
  return gcd(p, r) / ((q / gcd(q, s)) * s);
}

/** A copy of a cell `factor` times as large, counted in steps of `unit`. `child` gives the cell for each placement. */
function scaleCell(
  cell: LayoutCell,
  factor: number,
  unit: number,
  child: (placed: Instance | Call) => LayoutCell,
): LayoutCell {
  const [times, over] = fraction(factor);
  const scale = (value: number): number => (value * times) / over;
  const exact = (what: string, x: number, y: number, site = cell.site): void => {
    const whole = Number.isInteger(x) && Number.isInteger(y);
    if (whole && Math.max(Math.abs(x), Math.abs(y)) <= MAX_COORDINATE) return;
    const [problem, advice] = whole
      ? [`is too far out for 32-bit steps of ${unit} nm`, `Keep it within ${microns(MAX_COORDINATE, unit)} µm.`]
      : [`is off the ${unit} nm grid`, "Move it onto the grid, or use a technology with a finer one."];
    throw errorAt(cell, unit, { x, y, site }, `${what} ${problem}`, advice);
  };
  const points = (what: string, values: Int32Array, site = cell.site): Int32Array => {
    const scaled = new Int32Array(values.length);
    for (let i = 0; i < values.length; i += 2) {
      const x = scale(values[i]);
      const y = scale(values[i + 1]);
      scaled[i] = x;
      scaled[i + 1] = y;
      if (scaled[i] !== x || scaled[i + 1] !== y) exact(what, x, y, site);
    }
    return scaled;
  };
  const moved = <T extends { x: number; y: number }>(what: string, thing: T): T => {
    const [x, y] = [scale(thing.x), scale(thing.y)];
    exact(what, x, y);
    return { ...thing, x, y };
  };
  const shape = <T extends Polygon>(each: T): T => ({
    ...each,
    points: points(`a shape on ${each.mask}`, each.points, each.site),
  });
  const placed = <T extends Instance | Call>(each: T): T => ({ ...moved("a placed cell", each), cell: child(each) });
  const pair = ([a, b]: readonly [number, number]): [number, number] => [scale(a), scale(b)];
  return {
    ...cell,
    boxes: new Map([...cell.boxes].map(([mask, boxes]) => [mask, points(`a corner on ${mask}`, boxes)])),
    labels: cell.labels.map((label) => moved(`the label "${label.text}"`, label)),
    instances: cell.instances.map(placed),
    polygons: cell.polygons?.map(shape),
    paths: cell.paths?.map((path) => {
      const [width, ends] = [scale(path.width), path.ends === "round" ? path.ends : pair(path.ends)];
      const [x, y] = pair([path.points[0], path.points[1]]);
      const halves = ends === "round" ? [] : ends.map((end) => 2 * end);
      if ([width, ...halves].every(Number.isInteger)) return { ...shape(path), width, ends };
      const problem = `a path's width or end is off the ${unit} nm grid`;
      throw errorAt(cell, unit, { x, y, site: path.site }, problem, "Use a technology with a finer grid.");
    }),
    calls: cell.calls?.map((call) => {
      const { repeat } = call;
      if (!repeat) return placed(call);
      const [columnStep, rowStep] = [pair(repeat.columnStep), pair(repeat.rowStep)];
      if ([...repeat.columnStep, ...repeat.rowStep].every(Number.isInteger)) {
        for (const [dx, dy] of [columnStep, rowStep]) exact("an array's step", dx, dy, call.site);
      }
      return { ...placed(call), repeat: { ...repeat, columnStep, rowStep } };
    }),
  };
}

/** The same geometry in steps of `unit` nanometres. Refuses a point that would be off the grid or past 32 bits. */
export function rescale(layout: Layout, unit: number): Layout {
  if (unit === layout.unit) return layout;
  const scaled = new Map<LayoutCell, LayoutCell>();
  const copyOf = (cell: LayoutCell): LayoutCell => scaled.get(cell) as LayoutCell;
  for (const cell of cellsUnder(topCells(layout))) {
    scaled.set(
      cell,
      scaleCell(cell, layout.unit / unit, unit, (placed) => copyOf(placed.cell)),
    );
  }
  return { ...replaceTops(layout, copyOf), unit };
}

/** The same geometry with no magnified call: a cell is copied for each size, in a finer unit if that is needed. */
export function absorbMagnification(layout: Layout): Layout {
  const cells = cellsUnder(topCells(layout));
  if (!cells.some((cell) => cell.calls?.some((call) => call.magnification !== 1))) return layout;
  const sizeOf = (placed: Instance | Call, parent: number): number =>
    "magnification" in placed ? Number((parent * placed.magnification).toPrecision(14)) : parent;

  const copies = new Map(cells.map((cell) => [cell, new Map<number, LayoutCell>()]));
  const sizes = (cell: LayoutCell): Map<number, LayoutCell> => copies.get(cell) as Map<number, LayoutCell>;
  for (const top of topCells(layout)) sizes(top).set(1, top);
  let [finer, count] = [1, 0];
  for (const cell of cells.toReversed()) {
    for (const size of sizes(cell).keys()) {
      finer = commonUnit(finer, size);
      if (size !== 1 && ++count > MAX_MAGNIFIED_CELLS) {
        throw new DesignError({
          summary: `Cell "${cell.name}" brings the layout past ${MAX_MAGNIFIED_CELLS} different magnified cells.`,
          site: cell.site,
          advice: "Flatten the magnified calls in the tool that wrote them.",
        });
      }
      for (const placed of placementsIn(cell)) sizes(placed.cell).set(sizeOf(placed, size), placed.cell);
    }
  }

  const unit = layout.unit * finer;
  for (const cell of cells) {
    for (const size of sizes(cell).keys()) {
      const child = (placed: Instance | Call): LayoutCell => sizes(placed.cell).get(sizeOf(placed, size)) as LayoutCell;
      const copy = scaleCell(cell, size / finer, unit, child);
      const calls = (copy.calls ?? []).map((call) => ({ ...call, magnification: 1 }));
      sizes(cell).set(size, { ...copy, ...sortPlacements([...copy.instances, ...calls]) });
    }
  }
  return { ...replaceTops(layout, (top) => sizes(top).get(1) as LayoutCell), unit };
}
