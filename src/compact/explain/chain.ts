import { type Axis, across, IntList } from "../../geometry/index.js";
import { CONTEXT, EDGE, INSTANCE, indexOf, JOINT, kindOf, type Ref, ref, WIRE } from "../../language/index.js";
import { HIGH, isFlipped, LOW } from "../model/model.js";
import type { Variant } from "../model/variant.js";
import { Origin } from "../passes/constraints.js";
import type { View } from "../passes/pass.js";
import { type Step, stepsOf } from "../passes/steps.js";

/** Steps of one origin that are shown on one path. The rare step, which is often the one to change, is never cut. */
const MOST_ALIKE = 60;
/** Past this many lines, no further cell is looked into. */
const MOST_LINES = 300;
/** Past this many steps, a path through a cell is one arrow. */
const MOST_ARROWS = 100_000;

/** A line in the account of a chain of constraints. */
export interface Line {
  readonly step: Step;
  readonly depth: number;
  /** Numbers the path that the step is on. */
  readonly path: number;
  count: number;
  /** The line is about this wire, which keeps the step's head in line with the next step's tail. */
  readonly tie?: Ref;
  /** The line stands for all the steps of its path that are not shown. */
  readonly omitted?: { steps: number; distance: number };
}

/** Chooses what to show of a chain. A path through a cell is spelled out once. */
export function linesOf(steps: readonly Step[], isCycle: boolean): Line[] {
  const lines: Line[] = [];
  const spelled = new Map<View, Map<number, Line>>();
  const walk = (along: readonly Step[], depth: number): void => {
    const path = lines.length;
    const shown = new Map<Origin, number>();
    const omitted = { steps: 0, distance: 0 };
    for (const [i, step] of along.entries()) {
      const child = step.origin === Origin.Child ? step.view.children[step.a] : undefined;
      const earlier = child && spelled.get(child)?.get(step.b);
      const alike = shown.get(step.origin) ?? 0;
      if (earlier?.path === path) earlier.count++;
      else if (alike >= MOST_ALIKE) {
        if (omitted.steps++ === 0) lines.push({ step, depth, path, count: 1, omitted });
        omitted.distance += step.distance;
      } else {
        const line = { step, depth, path, count: 1 };
        lines.push(line);
        shown.set(step.origin, alike + 1);
        if (child) spelled.set(child, (spelled.get(child) ?? new Map()).set(step.b, line));
        if (child && !earlier && !child.model.rigid && lines.length < MOST_LINES) walk(step.inside(), depth + 1);
        const next = along[i + 1] ?? (depth === 0 ? along[0] : undefined);
        for (const tie of next && isCycle ? tiesBetween(step, next) : []) lines.push({ ...line, count: 1, tie });
      }
    }
  };
  walk(steps, 0);
  return lines;
}

/** The things at the tail and the head of a step. */
export function subjects({ view, origin, a, b, from }: Step): [Ref, Ref] {
  const { definition, shapes, completions } = view.model;
  switch (origin) {
    case Origin.Inside:
      return a < 0 ? [EDGE, EDGE] : b < 2 ? [EDGE, shapes.owners[a]] : [shapes.owners[a], EDGE];
    case Origin.Ends:
    case Origin.Area:
      return [definition.wires[a].low, definition.wires[a].high];
    case Origin.MaxLength:
      return [definition.wires[a].high, definition.wires[a].low];
    case Origin.Passes:
      return from === view.model.endOf(definition.wires[a], 0)
        ? [definition.wires[a].low, b]
        : [b, definition.wires[a].high];
    case Origin.Order: {
      const { items, from: side = 0 } = definition.orderings[a];
      return side < 2 ? [items[b - 1], items[b]] : [items[b], items[b - 1]];
    }
    case Origin.Holds:
      return [b, b];
    case Origin.Spacing:
    case Origin.Keeps:
      return [shapes.owners[a], shapes.owners[b]];
    case Origin.Completion:
      return [shapes.owners[completions[a].a], shapes.owners[completions[a].b]];
    case Origin.Child:
      return [ref(INSTANCE, a), ref(INSTANCE, a)];
    case Origin.Rigid:
    case Origin.Match:
      return [EDGE, EDGE];
  }
}

