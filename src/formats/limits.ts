import { DesignError } from "../diagnostics/index.js";
import { errorAt, farthestPoint, type Layout, type LayoutCell, microns } from "../geometry/index.js";

/** The most bytes of text that a JavaScript string is sure to hold. */
export const MAX_TEXT_BYTES = 500_000_000;

/** The largest coordinate in any cell, its descendants included. Refuses one over `limit`. */
export function checkReach(layout: Layout, cells: Iterable<LayoutCell>, limit: number, format: string): number {
  const memo = new Map();
  let reach = 0;
  for (const cell of cells) {
    const far = farthestPoint(cell, memo);
    if (far.reach > limit) {
      const problem = `the layout is past the ${microns(limit, layout.unit)} µm that ${format} holds in steps of ${layout.unit} nm`;
      throw errorAt(cell, layout.unit, far, problem, "Fold the layout into rows, or write it in parts.");
    }
    reach = Math.max(reach, far.reach);
  }
  return reach;
}

/** Refuses a text file that has grown too long while `cell` was written. */
export function checkLength(length: number, cell: LayoutCell, format: string): void {
  if (length <= MAX_TEXT_BYTES) return;
  throw new DesignError({
    summary: `Cell "${cell.name}" brings the ${format} file past ${MAX_TEXT_BYTES / 1e6} MB.`,
    site: cell.site,
    advice: "Keep the hierarchy, or write GDSII only.",
  });
}
