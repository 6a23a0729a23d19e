import type { MaskInfo } from "../geometry/index.js";
import type { Corner, Parasitics } from "./electrical.js";
import type { MaskRules } from "./mask-rules.js";

/** Lambda, the name of a rule, or the sum of several. Naming the rule lets one change reach every use of it. */
export type Distance = number | string | readonly (number | string)[];

/** What the compactor moves: a kind of rectangle, drawn on a mask or only keeping others away. */
export interface Material {
  readonly mask?: string;
  /** Makes this a form of a wire layer: it obeys that layer's spacings as well as its own, and merges with it. */
  readonly like?: string;
  /** Wires of that layer take this form from this width up, and so do the wires that they meet. */
  readonly from?: Distance;
  /** Its minimum width, if it is no layer. */
  readonly width?: Distance;
  /** The minimum area of a connected piece, and of a hole in one, in square lambda. */
  readonly area?: Distance;
  readonly hole?: Distance;
  /** Its spacings are far above the rest, so a draft allows for them only in a layout that has it. */
  readonly coarse?: boolean;
}

/** One of the two conductors of a contact, and how far it reaches past the cuts. */
export interface Pad {
  readonly material: string;
  readonly enclosure: Distance;
  /** How far it reaches on two opposite sides, where that must be further. */
  readonly ends?: Distance;
}

/** An array of exact square cuts between two conductors. A tap is a contact whose lower pad is no wire layer. */
export interface Contact {
  readonly cut: string;
  readonly size: Distance;
  readonly space: Distance;
  readonly lower: Pad;
  readonly upper: Pad;
}

/** Contacts by name, one on another, lowest first. */
export interface Stack {
  readonly stack: readonly string[];
}

/** Poly laid straight on diffusion, inside a window in the gate oxide. */
export interface BuriedContact {
  readonly poly: string;
  readonly diffusion: string;
  /** Marks the overlap. */
  readonly overlap: string;
  readonly window: string;
  /** The minimum size of the overlap. */
  readonly width: Distance;
  readonly enclosure: Distance;
  /** The enclosure on a side where diffusion leaves. */
  readonly diffusionEnclosure: Distance;
}

/** A square of every metal, with an opening in the glass over it. */
export interface BondingPad {
  /** The mask of the opening. */
  readonly opening: string;
  readonly size: Distance;
  /** How far the metal reaches past the opening. */
  readonly enclosure: Distance;
  /** The lowest metal. */
  readonly layer: string;
  /** The contacts that lead up from it. Each adds a metal, and a ring of cuts along the edge. */
  readonly vias: readonly string[];
  /** Materials, with the forms that are `like` them, and how far they stay from the metal. */
  readonly avoid: Readonly<Record<string, Distance>>;
}

export interface TransistorKind {
  /** The SPICE model. */
  readonly model: string;
  readonly poly: string;
  readonly diffusion: string;
  /** Marks the channel, where rules are measured from it. */
  readonly gate?: string;
  /** Of the channel, where that is more than the diffusion's least. */
  readonly leastWidth?: Distance;
  readonly polyOverhang: Distance;
  readonly diffusionOverhang: Distance;
  readonly implant?: Pad;
}

/** A static load: a transistor whose gate is tied to its source by an abutting buried contact. */
export interface Load {
  readonly transistor: string;
  readonly contact: string;
  readonly leastLength: Distance;
  readonly contactLength: Distance;
}

/** A mask that no designer draws: it surrounds some materials, shuns others, and has its gaps closed. */
export interface DerivedMask {
  readonly mask: string;
  readonly width: Distance;
  readonly space: Distance;
  /** The minimum area of a hole in it, in square lambda. */
  readonly hole?: Distance;
  /** Materials, with the forms that are `like` them, and how far the mask reaches round or stays from each. */
  readonly around: Readonly<Record<string, Distance>>;
  readonly avoid: Readonly<Record<string, Distance>>;
  /** The one of `around` that ties the mask to a supply. A piece with none is joined to one nearby in its cell. */
  readonly tap?: string;
}

/** Typical figures, from which generators size their loads and supplies. */
export interface Electrical {
  /** The minimum ratio of a load's length over width to that of its pull-down. */
  readonly loadRatio: number;
  /** Milliamps through a load that is as long as it is wide, when its output is low. */
  readonly loadCurrent: number;
  /** Ohms in a square of `diff`. */
  readonly diffusionResistance: number;
  /** Milliamps that a micron's width of `metal` may carry. */
  readonly metalCurrent: number;
  /** Volts that a ground line may rise. */
  readonly groundRise: number;
}

