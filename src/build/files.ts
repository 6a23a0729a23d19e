import { existsSync, readFileSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import Flatbush from "flatbush";
import type { Scale } from "../compact/index.js";
import { DesignError, type Diagnostic } from "../diagnostics/index.js";
import { readLayout } from "../formats/index.js";
import {
  type Box,
  bounds,
  commonUnit,
  flatten,
  type Layout,
  type LayoutCell,
  type MaskInfo,
  manhattan,
  mapCells,
  Region,
  rescale,
  slantedEdge,
} from "../geometry/index.js";
import type { Drawing } from "../language/index.js";
import type { Technology } from "../technology/index.js";

interface LayoutFile {
  readonly drawing: Drawing;
  readonly layout: Layout;
  /** As boxes and plain instances, for the checks; undefined if it has slanted or round edges. */
  readonly plain: Layout | undefined;
}

/** The CIF and GDS files that one build reads. */
export class LayoutFiles {
  /** The technology's masks, and any others that the files draw on. */
  masks: ReadonlyMap<string, MaskInfo>;
  readonly warnings: Diagnostic[] = [];
  private readonly files = new Map<string, LayoutFile>();
  private readonly paths = new Map<string, string>();
  /** Nanometres in a grid step. */
  private readonly step: number;

  constructor(
    private readonly technology: Technology,
    private readonly directory: string,
  ) {
    this.masks = new Map(Object.entries(technology.masks));
    this.step = Math.round(technology.lambda * technology.grid * 1000);
  }

  get isEmpty(): boolean {
    return this.files.size === 0;
  }

  /** Whether the checks can see every shape. */
  get areCheckable(): boolean {
    return [...this.files.values()].every(({ plain }) => plain);
  }

  /** A unit that holds the grid and every file exactly. */
  get unit(): number {
    return [...this.files.values()].reduce(
      (unit, { layout, plain }) => commonUnit(unit, (plain ?? layout).unit),
      this.step,
    );
  }

  /** For the files as they were read, or as the checks need them. */
  scale(form: "layout" | "plain"): Scale {
    const { unit } = this;
    const cells = new Map(
      [...this.files.values()].map((file) => [file.layout.top, file[form] && rescale(file[form], unit).top]),
    );
    return { factor: Math.round(this.step / unit), foreign: (cell) => cells.get(cell) };
  }

  /** @param from The source file that names it: a block's files are in its own chip directory. */
  read(name: string, from: string | undefined): Drawing {
    const key = `${from}\0${name}`;
    const path = this.paths.get(key) ?? this.find(name, from);
    this.paths.set(key, path);
    const file = this.files.get(path) ?? this.load(path);
    this.files.set(path, file);
    return file.drawing;
  }

  private find(name: string, from: string | undefined): string {
    let own = from && dirname(from);
    while (own && !existsSync(join(own, "chip.ts"))) own = own === dirname(own) ? undefined : dirname(own);
    const searched = (process.env.CLAYWIRE_PATH ?? "").split(delimiter);
    const folders = [
      ...new Set([own, this.directory, ...searched].flatMap((folder) => (folder ? [resolve(folder)] : []))),
    ];
    const path = folders.map((folder) => resolve(folder, name)).find((candidate) => existsSync(candidate));
    if (path) return path;
    throw new DesignError({
      summary: `There is no file "${name}" in ${folders.join(" or ")}.`,
      advice: "Put it in the chip directory, or add its folder to CLAYWIRE_PATH.",
    });
  }

  private load(path: string): LayoutFile {
    let bytes: Uint8Array;
    try {
      bytes = readFileSync(path);
    } catch (error) {
      throw new DesignError({ summary: `${path} cannot be read: ${(error as Error).message}.` });
    }
    const { others = [], warnings = [], ...layout } = readLayout(bytes, path, this.masks);
    this.masks = layout.masks;
    this.warnings.push(...warnings);
    if (others.length > 0) {
      const summary = `The file has ${others.length + 1} top cells, and only "${layout.top.name}" is used.`;
      this.warnings.push({ summary, site: { file: path } });
    }
    const drawing = measure(layout, Object.keys(this.technology.masks), layout.unit / this.step, path);
    try {
      return { drawing, layout, plain: manhattan(layout) };
    } catch (error) {
      if (!(error instanceof DesignError)) throw error;
      const advice = "The file's shapes are written as they are, but are left out of the checks and the netlist.";
      this.warnings.push({ ...error.diagnostic, advice });
      return { drawing, layout, plain: undefined };
    }
  }
}

/** @param steps Grid steps in a unit of the layout. */
function measure(layout: Layout, masks: readonly string[], steps: number, file: string): Drawing {
  const outer = (cell: LayoutCell): Box | undefined =>
    bounds(cell)?.map((edge, side) => (side < 2 ? Math.floor(edge * steps + 1e-9) : Math.ceil(edge * steps - 1e-9))) as
      | Box
      | undefined;
  const box = outer(layout.top);
  if (!box) throw new DesignError({ summary: "The file holds no shapes.", site: { file } });
  const hulls = new Map<string, Box>();
  for (const mask of masks) {
    const hull = outer(only(layout, mask, false).top);
    if (hull) hulls.set(mask, hull);
  }
  const indexes = new Map<string, (window: Box) => Box[]>();
  return {
    cell: layout.top,
    box,
    hulls,
    labels: layout.top.labels.map((label) => ({ ...label, x: label.x * steps, y: label.y * steps })),
    boxes(mask, window) {
      const search =
        indexes.get(mask) ??
        indexOf(manhattan(only(flatten(only(layout, mask, false)), mask, true)), mask, steps / layout.unit);
      indexes.set(mask, search);
      return search(window);
    },
  };
}

/** One mask of a layout; with `square`, less its slanted and round shapes. */
function only(layout: Layout, mask: string, square: boolean): Layout {
  return mapCells(layout, (cell) => ({
    ...cell,
    boxes: new Map([...cell.boxes].filter(([name]) => name === mask)),
    polygons: cell.polygons?.filter(
      (shape) => shape.mask === mask && !(square && slantedEdge(shape.points, true) >= 0),
    ),
    paths: cell.paths?.filter(
      (path) => path.mask === mask && !(square && (path.ends === "round" || slantedEdge(path.points, false) >= 0)),
    ),
  }));
}

function indexOf(flat: Layout, mask: string, stepsPerNanometre: number): (window: Box) => Box[] {
  const edges = Region.of(flat.top.boxes.get(mask) ?? new Int32Array()).boxes();
  const boxes = Array.from({ length: edges.length / 4 }, (_, i) =>
    Array.from(edges.subarray(4 * i, 4 * i + 4), (edge) => Number((edge * flat.unit * stepsPerNanometre).toFixed(6))),
  ) as unknown as Box[];
  if (boxes.length === 0) return () => [];
  const index = new Flatbush(boxes.length);
  for (const box of boxes) index.add(...box);
  index.finish();
  return ([left, bottom, right, top]) =>
    index
      .search(left - 1e-6, bottom - 1e-6, right + 1e-6, top + 1e-6)
      .sort((a, b) => a - b)
      .map((i) => boxes[i]);
}
