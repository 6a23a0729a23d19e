import {
  type Box,
  bounds,
  commonUnit,
  type Instance,
  type Label,
  type Layout,
  rescale,
} from "../../src/geometry/index.js";

/** Nanometres between packed layouts: far more than any rule, and a whole number of every usual grid step. */
const GAP = 60_000;

export interface Packed extends Layout {
  /** The box round each layout, with a margin that holds its violations. */
  readonly places: readonly Box[];
}

/** Many layouts of one technology side by side, to start a tool only once. Label `a` of layout 7 becomes `p7_a`. */
export function pack(layouts: readonly Layout[]): Packed {
  const unit = layouts.map((layout) => layout.unit).reduce(commonUnit);
  const gap = Math.ceil(GAP / unit);
  const columns = Math.ceil(Math.sqrt(layouts.length));
  const above = (value: number): number => Math.ceil(value / gap) * gap;
  const instances: Instance[] = [];
  const labels: Label[] = [];
  const places: Box[] = [];
  let [left, bottom, top] = [0, 0, 0];
  layouts.forEach((layout, index) => {
    if (index % columns === 0) [left, bottom] = [0, top + gap];
    const cell = rescale(layout, unit).top;
    const box = bounds(cell) ?? [0, 0, 0, 0];
    const [x, y] = [above(left - box[0]), above(bottom - box[1])];
    instances.push({ cell: { ...cell, labels: [] }, orientation: 0, x, y });
    for (const label of cell.labels)
      labels.push({ ...label, text: `p${index}_${label.text}`, x: label.x + x, y: label.y + y });
    const margin = Math.floor(gap * 0.4);
    places.push([x + box[0] - margin, y + box[1] - margin, x + box[2] + margin, y + box[3] + margin]);
    left = x + box[2] + gap;
    top = Math.max(top, y + box[3]);
  });
  return { unit, masks: layouts[0].masks, top: { name: "packed", boxes: new Map(), labels, instances }, places };
}

/** For each packed layout, the things whose boxes lie at its place. */
export function unpack<T extends { readonly box: Box }>({ places }: Packed, things: readonly T[]): T[][] {
  const groups = places.map((): T[] => []);
  for (const thing of things) {
    const { box } = thing;
    groups[
      places.findIndex((place) => place[0] < box[2] && box[0] < place[2] && place[1] < box[3] && box[1] < place[3])
    ].push(thing);
  }
  return groups;
}
