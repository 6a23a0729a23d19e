// What parasitic extraction and timing need of a process. Sizes are in microns, whatever lambda is.

/** A conductor that runs across the chip. Capacitances are in attofarads: for a square micron, or a micron of edge. */
export interface WireModel {
  /** Ohms in a square. */
  readonly resistance: number;
  /** To the substrate. Diffusion has neither: its junctions are in the transistors' models. */
  readonly area?: number;
  readonly edge?: number;
  /** Between two edges on this conductor that face each other a micron apart. It falls as their distance rises. */
  readonly side?: number;
  /**
   * By lower conductor: the capacitance of an area over it, of an edge over it, and of its edge under this one.
   * One that is not listed counts as the substrate does. With 0, an area or an edge sees through it.
   */
  readonly over?: Readonly<Record<string, readonly [area: number, edge: number, edgeBelow: number]>>;
}

/** Names are those of `CircuitRules.conductors`. Any that is not listed has no resistance or capacitance. */
export interface Parasitics {
  /** Lowest first. */
  readonly wires: Readonly<Record<string, WireModel>>;
  /** Ohms in one cut. */
  readonly cuts: Readonly<Record<string, number>>;
  /** Edges that are further apart than this do not couple. */
  readonly reach: number;
}

/**
 * A transistor's current at one size: its length and width, and then the gain of a square of channel in mA/V², the
 * threshold, the body and drain effects on that, the softness of turning on, velocity saturation, channel-length
 * modulation, and two terms of the drain's saturation voltage. `drainCurrent` has the formula.
 */
export type CurrentFit = readonly number[];

/** One kind of transistor at one corner. Capacitances are in femtofarads: for a square micron, or a micron of width. */
export interface TransistorModel {
  /** By length and then width, rising. Other sizes are interpolated. */
  readonly currents: readonly CurrentFit[];
  /** The gate's, with a channel under it and without. */
  readonly gateOn: number;
  readonly gateOff: number;
  /** How much shorter than drawn the channel is. */
  readonly shortening: number;
  /** Between the gate and each end. */
  readonly overlap: number;
  /** Each at a reverse bias of a quarter of the supply, and of three quarters. The last is the edge along the gate. */
  readonly junctionArea: readonly number[];
  readonly junctionEdge: readonly number[];
  readonly junctionGate: readonly number[];
}

/** A process corner, with its supply and temperature. */
export interface Corner {
  readonly volts: number;
  readonly celsius: number;
  /** By SPICE model. */
  readonly transistors: Readonly<Record<string, TransistorModel>>;
}
