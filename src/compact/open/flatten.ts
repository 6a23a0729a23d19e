// Opens instances: a definition that says what a cell and the cells in it say, as if they had been written inline.
import { type Axis, compose, type Orientation, SIDES, type Side, turnSide } from "../../geometry/index.js";
import {
  CONTEXT,
  Definition,
  directionOf,
  EDGE,
  findNets,
  INSTANCE,
  indexOf,
  JOINT,
  kindOf,
  OPEN,
  type Ref,
  ref,
  WIRE,
  type WireRecord,
} from "../../language/index.js";
import { UnionFind } from "../../solver/index.js";
import { type Process, plainTemplate, type Template, turnTemplate } from "../../technology/index.js";
import type { Model } from "../model/model.js";
import { sharedWires } from "./shared.js";

/** One use of a model within an opened definition. */
export interface Part {
  readonly model: Model;
  /** From its own frame to the opened definition's. */
  readonly orientation: Orientation;
  /** Its joints, contexts and wires are the opened definition's from these on. Its wires are renumbered by `wireOf`. */
  readonly firstJoint: number;
  readonly firstContext: number;
  readonly firstWire: number;
  /** By instance: its part, or else its index among the instances that stay. */
  readonly children: (Part | number)[];
  /** The context that stands for it. */
  context: Ref;
}

const turned = new WeakMap<Template, Template[]>();

function turn(template: Template, orientation: Orientation): Template {
  if (orientation === 0) return template;
  const known = turned.get(template) ?? [];
  turned.set(template, known);
  known[orientation] ??= turnTemplate(orientation, template);
  return known[orientation];
}

export class Flattened {
  readonly definition: Definition;
  /** Each after its parent. */
  readonly parts: Part[] = [];
  /** For each instance that stays: the model that it had. */
  readonly kept: Model[] = [];
  /** The joints from this one on end the ports that nothing joins. */
  readonly firstLooseEnd: number;
  private readonly numbers: Int32Array;
  private wireCount = 0;

  /** @param opens Whether an instance of a model is to be opened. */
  constructor(
    root: Model,
    private readonly opens: (model: Model, instance: number) => boolean,
  ) {
    const { name, call, outline, labels, ports, portsAreWired, frozen } = root.definition;
    this.definition = Object.assign(new Definition(name, call), { outline, portsAreWired, frozen });
    this.addPart(root, 0);
    this.numbers = new Int32Array(this.wireCount);
    this.firstLooseEnd = this.definition.templates.length;
    this.joinWires(root.process);
    for (const part of this.parts) this.addRelations(part);
    const [top] = this.parts;
    for (const port of ports) this.definition.ports.push({ ...port, wire: this.wireOf(top, port.wire) });
    for (const label of labels) this.definition.labels.push({ ...label, wire: this.wireOf(top, label.wire) });
    this.addContexts(top, new Set());
    this.definition.nets = findNets(this.definition);
  }

  wireOf(part: Part, wire: number): number {
    return wire < 0 ? -1 : this.numbers[part.firstWire + wire];
  }

  /** What an item of a part has become. */
  itemOf(part: Part, item: Ref): Ref {
    const index = indexOf(item);
    if (kindOf(item) === JOINT) return ref(JOINT, part.firstJoint + index);
    if (kindOf(item) === CONTEXT) return ref(CONTEXT, part.firstContext + index);
    if (kindOf(item) === WIRE) return ref(WIRE, this.wireOf(part, index));
    const child = part.children[index];
    return typeof child === "number" ? ref(INSTANCE, child) : child.context;
  }

  private addPart(model: Model, orientation: Orientation): Part {
    const { definition: flat, parts } = this;
    const { templates, jointCalls, orderings, wires, instances } = model.definition;
    const [firstJoint, firstContext, firstWire] = [flat.templates.length, flat.orderings.length, this.wireCount];
    const part: Part = { model, orientation, firstJoint, firstContext, firstWire, children: [], context: EDGE };
    parts.push(part);
    this.wireCount += wires.length;
    for (const [joint, template] of templates.entries()) {
      flat.templates.push(turn(template, orientation));
      flat.jointCalls.push(jointCalls.data[joint]);
      flat.jointWires.push4(-1, -1, -1, -1);
    }
    for (const [at, ordering] of orderings.entries()) {
      const from = ordering.from === undefined ? undefined : turnSide(orientation, ordering.from);
      flat.orderings.push({ ...ordering, from, items: [], written: directionOf(model.definition, at) });
    }
    for (const [i, placement] of instances.entries()) {
      const whole = compose(orientation, placement.orientation);
      if (this.opens(model, i)) {
        const child = this.addPart(model.children[i], whole);
        const context = { kind: "ordered", call: placement.call, from: undefined, gap: undefined, items: [] } as const;
        child.context = ref(
          CONTEXT,
          flat.orderings.push({ ...context, items: [], cell: placement.definition.name }) - 1,
        );
        part.children.push(child);
      } else {
        part.children.push(this.kept.push(model.children[i]) - 1);
        flat.instances.push({ ...placement, orientation: whole });
      }
    }
    return part;
  }

