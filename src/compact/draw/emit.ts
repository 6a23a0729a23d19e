import {
  AXES,
  type Box,
  type Instance,
  type Intent,
  IntList,
  type Label,
  type LayoutCell,
  type StatedTransistor,
} from "../../geometry/index.js";
import { type Definition, EDGE, indexOf, JOINT, ref, WIRE, type WireRecord } from "../../language/index.js";
import { innerAxis, LOW, type Model } from "../model/model.js";
import type { Variant } from "../model/variant.js";
import type { Place } from "../model/walk.js";
import { Gathered } from "../wells/gathered.js";
import { type Derived, deriveMasks } from "../wells/index.js";
import type { Sheet } from "../wells/sheet.js";
import { fillSlots } from "./fill.js";
import { fillHoles } from "./holes.js";

/** How grid steps become the coordinates of a layout that may hold cells read from files. */
export interface Scale {
  /** Coordinates in a grid step. */
  readonly factor: number;
  /** The cell to place for one that was read from a file. */
  foreign(cell: LayoutCell): LayoutCell | undefined;
}

interface Emitted {
  readonly cell: LayoutCell | undefined;
  /** From the variant's bottom left corner to the cell's origin. */
  readonly origin: readonly [number, number];
  readonly derived: Derived | undefined;
  /** In place of `derived`, if that is left to a cell around it. */
  readonly gathered?: Gathered;
}

/** Turns solved variants into cells of boxes, each with what the program said of it. Tags are Refs. */
export class Emitter {
  readonly intents = new Map<LayoutCell, Intent>();
  readonly definitions = new Map<LayoutCell, Definition>();
  readonly variants = new Map<LayoutCell, Variant>();
  /** Where a well or an implant could not be drawn. */
  readonly wellConflicts: Place[] = [];
  /** Where wells that were lifted out of their cells have lost their taps. */
  readonly strandedWells: Place[] = [];
  /** Whether the masks may well break a rule, so that DRC is needed even if it is not asked for. */
  isDoubtful = false;
  private readonly emitted = new Map<Variant, Emitted>();

  /** @param liftsWells Whether cells that may overlap have their wells and selects drawn together, by the cell around them. */
  constructor(
    private readonly scale: Scale,
    private readonly liftsWells = false,
  ) {}

  /** The wells and implants of a variant and all in it. */
  sheetOf(variant: Variant): Sheet | undefined {
    return this.emit(variant).derived?.sheet;
  }

  cellOf(variant: Variant): LayoutCell {
    return this.emit(variant).cell as LayoutCell;
  }

  private emit(variant: Variant): Emitted {
    const { rigid } = variant.model.definition;
    if (variant.opened !== variant) return this.emit(variant.opened);
    if (rigid)
      return { cell: this.scale.foreign(rigid.cell), origin: [-rigid.box[0], -rigid.box[1]], derived: undefined };
    const emitted = this.emitted.get(variant) ?? this.draw(variant);
    this.emitted.set(variant, emitted);
    return emitted;
  }

