import { type Box, BoxSet, grown, IntList, type Orientation, Region, unpacked } from "../../geometry/index.js";
import type { Technology } from "../../technology/index.js";
import { WellFiller } from "./filler.js";
import { halos, type MaskRule, maskRules, planesKeptOut } from "./rules.js";
import { Seams } from "./seams.js";
import { type Part, Sheet } from "./sheet.js";
import { smallHoles } from "./small-holes.js";
import { bridgeToTaps } from "./tap-bridges.js";
import { widened } from "./widen.js";

/** A cell that draws more boxes on a mask is an array. Its holes are left to DRC. */
const MOST_FOR_HOLES = 4000;

/** A cell's wells and selects, in grid steps. */
export interface Derived {
  /** By mask, what this cell draws: all round its own shapes, and fill between them and its children. */
  readonly boxes: Map<string, Int32Array>;
  /**
   * Areas that a mask needs and cannot have. The masks are legal if there are none. What is in the way is an avoided
   * shape within its `avoid` distance of the area, and moving it off by the area's size makes room.
   */
  readonly conflicts: Box[];
  /** Parts of wells that could not be joined to a tap of this cell. */
  readonly stranded: Box[];
  /** For parents only. */
  readonly sheet: Sheet;
}

/** A finished cell, turned about its origin and then moved by (x, y). */
export interface DerivedChild {
  readonly derived: Derived;
  readonly orientation: Orientation;
  readonly x: number;
  readonly y: number;
}

/**
 * Draws the masks of `technology.derived` for one cell, so that they are legal together with its children's.
 * `shapes` are the cell's own boxes by material, and `box` holds them and the children. The masks may stick out of it.
 */
export function deriveMasks(
  technology: Technology,
  shapes: ReadonlyMap<string, Int32Array>,
  children: readonly DerivedChild[],
  box: Box,
  supplies = 0,
): Derived {
  const rules = maskRules(technology, supplies);
  const own = rules.flatMap((rule) => [[], halos(shapes, rule.avoid)]);
  const sheet = new Sheet(own.map((boxes) => new BoxSet(boxes)));
  if (rules.length === 0) return { boxes: new Map(), conflicts: [], stranded: [], sheet };
  for (const { derived, orientation, x, y } of children) sheet.lay({ sheet: derived.sheet, orientation, x, y });
  const laid = sheet.parts.length;

  const stranded: Box[] = [];
  const filler = new WellFiller(sheet, sheet, box);
  for (const rule of rules) {
    const { tap, around, width, drawn } = rule;
    const [taps, rest] = [true, false].map((isTap) =>
      halos(shapes, new Map([...around].filter(([name]) => (name === tap) === isTap))),
    );
    const inTheWay = (window: Box): Box[] => filler.obstacles(rule, window);
    const boxes = widened([...taps, ...rest], width, inTheWay, box);
    for (const each of boxes) sheet.add(drawn, each);
    const isFree = (bridge: Box): boolean => inTheWay(bridge).length === 0 && filler.canFillBeside(rule, bridge);
    for (const each of bridgeToTaps(boxes, taps.length, width, isFree, (bridge) => sheet.add(drawn, bridge)))
      stranded.push(each);
  }

  for (const rule of rules) {
    filler.keepClear(rule, own[rule.drawn]);
    if (laid > 0) filler.keepApart(own[rule.forbidden], planesKeptOut(rules, rule));
  }
  for (const rule of rules) filler.legalise(rule, own[rule.drawn]);

  const seams = new Seams(rules, sheet, box);
  for (let child = 1; child < laid; child++) seams.close(child);

  const drawing: Part[] = [{ sheet, orientation: 0, x: 0, y: 0 }, ...sheet.parts.slice(laid)];
  for (const rule of rules.filter(({ hole }) => hole > 0)) {
    const holes = holesBeside(unpacked(merged(drawing, [rule])), rule, laid > 0 ? sheet : undefined);
    filler.keepClear(rule, holes);
    for (const hole of holes) sheet.add(rule.drawn, hole);
  }
  const boxes = new Map(
    rules.map(({ mask }) => [
      mask,
      merged(
        drawing,
        rules.filter((rule) => rule.mask === mask),
      ),
    ]),
  );
  for (const [mask, edges] of boxes) if (edges.length === 0) boxes.delete(mask);
  const conflicts = new Map([...filler.conflicts, ...seams.conflicts].map((conflict) => [conflict.join(), conflict]));
  return { boxes, conflicts: [...conflicts.values()], stranded, sheet };
}

/** The small holes that a cell's own boxes bound, alone or with its children's in `sheet`. */
function holesBeside(boxes: Box[], { drawn, hole, space }: MaskRule, sheet: Sheet | undefined): Box[] {
  if (boxes.length > MOST_FOR_HOLES) return [];
  // A hole is at least the spacing wide, and so at most this long.
  const reach = Math.ceil(hole / Math.max(1, space)) + 1;
  const near = sheet ? boxes.flatMap((box) => sheet.search(drawn, grown(box, reach))) : boxes;
  return near.length < 4 ? [] : smallHoles(near, hole);
}

/** The own boxes of some unturned parts, as few rectangles that do not overlap. */
function merged(parts: readonly Part[], rules: readonly MaskRule[]): Int32Array {
  const edges = new IntList();
  for (const { sheet, x, y } of parts) {
    for (const box of rules.flatMap(({ drawn }) => sheet.planes[drawn].boxes))
      edges.push4(box[0] + x, box[1] + y, box[2] + x, box[3] + y);
  }
  return Region.of(edges.view()).boxes();
}
