import type { Axis, Box, Side } from "../../geometry/index.js";
import { innerSide, type Margin, measureMargin } from "./margin.js";
import { HIGH, type Model } from "./model.js";

/** How a cell is drawn otherwise, because of its neighbours or of the cells in it. */
export interface TouchUp {
  readonly mayOverlap?: boolean;
  readonly fills?: readonly (readonly [material: number, box: Box])[];
  /** Shapes. */
  readonly omitted?: readonly number[];
}

/** A model stretched one way: a value for each of its variables, and a variant for each of its instances. */
export class Variant {
  private readonly margins: (Margin | undefined)[] = [];
  private readonly inner: (Margin[] | undefined)[] = [];

  constructor(
    readonly model: Model,
    /** By axis. The low edges are at 0. */
    readonly coordinates: readonly Int32Array[],
    readonly children: readonly Variant[],
    readonly touchUp?: TouchUp,
  ) {}

  size(axis: Axis): number {
    return this.coordinates[axis][HIGH];
  }

  get area(): number {
    return this.size(0) * this.size(1);
  }

  /** What is inside it: for a frozen block, the layout that it keeps. */
  get opened(): Variant {
    return this.model.rigid?.frozen ?? this;
  }

  /** The same with its high edges moved out to these sizes, and the wires that reach them with them. */
  widened(sizes: readonly (number | undefined)[]): Variant {
    if (sizes.every((size, axis) => size === undefined || size === this.size(axis as Axis))) return this;
    const coordinates = this.coordinates.map((values, axis) => values.with(HIGH, sizes[axis] ?? values[HIGH]));
    return new Variant(this.model, coordinates, this.children);
  }

  margin(side: Side): Margin {
    const at = this.coordinates[side & 1];
    this.margins[side] ??= measureMargin(
      this.model,
      side,
      (v) => (side < 2 ? at[v] : at[HIGH] - at[v]),
      this.childMargins(side),
    );
    return this.margins[side];
  }

  childMargins(side: Side): Margin[] {
    this.inner[side] ??= this.children.map((child, i) => child.margin(innerSide(this.model, i, side)));
    return this.inner[side];
  }
}

export function sameItems<Item>(a: ArrayLike<Item>, b: ArrayLike<Item>): boolean {
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

export function hashOf(values: Int32Array, seed = 0): number {
  let hash = seed;
  for (let i = 0; i < values.length; i++) hash = (Math.imul(hash, 0x01000193) ^ values[i]) | 0;
  return hash & 0x3fffffff;
}

/** Keeps equal variants one object, so that instances stretched alike are solved and written once. */
export class VariantTable {
  private readonly known = new Map<Model, Map<number, Variant[]>>();

  get(model: Model, coordinates: readonly Int32Array[], children: readonly Variant[], touchUp?: TouchUp): Variant {
    const byHash = this.known.get(model) ?? new Map<number, Variant[]>();
    this.known.set(model, byHash);
    const hash = hashOf(coordinates[1], hashOf(coordinates[0]));
    const alike = byHash.get(hash) ?? [];
    const found = alike.find(
      (other) =>
        other.coordinates.every((values, axis) => sameItems(values, coordinates[axis])) &&
        sameItems(other.children, children) &&
        JSON.stringify(other.touchUp) === JSON.stringify(touchUp),
    );
    if (found) return found;
    const made = new Variant(model, coordinates, children, touchUp);
    byHash.set(hash, [...alike, made]);
    return made;
  }

  /** The variant that has everything at 0. */
  blank(model: Model, made = new Map<Model, Variant>()): Variant {
    const variant =
      made.get(model) ??
      new Variant(
        model,
        model.variables.map((count) => new Int32Array(count)),
        model.children.map((child) => this.blank(child, made)),
      );
    made.set(model, variant);
    return variant;
  }
}
