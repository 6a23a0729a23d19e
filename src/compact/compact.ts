import { DesignError, type Diagnostic } from "../diagnostics/index.js";
import { AXES, type Axis, across, type Box, SIDES } from "../geometry/index.js";
import type { Definition, Names, RigidBody } from "../language/index.js";
import { OutOfRange, type System } from "../solver/index.js";
import type { Process } from "../technology/index.js";
import type { Adjustments } from "./adjustments.js";
import { Emitter, type Scale } from "./draw/emit.js";
import { arrowsOf } from "./explain/chain.js";
import { Explainer } from "./explain/explain.js";
import { unsolved } from "./explain/unsolved.js";
import { jogsOn } from "./jogs/find.js";
import type { Jog } from "./jogs/insert.js";
import { ABSENT } from "./model/margin.js";
import { type Method, Model, type Rigid } from "./model/model.js";
import { type Variant, VariantTable } from "./model/variant.js";
import { Opening } from "./open/opening.js";
import { asNeeded, withinBudget } from "./open/plan.js";
import { type Effort, Pass, type Workspace } from "./passes/pass.js";
import { restsOnRows } from "./passes/rows.js";
import { Schedule, type Solution } from "./passes/schedule.js";
import { SweepStorage } from "./passes/sweep.js";
import type { WellNets } from "./wells/nets.js";

export interface CompactOptions {
  readonly effort: Effort;
  readonly method: Method;
  /** Finds the longest paths from variable 0 some other way than in memory, or declines. */
  readonly solve?: (system: System) => Int32Array | undefined;
  readonly adjustments: Adjustments;
  /** Whether cells keep their boxes to themselves, are opened "after" they have been solved so, or are opened "first". */
  readonly opening?: "never" | "after" | "first";
}

/** Cells stay closed unless opening them saves this part of the area. */
const LEAST_GAIN = 0.002;

/** A program's record, laid out. Throws DesignError if that cannot be done. */
export class Compaction {
  /** In grid steps: the size with everything spaced by the worst rule. */
  readonly draftSize: readonly number[];
  /** Whether any cells overlap. */
  isOpened = false;
  private solution: Solution;
  /** How the solution's models were opened, if they were. */
  private readonly opening: Opening | undefined;
  private readonly process: Process;
  private readonly workspace: Workspace;
  private readonly explainer: Explainer;
  private readonly models = new Map<Definition | WellNets, Model>();
  private readonly present = new Set<number>();
  private readonly stretchable: Model[] = [];

  constructor(
    top: Definition,
    names: Names,
    private readonly options: CompactOptions,
  ) {
    const { adjustments, effort, solve, method } = options;
    const { process } = adjustments;
    this.process = process;
    const searched = method === "search";
    this.workspace = {
      variants: new VariantTable(),
      storage: new SweepStorage(),
      worst: process.worst,
      solve,
      effort,
      passes: 0,
      searched,
    };
    this.explainer = new Explainer(names);
    try {
      const { solution, opening, draft } = this.solve(this.modelOf(top, adjustments.wellNets), true);
      [this.solution, this.opening] = [solution, opening];
      this.isOpened ||= opening !== undefined;
      this.draftSize = [draft.size(0), draft.size(1)];
    } catch (error) {
      if (!(error instanceof OutOfRange)) throw unsolved(error, this.explainer);
      throw new DesignError({
        summary: `The layout is more than ${process.format(2 ** 30)} across.`,
        advice: "Fold it into rows.",
      });
    }
  }

  /** What was done, for the report. */
  get summary(): {
    effort: Effort;
    passes: number;
    interlocked: boolean;
    separated: number;
    searched: boolean;
    opened: boolean;
  } {
    const { effort, passes, searched } = this.workspace;
    const interlocked = this.solution.passes.some(({ style }) => style.interlock === true);
    const separated = this.stretchable.reduce((sum, { completions }) => sum + completions.length, 0);
    return { effort, passes, interlocked, separated, searched, opened: this.isOpened };
  }

