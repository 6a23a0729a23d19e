// The first example of Lipton, North, Sedgewick, Valdes and Vijayan, "ALI: A Procedural Language to Describe VLSI
// Layouts": teeth on a spine. Four constants change its look, and the program never mentions a position.
import { connect, label, ordered, position, separate, wire } from "claywire";

export default function comb({
  /** How many teeth. */
  teeth = 10,
  /** The least length of a tooth, in lambda. */
  length = 20,
  /** The width of a tooth, in lambda. */
  width = 6,
  layer = "metal" as "metal" | "poly",
} = {}) {
  if (!Number.isInteger(teeth) || teeth < 1)
    throw new RangeError(`teeth is ${teeth}, but must be a whole number from 1 up.`);
  const spine = wire(layer, { width: 6 });
  const fingers = Array.from({ length: teeth }, () => wire(layer, { width }));
  const roots = ordered("TB", () => {
    for (const finger of fingers) connect({ top: spine, bottom: spine, right: finger });
  });
  const tips = ordered("NONE", () => {
    for (const finger of fingers) connect({ left: finger });
  });
  separate("LR", [roots, tips], { gap: length });
  position(spine, "top", "bottom");
  label(spine, "comb");
}
