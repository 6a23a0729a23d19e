// Rewrites a program's record as if it had jogs. Items keep their numbers, and the new ones come after them.
import { type Axis, across, IntList, SIDES } from "../../geometry/index.js";
import {
  Definition,
  EDGE,
  findNets,
  INSTANCE,
  indexOf,
  JOINT,
  kindOf,
  type Ref,
  ref,
  WIRE,
} from "../../language/index.js";
import { type Process, plainTemplate, turnTemplate } from "../../technology/index.js";

/** A step in a wire, which cuts it into a low and a high part. */
export interface Jog {
  readonly definition: Definition;
  readonly wire: number;
  /** The joints and instances that lie on the high part. */
  readonly beyond: ReadonlySet<Ref>;
  /** Whether the high part may move up, or right; otherwise it may move the other way. */
  readonly rises: boolean;
  /** The length of wire that it may lie in, in grid steps. */
  readonly room: number;
}

function copyOf(definition: Definition): Definition {
  const { name, call, wires, templates, instances, orderings, ports } = definition;
  const [jointWires, jointCalls] = [definition.jointWires, definition.jointCalls].map((list) => {
    const copy = new IntList();
    for (const value of list.view()) copy.push(value);
    return copy;
  });
  const lists = { wires: [...wires], templates: [...templates], instances: [...instances], orderings: [...orderings] };
  return Object.assign(new Definition(name, call), definition, { ...lists, ports: [...ports], jointWires, jointCalls });
}

function insert(definition: Definition, { wire: id, beyond, rises }: Jog, process: Process): void {
  const { wires, templates, jointWires, jointCalls, instances, orderings, ports } = definition;
  const wire = wires[id];
  const axis = wire.axis as Axis;
  const [onward, step] = [wires.length, wires.length + 1];
  const moved = (each: number): number => (each === id ? onward : each);
  for (const item of beyond) {
    const at = indexOf(item);
    if (item === EDGE) continue;
    if (kindOf(item) === INSTANCE) instances[at] = { ...instances[at], wires: instances[at].wires.map(moved) };
    else for (const side of SIDES) jointWires.data[4 * at + side] = moved(jointWires.data[4 * at + side]);
  }
  for (const [at, port] of ports.entries()) if (port.side === axis + 2) ports[at] = { ...port, wire: moved(port.wire) };
  // A label marks a port by being on the wire that reaches the edge.
  if (wire.high === EDGE)
    Object.assign(definition, { labels: definition.labels.map((label) => ({ ...label, wire: moved(label.wire) })) });

  const corner = (along: number, alongSide: number, isStepHigh: boolean): Ref => {
    const slots = SIDES.map((side) =>
      side === alongSide ? along : side === across(axis) + 2 * Number(isStepHigh) ? step : -1,
    );
    const stubs = slots.map((each) => (each < 0 ? undefined : wire.type));
    for (const each of slots) jointWires.push(each);
    jointCalls.push(wire.call);
    return ref(JOINT, templates.push(turnTemplate(0, plainTemplate(process, { stubs, through: [false, false] }))) - 1);
  };
  const corners = [corner(id, axis, rises), corner(onward, axis + 2, !rises)];
  const [low, high] = rises ? corners : corners.toReversed();
  wires[id] = { ...wire, high: corners[0] };
  wires.push({ ...wire, id: onward, low: corners[1] }, { ...wire, id: step, axis: across(axis), low, high });

  for (const ordering of orderings.filter(({ kind }) => kind === "separate")) {
    const at = ordering.items.indexOf(ref(WIRE, id));
    if (at >= 0)
      orderings.push({
        ...ordering,
        items: ordering.items.with(at, ref(WIRE, onward)).slice(Math.max(0, at - 1), at + 2),
      });
  }
}

/** The hierarchy with these jogs, of which no two are in one wire. What is not changed is shared. */
export function withJogs(top: Definition, jogs: readonly Jog[], process: Process): Definition {
  const done = new Map<Definition, Definition>();
  const rewrite = (definition: Definition): Definition => {
    const known = done.get(definition);
    if (known) return known;
    const own = jogs.filter((jog) => jog.definition === definition);
    const inner = definition.instances.map((instance) => rewrite(instance.definition));
    const isSame = own.length === 0 && inner.every((each, i) => each === definition.instances[i].definition);
    const result = isSame ? definition : copyOf(definition);
    if (!isSame) {
      for (const [i, each] of inner.entries()) result.instances[i] = { ...result.instances[i], definition: each };
      for (const jog of own) insert(result, jog, process);
      result.nets = findNets(result);
    }
    done.set(definition, result);
    return result;
  };
  return rewrite(top);
}