  /** A wire and the ports that it runs into become one wire, which keeps the outermost one's name. */
  private joinWires(process: Process): void {
    const { definition: flat, parts, numbers } = this;
    const joined = new UnionFind(this.wireCount);
    for (const { model, firstWire, children } of parts) {
      for (const [i, child] of children.entries()) {
        const { wires, definition } = model.definition.instances[i];
        for (const [port, wire] of typeof child === "number" ? [] : wires.entries())
          if (wire >= 0) joined.union(firstWire + wire, (child as Part).firstWire + definition.ports[port].wire);
      }
    }
    const wires: { -readonly [Key in keyof WireRecord]: WireRecord[Key] }[] = flat.wires;
    for (const part of parts) {
      for (const wire of part.model.definition.wires) {
        const at = part.firstWire + wire.id;
        const axis = wire.axis < 0 ? -1 : (((wire.axis ^ part.orientation) & 1) as Axis);
        const { type, name, call, firstUse } = wire;
        if (joined.find(at) < at) numbers[at] = numbers[joined.find(at)];
        else
          numbers[at] =
            wires.push({
              id: wires.length,
              type,
              name,
              call,
              maxLength: undefined,
              axis,
              low: OPEN,
              high: OPEN,
              firstUse,
              lowCall: -1,
              highCall: -1,
            }) - 1;
        if (wire.axis < 0) continue;
        const whole = wires[numbers[at]];
        whole.maxLength ??= wire.maxLength;
        for (const [end, item] of [wire.low, wire.high].entries()) {
          const isEnd = item === EDGE ? part === parts[0] : kindOf(this.itemOf(part, item)) !== CONTEXT;
          if (!isEnd) continue;
          const [own, ownCall] = [
            item === EDGE ? EDGE : this.itemOf(part, item),
            end === 0 ? wire.lowCall : wire.highCall,
          ];
          if (turnSide(part.orientation, (wire.axis + 2 * end) as Side) < 2)
            [whole.low, whole.lowCall] = [own, ownCall];
          else [whole.high, whole.highCall] = [own, ownCall];
        }
      }
    }
    // A block's port that nothing joins has lost its edge, and ends at a joint of its own.
    for (const wire of wires) {
      for (const [end, key] of (["low", "high"] as const).entries()) {
        if (wire.axis < 0 || wire[key] !== OPEN) continue;
        const side = wire.axis + 2 - 2 * end;
        const stubs = SIDES.map((each) => (each === side ? wire.type : undefined));
        wire[key] = ref(
          JOINT,
          flat.templates.push(turnTemplate(0, plainTemplate(process, { stubs, through: [false, false] }))) - 1,
        );
        flat.jointCalls.push(wire.call);
        for (const each of SIDES) flat.jointWires.push(each === side ? wire.id : -1);
      }
    }
  }

  private addRelations(part: Part): void {
    const { definition: flat } = this;
    const { model, orientation, firstJoint, firstContext, children } = part;
    const { jointWires, orderings, instances, matches, fences } = model.definition;
    const itemOf = (item: Ref): Ref => this.itemOf(part, item);
    for (let at = 0; at < jointWires.length; at++)
      flat.jointWires.data[4 * (firstJoint + (at >> 2)) + turnSide(orientation, (at & 3) as Side)] = this.wireOf(
        part,
        jointWires.data[at],
      );
    for (const [at, { items }] of orderings.entries())
      for (const item of items) flat.orderings[firstContext + at].items.push(itemOf(item));
    for (const [i, child] of children.entries())
      if (typeof child === "number")
        flat.instances[child] = {
          ...flat.instances[child],
          wires: instances[i].wires.map((wire) => this.wireOf(part, wire)),
        };
    for (const match of matches)
      flat.matches.push({ ...match, side: turnSide(orientation, match.side), items: match.items.map(itemOf) });
    for (const fence of fences) flat.fences.push({ ...fence, item: itemOf(fence.item) });
  }

  /**
   * Fills the contexts that stand for the instances in a part, and returns all that is in that part.
   * @param outer The wires that its ancestors share among instances. The joints on those belong to no one of them.
   */
  private addContexts(part: Part, outer: ReadonlySet<number>): Ref[] {
    const { definition: flat } = this;
    const own = [...sharedWires(part.model.definition)].map((wire) => this.wireOf(part, wire));
    const shared = own.length > 0 ? new Set([...outer, ...own]) : outer;
    const items: Ref[] = [];
    for (let joint = part.firstJoint; joint < part.firstJoint + part.model.definition.templates.length; joint++) {
      const rail = flat.jointWires.data.subarray(4 * joint, 4 * joint + 4).find((wire) => outer.has(wire));
      if (rail === undefined) items.push(ref(JOINT, joint));
      else flat.railJoints.set(joint, { rail, part: part.firstJoint });
    }
    for (const child of part.children) {
      if (typeof child === "number") items.push(ref(INSTANCE, child));
      else {
        for (const item of this.addContexts(child, shared)) flat.orderings[indexOf(child.context)].items.push(item);
        items.push(child.context);
      }
    }
    return items;
  }
}
