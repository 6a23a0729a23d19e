import type { Axis, Side } from "../../geometry/index.js";
import type { Outline } from "../../language/index.js";
import {
  type Cut,
  equalise,
  Graph,
  NO_CEILING,
  OutOfRange,
  PositiveCycle,
  type Reduction,
  reduce,
  spendSlack,
  Unequal,
} from "../../solver/index.js";
import { type Margin, measureMargin } from "../model/margin.js";
import { type Conflict, HIGH, innerAxis, isFlipped, LOW, type Model } from "../model/model.js";
import { hashOf, sameItems, type Variant, type VariantTable } from "../model/variant.js";
import { Constraints, Origin } from "./constraints.js";
import { cutWithin, likeliest } from "./cuts.js";
import { type ChildBounds, Facing } from "./facing.js";
import { Matches } from "./matches.js";
import { stateOrderings } from "./orderings.js";
import { OutlineError, pinsOf, snap } from "./outline.js";
import { stateFences, stateInside, stateRigid, stateWires } from "./stated.js";
import { Sweep, type SweepStorage } from "./sweep.js";

const LARGE = 10_000;
const MOST_RESTARTS = 200;

/** How hard compaction tries. */
export const EFFORTS = ["low", "normal", "high"] as const;
export type Effort = (typeof EFFORTS)[number];

/** What all the passes of a build share. */
export interface Workspace {
  readonly effort: Effort;
  /** How many passes there have been, and whether the arrangement had to be searched for. */
  passes: number;
  searched: boolean;
  /** Whatever a cell holds is taken to lie at its edges. */
  isCautious?: boolean;
  readonly variants: VariantTable;
  readonly storage: SweepStorage;
  /** The greatest spacing that any two shapes of the design can need. */
  worst: number;
  /** Finds the longest paths from variable 0 some other way than in memory, or declines. */
  readonly solve?: (system: Constraints) => Int32Array | undefined;
  /** The top cell's constraints last only until the next pass, which spares a large one its fresh memory. */
  spare?: Constraints;
}

export interface PassStyle {
  /** Only what was stated, spaced by the worst rule. The other axis plays no part. */
  readonly draft?: boolean;
  /** Nothing is spaced by the worst rule: in a draft, only the completions keep shapes apart. */
  readonly tight?: boolean;
  /** The first pass after the draft: it lists conflicts, and leaves loose the cells that start on their other axis. */
  readonly opening?: boolean;
  /** Rigid cells and maximum lengths hold. */
  readonly exact?: boolean;
  /** Neighbouring contexts may reach into one another. */
  readonly interlock?: boolean;
  /** The last pass of all: see `Facing`. */
  readonly nests?: boolean;
  /** Wells and selects count towards the top cell's size. */
  readonly isChip?: boolean;
}

/** One axis of a variant, or of a model in a draft, as a solved system. */
export interface View {
  readonly model: Model;
  readonly axis: Axis;
  readonly constraints: Constraints;
  readonly graph: Graph;
  readonly children: readonly View[];
  /** It has true distances, and not those of a loose draft. */
  readonly isTight: boolean;
  /** With the low edge at 0. A context's bounds may lie outside the cell. */
  least: Int32Array;
  /** The distances that its matches make equal. */
  unknowns: readonly number[];
  reduction?: Reduction;
  /** On the low and the high side. */
  margins?: readonly Margin[];
}

/** A positive cycle in a view. */
export class Contradiction extends Error {
  constructor(
    readonly view: View,
    readonly cycle: readonly number[],
  ) {
    super("the constraints contradict one another");
  }
}

/**
 * Compacts a whole hierarchy along one axis of its top cell. Going up, each variant is constrained and reduced to its
 * terminals; going down, its terminals are fixed and the rest follows. A legal layout comes out legal.
 */
