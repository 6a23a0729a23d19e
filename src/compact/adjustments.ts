import type { Definition, Ref } from "../language/index.js";
import { Process } from "../technology/index.js";
import type { Extras, Keepout } from "./model/model.js";
import type { Variant } from "./model/variant.js";
import { type Place, visitNear } from "./model/walk.js";
import { assignWellNets, type WellNets } from "./wells/nets.js";
import type { Sheet } from "./wells/sheet.js";

/** How many times the room between the wells of two supplies is raised, each time by a well's minimum width. */
const MOST_WELL_MARGINS = 2;

/**
 * What one compaction has shown that the next must allow for. Each is needed rarely, and would waste area if it were
 * asked everywhere. Every method says whether it has added something.
 */
export class Adjustments {
  /** The supply of each shape in a well, once a well has joined two. */
  wellNets: WellNets | undefined;
  /** Cells that keep their boxes to themselves. */
  readonly closed = new Set<Definition>();
  private wellMargin = 0;
  private readonly keepouts = new Map<Definition, Map<string, Keepout>>();
  private readonly unmerged = new Map<Definition, Set<Ref>>();

  constructor(public process: Process) {}

  of(definition: Definition, nets: WellNets | undefined): Extras {
    return {
      keepouts: [...(this.keepouts.get(definition)?.values() ?? [])],
      supplies: nets?.supplies ?? [],
      unmerged: this.unmerged.get(definition),
    };
  }

  /** Gives each supply wells of its own, if one well joins two. */
  separateWells(top: Variant, sheet: Sheet | undefined): boolean {
    const { technology, well } = this.process;
    if (this.wellNets || !well || !sheet?.extent) return false;
    const { extent } = sheet;
    const found = assignWellNets(top, () => sheet.search(2 * technology.derived.indexOf(well), extent));
    if (!found) return false;
    this.wellNets = found.nets;
    this.process = new Process(technology, found.count);
    return true;
  }

  /** Within its own box, a cell has a clear way from its wells to its taps. */
  close(stranded: readonly Place[]): boolean {
    const count = this.closed.size;
    visitNear(stranded, 0, ({ model: { process, shapes, definition } }, shape) => {
      if (process.well && process.names[shapes.materials[shape]] in process.well.around) this.closed.add(definition);
    });
    return this.closed.size > count;
  }

  /** Makes room where a well or an implant could not be drawn. */
  clear(conflicts: readonly Place[]): boolean {
    if (conflicts.length === 0) return false;
    // What is right in the way may be unable to move, being part of one joint. Then its neighbours must.
    return (
      this.keepOff(conflicts, 0) || this.widenWellMargin() || [1, 2, 3, 4].some((step) => this.keepOff(conflicts, step))
    );
  }

  /**
   * Where the masks break a rule, shapes have merged into something that no one of them is. First their joints stop
   * merging with their neighbours; then they keep the spacing of their layer's wide form; then so do those further off.
   */
  avoid(violations: readonly Place[]): boolean {
    const { worst } = this.process;
    return [0, worst].some((reach) => this.unmerge(violations, reach) || this.widen(violations, reach));
  }

  private widenWellMargin(): boolean {
    const { technology, supplies } = this.process;
    if (!this.wellNets || this.wellMargin === MOST_WELL_MARGINS) return false;
    this.process = new Process(technology, supplies, ++this.wellMargin);
    return true;
  }

  private ask(definition: Definition, key: string, keepout: Keepout): boolean {
    const asked = this.keepouts.get(definition) ?? new Map<string, Keepout>();
    // Of one mask's keepouts, a later material asks for more room.
    if ((asked.get(key)?.[1] ?? -1) >= keepout[1]) return false;
    this.keepouts.set(definition, asked.set(key, keepout));
    return true;
  }

  /**
   * Each shape in the way keeps what the mask surrounds further off, and the second time far enough for any bridge.
   * Later steps ask the same of its neighbours, and then more of all of them.
   */
  private keepOff(conflicts: readonly Place[], step: number): boolean {
    const widening = step > 2 ? 2 * (step - 3) : step;
    const { process } = this;
    const helps = (room: number, material: number): boolean =>
      process.names.some(
        (_, other) => other < process.own && process.apart(room, other) > process.apart(material, other),
      );
    let isNew = false;
    visitNear(conflicts, (1 + widening) * process.worst, ({ model }, shape, gap) => {
      const material = model.shapes.materials[shape];
      for (const { mask } of process.technology.derived) {
        const clear = process.avoids(mask, material);
        if (clear === undefined || gap >= clear + widening * process.worst) continue;
        const key = `${shape} ${mask}`;
        const [some, much, most] = process.keepouts(mask);
        const had = model.extras.keepouts.some(([twin, kind]) => twin === shape && kind === some);
        const room = step > 2 ? most : had || step > 0 || !helps(some, material) ? much : some;
        isNew = this.ask(model.definition, key, [shape, room]) || isNew;
      }
    });
    return isNew;
  }

  private unmerge(violations: readonly Place[], reach: number): boolean {
    let isNew = false;
    visitNear(violations, reach, ({ model: { definition, shapes } }, shape) => {
      const owners = this.unmerged.get(definition) ?? new Set<Ref>();
      isNew ||= !owners.has(shapes.owners[shape]);
      this.unmerged.set(definition, owners.add(shapes.owners[shape]));
    });
    return isNew;
  }

  private widen(violations: readonly Place[], reach: number): boolean {
    const { process } = this;
    let isNew = false;
    visitNear(violations, reach, ({ model: { definition, shapes } }, shape) => {
      const layer = process.family[shapes.materials[shape]];
      const wide = layer < 0 ? layer : process.formOf(layer, Infinity);
      if (wide !== layer && wide !== shapes.materials[shape])
        isNew = this.ask(definition, `${shape}`, [shape, wide]) || isNew;
    });
    return isNew;
  }
}
