import { AXES, type Axis, across, IntList, SIDES, type Side, turnSide } from "../../geometry/index.js";
import {
  CONTEXT,
  EDGE,
  INSTANCE,
  indexOf,
  JOINT,
  kindOf,
  type Ref,
  ref,
  WIRE,
  type WireRecord,
} from "../../language/index.js";
import { inWellOf } from "../../technology/index.js";
import { innerAxis, isFlipped, type Keepout, type Model } from "./model.js";

/** Bounds the weight that a port passes up, so that sums stay within 32 bits. */
const HEAVIEST = 1024;

/**
 * The rectangles of a model. Each edge is a variable plus an offset, four to a shape in `Side` order.
 * Instances come first, as one shape each, then the wires, then the shapes of the joints in turn, then
 * the fences, and last the keepouts.
 */
export class Shapes {
  readonly count: number;
  readonly edges: Int32Array;
  readonly offsets: Int32Array;
  /** An instance's is `process.count`. */
  readonly materials: Int32Array;
  readonly owners: Int32Array;
  /** Each wire's shape, or -1. */
  readonly ofWire: Int32Array;
  /** A bit for each side of a shape that an instance already keeps inside the cell. */
  readonly sheltered: Uint8Array;
  readonly firstOfJoints: number;
  readonly firstFence: number;
  readonly firstKeepout: number;
  /** Pairs of a wire and a joint or instance that it passes through. Each wire's instances are in rising order. */
  readonly passes = new IntList();
  /** By axis: what a step up of each variable costs in wire length. */
  readonly weights: Int32Array[];
  private readonly twins: readonly Keepout[];
  private presentMaterials: readonly number[] | undefined;

  constructor(private readonly model: Model) {
    const { definition, rigid, children, process } = model;
    const { keepouts, supplies } = model.extras;
    const wires = rigid ? [] : definition.wires.filter(({ axis }) => axis >= 0);
    const templates = rigid ? [] : definition.templates;
    this.firstOfJoints = children.length + wires.length;
    this.firstFence =
      rigid?.hulls.size ?? templates.reduce((sum, { shapes }) => sum + shapes.length, this.firstOfJoints);
    this.firstKeepout = this.firstFence + model.fences.list.length;
    this.count = this.firstKeepout + keepouts.length + supplies.length;
    this.edges = new Int32Array(4 * this.count);
    this.offsets = new Int32Array(4 * this.count);
    this.materials = new Int32Array(this.count);
    this.owners = new Int32Array(this.count).fill(EDGE);
    this.sheltered = new Uint8Array(this.count);
    this.ofWire = new Int32Array(definition.wires.length).fill(-1);
    this.weights = AXES.map((axis) => new Int32Array(model.variables[axis]));

    const costs: number[] = [];
    for (const [name, { cost }] of Object.entries(process.technology.layers)) costs[process.id(name)] = cost;
    for (let i = 0; i < wires.length; i++) this.addWire(children.length + i, wires[i], costs[wires[i].type.material]);
    for (let i = 0; i < children.length; i++) this.addInstance(i, costs);
    this.widen(wires);
    let shape = this.firstOfJoints;
    const slots = definition.jointWires.data;
    for (let joint = 0; joint < templates.length; joint++) {
      for (const { material, box } of templates[joint].shapes) {
        for (let side = 0; side < 4; side++) this.set(shape, side, model.points[2 * joint + (side & 1)], box[side]);
        this.materials[shape] = material;
        this.owners[shape++] = ref(JOINT, joint);
      }
      for (let at = 4 * joint; at < 4 * joint + 2; at++) {
        if (slots[at] >= 0 && slots[at] === slots[at + 2]) this.addPass(slots[at], ref(JOINT, joint));
      }
    }
    for (const [material, box] of rigid?.hulls ?? []) {
      for (const side of SIDES)
        this.set(shape, side, side >> 1, box[side] - (side >> 1) * (rigid?.size[side & 1] ?? 0));
      this.materials[shape++] = material;
    }
    for (const { item, material, gap } of model.fences.list) {
      for (const side of SIDES) {
        const [variable, offset] = model.fences.sideOf(item, side);
        this.set(shape, side, variable, offset + (side < 2 ? -gap : gap));
        if (kindOf(item) === CONTEXT) this.weights[side & 1][variable] += side < 2 ? -1 : 1;
      }
      this.owners[shape] = item;
      this.sheltered[shape] = 0b1111;
      this.materials[shape++] = process.fence(material);
    }
    const inWell = (twin: number, supply: number): number =>
      process.id(inWellOf(supply, process.inWell(this.materials[twin]) as string));
    this.twins = [...keepouts, ...supplies.map(([twin, supply]): Keepout => [twin, inWell(twin, supply)])];
    for (const [twin, material] of this.twins) {
      for (const side of SIDES) this.set(shape, side, this.edges[4 * twin + side], this.offsets[4 * twin + side]);
      this.owners[shape] = this.owners[twin];
      this.sheltered[shape] = 0b1111;
      this.materials[shape++] = material;
    }
  }

  /** The materials that some shape has. */
  present(): readonly number[] {
    this.presentMaterials ??= this.findPresent();
    return this.presentMaterials;
  }

  private findPresent(): number[] {
    const isPresent = new Uint8Array(this.model.process.count + 1);
    for (let shape = 0; shape < this.count; shape++) isPresent[this.materials[shape]] = 1;
    return [...isPresent.keys()].filter((material) => isPresent[material]);
  }

