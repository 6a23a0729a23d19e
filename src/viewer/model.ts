// What a build tells the page. All of it is plain data that `pack` can carry, and files go by their short names.
import type { Diagnostic, Site } from "../diagnostics/index.js";

export interface SceneLabel {
  readonly text: string;
  readonly mask: number;
  readonly x: number;
  readonly y: number;
}

/** Masks are indexes into `Picture.masks`, and cells are indexes into the list that holds this one. */
export interface SceneCell {
  readonly name: string;
  /** Four integers a box, and the mask of each. */
  readonly boxes: Int32Array;
  readonly masks: Int32Array;
  /** Only shapes with slanted or round edges. */
  readonly polygons: readonly { readonly mask: number; readonly points: readonly number[] }[];
  /** The cell of each instance, and six numbers for each: its `Matrix`. */
  readonly children: Int32Array;
  readonly places: Float64Array;
  readonly labels: readonly SceneLabel[];
}

export interface Scene<Cell extends SceneCell = SceneCell> {
  /** Children come before their parents, and the top cell last. */
  readonly cells: readonly Cell[];
  /** One step of a coordinate, in the picture's `measure`. */
  readonly step: number;
}

export interface SceneMask {
  readonly name: string;
  readonly fill: string;
  readonly outline: string;
  readonly opacity: number;
  /** A foreign mask that blankets the layout. It is drawn pale, and under the rest. */
  readonly isSheet: boolean;
}

export interface Picture extends Scene {
  readonly technology?: string;
  readonly measure: "λ" | "µm";
  /** Microns in the measure. */
  readonly microns: number;
  /** In the measure: what a ruler snaps to. */
  readonly grid: number;
  /** Bottom layer first. */
  readonly masks: readonly SceneMask[];
  readonly transistors?: number;
  readonly rectangles: number;
}

/** A cell's conductors as extracted. Nets are numbered within the cell. */
export interface NetCell extends SceneCell {
  /** Of each box, in rising order. */
  readonly nets: Int32Array;
  /** Four integers a run, in order of the first: a net here, a net of the instances, the first instance, how many. */
  readonly links: Int32Array;
  /** Of each label, or -1. */
  readonly labelNets: readonly number[];
}

/** What a call made. Like things from one line are one. */
export interface Thing {
  readonly title: string;
  readonly site?: Site;
  /** A port is a wire that a cell was given. */
  readonly kind: "joint" | "wire" | "port" | "instance";
  readonly name?: string;
}

/** The shapes that the program asked for in one cell. Each has a box, a mask and a thing. */
export interface Marks {
  readonly boxes: Int32Array;
  readonly masks: Int32Array;
  readonly things: Int32Array;
  /** The thing of each instance. */
  readonly instances: Int32Array;
}

export type Sources = Readonly<Record<string, string>>;

export interface Chain {
  readonly account: Diagnostic;
  /** Three numbers a step, in the measure: its tail and head on the chain's axis, then its place across that. */
  readonly arrows: Float64Array;
}

/** In the order that a build sends them: the picture does not wait for the rest. A file has no origins or words. */
export interface Parts {
  readonly picture: Picture;
  readonly nets: Scene<NetCell>;
  /** `marks` goes with the picture's cells, and is null for one read from a file. */
  readonly origins: {
    readonly marks: readonly (Marks | null)[];
    readonly things: readonly Thing[];
    readonly sources: Sources;
  };
  /** `names` goes with `things`: the variables of wires that have no name. The width's chain comes first. */
  readonly words: {
    readonly names: readonly (string | null)[];
    readonly chains: readonly Chain[];
    readonly sources: Sources;
  };
  /** The critical path, or why there is none. It stops at its ports, and at each transistor, with that stage's nanoseconds. */
  readonly timing: {
    readonly account: Diagnostic;
    readonly stops: readonly { readonly x: number; readonly y: number; readonly time?: number }[];
    readonly sources: Sources;
  };
}

export type PartName = keyof Parts;

export interface Field {
  readonly name: string;
  readonly type: string;
  readonly default?: string;
  readonly comment?: string;
  readonly choices?: readonly string[];
}

/** What the page may ask for, as the command line would spell it. */
export interface Settings {
  readonly tech?: string;
  readonly param: readonly (readonly [name: string, text: string])[];
}

export interface Problems {
  readonly diagnostics: readonly Diagnostic[];
  readonly sources: Sources;
}

export interface State {
  readonly title: string;
  /** Names the last build that made a picture; `parts` are those of it that are ready. */
  readonly build?: string;
  readonly parts: readonly PartName[];
  /** Whether more parts of that build may come. */
  readonly isFinishing?: boolean;
  /** Of a build that has no picture yet. */
  readonly phase?: string;
  readonly errors?: Problems;
  readonly warnings?: Problems;
  readonly settings: Settings;
  readonly fields: readonly Field[];
  readonly technologies: readonly string[];
}
