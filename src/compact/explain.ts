import type { Diagnostic, Note } from "../diagnostics/index.js";
import { type Axis, SIDE_NAMES } from "../geometry/index.js";
import {
  CONTEXT,
  capitalised,
  type Definition,
  DIRECTIONS,
  EDGE,
  INSTANCE,
  indexOf,
  JOINT,
  kindOf,
  type Names,
  type Ref,
  ref,
  WIRE,
} from "../language/index.js";
import type { Reduction } from "../solver/index.js";
import type { Collision } from "./completion.js";
import { Origin } from "./constraints.js";
import { HIGH, LOW, type Model } from "./model.js";
import type { Contradiction, View } from "./pass.js";
import { allSteps, type Step, stepsOf } from "./steps.js";
import type { Conflict } from "./sweep.js";

const SIZES = ["width", "height"];
const BEFORE = ["left of", "below"];
/** Steps of a chain that are put into words; the rest are counted. */
const MOST_STEPS = 300;

interface Line {
  readonly step: Step;
  readonly depth: number;
  /** Numbers the path that the step is on. */
  readonly path: number;
  count: number;
}

/** The things at the tail and the head of a step. */
function subjects({ view, origin, a, b, from }: Step): [Ref, Ref] {
  const { definition, shapes, completions } = view.model;
  switch (origin) {
    case Origin.Inside:
      return a < 0 ? [EDGE, EDGE] : b < 2 ? [EDGE, shapes.owners[a]] : [shapes.owners[a], EDGE];
    case Origin.Ends:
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
      return [EDGE, EDGE];
  }
}

/** Puts chains of constraints, and the faults of a draft, into the designer's terms. */
export class Explainer {
  constructor(private readonly names: Names) {}

  /** The chain that fixes one dimension of the top cell. */
  size(view: View): Diagnostic {
    const { process } = view.model;
    const steps = stepsOf(view, view.graph.criticalPath(LOW, HIGH));
    const way = view.axis === 0 ? "left to right" : "bottom to top";
    return {
      summary: `The ${SIZES[view.axis]} is ${process.format(view.least[HIGH])}, fixed by this chain from ${way}:`,
      notes: this.chain(steps, false),
    };
  }

  contradiction({ view, cycle }: Contradiction): Diagnostic {
    const steps = stepsOf(view, cycle);
    const { process, definition } = view.model;
    const shortfall = process.format(steps.reduce((sum, { distance }) => sum + distance, 0));
    const origins = new Set(allSteps(steps).map(({ origin }) => origin));
    const notes = this.chain(steps, true);
    const where = definition.call < 0 ? "" : ` in the cell "${definition.name}"`;
    return {
      summary: `These calls contradict one another${where}: they form a cycle that is ${shortfall} short in ${SIZES[view.axis]}.`,
      site: notes.find(({ site }) => site)?.site,
      notes,
      advice: origins.has(Origin.Rigid)
        ? "A rigid cell cannot stretch. Put a jog in one of its wires, or make what it meets smaller."
        : origins.has(Origin.MaxLength)
          ? `Allow the wire ${shortfall} more, or take something out from between its ends.`
          : "Reverse or remove one of these orders, or break a wire that ties two things in line with a jog.",
    };
  }

  collision({ model, conflict: { a, b } }: Collision): Diagnostic {
    const { process, shapes } = model;
    const [one, other] = [a, b].map((shape) => process.family[shapes.materials[shape]] ?? -1);
    const { summary, notes, site } = this.pair(model, { a, b }, "cannot be kept apart: the program makes them overlap");
    const advice =
      one < 0 || other < 0
        ? "Order the two with ordered() or separate(), or take one of them off the wire that ties them together."
        : one === other
          ? "If they are one net, connect() them where they meet. If not, take one across on another layer."
          : "For a gate, put a transistor() where they cross. Otherwise take one of them across on metal.";
    return { summary, notes, site, advice };
  }

