import { DesignError } from "../../diagnostics/index.js";
import { fraction } from "../../geometry/index.js";
import { type Area, type Check, type Distance, lambdas, type Technology } from "../../technology/index.js";

/** An area with its operands numbered. Areas below the count of masks are the masks themselves. */
export type Formula =
  | { readonly kind: "mask" }
  | { readonly kind: "boolean"; readonly all: readonly number[]; readonly none: readonly number[] }
  | { readonly kind: "grown"; readonly source: number; readonly by: number };

/** Pieces of `subject` that touch `toucher` are excused. */
export interface Excuse {
  readonly subject: number;
  readonly toucher: number;
}

export interface Rule {
  readonly name: string;
  readonly message: string;
  readonly distance: number;
  /** The masks that it reads. */
  readonly masks: ReadonlySet<number>;
  readonly excuse?: Excuse;
}

/** Wherever `behind` abuts `ahead`, nothing of `never` lies from `near` to `far` in front of the edge. */
export interface Band {
  readonly rule: number;
  readonly behind: number;
  readonly ahead: number;
  readonly never: number;
  readonly near: number;
  readonly far: number;
  /** The band is `sideways` longer at an end that has this area past it, behind the edge. */
  readonly corner: number;
  readonly sideways: number;
  /** False if edges that face down or left could only repeat what the others find. */
  readonly bothWays: boolean;
}

const EVERYWHERE: Area = {};
const TOLERANCE = 1e-6;

/** A technology's checks in layout units, reduced to forbidden areas and bands in front of edges. */
export class Deck {
  readonly masks: readonly string[];
  readonly formulas: Formula[];
  /** Rule `i`, for each mask `i`, is that its edges lie on the grid. */
  readonly rules: Rule[];
  readonly forbidden: { readonly rule: number; readonly area: number }[] = [];
  readonly bands: Band[] = [];
  /** Coordinates on the grid are the multiples of this. */
  readonly grid: number;
  /** Whether a point is in violation depends only on shapes within this distance, excuses apart. */
  readonly halo: number;
  private readonly numbers = new Map<string, number>();
  private readonly unitsPerLambda: number;

  constructor(
    private readonly technology: Technology,
    unit: number,
  ) {
    this.unitsPerLambda = (technology.lambda * 1000) / unit;
    this.grid = fraction(technology.grid * this.unitsPerLambda)[0];
    this.masks = Object.keys(technology.masks);
    this.formulas = this.masks.map(() => ({ kind: "mask" }));
    this.rules = this.masks.map((mask, i) => ({
      name: "grid",
      message: `edges of ${mask} must lie on the ${technology.grid} lambda grid`,
      distance: 0,
      masks: new Set([i]),
    }));
    for (const check of technology.maskRules.checks) this.add(check);
    const reach = ({ behind, ahead, never, corner, far, sideways }: Band): number =>
      Math.max(far, sideways) + Math.max(...[behind, ahead, never, corner].map((area) => this.growth(area)));
    this.halo = 1 + Math.max(1, ...this.bands.map(reach), ...this.forbidden.map(({ area }) => this.growth(area)));
  }

  /** The area that this one is merely the outside of, if it is. */
  complementOf(area: number): number | undefined {
    const formula = this.formulas[area];
    return formula.kind === "boolean" && formula.all.length === 0 && formula.none.length === 1
      ? formula.none[0]
      : undefined;
  }

