import { AXES, type Box, BoxSet, grown, hull } from "../../geometry/index.js";
import { UnionFind } from "../../solver/index.js";

/** How many times its minimum width a well reaches out for a tap. */
const REACH = 64;

/**
 * Draws bridges that join each well with no tap to a nearby one that has, where nothing is in the way. Stretching a cell
 * can part a tap on a rail from the transistors that it was put there for.
 *
 * @param wells Boxes of the mask. The first `taps` of them are round taps.
 * @returns The boxes that have a tap nearby, but no way to it.
 */
export function bridgeToTaps(
  wells: readonly Box[],
  taps: number,
  width: number,
  isFree: (box: Box) => boolean,
  draw: (box: Box) => void,
): Box[] {
  if (taps === 0 || taps === wells.length) return [];
  const index = new BoxSet([...wells]);
  const islands = new UnionFind(wells.length);
  for (const [at, box] of wells.entries()) index.search(grown(box, 1), (other) => islands.union(at, other));
  // An island is named by its first box, so it has a tap exactly if that is one.
  const isTapped = (at: number): boolean => islands.find(at) < taps;
  if (wells.every((_, at) => isTapped(at))) return [];

  const tapIndex = new BoxSet(wells.slice(0, taps));
  const offers: { at: number; tap: number; bridge: Box; area: number }[] = [];
  for (const [at, box] of wells.entries()) {
    if (isTapped(at)) continue;
    tapIndex.search(grown(box, REACH * width), (tap) => {
      const bridge = hull(wells[tap], nearestSquare(box, wells[tap], width));
      offers.push({ at, tap, bridge, area: (bridge[2] - bridge[0]) * (bridge[3] - bridge[1]) });
    });
  }
  for (const { at, tap, bridge } of offers.sort((a, b) => a.area - b.area || a.at - b.at || a.tap - b.tap)) {
    if (isTapped(at) || !isFree(bridge)) continue;
    islands.union(at, tap);
    draw(bridge);
  }
  return [...new Set(offers.flatMap(({ at }) => (isTapped(at) ? [] : at)))].map((at) => wells[at]);
}

/** The square inside `box` that is nearest to `other`. */
function nearestSquare(box: Box, other: Box, size: number): Box {
  const [x, y] = AXES.map((axis) => Math.max(box[axis], Math.min(other[axis], box[axis + 2] - size)));
  return [x, y, x + size, y + size];
}
