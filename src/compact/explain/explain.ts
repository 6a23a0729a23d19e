import type { Diagnostic, Note } from "../../diagnostics/index.js";
import { SIDE_NAMES } from "../../geometry/index.js";
import {
  CONTEXT,
  capitalised,
  type Definition,
  DIRECTIONS,
  directionOf,
  EDGE,
  type Match,
  type Names,
  type Ref,
  ref,
  WIRE,
} from "../../language/index.js";
import type { Reduction } from "../../solver/index.js";
import { type Conflict, HIGH, LOW, type Model } from "../model/model.js";
import type { Collision } from "../passes/completion.js";
import { Origin } from "../passes/constraints.js";
import type { OffGrid } from "../passes/matches.js";
import type { OutlineError } from "../passes/outline.js";
import type { Contradiction, View } from "../passes/pass.js";
import { allSteps, type Step, stepsOf } from "../passes/steps.js";
import { type Line, linesOf, subjects } from "./chain.js";

const SIZES = ["width", "height"];
const MOST_NAMED = 3;
const BEFORE = ["left of", "below"];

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

  contradiction({ view, cycle }: Contradiction, isProved: boolean): Diagnostic {
    const steps = stepsOf(view, cycle);
    const { process, definition } = view.model;
    const shortfall = process.format(
      Math.max(
        1,
        steps.reduce((sum, { distance }) => sum + distance, 0),
      ),
    );
    const all = allSteps(steps);
    const origins = new Set(all.map(({ origin }) => origin));
    const notes = this.chain(steps, true);
    const where = definition.call < 0 ? "" : ` in the cell "${definition.name}"`;
    const cycleOf = `a cycle that is ${shortfall} short in ${SIZES[view.axis]}`;
    const match = all.find(({ origin }) => origin === Origin.Match);
    const bound = isProved ? undefined : this.boundAmong(all);
    return {
      summary: isProved
        ? `These calls contradict one another${where}: they form ${cycleOf}.`
        : `The search gave up before it found a layout${where} that meets ${bound?.text ?? "these calls"}. In the first arrangement that it tried, they form ${cycleOf}.`,
      site:
        bound?.site ??
        (match && this.names.calls.site(match.view.model.definition.matches[match.a].call)) ??
        notes.find(({ site }) => site)?.site,
      notes,
      advice: origins.has(Origin.Rigid)
        ? "A rigid cell cannot stretch. Put a jog in one of its wires, or make what it meets smaller."
        : origins.has(Origin.MaxLength)
          ? `Allow the wire ${shortfall} more, or take something out from between its ends.`
          : match
            ? "Put a jog in a wire that ties these in line, allow a larger pitch, or drop one of the calls."
            : "Reverse or remove one of these orders, or break a wire that ties two things in line with a jog.",
    };
  }

  /** The maximum length or the rigid cell that closes a cycle. */
  private boundAmong(steps: readonly Step[]): Note | undefined {
    const step = steps.find(
      ({ origin, distance }) => origin === Origin.MaxLength || (origin === Origin.Rigid && distance < 0),
    );
    if (!step) return undefined;
    const { definition, process } = step.view.model;
    if (step.origin === Origin.Rigid)
      return this.names.note(definition.call, `the fixed size of the cell "${definition.name}"`);
    const wire = definition.wires[step.a];
    return this.names.note(
      wire.call,
      `the maximum length of ${this.names.wire(wire)}, ${process.format(-step.distance)}`,
    );
  }

  outlineError({ view, outline: { size = 0, pitch, call }, needs }: OutlineError, isProved: boolean): Diagnostic {
    const { process, definition } = view.model;
    const [way, sides] = view.axis === 0 ? ["wide", "top and bottom"] : ["high", "left and right"];
    const site = this.names.calls.site(call);
    const whose = definition.call < 0 ? "The layout" : `The block "${definition.name}"`;
    const tracks = pitch === undefined ? "" : ` with its pins on a pitch of ${process.format(pitch)}`;
    const gaveUp = isProved ? "" : " The search for another arrangement gave up.";
    if (needs === undefined) {
      return {
        summary: `${whose} cannot be ${size > 0 ? `${process.format(size)} ${way}` : "laid out"}${tracks}.${gaveUp}`,
        site,
        advice: `A rigid cell or a maximum length fixes a distance between its edges or its pins at the ${sides}. Put a jog in the wire.`,
      };
    }
    return {
      summary: `${whose} is ${process.format(needs)} ${way}${tracks}, and its outline only ${process.format(size)}.${gaveUp}`,
      site,
      notes: this.size(view).notes,
      advice: "Enlarge the outline, or shorten this chain.",
    };
  }

  collision({ model, conflict: { a, b } }: Collision, isProved: boolean): Diagnostic {
    const { process, shapes } = model;
    const [one, other] = [a, b].map((shape) => process.family[shapes.materials[shape]] ?? -1);
    if (!isProved) {
      return {
        ...this.pair(model, { a, b }, "still overlapped when the search for an arrangement gave up"),
        advice: "Say more of what lies beside what, with ordered() or separate(), or try --effort high.",
      };
    }
    const { summary, notes, site } = this.pair(model, { a, b }, "cannot be kept apart: the program makes them overlap");
    const advice =
      one < 0 || other < 0
        ? "Order the two with ordered() or separate(), or take one of them off the wire that ties them together."
        : one === other
          ? "If they are one net, connect() them where they meet. If not, take one across on another layer."
          : "For a gate, put a transistor() where they cross. Otherwise take one of them across on metal.";
    return { summary, notes, site, advice };
  }

  /** The pairs that the program left unordered and that had to be separated. */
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

  /** A note for each step that matters. Like steps are counted. */
  private chain(steps: readonly Step[], isCycle: boolean): Note[] {
    const lines = linesOf(steps, isCycle);
    this.names.prepare(
      lines.flatMap(({ step, tie, omitted }) => {
        const items = omitted ? [] : tie === undefined ? [...subjects(step), this.sourceOf(step)] : [tie];
        return items.filter((item) => item >= 0).map((item): [Definition, Ref] => [step.view.model.definition, item]);
      }),
    );
    const notes = new Map<string, { note: Note; count: number; depth: number; distance: string }>();
    for (const line of lines) {
      const { step, depth, path, tie, omitted } = line;
      const note = this.noteOn(line);
      if (!note || (!isCycle && !omitted && step.distance === 0)) continue;
      const distance = tie === undefined ? step.view.model.process.format(omitted?.distance ?? step.distance) : "";
      const key = JSON.stringify([note, path, distance]);
      notes.set(key, { note, depth, distance, count: line.count + (notes.get(key)?.count ?? 0) });
    }
    return [...notes.values()].map(({ note, depth, distance, count }) => ({
      site: note.site,
      text: `${"  ".repeat(depth)}${count > 1 && distance ? `${count} x ` : ""}${distance ? `${distance}: ` : ""}${note.text}`,
    }));
  }

  private noteOn({ step, tie, omitted }: Line): Note | undefined {
    if (omitted) return { text: `${omitted.steps} more steps of these kinds` };
    const { definition } = step.view.model;
    const item = tie ?? this.sourceOf(step);
    const match = tie === undefined && step.origin === Origin.Match ? definition.matches[step.a] : undefined;
    const call = match?.call ?? (item >= 0 ? definition.callOf(item) : definition.call);
    const text =
      tie === undefined
        ? this.words(step, call)
        : `${this.names.item(definition, tie)} is straight, so what it joins is in line`;
    return text === undefined ? undefined : this.names.note(call, text);
  }

  /** The item whose call a step is blamed on. */
  private sourceOf(step: Step): Ref {
    const { origin, a, b } = step;
    if (origin === Origin.Ends || origin === Origin.Area || origin === Origin.MaxLength) return ref(WIRE, a);
    if (origin === Origin.Passes) return b;
    if (origin === Origin.Order || origin === Origin.Holds) return ref(CONTEXT, a);
    const [tail, head] = subjects(step);
    return head === EDGE ? tail : head;
  }

  /** @param call Where the note points. Whatever else it speaks of is given its own line. */
  private words(step: Step, call: number): string | undefined {
    const { view, origin, a, b } = step;
    const { definition, process, shapes } = view.model;
    const { axis } = view;
    const name = (item: Ref, side: number): string => {
      if (item === EDGE) return `the ${SIDE_NAMES[side]} edge`;
      const isHere = definition.callOf(item) === call;
      return isHere ? this.names.item(definition, item) : this.names.located(definition, item, call);
    };
    const [tailItem, headItem] = subjects(step);
    const [tail, head] = [name(tailItem, axis), name(headItem, axis + 2)];
    switch (origin) {
      case Origin.Inside:
        return a < 0 ? undefined : `from ${tail} to ${head}`;
      case Origin.Ends:
      case Origin.Passes:
        return `${this.names.wire(definition.wires[a])} runs from ${tail} ${axis === 0 ? "right" : "up"} to ${head}`;
      case Origin.Area:
        return `${this.names.wire(definition.wires[a])} must be long enough for the minimum area of its layer`;
      case Origin.MaxLength:
        return `${this.names.wire(definition.wires[a])} may be at most ${process.format(-step.distance)} long`;
      case Origin.Order: {
        const { kind, from = 0, gap } = definition.orderings[a];
        const written = directionOf(definition, a);
        const turned = written === DIRECTIONS[from] ? "" : ", turned by orient(),";
        const order = kind === "ports" ? "the order of the cell's ports" : `${kind}("${written}")${turned}`;
        return `${order} puts ${tail} ${BEFORE[axis]} ${head}${gap === undefined ? "" : `, with a gap of ${process.format(gap)}`}`;
      }
      case Origin.Holds:
        return `${name(ref(CONTEXT, a), 0)} holds ${tail}`;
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
        if (!child.model.rigid) return `${tail}, from ${from} to ${to}`;
        return `${tail} is rigid: ${from} and ${to} are exactly ${process.format(Math.abs(step.distance))} apart`;
      }
      case Origin.Match:
        return this.match(definition, definition.matches[a], axis);
      case Origin.Rigid:
        return `the cell "${definition.name}" is rigid`;
    }
  }

  private match(definition: Definition, { kind, side, items, call }: Match, axis: number): string {
    const named = items.slice(0, MOST_NAMED).map((item) => this.names.located(definition, item, call));
    const list = `${named.join(", ")}${items.length > MOST_NAMED ? ` and ${items.length - MOST_NAMED} more` : ""}`;
    return {
      align: `align() puts in line the ${SIDE_NAMES[side]} edges of ${list}`,
      centre: `align() puts in line the centres of ${list}`,
      evenly: `evenly() gives one pitch to ${list}`,
      symmetric: `symmetric() mirrors ${list} about a ${axis === 0 ? "vertical" : "horizontal"} line`,
      alike: `alike() gives one ${SIZES[axis]}, and one place for each port, to ${list}`,
    }[kind];
  }

  offGrid({ model: { definition }, match }: OffGrid): Diagnostic {
    return {
      summary: `An edge would be off the grid where ${this.match(definition, match, match.side & 1)}.`,
      site: this.names.calls.site(match.call),
      advice: "One of them is an odd number of grid steps across, so its centre lies between two. Align edges instead.",
    };
  }

  private terminal({ model, axis }: View, variable: number): string {
    if (variable <= HIGH) return `its ${SIDE_NAMES[axis + 2 * variable]} edge`;
    const { ports, wires, labels } = model.definition;
    const port = ports.find(({ wire, side }) => (side & 1) !== axis && model.centres[wire] === variable);
    if (!port) return "inside";
    return `its port "${labels.find(({ wire }) => wire === port.wire)?.text ?? this.names.ofWire(wires[port.wire]) ?? SIDE_NAMES[port.side]}"`;
  }
}
