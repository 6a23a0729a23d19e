import type { Box, Label, LayoutCell } from "../geometry/index.js";

/** A CIF or GDS file, measured in grid steps from its origin. */
export interface Drawing {
  /** In the file's own unit. */
  readonly cell: LayoutCell;
  /** Round all that is on each of the technology's masks, out to the grid. */
  readonly hulls: ReadonlyMap<string, Box>;
  /** Round everything, out to the grid. */
  readonly box: Box;
  /** The top cell's labels. These and `boxes` may be off the grid. */
  readonly labels: readonly Label[];
  /** Of the disjoint boxes that make up a mask's Manhattan area, those that touch a window. Each keeps its identity. */
  boxes(mask: string, window: Box): Box[];
}