  /** Of a free layout: itself, widened to its outline, if it meets the bounds that it ignored. */
  withinBounds(): Compaction | undefined {
    const { variant } = this.solution;
    const sizes = variant.model.definition.outline.map((outline) => outline?.size);
    if (AXES.some((axis) => variant.size(axis) > (sizes[axis] ?? Infinity))) return undefined;
    const widened = variant.widened(sizes);
    if (!meetsBounds(this.opening?.close(widened) ?? widened)) return undefined;
    if (widened === variant) return this;
    return Object.assign(Object.create(Compaction.prototype), this, {
      solution: { ...this.solution, variant: widened },
    });
  }

  /** In grid steps, from the origin. */
  get size(): readonly number[] {
    return [this.solution.variant.size(0), this.solution.variant.size(1)];
  }

  /** The centre line of each of the top cell's ports, in grid steps. */
  get positions(): readonly number[] {
    return fromVariant(this.solution.variant).positions;
  }

  /** The top cell, and with it what the emitter knows of every cell. */
  emit(scale: Scale): { emitter: Emitter; top: ReturnType<Emitter["cellOf"]> } {
    let emitter = new Emitter(scale);
    emitter.cellOf(this.drawn);
    // A cell fills its wells without knowing what its neighbours put within its box.
    if (this.isOpened && emitter.wellConflicts.length > 0) emitter = new Emitter(scale, true);
    emitter.isDoubtful ||= this.isOpened;
    return { emitter, top: emitter.cellOf(this.drawn) };
  }

  /** Notes what must move so that wells and implants can be drawn. False if another compaction would be no better. */
  adjustWells(emitter: Emitter): boolean {
    const { adjustments } = this.options;
    const variant = this.drawn;
    return (
      adjustments.separateWells(variant, emitter.sheetOf(variant)) ||
      (this.options.opening === "after" && adjustments.close(emitter.strandedWells)) ||
      adjustments.clear(emitter.wellConflicts)
    );
  }

  /** The same for places, in grid steps, where the masks break a rule. */
  avoid(violations: readonly Box[]): boolean {
    return this.options.adjustments.avoid(violations.map((box) => ({ variant: this.drawn, box })));
  }

  explain(): Diagnostic[] {
    return this.solution.passes.map(({ start, axis, style }) =>
      this.explainer.size(new Pass(this.workspace, start, axis, style).top),
    );
  }

  /** What `explain` says, each with the place of its steps: see `arrowsOf`. */
  chains(): { account: Diagnostic; arrows: Int32Array }[] {
    return this.solution.passes.map(({ start, axis, style }) => {
      const view = new Pass(this.workspace, start, axis, style).top;
      return { account: this.explainer.size(view), arrows: arrowsOf(view, this.solution.variant) };
    });
  }

  /** Of a layout with closed cells: the jogs that would break the chain that fixes its size on an axis. */
  jogs(axis: number): Jog[] {
    const recipe = this.solution.passes.find((each) => each.axis === axis);
    return recipe
      ? jogsOn(new Pass(this.workspace, recipe.start, recipe.axis, recipe.style).top, this.solution.variant)
      : [];
  }

  get isComplete(): boolean {
    return this.stretchable.every(({ completions }) => completions.length === 0);
  }

  /** Whether something had to be separated from a row that `foldRows` made a cell of, or within one. */
  get partsFromRows(): boolean {
    return this.stretchable.some(({ completions, children, definition }) =>
      completions.some(({ a, b }) => definition.row || children[a]?.definition.row || children[b]?.definition.row),
    );
  }

  /** Whether some cell would be shorter if the rows that `foldRows` made cells of had no length. */
  get isLengthenedByRows(): boolean {
    return this.solution.passes.some(({ start, axis, style }) =>
      restsOnRows(new Pass(this.workspace, start, axis, style).top),
    );
  }

  completions(): Diagnostic[] {
    return this.explainer.completions(this.stretchable);
  }