  /** The pairs that the program left unordered and that had to be parted. */
  completions(models: readonly Model[]): Diagnostic[] {
    const pairs = models.flatMap((model) => {
      const { owners } = model.shapes;
      const distinct = new Map(model.completions.map((each) => [`${owners[each.a]} ${owners[each.b]}`, each]));
      return [...distinct.values()].map((completion) => ({ model, completion }));
    });
    this.names.prepare(
      pairs.flatMap(({ model, completion: { a, b } }) =>
        [a, b].map((shape) => [model.definition, model.shapes.owners[shape]] as const),
      ),
    );
    return pairs.map(({ model, completion }) =>
      this.pair(
        model,
        completion,
        `are not ordered by the program; the first was put ${BEFORE[completion.axis]} the second`,
      ),
    );
  }

  private pair({ definition, shapes }: Model, { a, b }: Conflict, what: string): Diagnostic {
    const { names } = this;
    const items = [shapes.owners[a], shapes.owners[b]];
    names.prepare(items.map((item) => [definition, item]));
    const [one, other] = items.map((item) => names.item(definition, item));
    const notes = items.map((item) => names.note(definition.callOf(item), names.item(definition, item)));
    const where = definition.call < 0 ? "" : `, in the cell "${definition.name}",`;
    return { summary: `${capitalised(one)} and ${other}${where} ${what}.`, site: notes[0].site, notes };
  }

  /** A note for each step that matters. A path through a cell is spelled out once, and like steps are counted. */
  private chain(steps: readonly Step[], isCycle: boolean): Note[] {
    const lines: Line[] = [];
    const ties = new Map<Step, Ref[]>();
    const spelled = new Map<View, Map<number, Line>>();
    let omitted = 0;
    const walk = (path: readonly Step[], depth: number): void => {
      const id = lines.length;
      for (const [i, step] of path.entries()) {
        const next = path[i + 1] ?? (isCycle && depth === 0 ? path[0] : undefined);
        const child = step.origin === Origin.Child ? step.view.children[step.a] : undefined;
        const earlier = child && spelled.get(child)?.get(step.b);
        if (earlier && earlier.path === id) earlier.count++;
        else if (lines.length >= MOST_STEPS) omitted++;
        else {
          const line = { step, depth, path: id, count: 1 };
          lines.push(line);
          if (next && isCycle) ties.set(step, tiesBetween(step, next));
          if (child) spelled.set(child, (spelled.get(child) ?? new Map()).set(step.b, line));
          if (child && !earlier && !child.model.rigid) walk(step.inside(), depth + 1);
        }
      }
    };
    walk(steps, 0);

    const mentioned = lines.flatMap(({ step }) => {
      const items = [...subjects(step), this.sourceOf(step), ...(ties.get(step) ?? [])];
      return items.filter((item) => item >= 0).map((item): [Definition, Ref] => [step.view.model.definition, item]);
    });
    this.names.prepare(mentioned);
    const notes = new Map<string, { note: Note; count: number; depth: number; distance: string }>();
    const add = (
      definition: Definition,
      item: Ref,
      text: string,
      { depth, path, count }: Line,
      distance: string,
    ): void => {
      const note = this.names.note(item >= 0 ? definition.callOf(item) : definition.call, text);
      const key = JSON.stringify([note, path, distance]);
      notes.set(key, { note, depth, distance, count: count + (notes.get(key)?.count ?? 0) });
    };
    for (const line of lines) {
      const { step } = line;
      const { definition, process } = step.view.model;
      const text = this.words(step);
      if (text && (isCycle || step.distance !== 0))
        add(definition, this.sourceOf(step), text, line, process.format(step.distance));
      for (const wire of ties.get(step) ?? []) {
        add(
          definition,
          wire,
          `${this.names.item(definition, wire)} is straight, so what it joins is in line`,
          line,
          "",
        );
      }
    }
    const listed = [...notes.values()].map(({ note, depth, distance, count }) => ({
      site: note.site,
      text: `${"  ".repeat(depth)}${count > 1 && distance ? `${count} x ` : ""}${distance ? `${distance}: ` : ""}${note.text}`,
    }));
    return omitted > 0 ? [...listed, { text: `and ${omitted} more steps` }] : listed;
  }