  private add(check: Check): void {
    const { of, distance = 0 } = check;
    const rule = this.rules.length;
    const masks = new Set<number>();
    const read = (area: Area): number => this.collectMasks(this.number(area), masks);
    const name = check.rule ?? [distance].flat().findLast((term) => typeof term === "string") ?? check.kind;
    const length = this.units(distance);
    this.rules.push({
      name,
      message: check.message.replaceAll("{}", `${lambdas(this.technology, distance)} lambda`),
      distance: length,
      masks,
      excuse: check.unlessTouching ? { subject: read(of), toucher: read(check.unlessTouching) } : undefined,
    });

    const band = (behind: Area, ahead: Area, never: Area, corner: Area, changes?: Partial<Band>): void => {
      const far = Math.max(length, 1);
      this.bands.push({
        rule,
        behind: read(behind),
        ahead: read(ahead),
        never: read(never),
        corner: read(corner),
        near: 0,
        far,
        sideways: far,
        bothWays: true,
        ...changes,
      });
    };
    const thick = (inside: Area, euclidean?: boolean): void => {
      const beyond = { none: [inside] };
      for (const [far, sideways] of euclidean ? staircase(length, this.grid) : [[length, length]])
        band(beyond, inside, beyond, inside, { far, sideways, bothWays: false });
    };
    const clear = (other: Area): void => {
      this.forbidden.push({ rule, area: read({ all: [of, other] }) });
      if (length > 0) band(of, rest, other, EVERYWHERE);
    };
    const rest = { none: [of] };
    switch (check.kind) {
      case "forbid":
        this.forbidden.push({ rule, area: read(of) });
        break;
      case "width":
      case "space":
        thick(check.kind === "width" ? of : rest, check.euclidean);
        break;
      case "size":
        thick(of);
        band(rest, of, of, of, { near: length, far: length + 1, sideways: 0, bothWays: false });
        break;
      case "rectangle":
        band(of, rest, of, EVERYWHERE);
        break;
      case "apart":
        clear(check.from);
        break;
      case "enclosure":
        clear({ none: [check.by] });
        break;
      case "edge": {
        const sideways = check.corner ? this.units(check.cornerDistance ?? distance) : 0;
        if (length > 0 || check.distance === undefined)
          band(of, check.facing, check.never, check.corner ?? of, { sideways });
        break;
      }
    }
  }

  private units(distance: Distance): number {
    const value = lambdas(this.technology, distance);
    if (!(value >= 0)) this.refuse(`the distance ${[distance].flat().join(" + ")}`, "Give it a value in `rules`.");
    return Math.max(0, Math.ceil(value * this.unitsPerLambda - TOLERANCE));
  }

  private refuse(what: string, advice: string): never {
    throw new DesignError({
      summary: `A check of technology ${this.technology.name} uses ${what}, which is not defined.`,
      advice,
    });
  }

  /** Equal formulas get one number, so that a window evaluates each once. */
  private number(area: Area): number {
    if (typeof area === "string") {
      const { regions } = this.technology.maskRules;
      if (this.masks.includes(area)) return this.masks.indexOf(area);
      if (Object.hasOwn(regions, area)) return this.number(regions[area]);
      this.refuse(`the area ${area}`, "Name a mask, or add it to `maskRules.regions`.");
    }
    if ("grow" in area) return this.intern({ kind: "grown", source: this.number(area.grow), by: this.units(area.by) });
    const [all, none] = [area.all, area.none].map((list = []) => list.map((part) => this.number(part)));
    const twiceNegated = all.length === 0 && none.length === 1 ? this.complementOf(none[0]) : undefined;
    return twiceNegated ?? this.intern({ kind: "boolean", all: all.sort(), none: none.sort() });
  }

  private intern(formula: Formula): number {
    const key = JSON.stringify(formula);
    const number = this.numbers.get(key) ?? this.formulas.push(formula) - 1;
    this.numbers.set(key, number);
    return number;
  }

  private operands(area: number): readonly number[] {
    const formula = this.formulas[area];
    if (formula.kind === "mask") return [];
    return formula.kind === "grown" ? [formula.source] : formula.all.concat(formula.none);
  }

  private collectMasks(area: number, masks: Set<number>): number {
    if (area < this.masks.length) masks.add(area);
    for (const operand of this.operands(area)) this.collectMasks(operand, masks);
    return area;
  }

  private growth(area: number): number {
    const formula = this.formulas[area];
    return formula.kind === "grown" ? formula.by : Math.max(0, ...this.operands(area).map((part) => this.growth(part)));
  }
}

/** Rectangles, as depth and length, that together hold just the grid squares nearer to a corner than `radius`. */
function staircase(radius: number, grid: number): [number, number][] {
  const steps = new Map<number, number>();
  for (let depth = 0; depth < radius; depth += grid) {
    const length = Math.ceil(Math.sqrt(radius * radius - depth * depth) / grid) * grid;
    steps.set(Math.min(length, radius), Math.min(depth + grid, radius));
  }
  return [...steps].map(([length, depth]) => [depth, length]);
}
