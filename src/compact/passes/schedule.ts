import { AXES, type Axis, across } from "../../geometry/index.js";
import { HIGH, type Model } from "../model/model.js";
import type { Variant } from "../model/variant.js";
import { Completer } from "./completion.js";
import { Origin } from "./constraints.js";
import { OutlineError } from "./outline.js";
import { Contradiction, Pass, type PassStyle, type View, type Workspace } from "./pass.js";
import { isApproximate, Search } from "./search.js";
import { allSteps, stepsOf } from "./steps.js";

/** A legal layout, with what it takes to repeat the pass that fixed its size on each axis. */
export interface Solution {
  readonly variant: Variant;
  readonly passes: readonly Recipe[];
}

type Recipe = Pick<Pass, "start" | "axis" | "style">;
const recipeOf = ({ start, axis, style }: Pass): Recipe => ({ start, axis, style });

/** Passes after the opening one, at most, and the first in which contexts interlock. */
const PLANS = {
  low: [{ passes: 8, interlock: Infinity }],
  normal: [{ passes: 8, interlock: 4 }],
  high: [
    { passes: 16, interlock: 4 },
    { passes: 16, interlock: 1 },
  ],
};
type Plan = (typeof PLANS.normal)[number];

/** Past this much work in a pass, no time goes on what can save less than `NEGLIGIBLE` of the area. */
const LARGE = 20_000;
/** Up to this much, a layout is refined from each axis in turn. */
const QUICK = 3000;
const NEGLIGIBLE = 0.005;
/** Nor on a second start that is this many times as large as the first, once both its axes are compacted. */
const HOPELESS = 1.25;
/** Greedy completion gives way to the search after it has taken back so many choices, or made so many drafts. */
const [MOST_RETREATS, MOST_DRAFTS] = [24, 2000];

function modelsUnder(top: Model): Model[] {
  const models = new Set([top]);
  for (const model of models) for (const child of model.children) models.add(child);
  return [...models];
}

/** Drafts, completes and compacts one hierarchy. */
export class Schedule {
  /** Everything spaced by the worst rule, as Clay would. */
  draft: Variant;
  /** Of the largest pass so far. */
  private work = 0;
  /** There is no draft, and the layout is small already. */
  private isRefining = false;
  private readonly models: Model[];
  private readonly hasLimits: boolean;
  private readonly tried = new Set<Model>();
  /** By axis: an opening pass, whose size is the least that the draft's arrangement allows without interlocking. */
  private readonly floors: ({ size: number; mayInterlock: boolean } | undefined)[] = [];
  /** By axis: an opening pass that was made ahead of its turn, and has been finished. */
  private readonly openings: (Pass | undefined)[] = [];

  constructor(
    private readonly workspace: Workspace,
    private readonly top: Model,
    private readonly isChip: boolean,
  ) {
    this.models = modelsUnder(top);
    this.hasLimits = this.models.some(
      (model) =>
        model.rigid ||
        model.definition.matches.some(({ pitch }) => pitch !== undefined) ||
        model.definition.wires.some(
          (wire) =>
            model.maxLengthOf(wire) !== undefined && wire.axis >= 0 && model.endOf(wire, 0) !== model.endOf(wire, 1),
        ),
    );
    this.draft = workspace.variants.blank(top);
  }

  /**
   * A pass lets a shape beside a cell by what the cell holds now, and the next allows for the worst that it may hold.
   * Now and then that closes a cycle. Then everything is done again, allowing for the worst throughout.
   */
  run(): Solution {
    const blank = this.draft;
    try {
      return this.compact();
    } catch (error) {
      const { workspace } = this;
      if (!(error instanceof Contradiction && error.view.isTight) || workspace.isCautious || this.models.length === 1)
        throw error;
      try {
        [workspace.isCautious, this.draft] = [true, blank];
        return this.compact();
      } catch {
        throw error;
      }
    }
  }