  private solve(closed: Model, isChip: boolean): { solution: Solution; opening?: Opening; draft: Variant } {
    const { workspace } = this;
    const { method, effort, opening: when = "never" } = this.options;
    const needed = when === "first" ? asNeeded(closed) : undefined;
    const first = needed && new Opening(closed, needed);
    this.stretchable.push(...(first?.models ?? []));
    const schedule = new Schedule(workspace, first?.top ?? closed, isChip);
    const solution = method === "search" ? schedule.search() : schedule.run();
    const { draft } = schedule;
    const opens =
      when === "after" ? withinBudget(solution.variant, effort, this.options.adjustments.closed) : undefined;
    if (!opens) return { solution, opening: first, draft };
    const opening = new Opening(closed, opens);
    const refined = new Schedule(workspace, opening.top, isChip).refine(
      opening.open(solution.variant, workspace.variants),
    );
    return refined && refined.variant.area < (1 - LEAST_GAIN) * solution.variant.area
      ? { solution: refined, opening, draft }
      : { solution, draft };
  }

  /** As the program's own cells. */
  private get drawn(): Variant {
    return this.opening?.close(this.solution.variant) ?? this.solution.variant;
  }

  private modelOf(definition: Definition, nets: WellNets | undefined): Model {
    const known = this.models.get(nets ?? definition);
    if (known) return known;
    const { process } = this;
    const { adjustments, method } = this.options;
    const children = definition.instances.map((instance, i) => this.modelOf(instance.definition, nets?.children[i]));
    const rigid = definition.rigid && fromFile(process, definition, definition.rigid);
    let model = new Model(process, definition, children, rigid, adjustments.of(definition, nets), method);
    for (const material of model.shapes.present()) if (material < process.count) this.present.add(material);
    for (const a of this.present) {
      for (const b of this.present) this.workspace.worst = Math.max(this.workspace.worst, process.apart(a, b));
    }
    this.stretchable.push(model);
    if (definition.frozen) {
      const { solution, opening } = this.solve(model, false);
      const variant = opening?.close(solution.variant) ?? solution.variant;
      this.isOpened ||= opening !== undefined;
      model = new Model(process, definition, [], fromVariant(variant));
    }
    this.models.set(nets ?? definition, model);
    return model;
  }
}

function meetsBounds(top: Variant): boolean {
  const variants = new Set([top]);
  for (const variant of variants) {
    const { model, coordinates, children } = variant;
    const { wires, outline, frozen, rigid } = model.definition;
    for (const child of children) variants.add(child.opened);
    if (frozen && AXES.some((axis) => (outline[axis]?.size ?? variant.size(axis)) !== variant.size(axis))) return false;
    for (const wire of rigid ? [] : wires) {
      if (wire.maxLength === undefined || wire.axis < 0) continue;
      if (coordinates[wire.axis][model.endOf(wire, 1)] - coordinates[wire.axis][model.endOf(wire, 0)] > wire.maxLength)
        return false;
    }
  }
  return true;
}

function fromFile(process: Process, { ports }: Definition, { box, hulls, positions }: RigidBody): Rigid {
  const moved = (hull: Box): Box => [hull[0] - box[0], hull[1] - box[1], hull[2] - box[0], hull[3] - box[1]];
  return {
    size: [box[2] - box[0], box[3] - box[1]],
    positions: positions.map((position, port) => position - box[across((ports[port].side & 1) as Axis)]),
    hulls: new Map([...hulls].map(([mask, hull]) => [process.drawn(mask), moved(hull)])),
  };
}

function fromVariant(variant: Variant): Rigid {
  const { definition, centres } = variant.model;
  const size = [variant.size(0), variant.size(1)] as const;
  const [left, bottom, right, top] = SIDES.map((side) => variant.margin(side).hull);
  const present = [...left.keys()].filter((material) => left[material] < ABSENT);
  return {
    frozen: variant,
    size,
    positions: definition.ports.map(({ wire, side }) => variant.coordinates[1 - (side & 1)][centres[wire]]),
    hulls: new Map(present.map((m) => [m, [left[m], bottom[m], size[0] - right[m], size[1] - top[m]]])),
  };
}