  isFence(shape: number): boolean {
    return shape >= this.firstFence && shape < this.firstKeepout;
  }

  /** The first shape of a joint that has any. */
  firstOf(joint: number): number {
    let [low, high] = [this.firstOfJoints, this.firstFence];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (indexOf(this.owners[middle]) < joint) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** The shape itself, or the one that it is the twin of. */
  original(shape: number): number {
    return shape < this.firstKeepout ? shape : this.twins[shape - this.firstKeepout][0];
  }

  /** One edge of every shape, given the coordinates on its axis. */
  positions(side: number, coordinates: Int32Array): Int32Array {
    const { edges, offsets } = this;
    const positions = new Int32Array(this.count);
    for (let shape = 0, at = side; shape < positions.length; shape++, at += 4) {
      positions[shape] = coordinates[edges[at]] + offsets[at];
    }
    return positions;
  }

  private set(shape: number, side: number, variable: number, offset: number): void {
    this.edges[4 * shape + side] = variable;
    this.offsets[4 * shape + side] = offset;
  }

  private addPass(wire: number, item: Ref): void {
    this.passes.push2(wire, item);
  }

  private addWire(shape: number, wire: WireRecord, cost: number): void {
    const { model } = this;
    const axis = wire.axis as Axis;
    for (let end = 0; end < 2; end++) {
      const sign = 2 * end - 1;
      const item = end ? wire.high : wire.low;
      const variable = model.endOf(wire, end);
      const reach = kindOf(item) === JOINT ? model.definition.templates[indexOf(item)].reach[axis + 2 - 2 * end] : 0;
      this.set(shape, axis + 2 * end, variable, -sign * reach);
      this.set(shape, across(axis) + 2 * end, model.centres[wire.id], sign * wire.type.half);
      this.weights[axis][variable] += sign * cost;
    }
    this.materials[shape] = wire.type.material;
    this.owners[shape] = ref(WIRE, wire.id);
    this.ofWire[wire.id] = shape;
  }

  /** Gives wide wires their form. Its spacing also holds between the roots of their branches, so those take it too. */
  private widen(wires: readonly WireRecord[]): void {
    const { process, definition } = this.model;
    const forms = new Map(
      [...new Set(wires.map(({ type }) => type))].map((type) => [type, process.formOf(type.material, type.half)]),
    );
    if ([...forms].every(([{ material }, form]) => form === material)) return;
    const widen = (wire: WireRecord, by: WireRecord): void => {
      const { material } = by.type;
      if (wire.type.material === material && forms.get(by.type) !== material)
        this.materials[this.ofWire[wire.id]] = forms.get(by.type) as number;
    };
    for (const wire of wires) widen(wire, wire);
    for (let at = 0; at < definition.jointWires.length; at += 4) {
      const met = [...definition.jointWires.data.subarray(at, at + 4)].flatMap((id) => definition.wires[id] ?? []);
      for (const wire of met) for (const by of met) widen(wire, by);
    }
  }

  private addInstance(instance: number, costs: readonly number[]): void {
    const { model } = this;
    const { definition, wires, orientation } = model.definition.instances[instance];
    const item = ref(INSTANCE, instance);
    const pull = [0, 0, 0, 0];
    for (let port = 0; port < wires.length; port++) {
      if (wires[port] < 0) continue;
      const { twin, depth, side: inner } = definition.ports[port];
      const side = turnSide(orientation, inner);
      const shape = this.ofWire[wires[port]];
      pull[side] += costs[this.materials[shape]];
      if (!definition.rigid) this.sheltered[shape] |= side & 1 ? 0b0101 : 0b1010;
      if (twin >= 0 && wires[twin] === wires[port]) {
        if (twin > port) this.addPass(wires[port], item);
      } else {
        // Reaching one step into the cell gives the wire an area even between cells that abut.
        this.offsets[4 * shape + (side ^ 2)] = (side < 2 ? 1 : -1) * (depth + 1);
        this.sheltered[shape] |= 1 << (side ^ 2);
      }
    }
    for (let side = 0; side < 4; side++) this.set(instance, side, model.edgeOf(instance, side as Side), 0);
    for (const axis of AXES) this.weighInstance(instance, axis, Math.max(pull[axis], pull[axis + 2]));
    this.materials[instance] = model.process.count;
    this.owners[instance] = item;
  }

  /** Ports carry the pull of the wires that end on them inside. `outside` is the pull of the wires at the edges. */
  private weighInstance(instance: number, axis: Axis, outside: number): void {
    const { children, childTerminals, firstTerminal, definition } = this.model;
    const { orientation } = definition.instances[instance];
    const inner = children[instance].shapes.weights[innerAxis(orientation, axis)];
    const sign = isFlipped(orientation, axis) ? -1 : 1;
    const weights = this.weights[axis];
    const first = firstTerminal[axis][instance];
    let [down, up] = [0, 0];
    for (let t = 2; first + t < firstTerminal[axis][instance + 1]; t++) {
      const weight = sign * Math.max(-HEAVIEST, Math.min(HEAVIEST, inner[t]));
      weights[childTerminals[axis][first + t]] += weight;
      if (weight > 0) down += weight;
      else up -= weight;
    }
    // The edges bear the reaction, and a little more: stretching a cell never shortens a wire, only moves it inside.
    weights[this.edges[4 * instance + axis]] -= 1 + outside + down;
    weights[this.edges[4 * instance + axis + 2]] += 1 + outside + up;
  }
}