  /** Compacts the draft's arrangement, beginning with each axis in turn. */
  private compact(): Solution {
    let best: Solution | undefined;
    let failure: Contradiction | OutlineError | undefined;
    this.openings.splice(0, 2, this.complete());
    // Where stretched rigid cells let things pass into an order that cannot hold, they are made exact from the start.
    for (const exact of this.hasLimits ? [false, true] : [false]) {
      for (const plan of best ? [] : PLANS[this.workspace.effort]) {
        for (const axis of AXES) {
          if (best && (this.workspace.effort === "low" || this.isNearFloor(best.variant))) return best;
          try {
            const opening = (!exact && this.openings[axis]) || this.open(this.draft, axis, this.isChip, exact);
            this.openings[axis] = undefined;
            if (this.isLarge(opening) && !opening.leftLoose && !exact) this.floors[axis] ??= floorOf(opening);
            const solution =
              opening.conflicts.size > 0 ? undefined : this.finish(this.tighten(opening, plan, best?.variant.area));
            if (solution && (!best || solution.variant.area < best.variant.area)) best = solution;
          } catch (error) {
            if (!(error instanceof Contradiction || error instanceof OutlineError)) throw error;
            failure ??= error;
          }
        }
      }
    }
    if (best) return best;
    throw failure;
  }

  /** Goes on from a legal layout. Undefined if the passes, which allow for more than it needs, find none. */
  refine(start: Variant): Solution | undefined {
    const { workspace, isChip } = this;
    let best: Solution | undefined;
    this.isRefining = true;
    for (const first of AXES) {
      try {
        if (best && this.work > QUICK && workspace.effort !== "high") break;
        const opening = new Pass(workspace, start, first, { isChip, exact: true, interlock: true });
        const solution = this.finish(
          this.tighten(opening, { passes: PLANS[workspace.effort][0].passes, interlock: 0 }),
        );
        if (!best || solution.variant.area < best.variant.area) best = solution;
      } catch (error) {
        if (!(error instanceof Contradiction || error instanceof OutlineError)) throw error;
      }
    }
    return best;
  }

  /** Searches for an arrangement that meets every rigid cell, maximum length and outline. */
  search(): Solution {
    const { workspace, isChip, top } = this;
    let guide = this.complete().finish();
    for (const axis of [1, 0, 1] as const) guide = new Pass(workspace, guide, axis, { isChip }).finish();
    const found = new Search(workspace, this.models, isChip, guide).run();
    const style: PassStyle = { isChip, interlock: true };
    let best: Solution = { variant: found, passes: AXES.map((axis) => ({ start: found, axis, style })) };
    try {
      for (const axis of [...AXES, ...AXES]) {
        const pass = new Pass(workspace, best.variant, axis, { ...style, exact: true });
        if (pass.top.least[HIGH] > best.variant.size(axis)) continue;
        best = { variant: pass.finish(), passes: best.passes.with(axis, recipeOf(pass)) };
      }
    } catch (error) {
      // A pass allows for more than the layout that it starts from needs, so it may find none.
      if (!(error instanceof Contradiction)) throw error;
    }
    if (top.outline.some((outline) => outline?.pitch !== undefined)) return this.fit(best);
    return { ...best, variant: best.variant.widened(top.outline.map((outline) => outline?.size)) };
  }

  /** Drafts again until nothing collides, and returns the opening pass on x that found so. */
  private complete(): Pass {
    const completer = new Completer(this.workspace.worst);
    const blank = this.draft;
    for (let [round, retreats] = [0, 0]; round < MOST_DRAFTS && retreats < MOST_RETREATS; round++) {
      const drafts: Pass[] = [];
      try {
        this.draft = blank;
        for (const axis of AXES) {
          drafts.push(new Pass(this.workspace, this.draft, axis, { draft: true }));
          this.draft = drafts[axis].finish();
        }
      } catch (error) {
        if (!(error instanceof Contradiction && completer.retreat(error))) throw error;
        retreats++;
        continue;
      }
      if (this.guide()) continue;
      this.tryLeaves();
      const opening = this.open(this.draft, 0, this.isChip);
      if (opening.conflicts.size === 0) return opening;
      // Completions belong to the model, so one variant's may already settle another's conflicts.
      const firsts = new Map([...opening.conflicts].reverse().map((entry) => [entry[0].model, entry]));
      const isStuck = [...firsts.values()].reverse().some(([variant, conflicts]) => {
        const views = AXES.map(
          (axis) => drafts[0].viewOf(variant.model, axis) ?? drafts[1].viewOf(variant.model, axis),
        );
        return !completer.resolve(variant, conflicts, views as View[]);
      });
      if (isStuck) break;
    }
    this.draft = new Search(this.workspace, this.models, this.isChip).run();
    this.workspace.searched = true;
    this.tryLeaves();
    return this.open(this.draft, 0, this.isChip);
  }

