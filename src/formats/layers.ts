import { DesignError, type Diagnostic } from "../diagnostics/index.js";
import type { Layout, LayoutCell, MaskInfo } from "../geometry/index.js";

export type GdsLayer = readonly [layer: number, datatype: number];

/** Above the numbers of the classic processes, and within the 255 that old tools allow. */
const FIRST_FREE_LAYER = 100;

export function masksIn(cell: LayoutCell): Set<string> {
  const masks = new Set<string>();
  for (const [mask, boxes] of cell.boxes) if (boxes.length > 0) masks.add(mask);
  for (const things of [cell.polygons, cell.paths, cell.labels]) for (const { mask } of things ?? []) masks.add(mask);
  return masks;
}

/** The masks that some cell uses, bottom first. Any that the layout does not list come last. */
export function usedMasks(layout: Layout, cells: Iterable<LayoutCell>): Map<string, MaskInfo> {
  const used = new Set<string>();
  for (const cell of cells) for (const mask of masksIn(cell)) used.add(mask);
  const ordered = [...[...layout.masks.keys()].filter((mask) => used.has(mask)), ...used];
  return new Map(ordered.map((mask) => [mask, layout.masks.get(mask) ?? {}]));
}

/** Each used mask's GDSII layer: its own, or one that no mask has. */
export function gdsLayers(layout: Layout, cells: Iterable<LayoutCell>): Map<string, GdsLayer> {
  const taken = new Set([...layout.masks.values()].map((info) => info.gds?.[0]));
  const layers = new Map<string, GdsLayer>();
  let free = FIRST_FREE_LAYER;
  for (const [mask, { gds }] of usedMasks(layout, cells)) {
    while (taken.has(free)) free++;
    const layer = gds ?? [free++, 0];
    if (layer.some((number) => (number & 0xffff) !== number)) {
      throw new DesignError({
        summary: `Mask ${mask} is on layer ${layer.join("/")}, which GDSII cannot hold.`,
        site: layout.top.site,
        advice: "Give it a layer and a datatype from 0 to 65535.",
      });
    }
    layers.set(mask, layer);
  }
  return layers;
}

/** Each used mask's CIF name: its own, or its GDSII numbers in the form L68D20 that KLayout reads. */
export function cifLayers(layout: Layout, cells: Iterable<LayoutCell>): Map<string, string> {
  const names = new Map<string, string>();
  for (const [mask, [layer, datatype]] of gdsLayers(layout, cells)) {
    const name = layout.masks.get(mask)?.cif ?? `L${layer}D${datatype}`;
    if (!/^\w+$/.test(name)) {
      throw new DesignError({
        summary: `Mask ${mask} has the CIF name "${name}", which CIF cannot hold.`,
        advice: "Use capital letters and digits.",
      });
    }
    names.set(mask, name);
  }
  return names;
}

/** Gives the layers of a file their keys: those of the known masks where they match, and otherwise new ones. */
export class LayerTable {
  readonly masks: Map<string, MaskInfo>;
  readonly warnings: Diagnostic[] = [];
  private readonly byName = new Map<string, string>();
  private readonly byNumber = new Map<number, string>();

  constructor(
    private readonly file: string,
    private readonly known: ReadonlyMap<string, MaskInfo>,
  ) {
    this.masks = new Map(known);
    for (const [key, { cif, gds }] of [...known].reverse()) {
      if (cif !== undefined) this.byName.set(cif, key);
      if (gds) this.byNumber.set(gds[0] * 0x10000 + gds[1], key);
    }
  }

  /** A name that spells GDSII numbers, as L68D20, L7 and 7 do, stands for those too. */
  cif(name: string): string {
    let key = this.byName.get(name);
    if (key !== undefined) return key;
    const [, layer, datatype = 0] = /^L?(\d{1,4})(?:D(\d{1,4}))?$/.exec(name) ?? [];
    const gds: GdsLayer | undefined = layer === undefined ? undefined : [Number(layer), Number(datatype)];
    key = (gds && this.byNumber.get(gds[0] * 0x10000 + gds[1])) ?? this.add(name, { cif: name, gds });
    this.byName.set(name, key);
    return key;
  }

  gds(layer: number, datatype: number): string {
    const id = layer * 0x10000 + datatype;
    let key = this.byNumber.get(id);
    if (key !== undefined) return key;
    // Magic writes the lambda processes on datatype 1, and other tools on 0.
    key = datatype === 1 ? this.byNumber.get(id - 1) : undefined;
    if (key !== undefined && this.known.has(key)) {
      this.warnings.push({ summary: `Layer ${layer}/1 is read as ${key} (${layer}/0).`, site: { file: this.file } });
    } else key = this.add(`${layer}/${datatype}`, { gds: [layer, datatype] });
    this.byNumber.set(id, key);
    return key;
  }

  private add(name: string, info: MaskInfo): string {
    let key = name;
    while (this.masks.has(key)) key += "'";
    this.masks.set(key, info);
    return key;
  }
}
