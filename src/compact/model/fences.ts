import { AXES, type Axis } from "../../geometry/index.js";
import { CONTEXT, type Fence, indexOf, JOINT, kindOf, type Ref, ref, WIRE } from "../../language/index.js";
import type { Model } from "./model.js";

/** A variable and an offset. */
export type Bound = readonly [variable: number, offset: number];

/** The unseen shapes of `keepOff`. That of a context has edges of its own, which hold all that is in it. */
export class Fences {
  /** Those that have something to fence. */
  readonly list: readonly Fence[];
  /** By context: the variable of its low edge on each axis. That of its high edge is the next. */
  readonly contexts = new Map<Ref, number[]>();
  private readonly exempt = new Map<Ref, Set<Ref>>();

  constructor(private readonly model: Model) {
    const { definition, variables, rigid } = model;
    this.list = rigid ? [] : definition.fences.filter(({ item }) => definition.contentsOf(item).length > 0);
    for (const { item } of this.list) {
      if (kindOf(item) !== CONTEXT || this.contexts.has(item)) continue;
      this.contexts.set(item, [...variables]);
      for (const axis of AXES) variables[axis] += 2;
    }
  }

  /** One side of what is fenced. Of a transistor, that is its gate. */
  sideOf(item: Ref, side: number, isInContext = false): Bound {
    const { model } = this;
    if (kindOf(item) === CONTEXT) return [(this.contexts.get(item) as number[])[side & 1] + (side >> 1), 0];
    if (kindOf(item) !== JOINT) return [model.edgeOf(indexOf(item), side as 0), 0];
    const { extent, device } = model.definition.templates[indexOf(item)];
    return [model.points[2 * indexOf(item) + (side & 1)], (device && !isInContext ? device.channel : extent)[side]];
  }

  /** Whether something is what an item fences, or is in it, or is a wire of one of those. */
  belongs(owner: Ref, item: Ref): boolean {
    let own = this.exempt.get(item);
    if (!own) {
      const { definition } = this.model;
      const inside = definition.contentsOf(item);
      const wires = inside.flatMap((each) =>
        kindOf(each) === JOINT
          ? [...definition.jointWires.data.subarray(each, each + 4)]
          : definition.instances[indexOf(each)].wires,
      );
      own = new Set([...inside, ...wires.filter((wire) => wire >= 0).map((wire) => ref(WIRE, wire))]);
      this.exempt.set(item, own);
    }
    return own.has(owner);
  }

  /** Sets the contexts' edges, in place, from the rest. */
  fit(axis: Axis, values: Int32Array): void {
    for (const [context, variables] of this.contexts) {
      for (const end of [0, 1]) {
        const edges = this.model.definition.contentsOf(context).map((item) => this.sideOf(item, axis + 2 * end, true));
        values[variables[axis] + end] = edges
          .map(([variable, offset]) => values[variable] + offset)
          .reduce((a, b) => (end === 0 ? Math.min(a, b) : Math.max(a, b)));
      }
    }
  }
}
