import { AXES, type Axis } from "../../geometry/index.js";
import { CONTEXT, kindOf, type Outline } from "../../language/index.js";
import { type Arc, Disjunctions, type Outcome, System } from "../../solver/index.js";
import { type Completion, type Conflict, HIGH, innerAxis, isFlipped, LOW, type Model } from "../model/model.js";
import type { Variant } from "../model/variant.js";
import { Collision, separations } from "./completion.js";
import { Origin } from "./constraints.js";
import { OutlineError } from "./outline.js";
import { Pass, type PassStyle, type View, type Workspace } from "./pass.js";

/** A hierarchy is searched as if it were flat, up to this many constraints. */
const MOST_CONSTRAINTS = 400_000;
/** Arcs and clauses that a search may look at: some seconds' worth for bounds, and more for any arrangement at all. */
const [TIGHT_EFFORT, LOOSE_EFFORT] = [100_000_000, 800_000_000];
/** Shapes that its drafts may sweep. */
const DRAFT_EFFORT = 1_500_000;

/** One instance of a model. On each of the model's own axes: its variables in the flat system, and whether they fall. */
interface Copy {
  readonly variables: Int32Array[];
  readonly isMirrored: boolean[];
}

/**
 * Finds how to separate every pair of shapes that the program leaves unordered, by exhaustive search.
 *
 * Drafts show which pairs collide. Each such pair adds a disjunction of four ways to separate it, and the search
 * chooses among all so far. A loose search spaces everything by the worst rule, and so finds an arrangement. A tight
 * one uses each pair's own rule, and meets rigid cells, maximum lengths and the outline too.
 */
export class Search {
  private readonly copies = new Map<Model, Copy[]>();
  private readonly completions: [Model, Completion][] = [];
  private readonly numbers = new Map<Model, Map<string, number>>();
  /** By axis and variable: how far any shape's edge lies from it. */
  private readonly reaches = new Map<Model, Int32Array[]>();
  private readonly known = new Set<string>();
  private readonly pairs: [Model, Conflict][] = [];
  /** With nothing separated, by axis. */
  private bare: Pass[] = [];
  private solver: Disjunctions | undefined;
  private effort: number;

  /** @param guide For a tight search: a legal layout, whose arrangement is tried first. */
  constructor(
    private readonly workspace: Workspace,
    private readonly models: readonly Model[],
    private readonly isChip: boolean,
    private readonly guide?: Variant,
  ) {
    this.effort = DRAFT_EFFORT * (workspace.effort === "high" ? 5 : 1);
  }

  /** Returns a layout in which nothing collides. Throws Contradiction or Collision. */
  run(): Variant {
    const { workspace, guide, isChip } = this;
    const style: PassStyle = { draft: true, ...(guide && { tight: true, exact: true, interlock: true, isChip }) };
    const opening: PassStyle = { opening: true, isChip, ...(guide && { tight: true, interlock: true }) };
    const ranks = this.ranking();
    for (const model of this.models) model.completions = [];
    const start = guide ?? workspace.variants.blank(this.models[0]);
    for (;;) {
      let draft = start;
      const drafts = AXES.map((axis) => {
        workspace.spare = undefined;
        const pass = new Pass(workspace, draft, axis, style);
        draft = pass.finish();
        return pass;
      });
      workspace.spare = undefined;
      if (!this.solver) this.begin(drafts);
      const { conflicts, work } = new Pass(workspace, draft, 0, opening);
      if (conflicts.size === 0) return draft;
      this.effort -= work;
      for (const [{ model }, pairs] of conflicts) for (const pair of pairs) this.add(model, pair, ranks);
      const outcome = this.solver && this.effort > 0 ? this.solver.solve() : "gave up";
      if (outcome !== "solved") throw this.failure(outcome);
      for (const model of this.models) model.completions = [];
      for (const option of this.solver?.chosen ?? []) {
        const [model, completion] = this.completions[option];
        model.completions.push(completion);
      }
    }
  }

  private failure(outcome: Outcome): Collision {
    const [model, conflict] = this.pairs[this.solver?.hardest ?? 0];
    return new Collision(model, conflict, outcome === "impossible" && !this.solver?.isApproximate);
  }

  /** How far the guide is from each way of separating two shapes. */
  private ranking(): (model: Model, option: Completion) => number {
    const variants = new Map<Model, Variant>(this.guide && [[this.guide.model, this.guide]]);
    for (const { children } of variants.values()) for (const child of children) variants.set(child.model, child);
    return (model, { axis, from, to, distance }) => {
      const at = variants.get(model)?.coordinates[axis];
      return at ? at[from] + distance - at[to] : 0;
    };
  }

  private viewOf(model: Model, axis: Axis): View {
    return (this.bare[0].viewOf(model, axis) ?? this.bare[1].viewOf(model, axis)) as View;
  }