/** A conductor or a cut, as it is made. */
export interface Level {
  readonly mask: string;
  /** In microns. A cut has none. */
  readonly thickness?: number;
  /** Ohms in a square, or in one cut. */
  readonly resistance: number;
  /**
   * The most that its side wall, or a cut's area, may be of the gate area that it is joined to. Diffusion on the net
   * raises that by `withDiode`, and by `perDiodeArea` for each square micron.
   */
  readonly antenna?: { readonly ratio: number; readonly withDiode?: number; readonly perDiodeArea?: number };
}

/** What the flows that take a chip as a hard macro expect of it. */
export interface Handover {
  /** The marker mask that is drawn round the top cell. */
  readonly boundary?: string;
  /** Its transistor models are SPICE subcircuits, which take sizes in microns. */
  readonly subcircuitModels?: boolean;
  /** The pitches of the routing tracks. They lie half a pitch, plus whole pitches, from the macro's corner. */
  readonly tracks?: readonly { readonly layer: string; readonly x: Distance; readonly y: Distance }[];
  /** How far a signal's pin reaches in from the edge, if that is more than four widths of its wire. */
  readonly pinDepth?: Distance;
  /** The horizontal straps on which the flow's power grid comes down to each supply. */
  readonly straps?: { readonly layer: string; readonly width: Distance };
}

/** What libraries need of a technology: layers and symbols by their use. */
export interface Roles {
  /** The layer of transistors' gates. */
  readonly gate: string;
  readonly nDiffusion: string;
  /** Only in CMOS. */
  readonly pDiffusion?: string;
  /** Local interconnect: a layer between the transistors and the rails. */
  readonly local?: string;
  /** The metal of supply rails and of channel tracks. */
  readonly rail: string;
  /** The layer on which signals cross rails: the next metal up, or else that of gates. */
  readonly crossing: string;
  /** The symbols that tie the well and the substrate to a rail. */
  readonly wellTap?: string;
  readonly substrateTap?: string;
  /** The symbol of a bonding pad. */
  readonly pad?: string;
  /** How far diffusion may be from a tap, in lambda; Infinity if there is no such rule. */
  readonly tapReach: number;
}

/** A fabrication process, as plain data. */
export interface Technology {
  readonly name: string;
  /** Microns in a lambda. */
  readonly lambda: number;
  /** Every edge lies on a multiple of this many lambda. Widths are multiples of twice this, so wires have a centre. */
  readonly grid: number;
  /** Its rules were published in microns, so messages give distances in those. */
  readonly inMicrons?: boolean;
  /** Every design rule, in lambda. */
  readonly rules: Readonly<Record<string, number>>;
  /** Bottom layer first. */
  readonly masks: Readonly<Record<string, MaskInfo>>;
  readonly materials: Readonly<Record<string, Material>>;
  /** The materials that wires are made of, lowest first. `cost` weighs a lambda of length when slack is shared out. */
  readonly layers: Readonly<Record<string, { readonly width: Distance; readonly cost: number }>>;
  /** Minimum distances between materials. A pair that is not listed may overlap. */
  readonly spacings: readonly (readonly [string, string, Distance])[];
  /** By symbol name. */
  readonly contacts: Readonly<Record<string, Contact | Stack | BuriedContact | BondingPad>>;
  /** By kind. A diffusion's first kind is its default. */
  readonly transistors: Readonly<Record<string, TransistorKind>>;
  readonly load?: Load;
  /** A role that is not given follows from the transistors, the contacts and the order and cost of the layers. */
  readonly roles?: Partial<Omit<Roles, "tapReach">> & { readonly tapReach?: Distance };
  readonly electrical?: Electrical;
  /** The gates' conductor, and then each cut and conductor above it in turn. With these, antennas are checked. */
  readonly levels?: readonly Level[];
  /** With these, wires' resistances and capacitances can be extracted. */
  readonly parasitics?: Parasitics;
  /** By name, the typical one first. With these, a chip can be timed. */
  readonly corners?: Readonly<Record<string, Corner>>;
  /** With this, the commands also write LEF and Verilog unasked. */
  readonly handover?: Handover;
  /** Marker masks. In a row of cells from files, each abuts by the first of these that it draws. */
  readonly abutment?: readonly string[];
  readonly derived: readonly DerivedMask[];
  /** What the checker and the extractor know: masks only, none of the materials above. */
  readonly maskRules: MaskRules;
}

/** A distance in lambda. */
export function lambdas(technology: Pick<Technology, "rules">, distance: Distance): number {
  if (typeof distance === "number") return distance;
  if (typeof distance === "string") return technology.rules[distance];
  return distance.reduce<number>((sum, term) => sum + lambdas(technology, term), 0);
}

/** A length in lambda, or with `power` 2 an area, as a message gives it. */
export function measure({ lambda, inMicrons }: Technology, value: number, power = 1): string {
  const shown = Number((inMicrons ? value * lambda ** power : value).toFixed(4));
  return `${shown} ${inMicrons ? "µm" : "λ"}${power === 2 ? "²" : ""}`;
}
