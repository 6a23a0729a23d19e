import { DesignError, type Site } from "../diagnostics/index.js";
import type { Call, Instance, Layout, LayoutCell } from "./layout.js";

/** The largest coordinate that a box, a GDSII record or another tool's CIF reader holds. */
export const MAX_COORDINATE = 2 ** 31 - 1;

export function placementsIn(cell: LayoutCell): readonly (Instance | Call)[] {
  return cell.calls?.length ? [...cell.instances, ...cell.calls] : cell.instances;
}

export function topCells(layout: Layout): LayoutCell[] {
  return [...(layout.others ?? []), layout.top];
}

/** Each cell under `roots` once, children before parents. Cells in `known` are neither listed nor entered. */
export function cellsUnder(roots: readonly LayoutCell[], known?: ReadonlyMap<LayoutCell, unknown>): LayoutCell[] {
  const order: LayoutCell[] = [];
  const seen = new Set<LayoutCell>();
  const stack: { cell?: LayoutCell; children: readonly { cell: LayoutCell }[]; next: number }[] = [
    { children: roots.map((cell) => ({ cell })), next: 0 },
  ];
  while (stack.length > 0) {
    const frame = stack[stack.length - 1];
    if (frame.next === frame.children.length) {
      stack.pop();
      if (frame.cell) order.push(frame.cell);
      continue;
    }
    const { cell } = frame.children[frame.next++];
    if (seen.has(cell) || known?.has(cell)) continue;
    seen.add(cell);
    stack.push({ cell, children: placementsIn(cell), next: 0 });
  }
  return order;
}

/** The layout with other top cells: `replace` gives the one that stands for each. */
export function replaceTops(layout: Layout, replace: (cell: LayoutCell) => LayoutCell): Layout {
  return { ...layout, top: replace(layout.top), ...(layout.others && { others: layout.others.map(replace) }) };
}

/** Applies `change` to each cell, children first. A cell keeps its identity if nothing in or under it changes. */
export function mapCells(layout: Layout, change: (cell: LayoutCell) => LayoutCell): Layout {
  const changed = new Map<LayoutCell, LayoutCell>();
  const current = (cell: LayoutCell): LayoutCell => changed.get(cell) ?? cell;
  const relink = <T extends Instance | Call>(placed: T): T => ({ ...placed, cell: current(placed.cell) });
  for (const cell of cellsUnder(topCells(layout))) {
    const stale = changed.size > 0 && placementsIn(cell).some((placed) => changed.has(placed.cell));
    const result = change(
      stale ? { ...cell, instances: cell.instances.map(relink), calls: cell.calls?.map(relink) } : cell,
    );
    if (result !== cell) changed.set(cell, result);
  }
  return changed.size === 0 ? layout : replaceTops(layout, current);
}

/** How many boxes the cell would hold if flattened. A polygon or a path counts as one. */
export function countRectangles(cell: LayoutCell, memo = new Map<LayoutCell, number>()): number {
  for (const each of cellsUnder([cell], memo)) {
    let count = (each.polygons?.length ?? 0) + (each.paths?.length ?? 0);
    for (const boxes of each.boxes.values()) count += boxes.length / 4;
    for (const instance of each.instances) count += memo.get(instance.cell) as number;
    for (const { cell: child, repeat } of each.calls ?? []) {
      count += (memo.get(child) as number) * (repeat ? repeat.columns * repeat.rows : 1);
    }
    memo.set(each, count);
  }
  return memo.get(cell) as number;
}

/** A length for a message. */
export function microns(steps: number, unit: number): string {
  return String(Number(((steps * unit) / 1000).toPrecision(12)));
}

/** An error about something at a point of a cell, in steps of `unit` nanometres. */
export function errorAt(
  cell: Pick<LayoutCell, "name" | "site">,
  unit: number,
  at: { readonly x: number; readonly y: number; readonly site?: Site },
  problem: string,
  advice: string,
): DesignError {
  const place = `(${microns(at.x, unit)}, ${microns(at.y, unit)}) µm`;
  return new DesignError({
    summary: `In cell "${cell.name}" at ${place}, ${problem}.`,
    site: at.site ?? cell.site,
    advice,
  });
}
