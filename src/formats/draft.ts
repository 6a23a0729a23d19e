import { DesignError, type Site } from "../diagnostics/index.js";
import {
  type Call,
  countRectangles,
  errorAt,
  type Label,
  type Layout,
  type LayoutCell,
  MAX_COORDINATE,
  type Path,
  type Polygon,
  sortPlacements,
} from "../geometry/index.js";

const MAX_DEPTH = 1000;

type Loose<T> = Omit<T, "points"> & { readonly points: readonly number[] };
export type DraftCall = Omit<Call, "cell"> & { readonly cell: Draft };

/** A cell as a reader collects it, in its file's own numbers. It may be called before it is defined. */
export class Draft {
  /** Where it is defined; undefined until then. */
  site?: Site;
  readonly boxes = new Map<string, number[]>();
  readonly polygons: Loose<Polygon>[] = [];
  readonly paths: Loose<Path>[] = [];
  readonly labels: Label[] = [];
  readonly calls: DraftCall[] = [];

  constructor(public name: string) {}

  addBox(mask: string, left: number, bottom: number, right: number, top: number): void {
    const boxes = this.boxes.get(mask);
    if (boxes) boxes.push(left, bottom, right, top);
    else this.boxes.set(mask, [left, bottom, right, top]);
  }

  /** Keeps an upright rectangle with area as a box. */
  addPolygon(mask: string, points: number[], site?: Site): void {
    const end = points.length - 2;
    if (end > 0 && points[0] === points[end] && points[1] === points[end + 1]) points.length = end;
    const [x0, y0, x1, y1, x2, y2, x3, y3] = points;
    const upright =
      (x0 === x1 && y1 === y2 && x2 === x3 && y3 === y0) || (y0 === y1 && x1 === x2 && y2 === y3 && x3 === x0);
    if (points.length === 8 && upright && x0 !== x2 && y0 !== y2) {
      this.addBox(mask, Math.min(x0, x2), Math.min(y0, y2), Math.max(x0, x2), Math.max(y0, y2));
    } else this.polygons.push({ mask, points, site });
  }

  get drawsNothing(): boolean {
    return this.boxes.size + this.polygons.length + this.paths.length + this.labels.length === 0;
  }
}

/** The drafts, children first. Refuses a call of an undefined cell, recursion and runaway depth. */
function childrenFirst(drafts: readonly Draft[]): Draft[] {
  const OPEN = 0;
  const depths = new Map<Draft, number>();
  const order: Draft[] = [];
  for (const root of drafts) {
    if (depths.has(root)) continue;
    depths.set(root, OPEN);
    const stack = [{ draft: root, next: 0, depth: 1 }];
    while (stack.length > 0) {
      const frame = stack[stack.length - 1];
      const { draft } = frame;
      const call = draft.calls[frame.next];
      if (!call) {
        depths.set(draft, frame.depth);
        order.push(draft);
        stack.pop();
        continue;
      }
      const site = call.site ?? draft.site;
      const depth = depths.get(call.cell);
      if (!call.cell.site) {
        throw new DesignError({
          summary: `Cell "${draft.name}" calls "${call.cell.name}", which the file does not define.`,
          site,
          advice: "Write the file again with every cell that it uses, library cells included.",
        });
      }
      if (depth === OPEN) {
        const loop = stack.slice(stack.findIndex((open) => open.draft === call.cell));
        const notes = loop.slice(0, 20).map((open) => {
          const made = open.draft.calls[open.next];
          return { text: `"${open.draft.name}" calls "${made.cell.name}"`, site: made.site };
        });
        const summary = `Cell "${call.cell.name}" is recursive: it contains itself.`;
        throw new DesignError({ summary, site, notes, advice: "Remove one of these calls." });
      }
      if (stack.length + (depth ?? 1) > MAX_DEPTH) {
        const summary = `Cells are nested more than ${MAX_DEPTH} deep under "${root.name}".`;
        throw new DesignError({ summary, site, advice: "Flatten some levels in the tool that wrote the file." });
      }
      if (depth === undefined) {
        depths.set(call.cell, OPEN);
        stack.push({ draft: call.cell, next: 0, depth: 1 });
      } else {
        frame.depth = Math.max(frame.depth, depth + 1);
        frame.next++;
      }
    }
  }
  return order;
}

