import { type DerivedMask, type Distance, lambdas, measure, type Technology } from "./types.js";

/** In a spacing table: the two may overlap. */
export const FREE = -1;

const keepoutsOf = (mask: string): string[] =>
  ["room for", "a bridge of", "the fill of"].map((what) => `${what} ${mask}`);

const fenceOf = (layer: string): string => `a place kept clear of ${layer}`;

/** The material that stands for another in the wells of one supply. */
export const inWellOf = (supply: number, material: string): string => `${material} of supply ${supply + 1}`;

/**
 * A technology compiled for the compactor: materials are numbered and distances are in grid steps.
 *
 * After the technology's own materials comes one for each mask, for shapes read from files. Nothing is known of such
 * a shape but its mask, so it obeys the rules of everything that it might be. Then come three for each
 * derived mask, to stand for a shape that must leave that mask more and more room, one for each layer that `keepOff` fences
 * out, and last those that stand for what
 * lies in the wells of each supply. A bonding pad's opening is of its mask's material, wherever it comes from, so its
 * wide spacings count only in layouts that have one.
 */
export class Process {
  readonly names: readonly string[];
  readonly count: number;
  /** How many are the technology's own. */
  readonly own: number;
  readonly masks: readonly (string | undefined)[];
  /** The wire layer that each material merges with, or -1. */
  readonly family: Int32Array;
  /** `count` by `count`. */
  readonly spacing: Int32Array;
  /** The greatest spacing of all, and of all but the coarse materials: how Clay would space everything. */
  readonly widest: number;
  readonly worst: number;
  /** How far derived masks reach round each material. */
  readonly halo: Int32Array;
  private readonly reasons: (Distance | undefined)[] = [];
  private readonly minHalfWidths: number[] = [];
  private readonly ids: ReadonlyMap<string, number>;

  /** The derived mask that has taps. */
  readonly well: DerivedMask | undefined;

  /**
   * @param supplies How many nets need wells of their own.
   * @param wellMargin How many of a well's minimum widths to leave between those, beyond the rule.
   */
  constructor(
    readonly technology: Technology,
    readonly supplies = 0,
    wellMargin = 0,
  ) {
    this.well = technology.derived.find(({ tap }) => tap !== undefined);
    const inWells = Array.from({ length: supplies }, (_, supply) =>
      Object.entries(this.well?.around ?? {}).map(([name, reach]) => ({ supply, reach, name: inWellOf(supply, name) })),
    ).flat();
    const materials = Object.entries(technology.materials);
    const masks = Object.keys(technology.masks);
    this.own = materials.length;
    this.names = [
      ...materials.map(([name]) => name),
      ...masks.map((mask) => `drawn ${mask}`),
      ...technology.derived.flatMap(({ mask }) => keepoutsOf(mask)),
      ...Object.keys(technology.layers).map(fenceOf),
      ...inWells.map(({ name }) => name),
    ];
    const drawnOn = [...materials.map(([, { mask }]) => mask), ...masks];
    this.masks = this.names.map((_, id) => drawnOn[id]);
    this.count = this.names.length;
    this.ids = new Map(this.names.map((name, id) => [name, id]));
    this.family = new Int32Array(this.count).fill(-1);
    for (const [id, [name, { like = name }]] of materials.entries()) {
      if (like in technology.layers) this.family[id] = this.id(like);
    }
    this.spacing = new Int32Array(this.count ** 2).fill(FREE);
    this.halo = new Int32Array(this.count);
    for (const [a, b, distance] of technology.spacings) this.require(this.forms(a), this.forms(b), distance);
    for (const { mask, width, space, around, avoid } of technology.derived) {
      const drawn = [this.drawn(mask)];
      this.require(drawn, drawn, space);
      for (const [name, distance] of Object.entries(avoid)) this.require(drawn, this.forms(name), distance);
      for (const [name, distance] of Object.entries(around)) {
        const forms = this.forms(name).filter((id) => id < this.own);
        this.require(drawn, forms, [distance, space].flat());
        const [some, much, most] = this.keepouts(mask);
        const [across, gap] = [width, space].map((each) => lambdas(technology, each));
        for (const clear of Object.values(avoid)) {
          this.require([some], forms, [distance, gap / 2].flat());
          this.require([some], forms, [across / 2, clear].flat());
          this.require([much], forms, [distance, gap > across ? space : width, clear].flat());
          this.require([most], forms, [distance, space, width, width, clear].flat());
        }
        for (const id of forms) this.halo[id] = Math.max(this.halo[id], this.steps(distance));
      }
    }
    for (const layer of Object.keys(technology.layers)) this.require([this.id(fenceOf(layer))], this.forms(layer), 0);
    for (const a of inWells) {
      const { space, width } = this.well as DerivedMask;
      for (const b of inWells.filter(({ supply }) => supply > a.supply)) {
        const distance = [a.reach, space, b.reach, ...new Array(wellMargin).fill(width)].flat();
        this.require([this.id(a.name)], [this.id(b.name)], distance);
      }
    }
    for (const pad of Object.values(technology.contacts)) {
      if (!("opening" in pad)) continue;
      const opening = [this.drawn(pad.opening)];
      for (const [name, distance] of Object.entries(pad.avoid)) {
        this.require(opening, this.forms(name), [pad.enclosure, distance].flat());
      }
    }
    const greatest = (ids: readonly number[]): number =>
      Math.max(1, ...ids.flatMap((a) => ids.map((b) => this.apart(a, b))));
    this.widest = greatest([...materials.keys()]);
    this.worst = greatest([...materials.keys()].filter((id) => !materials[id][1].coarse));
  }

