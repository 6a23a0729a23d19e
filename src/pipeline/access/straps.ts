// A strap for each supply: a horizontal bar right across the macro, with stacks of vias down to the labelled wire.
import { type Box, common, grown, hull, type Label, moved } from "../../geometry/index.js";
import type { Additions, MaskBox } from "./additions.js";
import type { Layers, Reach, RoutingLayer } from "./layers.js";
import { splitAt, straightRun } from "./survey.js";

/** The most stacks under a strap, and the most heights that are tried for one. */
const [MOST_STACKS, MOST_HEIGHTS] = [32, 16];

/** The cuts and pads, about their centre, that lead up through some layers. The lowest pad lies along its wire. */
function stackOf(layers: Layers, levels: readonly RoutingLayer[], isHorizontal: boolean): MaskBox[] | undefined {
  const pad = ([across, along]: Reach, isFlat: boolean): Box =>
    isFlat ? [-along, -across, along, across] : [-across, -along, across, along];
  const shapes: MaskBox[] = [];
  let below: Box | undefined;
  for (const [level, { mask, via }] of levels.slice(0, -1).entries()) {
    if (!via) return undefined;
    const low = -layers.onGrid(via.size / 2);
    shapes.push({ mask, box: hull(below, pad(via.lower, level === 0 && isHorizontal)) });
    shapes.push({ mask: via.mask, box: [low, low, low + via.size, low + via.size] });
    below = pad(via.upper, false);
  }
  return [...shapes, { mask: levels[levels.length - 1].mask, box: below as Box }];
}

/** At most so many of some items, evenly spread. */
const spread = <Item>(items: readonly Item[], most: number): readonly Item[] =>
  items.length <= most
    ? items
    : Array.from({ length: most }, (_, i) => items[Math.floor(((i + 0.5) * items.length) / most)]);

/** Centres, `pitch` apart and in the middle, for what reaches `reach` and must lie from `low` to `high`. At least one. */
function centres(layers: Layers, low: number, high: number, reach: number, pitch: number): number[] {
  const gaps = Math.max(0, Math.floor((high - low - 2 * reach) / pitch));
  const first = layers.onGrid((low + high - gaps * pitch) / 2);
  return Array.from({ length: gaps + 1 }, (_, i) => first + i * pitch);
}

/** The stacks that fit where a strap crosses a wire, clear of all other metal on their way up. */
function stacksUnder(
  additions: Additions,
  strap: Box,
  wire: Box,
  stack: readonly MaskBox[],
  kept: readonly MaskBox[],
): MaskBox[][] {
  const { layers } = additions;
  const crossing = common(strap, wire);
  const pads = stack.flatMap(({ mask, box }) => {
    const layer = layers.on(mask);
    return layer ? [{ mask, box, space: layer.space }] : [];
  });
  const [lowest, highest] = [pads[0].box, pads[pads.length - 1].box];
  const pitch = (axis: number): number => Math.max(...pads.map(({ box, space }) => 2 * box[axis + 2] + space));
  const window = grown(crossing, Math.max(pitch(0), pitch(1)));
  // Where the centre of a stack may not be. The lowest pad is safe wherever it lies on the wire.
  const keepouts = pads.slice(0, -1).flatMap(({ mask, box, space }, level) => {
    if (level === 0 && box[2] - box[0] <= wire[2] - wire[0] && box[3] - box[1] <= wire[3] - wire[1]) return [];
    const metal = additions.survey(mask, [window])(window);
    const spaced = (level === 0 ? splitAt(wire, metal)[1] : metal).map((other) => grown(other, space));
    return [...spaced, ...kept.flatMap((area) => (area.mask === mask ? [area.box] : []))].map(
      (other): Box => [other[0] - box[2], other[1] - box[3], other[2] + box[2], other[3] + box[3]],
    );
  });
  keepouts.sort((a, b) => a[0] - b[0]);

  const places: [number, number][] = [];
  const inStrap = (y: number): boolean => y + highest[1] >= strap[1] && y + highest[3] <= strap[3];
  const reach = Math.min(lowest[2], layers.onGrid((crossing[2] - crossing[0]) / 2));
  for (const y of centres(layers, crossing[1], crossing[3], highest[3], pitch(1)).filter(inStrap)) {
    let x = Math.max(crossing[0] + reach, strap[0] + highest[2]);
    const fillTo = (end: number): void => {
      for (; x <= Math.min(end, crossing[2] - reach, strap[2] - highest[2]); x += pitch(0)) places.push([x, y]);
    };
    for (const [left, , right] of keepouts.filter((box) => box[1] < y && y < box[3])) {
      fillTo(left);
      x = Math.max(x, -layers.onGrid(-right));
    }
    fillTo(Infinity);
  }
  return spread(places, MOST_STACKS).map(([x, y]) => stack.map(({ mask, box }) => ({ mask, box: moved(box, x, y) })));
}

/** Bars of a width that cross a wire: over a rail, or at heights along a spine from its middle outwards. */
function barsOver({ layers, boundary }: Additions, wire: Box, width: number, space: number): Box[] {
  const middle = (wire[1] + wire[3]) / 2;
  const heights = centres(layers, wire[1], wire[3], width / 2, width + space).sort(
    (a, b) => Math.abs(a - middle) - Math.abs(b - middle),
  );
  return [...heights.slice(0, MOST_HEIGHTS), ...spread(heights.slice(MOST_HEIGHTS), 3 * MOST_HEIGHTS)]
    .map((y) => Math.max(boundary[1], Math.min(layers.onGrid(y - width / 2), boundary[3] - width)))
    .filter((bottom) => bottom + width <= boundary[3])
    .map((bottom) => [boundary[0], bottom, boundary[2], bottom + width]);
}

/**
 * Adds a strap on `top` for a supply's label, `width` wide or else half that, and returns it if there is room.
 * @param kept Areas that its vias stay out of.
 */
export function strapSupply(
  additions: Additions,
  label: Label,
  top: RoutingLayer,
  width: number,
  kept: readonly MaskBox[],
): Box | undefined {
  const { layers, shapes } = additions;
  const wire = straightRun(additions.plain.top, label.mask, label.wire as Box, additions.boundary);
  const from = layers.routing.findIndex(({ mask }) => mask === label.mask);
  const levels = layers.routing.slice(from, layers.routing.indexOf(top) + 1);
  const stack = from < 0 ? undefined : stackOf(layers, levels, wire[2] - wire[0] >= wire[3] - wire[1]);
  if (!stack) return undefined;
  const bars = [width, layers.onGrid(width / 2)].flatMap((each) => barsOver(additions, wire, each, top.space));
  const metal = additions.survey(
    top.mask,
    bars.map((bar) => grown(bar, top.space)),
  );
  for (const bar of bars) {
    if (metal(grown(bar, top.space)).length > 0) continue;
    const stacks = stacksUnder(additions, bar, wire, stack, kept);
    if (stacks.length === 0 || additions.add([[{ mask: top.mask, box: bar }]]).length === 0) continue;
    if (additions.add(stacks).length > 0) return bar;
    shapes.pop();
  }
  return undefined;
}
