// Which instances to open. Opening costs as much as the layout would flat, so it is kept within a budget.
import { type Definition, EDGE, INSTANCE, indexOf, kindOf } from "../../language/index.js";
import type { Model } from "../model/model.js";
import type { Variant } from "../model/variant.js";
import type { Effort } from "../passes/pass.js";
import { sharedWires } from "./shared.js";

export type Opens = (model: Model, instance: number) => boolean;

/** The most shapes that may be swept with cells opened. */
const BUDGETS: Readonly<Record<Effort, number>> = { low: 0, normal: 40_000, high: 400_000 };

/** A cell must stay closed if it is rigid, is only wires, or has a wire that stops at its edge without being a port. */
function canOpen({ rigid, definition, children }: Model): boolean {
  const { wires, ports, templates, portsAreWired } = definition;
  const ends = wires.reduce((sum, { low, high }) => sum + Number(low === EDGE) + Number(high === EDGE), 0);
  return !rigid && templates.length + children.length > 0 && (!portsAreWired || ends === ports.length);
}

/** Instances whose boxes the program speaks of. A maximum length to a box cannot be said without the box. */
function heldIn(model: Model, isNeeded: boolean): Set<number> {
  const { wires, matches, instances } = model.definition;
  const isBounded = (wire: (typeof wires)[number]): boolean => model.maxLengthOf(wire) !== undefined;
  const matched = matches.filter(({ kind }) => kind === "alike" || !isNeeded);
  const items = [
    ...wires.flatMap((wire) => (isBounded(wire) ? [wire.low, wire.high] : [])),
    ...matched.flatMap(({ items: own }) => own.flatMap((item) => model.definition.contentsOf(item))),
    // Along its own axis, a wire is ordered and matched by its ends.
    ...matched.flatMap(({ items: own, side }) => own.flatMap((item) => model.definition.endsAlong(item, side))),
  ];
  const held = new Set(items.filter((item) => item >= 0 && kindOf(item) === INSTANCE).map(indexOf));
  const endsMatter = new Map<Model, boolean>();
  for (const [i, child] of model.children.entries()) {
    if (!endsMatter.has(child)) endsMatter.set(child, speaksOfEdges(child));
    if (endsMatter.get(child) || instances[i].definition.row) held.add(i);
  }
  for (const { from, items: own } of model.definition.orderings) {
    for (const end of from === undefined ? [] : own.flatMap((item) => model.definition.endsAlong(item, from)))
      if (end >= 0 && kindOf(end) === INSTANCE) held.add(indexOf(end));
  }
  return held;
}

/** Whether a cell bounds, orders or matches the length of a wire that runs to its edge. */
function speaksOfEdges(model: Model): boolean {
  const { definition } = model;
  const { wires, matches, orderings } = definition;
  return (
    wires.some((wire) => model.maxLengthOf(wire) !== undefined && (wire.low === EDGE || wire.high === EDGE)) ||
    [...matches, ...orderings.map(({ from, items }) => ({ side: from, items }))].some(
      ({ side, items }) => side !== undefined && items.some((item) => definition.endsAlong(item, side).includes(EDGE)),
    )
  );
}

function remembered<Key, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => (known.has(key) ? (known.get(key) as Value) : (known.set(key, make(key)).get(key) as Value));
}

function planner(
  isNeeded: boolean,
  closed?: ReadonlySet<Definition>,
): { mayOpen: Opens } & Record<"sizeOf" | "matchesIn", (model: Model) => number> {
  const [held, openable] = [
    remembered((model: Model) => heldIn(model, isNeeded)),
    remembered((model: Model) => canOpen(model) && !closed?.has(model.definition)),
  ];
  const mayOpen: Opens = (model, i) => openable(model.children[i]) && !held(model).has(i);
  const sizeOf: (model: Model) => number = remembered((model: Model) =>
    model.children.reduce((sum, child, i) => sum + (mayOpen(model, i) ? sizeOf(child) : 0), model.shapes.count),
  );
  const matchesIn: (model: Model) => number = remembered((model: Model) =>
    model.children.reduce(
      (sum, child, i) => sum + (mayOpen(model, i) ? matchesIn(child) : 0),
      model.definition.matches.length,
    ),
  );
  return { mayOpen, sizeOf, matchesIn };
}

/** Opens all that is in each cell of up to some size, which is the largest that the budget allows. Undefined if that is none. */
export function withinBudget(top: Variant, effort: Effort, closed: ReadonlySet<Definition>): Opens | undefined {
  const budget = BUDGETS[effort];
  if (top.children.length === 0 || top.model.shapes.count > budget) return undefined;
  const { mayOpen, sizeOf, matchesIn } = planner(false, closed);
  for (let most = budget; most >= budget / 64; most /= 4) {
    // Each match has the whole graph solved again.
    const opens: Opens = (model, i) => sizeOf(model) * (1 + matchesIn(model)) <= most && mayOpen(model, i);
    const variants = new Set([top]);
    let [work, count] = [0, 0];
    const visit = ({ model, children }: Variant): void => {
      work += model.shapes.count;
      for (let i = 0; i < children.length && work <= budget; i++) {
        if (!opens(model, i)) variants.add(children[i]);
        else {
          count++;
          visit(children[i]);
        }
      }
    };
    for (const variant of variants) if (work <= budget) visit(variant);
    if (work <= budget) return count > 0 ? opens : undefined;
  }
  return undefined;
}

/** For a program that has no layout with its cells closed: opens all of a small one, and of a large one what shares a wire. */
export function asNeeded(top: Model): Opens | undefined {
  if (top.children.length === 0) return undefined;
  const { mayOpen, sizeOf } = planner(true);
  if (sizeOf(top) <= BUDGETS.normal)
    return top.children.some((_, i) => mayOpen(top, i) || top.children[i].children.length > 0) ? mayOpen : undefined;
  const [models, sharing] = [new Set([top]), new Set<Model>()];
  for (const model of models) {
    if (sharedWires(model.definition).size > 0) sharing.add(model);
    for (const child of model.children) models.add(child);
  }
  for (const model of sharing) for (const child of model.children) sharing.add(child);
  return sharing.size > 0 ? (model, i) => sharing.has(model) && mayOpen(model, i) : undefined;
}