  /** Flattens the first drafts into one system for both axes. A hierarchy that is too large is left without a solver. */
  private begin(drafts: Pass[]): void {
    this.bare = drafts;
    const system = new System(0);
    const approximate = new Set<number>();
    const fresh = (model: Model, axis: Axis): Int32Array => {
      const { variables } = this.viewOf(model, axis).constraints;
      const first = system.addVariables(variables);
      return Int32Array.from({ length: variables }, (_, v) => first + v);
    };
    const [top] = this.models;
    const pending: [Model, Copy][] = [
      [top, { variables: AXES.map((axis) => fresh(top, axis)), isMirrored: [false, false] }],
    ];
    for (const [model, copy] of pending) {
      if (system.size > MOST_CONSTRAINTS) return;
      if (!this.copies.get(model)?.push(copy)) this.copies.set(model, [copy]);
      for (const axis of AXES) {
        const { constraints } = this.viewOf(model, axis);
        for (let c = 0; c < constraints.size; c++) {
          const { origin, a, b } = constraints.originOf(c);
          // Equal distances are chosen afresh for each draft.
          if (origin === Origin.Child || (origin === Origin.Match && b >= 0)) continue;
          if (this.guide && isApproximate(model, origin, a, b)) approximate.add(system.size);
          const { from, to } = placed(copy, axis, constraints.from.data[c], constraints.to.data[c]);
          system.atLeast(from, to, constraints.distance.data[c]);
        }
      }
      for (const [i, child] of model.children.entries()) {
        const { orientation } = model.definition.instances[i];
        const inner: Copy = { variables: [], isMirrored: [] };
        for (const axis of AXES) {
          const own = innerAxis(orientation, axis);
          const terminals = model.childTerminals[axis].subarray(
            model.firstTerminal[axis][i],
            model.firstTerminal[axis][i + 1],
          );
          inner.variables[own] = fresh(child, own);
          inner.variables[own].set(terminals.map((v) => copy.variables[axis][v]));
          inner.isMirrored[own] = copy.isMirrored[axis] !== isFlipped(orientation, axis);
        }
        pending.push([child, inner]);
      }
    }
    for (const axis of this.guide ? AXES : []) {
      const size = top.outline[axis]?.size;
      const variables = pending[0][1].variables[axis];
      if (size === undefined) continue;
      const view = drafts[axis].top;
      if (view.least[HIGH] > size) throw new OutlineError(view, top.outline[axis] as Outline, view.least[HIGH]);
      system.atLeast(variables[HIGH], variables[LOW], -size);
    }
    this.solver = new Disjunctions(
      system,
      (c) => approximate.has(c),
      ((this.guide ? TIGHT_EFFORT : LOOSE_EFFORT) * this.effort) / DRAFT_EFFORT,
    );
  }

  private add(model: Model, conflict: Conflict, rankOf: (model: Model, option: Completion) => number): void {
    const { solver } = this;
    if (!solver) return void this.pairs.push([model, conflict]);
    const numbers = this.numbers.get(model) ?? new Map<string, number>();
    this.numbers.set(model, numbers);
    const ways = separations(model, conflict, (a, b, axis) =>
      this.guide ? this.spacing(model, a, b, axis) : this.workspace.worst,
    );
    const options = ways.flatMap((own) => {
      const way = this.guide ? own : this.widest(model, own);
      const { axis, from, to, distance, a, b } = way;
      if (from === to) return [];
      const key = `${axis} ${from} ${to} ${distance}`;
      if (!numbers.has(key)) {
        const arcs = (this.copies.get(model) as Copy[]).map(
          (copy): Arc => ({ ...placed(copy, axis, from, to), distance }),
        );
        // What a cell holds near its edge is known only by its worst case.
        const isGuess = this.guide !== undefined && Math.min(a, b) < model.children.length;
        numbers.set(key, solver.addOption(arcs, rankOf(model, way), isGuess));
        this.completions.push([model, way]);
      }
      return numbers.get(key) as number;
    });
    const key = `${options.toSorted()}`;
    if (this.known.has(key)) return;
    this.known.add(key);
    this.pairs.push([model, conflict]);
    solver.require(options);
  }

  /** The same separation for all that lies on its two variables, so that a loose search has one option for them. */
  private widest(model: Model, way: Completion): Completion {
    const { edges, offsets } = model.shapes;
    const reaches = this.reaches.get(model) ?? model.variables.map((count) => new Int32Array(count));
    if (!this.reaches.has(model)) {
      for (const [at, v] of edges.entries()) reaches[at & 1][v] = Math.max(reaches[at & 1][v], Math.abs(offsets[at]));
      this.reaches.set(model, reaches);
    }
    return { ...way, distance: reaches[way.axis][way.from] + this.workspace.worst + reaches[way.axis][way.to] };
  }

  /** What shape `a` needs before shape `b`, however the cells among them are stretched. */
  private spacing(model: Model, a: number, b: number, axis: Axis): number {
    const { materials } = model.shapes;
    const { children } = this.viewOf(model, axis);
    const margin = (instance: number, end: number) =>
      children[instance]?.margins?.[end ^ Number(isFlipped(model.definition.instances[instance].orientation, axis))];
    const [before, after] = [margin(a, 1), margin(b, 0)];
    if (before && after) return before.gapTo(after);
    return (
      before?.clearance[materials[b]] ??
      after?.clearance[materials[a]] ??
      model.process.apart(materials[a], materials[b])
    );
  }
}

/** The ends of a copy's constraint in the flat system. A mirrored copy's run backwards. */
function placed({ variables, isMirrored }: Copy, axis: Axis, from: number, to: number): Omit<Arc, "distance"> {
  const [tail, head] = [variables[axis][from], variables[axis][to]];
  return isMirrored[axis] ? { from: head, to: tail } : { from: tail, to: head };
}

/** Whether a stated constraint is only one of several ways to do what the program or a rule asks. */
export function isApproximate({ definition }: Model, origin: Origin, a: number, b: number): boolean {
  if (origin !== Origin.Order) return origin === Origin.Area;
  const { items, kind, gap } = definition.orderings[a];
  return kind === "ordered" && gap === undefined && kindOf(items[b]) === CONTEXT && kindOf(items[b - 1]) === CONTEXT;
}
