// Solving with cells opened. A layout of the closed cells is one of the opened ones too, so compaction can go on from
// it; and the result is cut back into the same cells, whose boxes may now overlap.
import {
  AXES,
  type Axis,
  across,
  type Box,
  BoxSet,
  hull,
  invert,
  moved,
  type Side,
  turnBox,
  turnSide,
} from "../../geometry/index.js";
import { EDGE, INSTANCE, indexOf, JOINT, kindOf, type Ref, WIRE } from "../../language/index.js";
import { type Extras, HIGH, innerAxis, isFlipped, type Model } from "../model/model.js";
import { type Variant, VariantTable } from "../model/variant.js";
import { boxOf, originOf } from "../model/walk.js";
import { Flattened, type Part } from "./flatten.js";
import { type Patches, patchesOf } from "./patches.js";

interface Opened {
  readonly model: Model;
  readonly flat: Flattened;
}

/** A hierarchy of models, with some of their instances opened. */
export class Opening {
  readonly top: Model;
  private readonly opened = new Map<Model, Opened>();
  /** By opened model. */
  private readonly flats = new Map<Model, Flattened>();
  private readonly carried = new Map<Variant, Variant>();
  private readonly cut = new Map<Variant, Variant>();
  private readonly loose = new Map<Model, Model>();
  private readonly variants = new VariantTable();

  constructor(
    closed: Model,
    private readonly opens: (model: Model, instance: number) => boolean,
  ) {
    this.top = this.modelOf(closed);
  }

  get models(): Model[] {
    return [...this.flats.keys()];
  }

  /** The same layout, of the opened models. */
  open(variant: Variant, table: VariantTable): Variant {
    const found = this.opened.get(variant.model);
    if (!found) return variant;
    const known = this.carried.get(variant);
    if (known) return known;
    const { model, flat } = found;
    const coordinates = model.variables.map((count) => new Int32Array(count));
    const children = new Array<Variant>(flat.kept.length);
    const visit = (part: Part, own: Variant, origin: readonly number[]): void => {
      const { points, centres, childTerminals, firstTerminal, definition } = part.model;
      const placed = (axis: Axis, value: number): number =>
        origin[axis] + (isFlipped(part.orientation, axis) ? -value : value);
      for (const axis of AXES) {
        const inner = innerAxis(part.orientation, axis);
        const copy = (to: number, from: number): void => {
          coordinates[axis][to] = placed(axis, own.coordinates[inner][from]);
        };
        for (let joint = 0; joint < definition.templates.length; joint++)
          copy(model.points[2 * (part.firstJoint + joint) + axis], points[2 * joint + inner]);
        for (const wire of definition.wires) {
          const whole = flat.definition.wires[flat.wireOf(part, wire.id)];
          if (wire.axis === across(inner)) copy(model.centres[whole.id], centres[wire.id]);
          for (const end of wire.axis === inner ? [0, 1] : []) {
            const side = turnSide(part.orientation, (inner + 2 * end) as Side) >> 1;
            const isLoose =
              (end ? wire.high : wire.low) === EDGE && indexOf(side ? whole.high : whole.low) >= flat.firstLooseEnd;
            if (isLoose && kindOf(side ? whole.high : whole.low) === JOINT) copy(model.endOf(whole, side), end);
          }
        }
        for (const [i, child] of part.children.entries()) {
          for (let t = firstTerminal[inner][i]; typeof child === "number" && t < firstTerminal[inner][i + 1]; t++)
            copy(
              model.childTerminals[axis][model.firstTerminal[axis][child] + t - firstTerminal[inner][i]],
              childTerminals[inner][t],
            );
        }
      }
      for (const [i, child] of part.children.entries()) {
        const corner = originOf(own, i);
        if (typeof child === "number") children[child] = this.open(own.children[i], table);
        else
          visit(
            child,
            own.children[i],
            AXES.map((axis) => placed(axis, corner[innerAxis(part.orientation, axis)])),
          );
      }
    };
    visit(flat.parts[0], variant, [0, 0]);
    for (const axis of AXES) {
      coordinates[axis][HIGH] = variant.size(axis);
      model.fences.fit(axis, coordinates[axis]);
    }
    const result = table.get(model, coordinates, children);
    this.carried.set(variant, result);
    return result;
  }

