/** What the program said that one finished cell is. Nets are numbered from 0 within the cell. */
export interface Intent {
  readonly nets: number;
  /**
   * For each mask, four integers a wire: x, y, its net, and a tag that names it in messages. The point is on the
   * wire, clear of any gate's inside. It may be on an edge, or on a child's shape where the wire has no length.
   */
  readonly probes: ReadonlyMap<string, Int32Array>;
  readonly transistors: readonly StatedTransistor[];
  /**
   * Three integers a pin: the instance's index, a net of its cell, and the net here that joins it. Cells that
   * have no intent (those read from files) have no pins: they may join whatever wires touch them.
   */
  readonly pins: Int32Array;
}

export interface StatedTransistor {
  /** A point inside the channel. */
  readonly x: number;
  readonly y: number;
  readonly model: string;
  readonly width: number;
  readonly length: number;
  readonly gate: number;
  /** Source and drain are interchangeable. */
  readonly source: number;
  readonly drain: number;
  readonly tag: number;
}
