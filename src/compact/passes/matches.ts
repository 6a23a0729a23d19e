// `align`, `evenly`, `symmetric` and `alike`. Each comes down to fixed distances, and to distances that must be equal.
import type { Axis } from "../../geometry/index.js";
import { CONTEXT, indexOf, JOINT, kindOf, type Match, type Ref, WIRE } from "../../language/index.js";
import type { Unknown } from "../../solver/index.js";
import { innerAxis, isFlipped, LOW, type Model } from "../model/model.js";
import { type Constraints, Origin } from "./constraints.js";

/** A variable, and half steps from it. */
type Point = readonly [variable: number, halves: number];

/** A match whose items' centres cannot all lie on the grid. */
export class OffGrid extends Error {
  constructor(
    readonly model: Model,
    readonly match: Match,
  ) {
    super("a match would put an edge off the grid");
  }
}

export interface MatchStyle {
  /** Pitches that are given hold, and are not only the least. */
  readonly exact: boolean;
  /** The present coordinates. They decide which of a context's things is at its edge; with none, its edges are loose. */
  readonly present: Int32Array | undefined;
}

/** A constraint of a match has, as its second subject, -1 or else twice its unknown plus 1 if it runs backwards. */
export class Matches {
  readonly unknowns: Unknown[] = [];
  private readonly known = new Map<number, Point | undefined>();
  private index = 0;

  constructor(
    private readonly model: Model,
    private readonly axis: Axis,
    private readonly out: Constraints,
    private readonly style: MatchStyle,
  ) {
    for (const [index, match] of model.definition.matches.entries()) {
      this.index = index;
      if (match.kind === "alike") this.alike(match);
      else if ((match.side & 1) === axis) this[match.kind](match);
    }
  }

  private align({ items, side }: Match): void {
    this.inLine(items.map((item) => this.edge(item, side >> 1)));
  }

  private centre({ items }: Match): void {
    this.inLine(items.map((item) => this.middle(item)));
  }

  private evenly({ items, side, pitch }: Match): void {
    const centres = (side < 2 ? items : items.toReversed())
      .map((item) => this.middle(item))
      .filter((each) => each !== undefined);
    const pairs = centres.slice(1).map((next, at) => [centres[at], next] as const);
    if (pitch !== undefined && pairs.some(([a, b]) => (a[1] + b[1]) & 1)) this.refuse();
    this.equal(pairs, pitch ?? 0, this.style.exact ? pitch : undefined);
  }

  private symmetric({ items, pairs = 0 }: Match): void {
    const centres = items.map((item) => this.middle(item));
    const on = centres.slice(2 * pairs).filter((each) => each !== undefined);
    const line = on[0] ?? [this.out.addVariables(), 0];
    this.inLine(on);
    for (let at = 0; at < 2 * pairs; at += 2) {
      const [a, b] = [centres[at], centres[at + 1]];
      if (a && b)
        this.equal([
          [a, line],
          [line, b],
        ]);
    }
  }

  /** Each terminal is as far from its cell's origin in every instance. */
  private alike({ items }: Match): void {
    const { childTerminals, firstTerminal, definition, children } = this.model;
    const { axis } = this;
    const instances = items.map(indexOf);
    if (instances.length < 2 || children[instances[0]].rigid) return;
    const pairOf = (i: number, terminal: number): [Point, Point] => {
      const [origin, own] = [LOW, terminal].map((t): Point => [childTerminals[axis][firstTerminal[axis][i] + t], 0]);
      return isFlipped(definition.instances[i].orientation, axis) ? [own, origin] : [origin, own];
    };
    const count = firstTerminal[axis][instances[0] + 1] - firstTerminal[axis][instances[0]];
    for (let terminal = 1; terminal < count; terminal++) this.equal(instances.map((i) => pairOf(i, terminal)));
  }

  private refuse(): never {
    throw new OffGrid(this.model, this.model.definition.matches[this.index]);
  }