  /** A layout of the opened models, as the cells that the program has. */
  close(variant: Variant): Variant {
    const flat = this.flats.get(variant.model);
    if (!flat) return variant;
    const result = this.cut.get(variant) ?? this.partOf(flat, variant, flat.parts[0], patchesOf(variant, flat)).variant;
    this.cut.set(variant, result);
    return result;
  }

  private modelOf(closed: Model): Model {
    if (closed.children.length === 0) return closed;
    let found = this.opened.get(closed);
    if (!found) {
      const flat = new Flattened(closed, this.opens);
      const children = flat.kept.map((child) => this.modelOf(child));
      found = { flat, model: closed.withDefinition(flat.definition, children, (plain) => extrasOf(flat, plain)) };
      this.opened.set(closed, found);
      this.flats.set(found.model, flat);
    }
    return found.model;
  }

  /** A part's box holds its joints, its instances and the widths of its wires. Its wires are cut off at that box. */
  private partOf(flat: Flattened, whole: Variant, part: Part, patches: Patches): { variant: Variant; box: Box } {
    const { model: opened, coordinates: at } = whole;
    const { definition } = part.model;
    const isRoot = part === flat.parts[0];
    const inner = part.children.map((child) =>
      typeof child === "number"
        ? { variant: this.close(whole.children[child]), box: boxOf(whole, child) }
        : this.partOf(flat, whole, child, patches),
    );
    const pointOf = (joint: number, axis: Axis): number =>
      at[axis][opened.points[2 * (part.firstJoint + joint) + axis]];
    const wireBox = (wire: number): Box => boxOf(whole, opened.shapes.ofWire[flat.wireOf(part, wire)]);
    let extent: Box | undefined;
    for (const { box } of inner) extent = hull(extent, box);
    for (let joint = 0; joint < definition.templates.length; joint++) {
      const own = flat.definition.templates[part.firstJoint + joint].extent;
      extent = hull(extent, own.map((edge, side) => edge + pointOf(joint, (side & 1) as Axis)) as unknown as Box);
    }
    for (const { id, axis } of definition.wires) {
      const along = (axis ^ part.orientation) & 1;
      if (axis >= 0)
        extent = hull(
          extent,
          wireBox(id).map((edge, side) => ((side & 1) === along ? (extent as Box)[side] : edge)) as unknown as Box,
        );
    }
    const box: Box = isRoot ? [0, 0, whole.size(0), whole.size(1)] : (extent as Box);

    const model = this.loose.get(part.model) ?? part.model.withLooseEnds();
    this.loose.set(part.model, model);
    const coordinates = model.variables.map((count) => new Int32Array(count));
    for (const axis of AXES) {
      const own = innerAxis(part.orientation, axis);
      const flip = Number(isFlipped(part.orientation, axis));
      const set = (variable: number, value: number, offset = 0): void => {
        coordinates[own][variable] = (flip ? box[axis + 2] - value : value - box[axis]) - offset;
      };
      set(HIGH, box[axis + 2 - 2 * flip]);
      for (let joint = 0; joint < definition.templates.length; joint++)
        set(model.points[2 * joint + own], pointOf(joint, axis));
      for (const [i, child] of inner.entries())
        for (const end of [0, 1]) set(model.edgeOf(i, (own + 2 * end) as Side), child.box[axis + 2 * (end ^ flip)]);
      for (const wire of definition.wires) {
        if (wire.axis < 0) continue;
        const real = wireBox(wire.id);
        if (wire.axis !== own) {
          set(model.centres[wire.id], (real[axis] + real[axis + 2]) / 2);
          continue;
        }
        const items = flip ? [wire.high, wire.low] : [wire.low, wire.high];
        const isCut = (item: Ref): boolean =>
          item === EDGE ? !isRoot : kindOf(item) === INSTANCE && typeof part.children[indexOf(item)] !== "number";
        // A wire reaches a step into each instance that it ends at.
        const wanted = items.map((item, end) =>
          !isCut(item)
            ? real[axis + 2 * end]
            : item === EDGE
              ? box[axis + 2 * end]
              : inner[indexOf(item)].box[axis + 2 - 2 * end] + 2 * end - 1,
        );
        const low = Math.max(real[axis], Math.min(wanted[0], real[axis + 2] - 1));
        const ends = [low, Math.min(real[axis + 2], Math.max(wanted[1], low + 1))];
        // LVS looks for a wire at its middle. If that is under a gate, the cell draws on past it.
        const isLost = (): boolean =>
          isUnderGate(whole, wire.type.layer, real.with(axis, ends[0]).with(axis + 2, ends[1]));
        for (const end of [0, 1].filter((each) => isCut(items[each]))) {
          const [start, limit] = [ends[end], real[axis + 2 * end]];
          while (ends[end] !== limit && isLost()) ends[end] += 2 * end - 1;
          if (isLost()) ends[end] = start;
        }
        for (const [end, item] of items.entries()) {
          const side = own + 2 * (end ^ flip);
          if (kindOf(item) !== JOINT)
            set(
              model.endOf(wire, end ^ flip),
              ends[end],
              model.shapes.offsets[4 * model.shapes.ofWire[wire.id] + side],
            );
        }
      }
      model.fences.fit(own, coordinates[own]);
    }
    const children = inner.map(({ variant }) => variant);
    const patch = patches.get(part);
    const [x, y] = AXES.map((axis) => box[isFlipped(part.orientation, axis) ? axis + 2 : axis]);
    const fills = patch?.fills.map(
      ([material, each]) => [material, turnBox(invert(part.orientation), moved(each, -x, -y))] as const,
    );
    const variant = this.variants.get(model, coordinates, children, { ...patch, fills, mayOverlap: !isRoot });
    return { variant, box };
  }
}