  /** Gives each model that has matches its first draft as a guide. Returns whether there was any without. */
  private guide(): boolean {
    const variants = new Set(this.top.hasMatches ? [this.draft] : []);
    let isNew = false;
    for (const { model, coordinates, children } of variants) {
      for (const child of children) if (child.model.hasMatches) variants.add(child);
      isNew ||= !model.guide;
      model.guide ??= coordinates;
    }
    return isNew;
  }

  private open(draft: Variant, axis: Axis, isChip: boolean, exact = false): Pass {
    return new Pass(this.workspace, draft, axis, { opening: true, isChip, exact });
  }

  /** Which axis goes first can halve a cell's area, and that is the cell's own affair, whichever way it is turned. */
  private tryLeaves(): void {
    const variants = new Set(this.workspace.effort === "low" ? [] : [this.draft]);
    for (const variant of variants) {
      for (const child of variant.children) variants.add(child);
      const { model } = variant;
      if (model === this.top || model.rigid || model.children.length > 0 || this.tried.has(model)) continue;
      const openings = AXES.map((axis) => this.open(variant, axis, false));
      if (openings.some(({ conflicts }) => conflicts.size > 0)) continue;
      this.tried.add(model);
      const [x, y] = openings.map((opening) => {
        const opened = opening.finish();
        return opened.size(opening.axis) * new Pass(this.workspace, opened, across(opening.axis), {}).top.least[HIGH];
      });
      if (x !== y) model.firstAxis = x < y ? 0 : 1;
    }
  }

  /** Whether a large layout is as small as its draft's arrangement allows, so that more passes would be wasted. */
  private isNearFloor(variant: Variant): boolean {
    return this.isLarge({ work: this.work }) && AXES.every((axis) => this.isAtFloor(variant, axis));
  }

  private isLarge({ work }: { work: number }): boolean {
    return work > LARGE && this.workspace.effort !== "high" && !this.isRefining;
  }

  private isAtFloor(variant: Variant, axis: Axis): boolean {
    if (!this.floors[axis]) {
      const isFlat = this.models.length === 1;
      const pass = isFlat
        ? this.open(this.draft, axis, this.isChip)
        : new Pass(this.workspace, this.draft, axis, { isChip: this.isChip });
      this.floors[axis] = floorOf(pass);
      // A large pass's constraints last only until the next.
      if (isFlat) pass.finish();
      if (isFlat) this.openings[axis] = pass;
    }
    const { size, mayInterlock } = this.floors[axis];
    return variant.size(axis) <= (1 + NEGLIGIBLE) * size && !mayInterlock;
  }