  id(material: string): number {
    return this.ids.get(material) as number;
  }

  /** The material of shapes that a file draws on a mask. */
  drawn(mask: string): number {
    return this.id(`drawn ${mask}`);
  }

  /**
   * The materials that keep what a derived mask surrounds off a shape: far enough for the mask's minimum width and
   * space, far enough for it to bridge any gap, and far enough for the fill beside such a bridge.
   */
  keepouts(mask: string): number[] {
    return keepoutsOf(mask).map((name) => this.id(name));
  }

  /** The material that a layer may not overlap. */
  fence(layer: number): number {
    return this.id(fenceOf(this.names[layer]));
  }

  /** The name under which the well surrounds a material, if it does. */
  inWell(material: number): string | undefined {
    const { names, family, well } = this;
    return [names[material], names[family[material]]].find((name) => well?.around[name] !== undefined);
  }

  /** How far a derived mask stays from a material, if it shuns it. */
  avoids(mask: string, material: number): number | undefined {
    const { avoid } = this.technology.derived.find((derived) => derived.mask === mask) ?? {};
    const distance = avoid?.[this.names[material]] ?? avoid?.[this.names[this.family[material]]];
    return distance === undefined ? undefined : this.steps(distance);
  }

  /** Rounded up to the grid. */
  steps(distance: Distance): number {
    return Math.ceil(lambdas(this.technology, distance) / this.technology.grid - 1e-6);
  }

  /** The minimum area of a piece of a material, or of a hole in one, in square grid steps; 0 for none. */
  minArea(material: number, of: "area" | "hole" = "area"): number {
    const { technology, family, names } = this;
    const area = technology.materials[names[family[material] < 0 ? material : family[material]]]?.[of] ?? 0;
    return Math.max(0, Math.ceil(lambdas(technology, area) / technology.grid ** 2 - 1e-3));
  }

  /** The form that a layer takes in a wire of this half width. */
  formOf(layer: number, half: number): number {
    const form = Object.values(this.technology.materials).findLastIndex(
      ({ like, from }) => like === this.names[layer] && from !== undefined && 2 * half >= this.steps(from),
    );
    return form < 0 ? layer : form;
  }

  /** Half of a size, rounded up to the grid. */
  half(size: Distance): number {
    return Math.ceil(this.steps(size) / 2);
  }

  /** Half the minimum width of anything on a material's mask. */
  minHalfWidth(material: number): number {
    this.minHalfWidths[material] ??= this.findMinHalfWidth(material);
    return this.minHalfWidths[material];
  }

  private findMinHalfWidth(material: number): number {
    const alike = Object.entries(this.technology.layers).filter(
      ([name]) => this.masks[this.id(name)] === this.masks[material],
    );
    const own = this.technology.materials[this.names[material]]?.width ?? 0;
    return Math.max(1, this.half(own), ...alike.map(([, { width }]) => this.half(width)));
  }

  apart(a: number, b: number): number {
    return this.spacing[a * this.count + b];
  }

  /** The rules that make up the spacing of two materials. */
  reason(a: number, b: number): string {
    return [this.reasons[a * this.count + b] ?? []].flat().join(" + ");
  }

  /** Grid steps as text. */
  format(steps: number): string {
    return measure(this.technology, steps * this.technology.grid);
  }

  /** A material, those like it, and whatever a file draws that might be one of them. */
  private forms(name: string): number[] {
    const { materials, transistors } = this.technology;
    const own = Object.keys(materials).filter((other) => other === name || materials[other].like === name);
    // A material with no mask marks a channel or a buried contact, and both lie on diffusion.
    const marked = Object.values(transistors).map(({ diffusion }) => materials[diffusion].mask);
    const masks = materials[name].mask === undefined ? marked : [materials[name].mask];
    return [...own.map((other) => this.id(other)), ...masks.map((mask) => this.drawn(mask as string))];
  }

  private require(some: readonly number[], others: readonly number[], distance: Distance): void {
    const steps = this.steps(distance);
    for (const a of some) {
      for (const b of others) {
        if (steps <= this.apart(a, b)) continue;
        for (const at of [a * this.count + b, b * this.count + a]) {
          this.spacing[at] = steps;
          this.reasons[at] = distance;
        }
      }
    }
  }
}
