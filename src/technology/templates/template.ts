import {
  type Axis,
  type Box,
  compose,
  hullOf,
  type LayoutCell,
  type Orientation,
  SIDES,
  type Side,
  turnBox,
  turnSide,
} from "../../geometry/index.js";

/** Stands for the far end of a wire. */
export const FAR = 2 ** 24;

/** A wire as a template sees it: a material and half a width. */
export interface Stub {
  readonly material: number;
  readonly half: number;
}

/** The wires that meet at a point. */
export interface Meeting {
  /** By side. */
  readonly stubs: readonly (Stub | undefined)[];
  /** By axis: one wire is on both sides. */
  readonly through: readonly boolean[];
}

export interface Shape {
  readonly material: number;
  readonly box: Box;
  /** A bit for each side whose wire runs into this shape, on its own layer. The shape spans that wire's centre line. */
  readonly sides: number;
  /** What is drawn in place of the box, for an array of cuts. */
  readonly cuts?: readonly Box[];
  /** Of a pad: the material of its cuts, and how much of its area no other pad of such cuts can share. */
  readonly pad?: { readonly cut: number; readonly area: number };
}

export interface Device {
  readonly model: string;
  /** All the poly that lies over diffusion. */
  readonly crossing: Box;
  readonly channel: Box;
  /** The way that current flows. */
  readonly axis: Axis;
  /** A side whose wire is on the gate's net. */
  readonly gate: Side;
}

/** The rigid shapes where wires meet, in grid steps from the point. It is legal in itself, with its wires. */
export interface Template {
  readonly title: string;
  readonly shapes: readonly Shape[];
  /** By side: how far out from the point its wire begins. Negative where the wire covers the point. */
  readonly reach: readonly number[];
  /** By side: how far out the next point on its wire must be. */
  readonly hold: readonly number[];
  /** By side: wires with one number touch at the point, on one layer. */
  readonly group: readonly number[];
  /** By side: wires with one number are one net. */
  readonly net: readonly number[];
  /** Holds the shapes and the ends of the wires. */
  readonly extent: Box;
  readonly device?: Device;
  /** Drawn in place of the shapes, for a symbol read from a file. */
  readonly drawing?: { readonly cell: LayoutCell; readonly orientation: Orientation };
}

export function centred(halfX: number, halfY: number): Box {
  return [-halfX, -halfY, halfX, halfY];
}

/** From `near` to `far` out towards a side, and `half` each way across. */
export function towards(side: Side, near: number, far: number, half: number): Box {
  return turnBox(((side + 2) & 3) as Orientation, [near, -half, far, half]);
}

/** The sides whose wires are of one material, as bits. */
export function sidesOf({ stubs }: Meeting, material: number): number {
  return SIDES.reduce<number>((bits, side) => (stubs[side]?.material === material ? bits | (1 << side) : bits), 0);
}

/** Half the width of the widest wire that runs along an axis, of one material or of any; 0 if there is none. */
export function widest({ stubs }: Meeting, axis: Axis, material?: number): number {
  const halves = [stubs[axis], stubs[axis + 2]].map((stub) =>
    stub && (material === undefined || stub.material === material) ? stub.half : 0,
  );
  return Math.max(...halves);
}

export function extentOf({ stubs }: Meeting, shapes: readonly Shape[], reach: readonly number[]): Box {
  const ends = SIDES.map((side) => towards(side, reach[side], reach[side], stubs[side]?.half ?? 0));
  return hullOf([centred(0, 0), ...shapes.map(({ box }) => box), ...ends.filter((_, side) => stubs[side])]);
}

/** A whole number as a small integer, which -0 and the result of a division are not. */
const small = (value: number): number => (value === (value | 0) ? value | 0 : value);

/** Its result is always laid out alike in memory, which keeps the loops over joints fast. */
export function turnTemplate(orientation: Orientation, template: Template): Template {
  const box = (edges: Box): Box => {
    const [left, bottom, right, top] = turnBox(orientation, edges);
    return [small(left), small(bottom), small(right), small(top)];
  };
  const bySide = (values: readonly number[]): number[] => {
    const turned = [0, 0, 0, 0];
    for (const side of SIDES) turned[turnSide(orientation, side)] = small(values[side]);
    return turned;
  };
  const bits = (sides: number): number =>
    SIDES.reduce<number>((all, side) => all | (((sides >> side) & 1) << turnSide(orientation, side)), 0);
  const { shapes, device, drawing } = template;
  return {
    title: template.title,
    shapes: shapes.map((shape) => ({
      material: shape.material,
      box: box(shape.box),
      sides: bits(shape.sides),
      cuts: shape.cuts?.map(box),
      pad: shape.pad,
    })),
    reach: bySide(template.reach),
    hold: bySide(template.hold),
    group: bySide(template.group),
    net: bySide(template.net),
    extent: box(template.extent),
    device: device && {
      model: device.model,
      crossing: box(device.crossing),
      channel: box(device.channel),
      axis: (turnSide(orientation, device.axis) & 1) as Axis,
      gate: turnSide(orientation, device.gate),
    },
    drawing: drawing && { cell: drawing.cell, orientation: compose(orientation, drawing.orientation) },
  };
}
