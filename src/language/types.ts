declare const brand: unique symbol;

/** Lambda, or microns from `um`. */
export type Size = number | { readonly microns: number };

/** The built-in technologies' wire layers, or one that another technology defines. */
export type Layer = "poly" | "diff" | "pdiff" | "metal" | "metal2" | "metal3" | "metal4" | "metal5" | (string & {});

/** A straight, stretchable wire. */
export interface Wire {
  readonly [brand]: "wire";
  readonly layer: Layer;
  /** In lambda. */
  readonly width: number;
  /** Undefined until the wire is first used. */
  readonly direction: "horizontal" | "vertical" | undefined;
  readonly name: string | undefined;
}

/** The room that a joint, a context or a cell takes, for `separate` and the calls that match. */
export interface Box {
  readonly [brand]: "box";
}

/** A rigid template, for `place` and `drop`. */
export interface LayoutSymbol {
  readonly [brand]: "symbol";
  readonly name: string;
}

/** What a label of the top cell says of its port. */
export interface LabelOptions {
  /** By default it is read off the transistors. */
  readonly direction?: "input" | "output" | "inout";
  /** Makes it a supply, whatever its name. */
  readonly supply?: "power" | "ground";
  /** It is meant to share its net with another port, as a feed-through or an output that is tied to a supply does. */
  readonly tied?: boolean;
}

export type Edge = "left" | "top" | "right" | "bottom";

/** The wires that meet at a point. The same wire on two opposite sides passes through. */
export type Sides = { readonly [edge in Edge]?: Wire | null };

export type Direction = "LR" | "RL" | "TB" | "BT";

/** R turns anticlockwise by so many degrees. MX mirrors in the x axis and MY in the y axis, before any turn. */
export type Orientation = "R0" | "R90" | "R180" | "R270" | "MX" | "MXR90" | "MY" | "MYR90";