function finish(draft: Draft, unit: number, factor: number, cells: ReadonlyMap<Draft, LayoutCell>): LayoutCell {
  const scale = (value: number): number => Math.sign(value) * Math.round(Math.abs(value * factor)) + 0;
  const pair = (values: readonly number[]): [number, number] => [scale(values[0]), scale(values[1])];
  const check = (x: number, y: number, site?: Site): void => {
    if (Math.abs(x) <= MAX_COORDINATE && Math.abs(y) <= MAX_COORDINATE) return;
    const problem = `a coordinate is too large for 32-bit steps of ${unit} nm, which this file needs`;
    throw errorAt(draft, unit, { x, y, site }, problem, "Move it nearer the origin, or draw on a coarser grid.");
  };
  const points = (values: readonly number[], site?: Site): Int32Array => {
    const scaled = new Int32Array(values.length);
    for (let i = 0; i < values.length; i += 2) {
      const x = scale(values[i]);
      const y = scale(values[i + 1]);
      check(x, y, site);
      scaled[i] = x;
      scaled[i + 1] = y;
    }
    return scaled;
  };
  const moved = <T extends { x: number; y: number; site?: Site }>(thing: T): T => {
    const [x, y] = pair([thing.x, thing.y]);
    check(x, y, thing.site);
    return { ...thing, x, y };
  };
  const calls = draft.calls.map((call): Call => {
    const { repeat } = call;
    const placed = { ...moved(call), cell: cells.get(call.cell) as LayoutCell };
    if (!repeat || factor === 1) return placed;
    return { ...placed, repeat: { ...repeat, columnStep: pair(repeat.columnStep), rowStep: pair(repeat.rowStep) } };
  });
  const polygons = draft.polygons.map((shape) => ({ ...shape, points: points(shape.points, shape.site) }));
  const paths = draft.paths.map((path): Path => {
    const ends = path.ends === "round" || factor === 1 ? path.ends : pair(path.ends);
    return { ...path, points: points(path.points, path.site), width: scale(path.width), ends };
  });
  return {
    name: draft.name,
    site: draft.site,
    boxes: new Map([...draft.boxes].map(([mask, boxes]) => [mask, points(boxes)])),
    labels: draft.labels.map(moved),
    ...sortPlacements(calls),
    ...(polygons.length > 0 && { polygons }),
    ...(paths.length > 0 && { paths }),
  };
}

/**
 * Finishes a file's cells, of which there is at least one. `factor` gives the steps of `unit` in one of a draft's
 * numbers. If the file names no top cell, that is the uncalled cell with the most shapes.
 */
export function assemble(
  drafts: readonly Draft[],
  unit: number,
  factor: (draft: Draft) => number,
  named?: Draft,
): Pick<Layout, "unit" | "top" | "others"> {
  const cells = new Map<Draft, LayoutCell>();
  for (const draft of childrenFirst(drafts)) cells.set(draft, finish(draft, unit, factor(draft), cells));
  const called = new Set(drafts.flatMap((draft) => draft.calls.map((call) => call.cell)));
  const roots = drafts.filter((draft) => !called.has(draft)).map((draft) => cells.get(draft) as LayoutCell);
  const counts = new Map<LayoutCell, number>();
  const top = named
    ? (cells.get(named) as LayoutCell)
    : roots.reduce((best, root) => (countRectangles(root, counts) >= countRectangles(best, counts) ? root : best));
  const others = roots.filter((root) => root !== top);
  return { unit, top, ...(others.length > 0 && { others }) };
}
