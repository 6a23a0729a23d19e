// An H-tree, which takes a clock to a square of leaves by paths of one length. Each level is a cell that holds two of
// the level below, a quarter turn round, so the program and its masks grow with the depth and not with the leaves.
import { type Box, cell, connect, label, ordered, orient, place, position, symbol, type Wire, wire } from "claywire";

const MOST_LEVELS = 16;

/** A subtree that is fed from the top. Its stem runs down between its two halves to the point midway between them. */
const tree: (sides: { top: Wire }, levels: number, gap: number) => Box = cell(
  "tree",
  ({ top }: { top: Wire }, levels: number, gap: number) => {
    if (levels === 0) {
      place(symbol("metal-poly"), { top });
      return;
    }
    const [left, right] = [wire("metal"), wire("metal")];
    ordered(
      "LR",
      () => {
        orient("R270", () => tree({ top: left }, levels - 1, gap));
        connect({ top, left, right });
        orient("R90", () => tree({ top: right }, levels - 1, gap));
      },
      { gap },
    );
  },
);

export default function hTree({
  /** The tree has 2 to this power leaves. */
  levels = 6,
  /** The least room on each side of a stem, in lambda. */
  gap = 6,
} = {}) {
  if (!Number.isInteger(levels) || levels < 1 || levels > MOST_LEVELS)
    throw new RangeError(`levels is ${levels}, but must be a whole number from 1 to ${MOST_LEVELS}.`);
  const clock = wire("metal");
  position(clock, "top");
  label(clock, "clock");
  tree({ top: clock }, levels, gap);
}