  private draw(variant: Variant): Emitted {
    const { model, coordinates } = variant;
    const { process, definition, shapes } = model;
    const { factor } = this.scale;
    const edges = [0, 1, 2, 3].map((side) => shapes.positions(side, coordinates[side & 1]));
    const byMaterial = drawShapes(variant, edges);
    const draw = (material: number, box: Box): void => byMaterial[material].push4(...box);
    for (const [material, box] of variant.touchUp?.fills ?? []) draw(material, box);
    const hasOpenSlot = fillSlots(variant, edges, draw);
    this.isDoubtful = fillHoles(variant, byMaterial) || hasOpenSlot || this.isDoubtful;
    const drawn = [...byMaterial.entries()].filter(([, { length }]) => length > 0);

    const instances: Instance[] = [];
    const gathered = new Gathered(new Map(drawn.map(([material, boxes]) => [process.names[material], boxes.view()])));
    const pins = new IntList();
    for (let i = 0; i < variant.children.length; i++) {
      const { cell, origin, derived, gathered: inside } = this.emit(variant.children[i]);
      const { orientation, wires, definition: inner } = definition.instances[i];
      const at = [0, 0];
      for (const axis of AXES) {
        const corner = model.childTerminals[axis][model.firstTerminal[axis][i] + LOW];
        at[axis] =
          coordinates[axis][corner] +
          (corner === shapes.edges[4 * i + axis] ? 1 : -1) * origin[innerAxis(orientation, axis)];
      }
      if (derived) gathered.children.push({ derived, orientation, x: at[0], y: at[1] });
      if (inside) gathered.lift(inside, orientation, at[0], at[1]);
      for (let port = 0; port < wires.length && !inner.rigid; port++) {
        const { wire, twin } = inner.ports[port];
        if (wires[port] < 0 || (twin > port && wires[twin] === wires[port])) continue;
        pins.push(instances.length);
        pins.push(inner.nets.of[wire]);
        pins.push(definition.nets.of[wires[port]]);
      }
      if (cell) instances.push({ cell, orientation, x: at[0] * factor, y: at[1] * factor });
    }
    for (const [joint, { drawing }] of definition.templates.entries()) {
      const cell = drawing && this.scale.foreign(drawing.cell);
      if (!cell) continue;
      const [x, y] = AXES.map((axis) => coordinates[axis][model.points[2 * joint + axis]] * factor);
      instances.push({ cell, orientation: drawing.orientation, x, y });
    }

    const { technology, supplies } = process;
    const isLifted = this.liftsWells && variant.touchUp?.mayOverlap;
    const derived =
      technology.derived.length > 0 && !isLifted
        ? deriveMasks(
            technology,
            gathered.shapes,
            gathered.children,
            [0, 0, variant.size(0), variant.size(1)],
            supplies,
          )
        : undefined;
    const wells = isLifted ? gathered.enclosures(technology, supplies) : derived?.boxes;
    for (const box of derived?.conflicts ?? []) this.wellConflicts.push({ variant, box });
    for (const box of (this.liftsWells && derived?.stranded) || []) this.strandedWells.push({ variant, box });
    this.isDoubtful ||= this.wellConflicts.length > 0;
    const boxes = new Map<string, Int32Array>();
    for (const mask of Object.keys(process.technology.masks)) {
      const parts = drawn.flatMap(([material, list]) => (process.masks[material] === mask ? [list.view()] : []));
      const all = joined([...parts, wells?.get(mask) ?? new Int32Array()]);
      if (all.length > 0) boxes.set(mask, factor === 1 ? all : all.map((value) => value * factor));
    }
    const cell: LayoutCell = { name: definition.name, boxes, labels: labelsOf(model, edges, factor), instances };
    this.definitions.set(cell, definition);
    this.variants.set(cell, variant);
    this.intents.set(cell, {
      nets: definition.nets.count,
      probes: probesOf(model, edges, factor),
      transistors: transistorsOf(variant, factor),
      pins: pins.view(),
    });
    return { cell, origin: [0, 0], derived, gathered: isLifted ? gathered : undefined };
  }
}

function joined(parts: readonly Int32Array[]): Int32Array {
  const all = new Int32Array(parts.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const part of parts) {
    all.set(part, at);
    at += part.length;
  }
  return all;
}

/** By material. */
function drawShapes(variant: Variant, edges: readonly Int32Array[]): IntList[] {
  const { process, definition, shapes, children } = variant.model;
  const lists = process.names.map(() => new IntList());
  const [left, bottom, right, top] = edges;
  const draw = (shape: number): void =>
    lists[shapes.materials[shape]].push4(left[shape], bottom[shape], right[shape], top[shape]);
  let shape = children.length;
  const diffusions = Object.values(process.technology.transistors).map(({ diffusion }) => process.id(diffusion));
  for (; shape < shapes.firstOfJoints; shape++) {
    const material = shapes.materials[shape];
    if (children.length === 0 || !diffusions.includes(material)) draw(shape);
    else for (const piece of outsideCells(variant.model, shape, edges)) lists[material].push4(...piece);
  }
  for (const template of definition.templates) {
    for (const { material, box, cuts } of template.shapes) {
      const x = left[shape] - box[0];
      const y = bottom[shape] - box[1];
      const isDrawn = !template.drawing && !variant.touchUp?.omitted?.includes(shape);
      if (cuts && isDrawn)
        for (const cut of cuts) lists[material].push4(x + cut[0], y + cut[1], x + cut[2], y + cut[3]);
      else if (isDrawn) draw(shape);
      shape++;
    }
  }
  for (shape = shapes.count - variant.model.extras.supplies.length; shape < shapes.count; shape++) draw(shape);
  return lists;
}