  private atLeast([from, low]: Point, [to, high]: Point): void {
    if ((low + high) & 1) this.refuse();
    this.out.add(from, to, (low - high) / 2, Origin.Match, this.index, -1);
  }

  private inLine(points: readonly (Point | undefined)[]): void {
    const [first, ...others] = points.filter((each) => each !== undefined);
    for (const other of others) {
      this.atLeast(first, other);
      this.atLeast(other, first);
    }
  }

  private equal(pairs: readonly (readonly [Point, Point])[], least?: number, most?: number): void {
    if (pairs.length === 0) return;
    const half = (pairs[0][0][1] + pairs[0][1][1]) & 1;
    const code = 2 * this.unknowns.length;
    const arcs = pairs.map(([[from, low], [to, high]]) => {
      if ((low + high + half) & 1) this.refuse();
      const forward = this.out.addApart(from, to, 0, Origin.Match, this.index, code);
      return {
        forward,
        backward: this.out.addApart(to, from, 0, Origin.Match, this.index, code + 1),
        offset: (low - high + half) / 2,
      };
    });
    this.unknowns.push({ pairs: arcs, least, most });
  }

  private middle(item: Ref): Point | undefined {
    const key = 3 * item + 2;
    if (this.known.has(key)) return this.known.get(key);
    const { model, axis } = this;
    const index = indexOf(item);
    const inside = kindOf(item) === CONTEXT ? model.definition.contentsOf(item) : [];
    let point: Point | undefined;
    if (inside.length === 1) point = this.middle(inside[0]);
    else if (kindOf(item) === JOINT) point = [model.points[2 * index + axis], 0];
    else {
      const [low, high] = [this.edge(item, 0), this.edge(item, 1)];
      const rigid = kindOf(item) === WIRE || kindOf(item) === CONTEXT ? undefined : model.children[index].rigid;
      if (!low || !high) point = undefined;
      else if (rigid) point = [low[0], rigid.size[innerAxis(model.definition.instances[index].orientation, axis)]];
      else if (low[0] === high[0]) point = [low[0], (low[1] + high[1]) / 2];
      else {
        point = [this.out.addVariables(), 0];
        this.equal([
          [low, point],
          [point, high],
        ]);
      }
    }
    this.known.set(key, point);
    return point;
  }

  /** The low (0) or the high (1) edge of an item's shapes. Undefined for what takes no room. */
  private edge(item: Ref, end: number): Point | undefined {
    const { model, axis } = this;
    const { edges, offsets, ofWire } = model.shapes;
    const [index, side] = [indexOf(item), axis + 2 * end];
    if (kindOf(item) === JOINT)
      return [model.points[2 * index + axis], 2 * model.definition.templates[index].extent[side]];
    if (kindOf(item) !== CONTEXT) {
      const shape = kindOf(item) === WIRE ? ofWire[index] : index;
      return shape < 0 ? undefined : [edges[4 * shape + side], 2 * offsets[4 * shape + side]];
    }
    const key = 3 * item + end;
    if (!this.known.has(key)) this.known.set(key, this.outermost(item, end));
    return this.known.get(key);
  }

  /** No difference constraint says "the least of these". So the one that is least now is kept least. */
  private outermost(context: Ref, end: number): Point | undefined {
    const { present } = this.style;
    const all = this.model.definition.contentsOf(context).map((item) => this.edge(item, end) as Point);
    if (all.length <= 1) return all[0];
    const outwards = ([variable, halves]: Point): number =>
      (2 * end - 1) * (2 * (present as Int32Array)[variable] + halves);
    const bound: Point = present
      ? all.reduce((best, each) => (outwards(each) > outwards(best) ? each : best))
      : [this.out.addVariables(), 0];
    for (const each of all) this.atLeast(end === 0 ? bound : each, end === 0 ? each : bound);
    return bound;
  }
}