  /**
   * Alternates the axes. Rigid cells and maximum lengths hold from the first pass in which they can. If they never
   * can, the last contradiction is thrown.
   */
  private tighten(opening: Pass, plan: Plan, rival = Infinity): Solution & { couldNest: boolean[] } {
    const { isChip } = this;
    let best: Solution | undefined;
    let variant = opening.finish();
    const passes: Recipe[] = [];
    passes[opening.axis] = recipeOf(opening);
    const isSettled = AXES.map((axis) => axis === opening.axis && !this.hasLimits && !opening.leftLoose);
    const couldNest = AXES.map((axis) => axis === opening.axis && opening.couldNest);
    let stale = 0;
    for (let turn = 1, axis = across(opening.axis); turn <= plan.passes; turn++, axis = across(axis)) {
      const style: PassStyle = { isChip, interlock: turn >= plan.interlock };
      let pass: Pass;
      try {
        pass = new Pass(this.workspace, variant, axis, { ...style, exact: true });
        isSettled[axis] = true;
      } catch (error) {
        if (!(error instanceof Contradiction) || (!best && turn > plan.passes - 2)) throw error;
        if (best) break;
        pass = new Pass(this.workspace, variant, axis, style);
        isSettled[axis] = false;
      }
      const before = variant;
      const isStuck = this.isLarge(pass) && !floorOf(pass).mayInterlock;
      variant = pass.finish();
      passes[axis] = recipeOf(pass);
      couldNest[axis] = pass.couldNest;
      this.work = Math.max(this.work, pass.work);
      if (isSettled.includes(false)) continue;
      // Contexts interlock only where that saves area; before then, a pass that saves none still shortens wires.
      const gain = (best?.variant.area ?? Infinity) - variant.area;
      if (gain > 0 || (gain === 0 && !style.interlock)) best = { variant, passes: [...passes] };
      if (this.workspace.effort === "low" || this.isNearFloor(variant)) break;
      if (isStuck && (variant.area > HOPELESS * rival || this.isAtFloor(variant, across(axis)))) break;
      const isLarge = this.work > (this.isRefining ? QUICK : LARGE) && this.workspace.effort !== "high";
      const isGain = gain > (isLarge ? NEGLIGIBLE * variant.area : 0);
      if (turn < plan.interlock && (variant === before || (isLarge && !isGain))) turn = plan.interlock - 1;
      stale = isGain || (turn === plan.interlock - 1 && variant !== before) ? 0 : stale + 1;
      if (stale >= 2 && turn > plan.interlock) break;
    }
    return { ...(best as Solution), couldNest };
  }

  private finish({ couldNest, ...solution }: Solution & { couldNest: boolean[] }): Solution {
    return this.top.outline.length > 0 ? this.fit(solution) : this.nest(solution, couldNest);
  }

  /** Ends with a pass on each axis that meets the outline, in the order that does so in less area. */
  private fit(solution: Solution): Solution {
    const interlock = solution.passes.some(({ style }) => style.interlock);
    let best: Solution | undefined;
    let failure: OutlineError | undefined;
    for (const last of AXES) {
      let { variant, passes } = solution;
      try {
        for (const axis of [across(last), last]) {
          const style = { isChip: this.isChip, exact: true, interlock, nests: axis === last };
          const pass = new Pass(this.workspace, variant, axis, style);
          variant = pass.fit(this.top.outline[axis]);
          passes = passes.with(axis, recipeOf(pass));
        }
        if (!best || variant.area < best.variant.area) best = { variant, passes };
      } catch (error) {
        if (!(error instanceof OutlineError)) throw error;
        // The view's constraints must outlast the next pass.
        this.workspace.spare = undefined;
        if (!failure || (error.needs ?? Infinity) < (failure.needs ?? Infinity)) failure = error;
      }
    }
    if (best) return best;
    throw failure;
  }

  /** Ends with the pass, if there is one, that gains most by letting instances nest. */
  private nest(solution: Solution, couldNest: readonly boolean[]): Solution {
    let best = solution;
    for (const axis of AXES.filter((candidate) => couldNest[candidate])) {
      const interlock = solution.passes.some(({ style }) => style.interlock);
      try {
        const style = { isChip: this.isChip, exact: true, nests: true, interlock };
        const pass = new Pass(this.workspace, solution.variant, axis, style);
        const area = pass.top.least[HIGH] * solution.variant.size(across(axis));
        if (area < best.variant.area)
          best = { variant: pass.finish(), passes: solution.passes.with(axis, recipeOf(pass)) };
      } catch (error) {
        if (!(error instanceof Contradiction)) throw error;
      }
    }
    return best;
  }
}

/** Interlocking can shorten a chain only if it runs through the order of two contexts. */
function floorOf({ top }: Pass): { size: number; mayInterlock: boolean } {
  const steps = allSteps(stepsOf(top, top.graph.criticalPath(0, HIGH)));
  const may = steps.some(
    ({ view, origin, a, b }) => origin === Origin.Order && isApproximate(view.model, origin, a, b),
  );
  return { size: top.least[HIGH], mayInterlock: may };
}
