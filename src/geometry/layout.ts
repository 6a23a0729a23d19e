import type { Orientation } from "./orientation.js";

/** How a mask is named in files and shown in pictures. */
export interface MaskInfo {
  readonly cif?: string;
  readonly gds?: readonly [layer: number, datatype: number];
  readonly colour?: string;
}

export interface Label {
  readonly text: string;
  readonly mask: string;
  readonly x: number;
  readonly y: number;
}

/** A cell turned about its origin, then moved by (x, y). */
export interface Instance {
  readonly cell: LayoutCell;
  readonly orientation: Orientation;
  readonly x: number;
  readonly y: number;
}

/** Finished geometry. Cells are told apart by identity; writers make their names distinct and legal. */
export interface LayoutCell {
  readonly name: string;
  /** For each mask, four integers a box: left, bottom, right, top. Boxes have area, and may overlap. */
  readonly boxes: ReadonlyMap<string, Int32Array>;
  readonly labels: readonly Label[];
  readonly instances: readonly Instance[];
}

export interface Layout {
  /** Nanometres in one step of a coordinate. */
  readonly unit: number;
  /** Every mask that a cell may name, bottom layer first. */
  readonly masks: ReadonlyMap<string, MaskInfo>;
  readonly top: LayoutCell;
}