/** The wires that put the head of one step in line with the tail of the next. */
function tiesBetween(step: Step, next: Step): Ref[] {
  const { definition, centres } = step.view.model;
  const items = [subjects(step)[1], subjects(next)[0]];
  if (items[0] === items[1] || items.some((item) => kindOf(item) === CONTEXT)) return [];
  const wires = items.flatMap((item) => {
    if (kindOf(item) === INSTANCE) return definition.instances[indexOf(item)].wires;
    return kindOf(item) === JOINT ? [...definition.jointWires.data.subarray(item, item + 4)] : [];
  });
  const cross = (1 - step.view.axis) as Axis;
  const tying = wires.filter((wire) => wire >= 0 && definition.wires[wire].axis === cross && centres[wire] === step.to);
  return [...new Set(tying)].map((wire) => ref(WIRE, wire)).filter((wire) => !items.includes(wire));
}

/**
 * Where the chain that fixes the top cell's size lies in the finished layout. Three integers a step, in grid steps:
 * its tail and its head on the view's axis, then its place across that. Each tail is at the head before it.
 */
export function arrowsOf(top: View, finished: Variant): Int32Array {
  const arrows = new IntList();
  const paths = new Map<View, Map<number, Step[]>>();
  let [along, aside, followed] = [0, finished.size(across(top.axis)) >> 1, 0];
  /** A place `v` across the variant is `origin + sign * v` across the top cell. */
  const walk = (steps: readonly Step[], variant: Variant, isBackwards: boolean, origin: number, sign: number): void => {
    followed += steps.length;
    for (const step of isBackwards ? steps.toReversed() : steps) {
      const { view, a, b } = step;
      const child = step.origin === Origin.Child ? view.children[a] : undefined;
      const cross = across(view.axis);
      if (child && !child.model.rigid && followed < MOST_ARROWS) {
        const known = paths.get(child) ?? new Map<number, Step[]>();
        const path = known.get(b) ?? step.inside();
        paths.set(child, known.set(b, path));
        const { definition, childTerminals, firstTerminal } = view.model;
        const { orientation } = definition.instances[a];
        const corner = variant.coordinates[cross][childTerminals[cross][firstTerminal[cross][a] + LOW]];
        const turned = isFlipped(orientation, cross) ? -sign : sign;
        walk(
          path,
          variant.children[a],
          isBackwards !== isFlipped(orientation, view.axis),
          origin + sign * corner,
          turned,
        );
      } else if (step.distance !== 0) {
        const [one, other] = spanAcross(step, variant, cross)?.map((place) => origin + sign * place) ?? [aside, aside];
        // The chain runs straight on for as long as it can.
        if ((aside - one) * (aside - other) > 0) aside = (one + other) >> 1;
        arrows.push2(along, along + step.distance);
        arrows.push(aside);
        along += step.distance;
      }
    }
  };
  walk(stepsOf(top, top.graph.criticalPath(LOW, HIGH)), finished, false, 0, 1);
  return arrows.view();
}

/** What a step's two ends share across its axis, or the gap between them, or undefined for edges and contexts alone. */
export function spanAcross(step: Step, { model, coordinates }: Variant, cross: Axis): number[] | undefined {
  const { shapes, points } = model;
  const at = coordinates[cross];
  const ofShape = (shape: number): number[] =>
    [cross, cross + 2].map((side) => at[shapes.edges[4 * shape + side]] + shapes.offsets[4 * shape + side]);
  const ofItem = (item: Ref): number[][] => {
    if (item < 0 || kindOf(item) === CONTEXT) return [];
    if (kindOf(item) === JOINT) return [[0, 1].map(() => at[points[2 * indexOf(item) + cross]])];
    return [ofShape(kindOf(item) === WIRE ? shapes.ofWire[indexOf(item)] : indexOf(item))];
  };
  const { origin, a, b } = step;
  const isAlongWire = [Origin.Ends, Origin.Area, Origin.Passes, Origin.MaxLength].includes(origin);
  const spans =
    origin === Origin.Spacing ? [a, b].map(ofShape) : (isAlongWire ? [ref(WIRE, a)] : subjects(step)).flatMap(ofItem);
  if (spans.length === 0) return undefined;
  return [Math.max(...spans.map(([low]) => low)), Math.min(...spans.map(([, high]) => high))];
}
