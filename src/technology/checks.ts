import type { Distance } from "./types.js";

/** Part of the plane: a mask or region by name, a boolean of areas, or an area grown with square corners. */
export type Area =
  | string
  /** Inside every one of `all` (everywhere, if there are none) and outside every one of `none`. */
  | { readonly all?: readonly Area[]; readonly none?: readonly Area[] }
  | { readonly grow: string; readonly by: Distance };

interface Common {
  /** The area that the check is about. */
  readonly of: Area;
  /** Measured with square corners unless the check is `euclidean`. Zero if left out. */
  readonly distance?: Distance;
  /** What is wanted. `{}` stands for the distance. */
  readonly message: string;
  /** Names the violation. By default, the last rule that `distance` names. */
  readonly rule?: string;
  /** Excuses each connected piece of `of` that overlaps or touches this. */
  readonly unlessTouching?: Area;
}

/**
 * The most general check, after Taylor and Ousterhout, "Magic's Incremental Design-Rule Checker".
 * Wherever `of` abuts `facing`, the band `distance` deep in front of the edge holds nothing of `never`.
 *
 *            corner |  band, lengthened  :
 *        -----------+ . . . . . . . . . .:
 *                of | facing             :
 *                   |<---- distance ---->:
 */
interface EdgeCheck {
  readonly kind: "edge";
  /** It does not overlap `of`. */
  readonly facing: Area;
  readonly never: Area;
  /** Where this lies just past an end of the edge, on the side of `of`, the band is lengthened. */
  readonly corner?: Area;
  /** By how much; `distance` if left out. */
  readonly cornerDistance?: Distance;
}

/** One design rule, stated on finished masks. */
export type Check = Common &
  (
    | { readonly kind: "forbid" }
    /** `space` holds for notches too. */
    | { readonly kind: "width" | "space"; readonly euclidean?: boolean }
    /** Every piece is a square of exactly this size. */
    | { readonly kind: "size" }
    /** Every piece is a rectangle, this far from the next. */
    | { readonly kind: "rectangle" }
    | { readonly kind: "apart"; readonly from: Area }
    | { readonly kind: "enclosure"; readonly by: Area }
    | EdgeCheck
  );
