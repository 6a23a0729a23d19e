// Capacitances of tiles, by Magic's 2.5-D model. A tile's area and edges see the nearest conductor below them, or else
// the substrate. Its edges also see every conductor above, and each edge that faces them on their own plane, by their
// length over their distance. Nothing shields those two, so dense wiring is overestimated.
import { type Box, boxAt, common, grown } from "../../geometry/index.js";
import { type Placement, placeBox, seenFrom, UNMOVED } from "../circuit/placement.js";
import { SUBSTRATE } from "../circuit/shapes.js";
import type { Stack } from "./stack.js";
import type { Elements, Tiles } from "./tiles.js";

/** A cell's own tiles in the frame of a measurement. Their nodes are numbered from `base`. */
export class Body {
  private readonly back: Placement;

  constructor(
    readonly tiles: Tiles,
    readonly placement: Placement = UNMOVED,
    readonly base = 0,
  ) {
    this.back = seenFrom(placement, UNMOVED);
  }

  /** The tiles of a conductor that meet a window. */
  search(conductor: number, window: Box): number[] {
    const [left, bottom, right, top] = this.placement === UNMOVED ? window : placeBox(this.back, window);
    return this.tiles.sheets[conductor].tree.search(left, bottom, right, top);
  }

  box(conductor: number, tile: number): Box {
    const box = boxAt(this.tiles.sheets[conductor].tree.boxes, tile);
    return this.placement === UNMOVED ? box : placeBox(this.placement, box);
  }
}

/** Each with the one across it. */
const AXES = [[0, 1], [1, 0]];

interface Neighbour {
  readonly box: Box;
  readonly node: number;
  readonly isGate: boolean;
}

function gather(bodies: readonly Body[], conductor: number, window: Box): Neighbour[] {
  const found: Neighbour[] = [];
  for (const body of bodies) {
    const { nodes, firstGate } = body.tiles.sheets[conductor];
    if (nodes.length === 0) continue;
    for (const tile of body.search(conductor, window))
      found.push({ box: body.box(conductor, tile), node: body.base + nodes[tile], isGate: tile >= firstGate });
  }
  return found;
}

/** Takes a box out of a list of disjoint rectangles, four numbers each. Returns the area that it covered. */
function takeOut(list: number[], [left, bottom, right, top]: Box): number {
  let area = 0;
  for (let at = list.length - 4; at >= 0; at -= 4) {
    const l = list[at];
    const b = list[at + 1];
    const r = list[at + 2];
    const t = list[at + 3];
    if (l >= right || left >= r || b >= top || bottom >= t) continue;
    const [from, to] = [Math.max(l, left), Math.min(r, right)];
    area += (to - from) * (Math.min(t, top) - Math.max(b, bottom));
    list.copyWithin(at, list.length - 4).length -= 4;
    if (l < left) list.push(l, b, left, t);
    if (r > right) list.push(right, b, r, t);
    if (b < bottom) list.push(from, b, to, bottom);
    if (t > top) list.push(from, top, to, t);
  }
  return area;
}

function areaOf(list: readonly number[]): number {
  let area = 0;
  for (let at = 0; at < list.length; at += 4) area += (list[at + 2] - list[at]) * (list[at + 3] - list[at + 1]);
  return area;
}

/** Measures tiles among some bodies, and adds `sign` times what it finds to `into`. */
export class Meter {
  constructor(
    private readonly stack: Stack,
    private readonly bodies: readonly Body[],
    private readonly into: Elements,
    private readonly sign = 1,
  ) {}

  /** @param window Only what lies inside it is counted. */
  measure(level: number, tile: Box, node: number, window?: Box): void {
    const { planes, reach } = this.stack;
    const plane = planes[level];
    const add = (other: number, value: number): void => {
      if (value > 0) this.into.add(node, other, this.sign * value);
    };
    const clipped = (...boxes: Box[]): number[] =>
      boxes.flatMap((each) => {
        const box = window ? common(each, window) : each;
        return box[0] < box[2] && box[1] < box[3] ? box : [];
      });
    const [l, b, r, t] = tile;
    const near = window ? common(grown(tile, 1), window) : grown(tile, 1);
    const beside = gather(this.bodies, plane.conductor, [near[0], near[1], near[2] + reach, near[3] + reach]);
    // An edge is the strip, one unit thick, that lies just outside it.
    const face = clipped(tile);
    const edges = clipped([l - 1, b, l, t], [l, b - 1, r, b], [r, b, r + 1, t], [l, t, r, t + 1]);
    for (const { box } of beside) takeOut(edges, box);
    for (let upper = level + 1; upper < planes.length && edges.length > 0; upper++) {
      const seeing = edges.slice();
      for (const { box, node: other } of gather(this.bodies, planes[upper].conductor, near))
        add(other, planes[upper].over[level][2] * takeOut(seeing, box));
    }
    for (let lower = level - 1; lower >= 0 && face.length + edges.length > 0; lower--) {
      const [byArea, byEdge] = plane.over[lower];
      for (const { box, node: other } of gather(this.bodies, planes[lower].conductor, near))
        add(other, (byArea && byArea * takeOut(face, box)) + (byEdge && byEdge * takeOut(edges, box)));
    }
    add(SUBSTRATE, plane.area * areaOf(face) + plane.edge * areaOf(edges));

    // Two edges that face each other are found from the left or the lower one.
    for (const [axis, across] of AXES) {
      const edge = tile[axis + 2];
      const strip = (box: Box): Box => (axis === 0 ? [r, box[1], r + 1, box[3]] : [box[0], t, box[2], t + 1]);
      const ahead = beside.filter(({ box }) => box[axis + 2] > edge && box[across] < tile[across + 2] && box[across + 2] > tile[across]);
      for (const { box, node: other, isGate } of ahead) {
        if (isGate || box[axis] <= edge || box[axis] >= edge + reach) continue;
        const facing = clipped(common(strip(tile), strip(box)));
        for (const { box: next } of ahead) {
          const isJoined = next[axis] <= edge || (next[axis] < box[axis] && next[axis + 2] >= box[axis]);
          if (isJoined) takeOut(facing, strip(next));
        }
        add(other, (plane.side * areaOf(facing)) / (box[axis] - edge));
      }
    }
  }
}

/** Visits each tile of a body that has a capacitance of its own and meets the window. */
export function forEachWire(
  { planes }: Stack,
  body: Body,
  window: Box,
  visit: (level: number, tile: Box, node: number) => void,
): void {
  for (const [level, { conductor, area }] of planes.entries()) {
    const { nodes, firstGate } = body.tiles.sheets[conductor];
    for (const tile of area > 0 ? body.search(conductor, window) : [])
      if (tile < firstGate) visit(level, body.box(conductor, tile), body.base + nodes[tile]);
  }
}
