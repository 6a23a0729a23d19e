// Where a jog would break a critical path: between the place where the path pushes a straight wire, and the place where it leaves it.
import { across } from "../../geometry/index.js";
import { indexOf, JOINT, type Ref, ref, WIRE, type WireRecord } from "../../language/index.js";
import { spanAcross } from "../explain/chain.js";
import { HIGH, LOW } from "../model/model.js";
import type { Variant } from "../model/variant.js";
import { Origin } from "../passes/constraints.js";
import type { View } from "../passes/pass.js";
import { type Step, stepsOf } from "../passes/steps.js";
import type { Jog } from "./insert.js";

/** A jog would change a transistor, a stated length or a match, or a wire that its parent sees as straight. */
function mayJog({ model }: Variant, wire: WireRecord): boolean {
  const { definition, process } = model;
  const { matches, fences, ports, orderings } = definition;
  const item = ref(WIRE, wire.id);
  return (
    matches.length + fences.length === 0 &&
    wire.maxLength === undefined &&
    !Object.values(process.technology.transistors).some(({ diffusion }) => diffusion === wire.type.layer) &&
    !ports.some((port) => port.wire === wire.id && port.twin >= 0) &&
    !orderings.some(({ from, items }) => from !== undefined && (from & 1) === wire.axis && items.includes(item))
  );
}

function jogBetween(step: Step, next: Step, variant: Variant): Jog | undefined {
  const { model, coordinates } = variant;
  const { definition, centres, points } = model;
  const axis = across(step.view.axis);
  const at = coordinates[axis];
  const [pushed, leaving] = [step, next].map((each) => spanAcross(each, variant, axis)?.sort((a, b) => a - b));
  if (!pushed || !leaving || step.to <= HIGH) return undefined;
  const rises = leaving[0] + leaving[1] < pushed[0] + pushed[1];
  const [from, to] = rises ? [leaving[1], pushed[0]] : [pushed[1], leaving[0]];
  const isBetweenCells = step.origin === Origin.Child && next.origin === Origin.Child;
  let best: Jog | undefined;
  for (const wire of definition.wires) {
    if (wire.axis !== axis || centres[wire.id] !== step.to || !mayJog(variant, wire)) continue;
    const [low, high] = [Math.max(from, at[model.endOf(wire, 0)]), Math.min(to, at[model.endOf(wire, 1)])];
    const [room, middle] = [high - low, (low + high) / 2];
    if (room < (isBetweenCells ? 0 : 1) || room <= (best?.room ?? -1)) continue;
    const beyond: Ref[] = [];
    for (let joint = 0; joint < definition.templates.length; joint++)
      if (definition.jointWires.data[4 * joint + axis] === wire.id && at[points[2 * joint + axis]] > middle)
        beyond.push(ref(JOINT, joint));
    for (const item of model.ports.passedBy(wire.id))
      if (at[model.edgeOf(indexOf(item), axis)] >= middle) beyond.push(item);
    best = { definition, wire: wire.id, beyond: new Set([...beyond, wire.high]), rises, room };
  }
  return best;
}

/** At most one jog for each wire, along the path that fixes a view's size. */
export function jogsOn(top: View, finished: Variant): Jog[] {
  const jogs = new Map<WireRecord, Jog>();
  const followed = new Map<View, Set<number>>();
  const walk = (steps: readonly Step[], variant: Variant): void => {
    for (const [i, step] of steps.entries()) {
      const jog = i > 0 ? jogBetween(steps[i - 1], step, variant) : undefined;
      if (jog) jogs.set(jog.definition.wires[jog.wire], jog);
      const child = step.origin === Origin.Child ? step.view.children[step.a] : undefined;
      if (!child || child.model.rigid || followed.get(child)?.has(step.b)) continue;
      followed.set(child, (followed.get(child) ?? new Set<number>()).add(step.b));
      walk(step.inside(), variant.children[step.a]);
    }
  };
  walk(stepsOf(top, top.graph.criticalPath(LOW, HIGH)), finished);
  return [...jogs.values()];
}