export class Pass {
  readonly top: View;
  readonly conflicts = new Map<Variant, Conflict[]>();
  /** Some cell was left loose, and so has yet to be compacted on this axis. */
  leftLoose = false;
  couldNest = false;
  /** The shapes and ports that it has swept, in all variants. */
  work = 0;
  private finished: Variant | undefined;
  private readonly views = [0, 1].map(() => new Map<Variant | Model, View>());
  private readonly cuts = [0, 1].map(() => new Map<Model, Cut[]>());
  private readonly solved = [0, 1].map(() => new Map<Variant, Map<number, [Int32Array, Variant][]>>());

  constructor(
    private readonly workspace: Workspace,
    readonly start: Variant,
    readonly axis: Axis,
    readonly style: PassStyle,
  ) {
    workspace.passes++;
    this.top = this.solve();
  }

  /** A cell's equal distances are chosen for the cell alone. If a parent needs them longer, the pass begins again. */
  private solve(): View {
    let last: unknown;
    for (let restarts = 0; ; restarts++) {
      try {
        return this.up(this.start, this.axis, true);
      } catch (error) {
        // Where cells' distances push one another up without end, the cycle is real.
        if (last && error instanceof OutOfRange) throw last;
        last = error;
        const found = error instanceof Contradiction && restarts < MOST_RESTARTS && cutWithin(error.view, error.cycle);
        if (!found) throw error;
        const { model, axis } = found.view;
        this.cuts[axis].set(model, [...(this.cuts[axis].get(model) ?? []), found.cut]);
        for (const views of this.views) views.clear();
        this.conflicts.clear();
      }
    }
  }

  /** In a draft: the view of a model's own axis, if that lay along this pass. */
  viewOf(model: Model, axis: Axis): View | undefined {
    return this.views[axis].get(model);
  }

  finish(): Variant {
    this.finished ??= this.down(this.start, this.top, Int32Array.of(0, this.top.least[HIGH]));
    return this.finished;
  }

  /** `finish` within an outline. Throws OutlineError. */
  fit(outline: Outline | undefined): Variant {
    if (!outline) return this.finish();
    const { top } = this;
    const pins = [LOW, HIGH, ...pinsOf(top, outline)];
    let values = snap(top, outline, top.least.slice());
    // Pins go on the track at or below where short wires would have them, if the rest can then follow.
    const wanted = spend(top, values.slice(), [LOW, HIGH]);
    const nearer = values.slice();
    for (const pin of pins.slice(2))
      nearer[pin] = wanted[pin] - ((wanted[pin] - values[pin]) % (outline.pitch as number));
    try {
      values = snap(top, { ...outline, size: values[HIGH] }, nearer);
    } catch (error) {
      if (!(error instanceof OutlineError)) throw error;
    }
    return this.place(this.start, top, spend(top, values, pins));
  }

  private up(variant: Variant, axis: Axis, isTop: boolean): View {
    const { model } = variant;
    const key = this.style.draft ? model : variant;
    const known = this.views[axis].get(key);
    if (known) return known;
    const { instances } = model.definition;
    const children = new Array<View>(variant.children.length);
    for (let i = 0; i < children.length; i++) {
      const isRepeat =
        i > 0 &&
        variant.children[i] === variant.children[i - 1] &&
        instances[i].orientation === instances[i - 1].orientation;
      children[i] = isRepeat
        ? children[i - 1]
        : this.up(variant.children[i], innerAxis(instances[i].orientation, axis), false);
    }
    const bounds = this.style.draft && !this.style.tight ? undefined : boundsOf(model, axis, children);
    const constraints = this.constrain(variant, axis, children, bounds, isTop);
    const exact = Boolean(this.style.exact);
    const present = (this.style.draft ? model.guide : variant.coordinates)?.[axis];
    const unknowns =
      model.definition.matches.length > 0 && !model.rigid
        ? new Matches(model, axis, constraints, { exact, present }).unknowns
        : [];
    const graph = new Graph(constraints);
    const view: View = {
      model,
      axis,
      constraints,
      graph,
      children,
      isTight: bounds !== undefined,
      least: new Int32Array(),
      unknowns: [],
    };
    try {
      if (unknowns.length > 0) view.unknowns = equalise(graph, unknowns, LOW, HIGH, this.cuts[axis].get(model));
      view.least = this.workspace.solve?.(constraints) ?? graph.longestFrom(LOW);
    } catch (error) {
      this.workspace.spare = undefined;
      throw error instanceof PositiveCycle
        ? new Contradiction(view, error instanceof Unequal ? likeliest(view, error.cycles) : error.constraints)
        : error;
    }
    if (!isTop) view.reduction = reduce(graph, model.terminals[axis]);
    if (!isTop && bounds) {
      const latest = graph.latestBefore(HIGH);
      view.margins = [
        measureMargin(model, axis, (v) => view.least[v], bounds.margins[0]),
        measureMargin(model, (axis + 2) as Side, (v) => -latest[v], bounds.margins[1]),
      ];
    }
    this.views[axis].set(key, view);
    return view;
  }

