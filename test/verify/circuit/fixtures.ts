import type { Instance, Intent, Layout, LayoutCell, Orientation } from "../../../src/geometry/index.js";
import type { Technology } from "../../../src/technology/index.js";

/** Boxes by mask. The unit of these fixtures is a lambda. */
export type Drawing = Record<string, number[][]>;
export type Point = [mask: string, x: number, y: number];

export function draw(
  name: string,
  drawing: Drawing,
  instances: Instance[] = [],
  labels: Record<string, Point | Point[]> = {},
): LayoutCell {
  return {
    name,
    boxes: new Map(Object.entries(drawing).map(([mask, boxes]) => [mask, Int32Array.from(boxes.flat())])),
    instances,
    labels: Object.entries(labels).flatMap(([text, at]) =>
      ((Array.isArray(at[0]) ? at : [at]) as Point[]).map(([mask, x, y]) => ({ text, mask, x, y })),
    ),
  };
}

export function put(cell: LayoutCell, x = 0, y = 0, orientation = 0): Instance {
  return { cell, x, y, orientation: orientation as Orientation };
}

export function layoutOf(top: LayoutCell, { lambda, masks }: Technology): Layout {
  return { unit: 1000 * lambda, masks: new Map(Object.entries(masks)), top };
}

export function plus(a: Drawing, b: Drawing): Drawing {
  const masks = Object.keys({ ...a, ...b });
  return Object.fromEntries(masks.map((mask) => [mask, [...(a[mask] ?? []), ...(b[mask] ?? [])]]));
}

/** Net k is the points of `nets[k]`. A wire's tag is 10 times its net plus its place among them. */
export function intend(nets: Point[][], pins: number[][] = [], transistors: Intent["transistors"] = []): Intent {
  const probes = new Map<string, number[]>();
  for (const [net, points] of nets.entries()) {
    for (const [k, [mask, x, y]] of points.entries()) {
      probes.set(mask, [...(probes.get(mask) ?? []), x, y, net, 10 * net + k]);
    }
  }
  const packed = new Map([...probes].map(([mask, values]) => [mask, Int32Array.from(values)]));
  return { nets: nets.length, probes: packed, pins: Int32Array.from(pins.flat()), transistors };
}

export const [GND, VDD, IN, OUT] = [0, 1, 2, 3];

/** Both inverters are this wide. Side by side they share rails, and each drives the next. */
export const PITCH = 30;

// biome-ignore format: a box is a row
export const nmosInverter: Drawing = {
  metal: [[0, 0, 30, 4], [0, 40, 30, 44]],
  cut: [[11, 1, 13, 3], [11, 41, 13, 43]],
  diff: [[9, 0, 15, 14], [11, 14, 13, 40], [10, 40, 14, 44]],
  poly: [[0, 8, 17, 10], [9, 18, 15, 33], [15, 18, 24, 20], [22, 8, 24, 20], [22, 8, 30, 10]],
  buried: [[10, 16, 14, 21]],
  implant: [[9, 19, 15, 35]],
};

// biome-ignore format: a net is a row
export const nmosNets: Point[][] = [
  [["metal", 0, 2], ["diff", 12, 6]],
  [["metal", 0, 42], ["diff", 12, 36]],
  [["poly", 0, 9]],
  [["poly", 30, 9], ["diff", 12, 10]],
];

export const nmosTransistors: Intent["transistors"] = [
  { x: 12, y: 9, model: "efet", width: 6, length: 2, gate: IN, source: OUT, drain: GND, tag: 100 },
  { x: 12, y: 25, model: "dfet", width: 2, length: 12, gate: OUT, source: OUT, drain: VDD, tag: 101 },
];

// biome-ignore format: a box is a row
export const cmosInverter: Drawing = {
  nwell: [[0, 24, 30, 54]],
  active: [[6, 10, 20, 15], [6, 30, 20, 40], [6, 46, 10, 50], [6, 0, 10, 4]],
  nselect: [[4, 8, 22, 17], [4, 44, 12, 52]],
  pselect: [[4, 28, 22, 42], [4, -2, 12, 6]],
  poly: [[12, 8, 14, 42], [0, 21, 14, 23], [22, 20, 26, 24], [26, 21, 30, 23]],
  activeCut: [[7, 11, 9, 13], [17, 11, 19, 13], [7, 34, 9, 36], [17, 34, 19, 36], [7, 47, 9, 49], [7, 1, 9, 3]],
  polyCut: [[23, 21, 25, 23]],
  metal: [[0, 0, 30, 4], [6, 4, 10, 14], [0, 46, 30, 50], [6, 33, 10, 46], [16, 10, 20, 37], [20, 20, 26, 24]],
};

// biome-ignore format: a net is a row
export const cmosNets: Point[][] = [
  [["metal", 0, 2], ["active", 11, 12]],
  [["metal", 0, 48], ["active", 11, 35]],
  [["poly", 0, 22]],
  [["poly", 30, 22], ["active", 15, 12], ["active", 15, 35]],
];

export const cmosTransistors: Intent["transistors"] = [
  { x: 13, y: 12, model: "nfet", width: 5, length: 2, gate: IN, source: GND, drain: OUT, tag: 100 },
  { x: 13, y: 35, model: "pfet", width: 10, length: 2, gate: IN, source: VDD, drain: OUT, tag: 101 },
];

/** Labels for `stages` inverters in a row. */
export function portsOf(nets: Point[][], stages = 1): Record<string, Point> {
  const [mask, , y] = nets[OUT][0];
  return { GND: nets[GND][0], Vdd: nets[VDD][0], in: nets[IN][0], out: [mask, PITCH * stages, y] };
}

/** 2 to the power of `levels` copies of a stage, by doubling, with no shape outside the stage. */
export function doubled(stage: LayoutCell, levels: number): LayoutCell {
  let cell = stage;
  for (let level = 0; level < levels; level++) cell = draw("pair", {}, [put(cell), put(cell, PITCH * 2 ** level)]);
  return cell;
}
