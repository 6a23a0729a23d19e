import type { Instance, Label, Layout, LayoutCell } from "../../../src/geometry/index.js";
import type { Technology } from "../../../src/technology/index.js";

/** For each mask, boxes in lambda: "left bottom right top, ...". */
export type Drawing = Readonly<Record<string, string>>;

/** A cell whose unit is a quarter of a lambda, so that it can be off the grid. */
export const STEPS = 4;

export function cellOf(name: string, drawing: Drawing, instances: Instance[] = [], labels: Label[] = []): LayoutCell {
  const boxes = Object.entries(drawing).map(
    ([mask, text]) => [mask, Int32Array.from(text.match(/-?[\d.]+/g) ?? [], (edge) => Number(edge) * STEPS)] as const,
  );
  return { name, boxes: new Map(boxes), labels, instances };
}

export function layoutOf(technology: Technology, top: LayoutCell): Layout {
  return { unit: (technology.lambda * 1000) / STEPS, masks: new Map(Object.entries(technology.masks)), top };
}

/** A NAND with a depletion load, whose output leaves through a pass transistor and a second buried contact. */
export const nmosNand: Drawing = {
  diff: "2 0 6 16, 3 16 5 30, 2 30 6 34, 6 13 20 15, 18 15 20 17",
  poly: "0 5 8 7, 0 9 8 11, 1 17 7 28, 11 7 13 17, 11 3 15 7, 18 15 20 24",
  buried: "2 15 6 20, 16 13 21 18",
  implant: "1.5 18.5 6.5 29.5",
  cut: "3 1 5 3, 3 31 5 33, 12 4 14 6",
  metal: "-2 0 8 4, -2 30 22 34, 11 3 22 7",
};

/** An inverter with an abutting and a separate tap, whose output climbs to the third metal. */
export const cmosInverter: Drawing = {
  nwell: "-5 17 17 42",
  active: "-4 4 12 8, 0 22 12 28, 0 32 4 36",
  nselect: "0 2 14 10, -2 30 6 38",
  pselect: "-6 2 0 10, -2 20 14 30",
  poly: "5 2 7 30, 1 13 5 17",
  activeCut: "-3 5 -1 7, 1 5 3 7, 9 5 11 7, 1 24 3 26, 9 24 11 26, 1 33 3 35",
  polyCut: "2 14 4 16",
  metal: "-4 0 4 8, 0 23 4 39, -4 13 5 17, 8 4 12 27, 12 13 14 17",
  via: "10 14 12 16",
  metal2: "9 13 22 17",
  via2: "19 14 21 16",
  metal3: "17 12 23 26",
  glass: "18 20 22 24",
};
