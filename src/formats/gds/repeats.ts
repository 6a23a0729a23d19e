import { asCall, type Call, type Instance, invert, type LayoutCell, turnPoint } from "../../geometry/index.js";
import { MAX_REPEAT } from "./records.js";

/** A lattice in the placed cell's own axes. */
interface Lattice {
  readonly x: number;
  readonly y: number;
  readonly columns: number;
  readonly pitch: number;
}

/** Splits a sorted list into evenly spaced runs of items that are `alike`. */
function evenRuns<T>(
  items: readonly T[],
  alike: (a: T, b: T) => boolean,
  position: (item: T) => number,
  emit: (first: T, count: number, pitch: number) => void,
): void {
  const gap = (i: number): number =>
    i + 1 < items.length && alike(items[i], items[i + 1]) ? position(items[i + 1]) - position(items[i]) : 0;
  for (let i = 0; i < items.length; ) {
    const pitch = gap(i);
    let count = 1;
    while (pitch > 0 && count < MAX_REPEAT && gap(i + count - 1) === pitch) count++;
    // A chance pair must not take the first item of a real run.
    if (count === 2 && gap(i + 1) > 0 && gap(i + 1) === gap(i + 2)) count = 1;
    emit(items[i], count, count > 1 ? pitch : 0);
    i += count;
  }
}

/** Instances of one cell in one orientation: first joined into rows, then equal rows into arrays. */
function findLattices(group: readonly Instance[], calls: Call[]): void {
  const { orientation } = group[0];
  const points = group.map(({ x, y }) => turnPoint(invert(orientation), x, y));
  points.sort((a, b) => a[1] - b[1] || a[0] - b[0]);
  const rows: Lattice[] = [];
  evenRuns(
    points,
    (a, b) => a[1] === b[1],
    (point) => point[0],
    ([x, y], columns, pitch) => rows.push({ x, y, columns, pitch }),
  );
  const compare = (a: Lattice, b: Lattice): number => a.x - b.x || a.columns - b.columns || a.pitch - b.pitch;
  rows.sort((a, b) => compare(a, b) || a.y - b.y);
  const { cell, mirrored, magnification, angle } = asCall(group[0]);
  evenRuns(
    rows,
    (a, b) => compare(a, b) === 0,
    (row) => row.y,
    (row, count, pitch) => {
      const [x, y] = turnPoint(orientation, row.x, row.y);
      const [columnStep, rowStep] = [turnPoint(orientation, row.pitch, 0), turnPoint(orientation, 0, pitch)];
      const repeat = row.columns * count > 1 ? { columns: row.columns, rows: count, columnStep, rowStep } : undefined;
      calls.push({ cell, mirrored, magnification, angle, x, y, repeat });
    },
  );
}

/**
 * The same placements, with evenly spaced rows, columns and grids as arrays, in O(n log n). Columns run along the
 * placed cell's own x axis and rows along its y axis, which is the only kind of array that Magic has.
 */
export function findRepeats(instances: readonly Instance[]): Call[] {
  const groups = new Map<LayoutCell, Instance[][]>();
  for (const instance of instances) {
    const byOrientation = groups.get(instance.cell) ?? [];
    groups.set(instance.cell, byOrientation);
    byOrientation[instance.orientation] ??= [];
    byOrientation[instance.orientation].push(instance);
  }
  const calls: Call[] = [];
  for (const byOrientation of groups.values()) {
    for (const group of byOrientation) if (group) findLattices(group, calls);
  }
  return calls;
}