/** The parts of a wire between the instances that it passes. Diffusion is drawn so, to keep devices whole in one cell. */
function outsideCells({ definition, shapes, ports }: Model, shape: number, edges: readonly Int32Array[]): Box[] {
  const { id, axis } = definition.wires[indexOf(shapes.owners[shape])];
  const passed = Array.from(ports.passedBy(id), indexOf).sort((a, b) => edges[axis][a] - edges[axis][b]);
  const starts = [edges[axis][shape], ...passed.map((instance) => edges[axis + 2][instance])];
  const ends = [...passed.map((instance) => edges[axis][instance]), edges[axis + 2][shape]];
  const whole = edges.map((side) => side[shape]);
  return starts.flatMap((start, i) => {
    const [from, to] = [Math.max(start, whole[axis]), Math.min(ends[i], whole[axis + 2])];
    return from < to ? [whole.with(axis, from).with(axis + 2, to) as unknown as Box] : [];
  });
}

/** A label goes just inside a wire's end at the edge, or else at its middle. */
function labelsOf({ definition, process, shapes }: Model, edges: readonly Int32Array[], factor: number): Label[] {
  const { wires, nets } = definition;
  // Readers take a label on a mask that two layers share for neither, so it moves to another wire of its net.
  const layers = Object.keys(process.technology.layers).map((layer) => process.masks[process.id(layer)]);
  const maskOf = (wire: WireRecord): string => process.masks[wire.type.material] as string;
  const isPlain = (wire: WireRecord): boolean => layers.indexOf(maskOf(wire)) === layers.lastIndexOf(maskOf(wire));
  let plain: Map<number, WireRecord> | undefined;
  return definition.labels.map(({ wire: id, text }) => {
    if (!isPlain(wires[id])) plain ??= new Map(wires.filter(isPlain).map((each) => [nets.of[each.id], each]));
    const wire = isPlain(wires[id]) ? wires[id] : (plain?.get(nets.of[id]) ?? wires[id]);
    const shape = shapes.ofWire[wire.id];
    const [x, y] = AXES.map((axis) => {
      const [low, high] = [edges[axis][shape], edges[axis + 2][shape]];
      if (axis !== wire.axis || (wire.low !== EDGE && wire.high !== EDGE)) return (low + high) >> 1;
      return wire.low === EDGE ? low + 1 : high - 1;
    });
    const box = edges.map((side) => side[shape] * factor) as unknown as Box;
    return { text, mask: maskOf(wire), x: x * factor, y: y * factor, wire: box };
  });
}

function probesOf(
  { definition, process, shapes }: Model,
  [left, bottom, right, top]: readonly Int32Array[],
  factor: number,
): Intent["probes"] {
  const lists = new Map<string, IntList>();
  const byMaterial = process.masks.map(
    (mask = "") => lists.get(mask) ?? (lists.set(mask, new IntList()).get(mask) as IntList),
  );
  for (const { id, type } of definition.wires) {
    const shape = shapes.ofWire[id];
    if (shape < 0) continue;
    const x = (left[shape] + right[shape]) >> 1;
    const y = (bottom[shape] + top[shape]) >> 1;
    byMaterial[type.material].push4(x * factor, y * factor, definition.nets.of[id], ref(WIRE, id));
  }
  return new Map([...lists].flatMap(([mask, list]) => (list.length > 0 ? [[mask, list.view()]] : [])));
}

function transistorsOf({ model, coordinates }: Variant, factor: number): StatedTransistor[] {
  const { templates, jointWires, nets } = model.definition;
  const transistors: StatedTransistor[] = [];
  for (let joint = 0; joint < templates.length; joint++) {
    const { device } = templates[joint];
    if (!device) continue;
    const { channel, axis } = device;
    const netOn = (side: number): number => nets.of[jointWires.data[4 * joint + side]];
    transistors.push({
      x: (coordinates[0][model.points[2 * joint]] + ((channel[0] + channel[2]) >> 1)) * factor,
      y: (coordinates[1][model.points[2 * joint + 1]] + ((channel[1] + channel[3]) >> 1)) * factor,
      model: device.model,
      width: (channel[3 - axis] - channel[1 - axis]) * factor,
      length: (channel[axis + 2] - channel[axis]) * factor,
      gate: netOn(device.gate),
      source: netOn(axis),
      drain: netOn(axis + 2),
      tag: ref(JOINT, joint),
    });
  }
  return transistors;
}
