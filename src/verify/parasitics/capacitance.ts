// Capacitances of tiles, by Magic's 2.5-D model. A tile's area and edges see the nearest conductor below them, or else
// the substrate. Its edges also see every conductor above, and each edge that faces them on their own plane, by their
// length over their distance. Nothing shields those two, so dense wiring is overestimated.
import { type Box, boxAt, grown, IntList } from "../../geometry/index.js";
import { type Placement, placeBox, seenFrom, UNMOVED } from "../circuit/placement.js";
import { SUBSTRATE } from "../circuit/shapes.js";
import type { Elements } from "./elements.js";
import type { Stack } from "./stack.js";
import type { Sheet } from "./tiles.js";

/** A found tile is its box, its node, and whether it is a gate. */
const FOUND = 6;

/** Some tiles, by conductor, in the frame of a measurement. Their nodes are numbered from `base`. */
export class Body {
  private readonly back: Placement;

  constructor(
    readonly sheets: readonly Sheet[],
    readonly placement: Placement = UNMOVED,
    readonly base = 0,
  ) {
    this.back = seenFrom(placement, UNMOVED);
  }

  /** The tiles of a conductor that meet a window. */
  search(conductor: number, window: Box): number[] {
    const box = this.placement === UNMOVED ? window : placeBox(this.back, window);
    return this.sheets[conductor].tree.search(box[0], box[1], box[2], box[3]);
  }

  box(conductor: number, tile: number): Box {
    const box = boxAt(this.sheets[conductor].tree.boxes, tile);
    return this.placement === UNMOVED ? box : placeBox(this.placement, box);
  }
}

/** Disjoint rectangles from which others are taken out. An edge is the strip, one unit thick, just outside it. */
class Remainder extends IntList {
  add(left: number, bottom: number, right: number, top: number): this {
    if (left < right && bottom < top) this.push4(left, bottom, right, top);
    return this;
  }

  cleared(): this {
    this.length = 0;
    return this;
  }

  /** Returns the area that a box covered. */
  takeOut(left: number, bottom: number, right: number, top: number): number {
    let area = 0;
    for (let at = this.length - 4; at >= 0; at -= 4) {
      const { data } = this;
      const l = data[at];
      const b = data[at + 1];
      const r = data[at + 2];
      const t = data[at + 3];
      if (l >= right || left >= r || b >= top || bottom >= t) continue;
      const from = Math.max(l, left);
      const to = Math.min(r, right);
      area += (to - from) * (Math.min(t, top) - Math.max(b, bottom));
      this.length -= 4;
      for (let k = 0; k < 4; k++) data[at + k] = data[this.length + k];
      this.add(l, b, left, t).add(right, b, r, t).add(from, b, to, bottom).add(from, top, to, t);
    }
    return area;
  }

  takeOutAt(found: Int32Array, at: number): number {
    return this.takeOut(found[at], found[at + 1], found[at + 2], found[at + 3]);
  }

  area(): number {
    const { data } = this;
    let area = 0;
    for (let at = 0; at < this.length; at += 4) area += (data[at + 2] - data[at]) * (data[at + 3] - data[at + 1]);
    return area;
  }
}

const [face, edges, seeing] = [new Remainder(), new Remainder(), new Remainder()];
const found = new IntList();

/** Measures tiles among some bodies, and adds `sign` times what it finds to `into`. */
export class Meter {
  constructor(
    private readonly stack: Stack,
    private readonly bodies: readonly Body[],
    private readonly into: Elements,
    private readonly sign = 1,
  ) {}

  /** To what lies above and below. */
  vertically(level: number, tile: Box, node: number): void {
    const { planes } = this.stack;
    const plane = planes[level];
    const [l, b, r, t] = tile;
    const near = grown(tile, 1);
    face.cleared().add(l, b, r, t);
    edges
      .cleared()
      .add(l - 1, b, l, t)
      .add(l, b - 1, r, b)
      .add(r, b, r + 1, t)
      .add(l, t, r, t + 1);
    for (let at = 0, list = this.gather(plane.conductor, near); at < found.length; at += FOUND)
      edges.takeOutAt(list, at);
    for (let upper = level + 1; upper < planes.length && edges.length > 0; upper++) {
      const list = this.gather(planes[upper].conductor, near);
      seeing.cleared();
      for (let at = 0; at < edges.length && found.length > 0; at++) seeing.push(edges.data[at]);
      for (let at = 0; at < found.length; at += FOUND)
        this.add(node, list[at + 4], planes[upper].over[level][2] * seeing.takeOutAt(list, at));
    }
    for (let lower = level - 1; lower >= 0 && face.length + edges.length > 0; lower--) {
      const [byArea, byEdge] = plane.over[lower];
      for (let at = 0, list = this.gather(planes[lower].conductor, near); at < found.length; at += FOUND)
        this.add(
          node,
          list[at + 4],
          (byArea && byArea * face.takeOutAt(list, at)) + (byEdge && byEdge * edges.takeOutAt(list, at)),
        );
    }
    this.add(node, SUBSTRATE, plane.area * face.area() + plane.edge * edges.area());
  }

  /**
   * To the edges that one side of a tile faces.
   * @param isAcross Only the tiles of the second body are counted.
   */
  sideways(level: number, tile: Box, node: number, side: number, isAcross = false): void {
    const least = isAcross ? this.bodies[1].base : 0;
    const { planes, reach } = this.stack;
    const [axis, across, sign] = [side & 1, 1 - (side & 1), side < 2 ? -1 : 1];
    const window: [number, number, number, number] = [tile[0], tile[1], tile[2], tile[3]];
    window[side ^ 2] = tile[side] + sign;
    window[side] = tile[side] + sign * (reach - 1);
    window[across]++;
    window[across + 2]--;
    if (isAcross && this.bodies[1].search(planes[level].conductor, window).length === 0) return;
    const list = this.gather(planes[level].conductor, window);
    // Distances are from the tile's side, outwards.
    const [nearSide, farSide] = side < 2 ? [axis + 2, axis] : [axis, axis + 2];
    for (let at = 0; at < found.length; at += FOUND) {
      const distance = sign * (list[at + nearSide] - tile[side]);
      if (distance <= 0 || list[at + 5] === 1 || list[at + 4] < least || list[at + 4] === node) continue;
      seeing
        .cleared()
        .add(Math.max(tile[across], list[at + across]), 0, Math.min(tile[across + 2], list[at + across + 2]), 1);
      // Where another tile adjoins either of the two, that has no edge.
      for (let k = 0; k < found.length && seeing.length > 0; k += FOUND) {
        const begins = sign * (list[k + nearSide] - tile[side]);
        if (begins <= 0 || (begins < distance && sign * (list[k + farSide] - tile[side]) >= distance))
          seeing.takeOut(list[k + across], 0, list[k + across + 2], 1);
      }
      this.add(node, list[at + 4], (planes[level].side * seeing.area()) / distance);
    }
  }

  private add(node: number, other: number, value: number): void {
    if (value > 0) this.into.add(node, other, this.sign * value);
  }

  private gather(conductor: number, window: Box): Int32Array {
    found.length = 0;
    for (const body of this.bodies) {
      const { nodes, firstGate } = body.sheets[conductor];
      if (nodes.length === 0) continue;
      for (const tile of body.search(conductor, window)) {
        const box = body.box(conductor, tile);
        found.push4(box[0], box[1], box[2], box[3]);
        found.push2(body.base + nodes[tile], tile >= firstGate ? 1 : 0);
      }
    }
    return found.data;
  }
}