  private constrain(
    variant: Variant,
    axis: Axis,
    children: readonly View[],
    bounds: ChildBounds | undefined,
    isTop: boolean,
  ): Constraints {
    const { model } = variant;
    const { style, workspace } = this;
    const reuses = isTop && model.shapes.count + model.shapes.passes.length > LARGE;
    const out = (reuses && workspace.spare) || new Constraints(capacityFor(model, axis, children) * (reuses ? 2 : 1));
    out.reset(model.variables[axis]);
    if (reuses) workspace.spare = out;
    if (model.rigid) {
      stateRigid(model, model.rigid, axis, out, style.exact ?? false);
      return out;
    }
    const waits = style.opening && !style.exact && !style.tight && (model.firstAxis ?? axis) !== axis;
    this.leftLoose ||= Boolean(waits);
    const loose = (style.draft && !style.tight) || waits ? workspace.worst : undefined;
    const exact = Boolean(style.exact) && loose === undefined;
    stateInside(model, axis, out, isTop && style.isChip ? bounds?.margins : undefined);
    stateFences(model, axis, out);
    stateWires(model, axis, out, loose, exact);
    stateOrderings(model, axis, out, { loose, interlock: style.interlock ? variant.coordinates[axis] : undefined });
    if (style.draft || waits) {
      for (const [index, { axis: along, from, to, distance }] of model.completions.entries()) {
        if (along === axis) out.add(from, to, distance, Origin.Completion, index);
      }
    }
    stateChildren(model, axis, children, out);
    if (!bounds || style.draft) return out;
    this.work += model.shapes.count + model.shapes.passes.length + 4 * children.length;
    // Only an opening pass looks for conflicts, so it cannot trust the sweep of another.
    if (!style.opening && workspace.storage.replay(variant, axis, out)) return out;
    const conflicts = style.opening ? [] : undefined;
    const facing = new Facing(variant, axis, bounds, style.nests ?? false, workspace.isCautious ?? false);
    new Sweep(variant, axis, facing, bounds, workspace.worst, out, workspace.storage, conflicts).run();
    this.couldNest ||= facing.couldNest;
    if (conflicts?.length) this.conflicts.set(variant, conflicts);
    return out;
  }

  /** @param fixed The values of the first few variables. */
  private down(variant: Variant, view: View, fixed: Int32Array): Variant {
    const values = view.least.slice();
    values.set(fixed);
    if (fixed.some((value, v) => value !== view.least[v])) view.graph.least(values);
    return this.place(variant, view, spend(view, values, fixed.keys()));
  }