const channels = new WeakMap<Variant, BoxSet>();

/** Whether the middle of a piece of diffusion lies in a transistor's channel. */
function isUnderGate(variant: Variant, layer: string, piece: readonly number[]): boolean {
  const { definition, process, points } = variant.model;
  if (!Object.values(process.technology.transistors).some(({ diffusion }) => diffusion === layer)) return false;
  if (!channels.has(variant)) {
    const pointOf = (joint: number, axis: Axis): number => variant.coordinates[axis][points[2 * joint + axis]];
    const boxes = definition.templates.flatMap(({ device }, joint) =>
      device ? [moved(device.channel, pointOf(joint, 0), pointOf(joint, 1))] : [],
    );
    channels.set(variant, new BoxSet(boxes));
  }
  const [x, y] = AXES.map((axis) => (piece[axis] + piece[axis + 2]) >> 1);
  let isFound = false;
  channels.get(variant)?.search([x - 1, y - 1, x + 2, y + 2], (at) => {
    const [left, bottom, right, top] = (channels.get(variant) as BoxSet).boxes[at];
    isFound ||= left < x && x < right && bottom < y && y < top;
  });
  return isFound;
}

/** What earlier compactions have asked of the parts, as the opened model numbers it. */
function extrasOf(flat: Flattened, plain: () => Model): Extras {
  const shapeOf = (part: Part, shape: number): number => {
    const { owners } = part.model.shapes;
    const { shapes } = plain();
    const item = flat.itemOf(part, owners[shape]);
    return kindOf(item) === WIRE
      ? shapes.ofWire[indexOf(item)]
      : shapes.firstOf(indexOf(item)) + shape - part.model.shapes.firstOf(indexOf(owners[shape]));
  };
  const moved = (kind: "keepouts" | "supplies"): [number, number][] =>
    flat.parts.flatMap((part) =>
      part.model.extras[kind].map(([shape, value]): [number, number] => [shapeOf(part, shape), value]),
    );
  const unmerged = flat.parts.flatMap((part) =>
    [...(part.model.extras.unmerged ?? [])].map((item) => flat.itemOf(part, item)),
  );
  return {
    keepouts: moved("keepouts"),
    supplies: moved("supplies"),
    unmerged: unmerged.length > 0 ? new Set(unmerged) : undefined,
  };
}