  /** The item whose call a step is blamed on. */
  private sourceOf(step: Step): Ref {
    const { origin, a, b, view } = step;
    if (origin === Origin.Ends || origin === Origin.MaxLength) return ref(WIRE, a);
    if (origin === Origin.Passes) return b;
    if (origin === Origin.Order && view.model.definition.orderings[a].kind !== "ordered") return ref(CONTEXT, a);
    if (origin === Origin.Order) return view.model.definition.orderings[a].items[b];
    const [tail, head] = subjects(step);
    return head === EDGE ? tail : head;
  }

  private words(step: Step): string | undefined {
    const { view, origin, a, b } = step;
    const { definition, process, shapes } = view.model;
    const { axis } = view;
    const name = (item: Ref, side: number): string =>
      item === EDGE ? `the ${SIDE_NAMES[side]} edge` : this.names.item(definition, item);
    const [tailItem, headItem] = subjects(step);
    const [tail, head] = [name(tailItem, axis), name(headItem, axis + 2)];
    switch (origin) {
      case Origin.Inside:
        return a < 0 ? undefined : `from ${tail} to ${head}`;
      case Origin.Ends:
      case Origin.Passes:
        return `${this.names.wire(definition.wires[a])} runs from ${tail} ${axis === 0 ? "right" : "up"} to ${head}`;
      case Origin.MaxLength:
        return `${this.names.wire(definition.wires[a])} may be at most ${process.format(-step.distance)} long`;
      case Origin.Order: {
        const { kind, from = 0, gap } = definition.orderings[a];
        const call = kind === "ports" ? "the order of the cell's ports" : `${kind}("${DIRECTIONS[from]}")`;
        return `${call} puts ${tail} ${BEFORE[axis]} ${head}${gap === undefined ? "" : `, with a gap of ${process.format(gap)}`}`;
      }
      case Origin.Holds:
        return kindOf(b) === CONTEXT ? undefined : `${name(ref(CONTEXT, a), 0)} holds ${tail}`;
      case Origin.Spacing: {
        const [one, other] = [shapes.materials[a], shapes.materials[b]];
        if (Math.max(one, other) === process.count)
          return `${tail} is ${BEFORE[axis]} ${head}, clear of what is inside`;
        const rule = `${process.names[one]} to ${process.names[other]} is ${process.format(process.apart(one, other))}`;
        return `${tail} is ${BEFORE[axis]} ${head}; ${rule} (${process.reason(one, other)})`;
      }
      case Origin.Keeps:
      case Origin.Completion:
        return `${tail} stays ${BEFORE[axis]} ${head}`;
      case Origin.Child: {
        const child = view.children[a];
        const { system, original } = child.reduction as Reduction;
        const [from, to] = [system.from, system.to].map(({ data }) => this.terminal(child, original[data[b]]));
        const fixed = child.model.rigid ? " is rigid" : "";
        return `${tail}${fixed}, from ${from} to ${to}`;
      }
      case Origin.Rigid:
        return `the cell "${definition.name}" is rigid`;
    }
  }

  private terminal({ model, axis }: View, variable: number): string {
    if (variable <= HIGH) return `its ${SIDE_NAMES[axis + 2 * variable]} edge`;
    const { ports, wires, labels } = model.definition;
    const port = ports.find(({ wire, side }) => (side & 1) !== axis && model.centres[wire] === variable);
    if (!port) return "inside";
    return `its port "${labels.find(({ wire }) => wire === port.wire)?.text ?? this.names.ofWire(wires[port.wire]) ?? SIDE_NAMES[port.side]}"`;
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
  return [...new Set(tying)].map((wire) => ref(WIRE, wire));
}