  /** The variant that has these values, with its instances stretched to match. */
  private place(variant: Variant, { model, axis, children }: View, values: Int32Array): Variant {
    const terminals = model.childTerminals[axis];
    const first = model.firstTerminal[axis];
    let wanted = new Int32Array();
    const stretched = new Array<Variant>(children.length);
    for (let i = 0; i < stretched.length; i++) {
      let isRepeat = i > 0 && children[i] === children[i - 1] && variant.children[i] === variant.children[i - 1];
      if (wanted.length !== first[i + 1] - first[i]) wanted = new Int32Array(first[i + 1] - first[i]);
      const origin = values[terminals[first[i] + LOW]];
      for (let t = 0; t < wanted.length; t++) {
        const value = Math.abs(values[terminals[first[i] + t]] - origin);
        isRepeat &&= value === wanted[t];
        wanted[t] = value;
      }
      stretched[i] = isRepeat ? stretched[i - 1] : this.stretch(variant.children[i], children[i], wanted);
    }
    const coordinates = [...variant.coordinates];
    coordinates[axis] = values.subarray(0, model.variables[axis]);
    return this.workspace.variants.get(model, coordinates, stretched);
  }

  private stretch(variant: Variant, view: View, wanted: Int32Array): Variant {
    let byHash = this.solved[view.axis].get(variant);
    if (!byHash) {
      byHash = new Map();
      this.solved[view.axis].set(variant, byHash);
    }
    const hash = hashOf(wanted);
    const alike = byHash.get(hash) ?? [];
    for (const [fixed, result] of alike) if (sameItems(fixed, wanted)) return result;
    const fixed = wanted.slice();
    const result = this.down(variant, view, fixed);
    byHash.set(hash, [...alike, [fixed, result]]);
    return result;
  }
}

/** Shortens wires, in place, without moving the `held` variables. */
function spend({ model, axis, graph }: View, values: Int32Array, held: Iterable<number>): Int32Array {
  const ceiling = new Int32Array(graph.variables).fill(NO_CEILING);
  for (const v of held) ceiling[v] = values[v];
  spendSlack(graph, values, graph.greatest(ceiling), model.shapes.weights[axis]);
  return values;
}

/** Storage that is never touched costs nothing, so this errs on the high side. */
function capacityFor(model: Model, axis: Axis, children: readonly View[]): number {
  const own = 2 * model.variables[axis] + 6 * model.shapes.count;
  return children.reduce((sum, { reduction }) => sum + (reduction as Reduction).system.size, own);
}

function boundsOf(model: Model, axis: Axis, children: readonly View[]): ChildBounds {
  const margins = [0, 1].map(() => new Array<Margin>(children.length));
  const leastSizes = new Int32Array(children.length);
  for (let i = 0; i < children.length; i++) {
    const flip = isFlipped(model.definition.instances[i].orientation, axis) ? 1 : 0;
    for (let end = 0; end < 2; end++) margins[end][i] = (children[i].margins as Margin[])[end ^ flip];
    leastSizes[i] = children[i].least[HIGH];
  }
  return { margins, leastSizes };
}

/** Copies each instance's reduction, backwards if the instance is flipped. */
function stateChildren(model: Model, axis: Axis, children: readonly View[], out: Constraints): void {
  const terminals = model.childTerminals[axis];
  for (let i = 0; i < children.length; i++) {
    const { system } = children[i].reduction as Reduction;
    const first = model.firstTerminal[axis][i];
    const count = model.firstTerminal[axis][i + 1] - first;
    const inner = out.addVariables(system.variables - count) - count;
    const flipped = isFlipped(model.definition.instances[i].orientation, axis);
    const tails = flipped ? system.to.data : system.from.data;
    const heads = flipped ? system.from.data : system.to.data;
    // Where the same wires pass through the instance before, it has already said all that concerns only them.
    let isRepeat = i > 0 && children[i - 1] === children[i] && inner + count === out.variables;
    isRepeat &&= model.definition.instances[i - 1].orientation === model.definition.instances[i].orientation;
    for (let c = 0; c < system.size; c++) {
      const tail = tails[c] < count ? terminals[first + tails[c]] : inner + tails[c];
      const head = heads[c] < count ? terminals[first + heads[c]] : inner + heads[c];
      if (isRepeat && tail === terminals[first - count + tails[c]] && head === terminals[first - count + heads[c]])
        continue;
      out.add(tail, head, system.distance.data[c], Origin.Child, i, c);
    }
  }
}
