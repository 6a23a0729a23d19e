import type { Box } from "../../geometry/orientation.js";
import { applyMatrix, type Matrix, multiply } from "../../geometry/transform.js";
import { Raster } from "./raster.js";
import { inverse, matrixAt, meet, moveBox, type Tree } from "./tree.js";

/** The plane of cells that are too deep to be opened. */
export const FRAMES = -1;

/** Pixels across: an instance this small is drawn as its densities alone. */
const SPECK = 2;
/** A shape costs about as much to draw as this many pixels of a sprite do to copy. */
const SHAPE_COST = 12;
/** Pixels in one sprite, and values in all of them. */
const LARGEST_SPRITE = 1 << 18;
const SPRITE_BUDGET = 1 << 25;

export interface Detail {
  /** Pixels in the measure. */
  readonly scale: number;
  /** Levels of instances to open. */
  readonly depth: number;
  readonly hidden: ReadonlySet<number>;
  /** Edges snap to pixels, and no shape is thinner than one. */
  readonly isCrisp: boolean;
}

interface Sprite {
  readonly matrix: Matrix;
  readonly depth: number;
  readonly raster: Raster;
}

/**
 * Draws a tree at one scale. A cell with more shapes than pixels is drawn once, as a sprite, and copied, so the cost
 * follows the hierarchy and the screen, and not the flattened layout.
 */
export class Painter {
  /** Items and sprites visited so far. */
  work = 0;
  private readonly sprites = new Map<number, Sprite[]>();
  private held = 0;

  constructor(
    private readonly tree: Tree,
    private readonly detail: Detail,
  ) {}

  /** The raster's corner is at (x, y) in pixels, which count right and down from the origin. */
  paint(raster: Raster, x: number, y: number): void {
    const { scale, depth } = this.detail;
    const { cell, matrix } = this.tree.top;
    if (this.held > SPRITE_BUDGET) {
      this.sprites.clear();
      this.held = 0;
    }
    raster.clear();
    this.draw(raster, cell, multiply([scale, 0, 0, -scale, -x, -y], matrix), depth);
  }

  private draw(raster: Raster, index: number, matrix: Matrix, depth: number): void {
    const cell = this.tree.cells[index];
    const { boxes, masks, polygons, children } = cell;
    const { hidden } = this.detail;
    const [a, b, c, d, e, f] = matrix;
    const isSquare = (b === 0 && c === 0) || (a === 0 && d === 0);
    const outline = (mask: number, points: readonly number[]): void => {
      const moved = points.flatMap((x, i) => (i & 1 ? [] : applyMatrix(matrix, x, points[i + 1])));
      raster.polygon(mask, moved);
    };
    this.tree.search(index, moveBox(inverse(matrix), [-1, -1, raster.width + 1, raster.height + 1]), (item) => {
      this.work++;
      const instance = item - masks.length - polygons.length;
      if (instance >= 0)
        return this.place(raster, children[instance], multiply(matrix, matrixAt(cell, instance)), depth);
      const mask = item < masks.length ? masks[item] : polygons[item - masks.length].mask;
      if (hidden.has(mask)) return;
      if (item >= masks.length) return outline(mask, polygons[item - masks.length].points);
      const left = boxes[4 * item];
      const bottom = boxes[4 * item + 1];
      const right = boxes[4 * item + 2];
      const top = boxes[4 * item + 3];
      if (!isSquare) return outline(mask, [left, bottom, right, bottom, right, top, left, top]);
      const x0 = a * left + c * bottom + e;
      const y0 = b * left + d * bottom + f;
      const x1 = a * right + c * top + e;
      const y1 = b * right + d * top + f;
      this.box(raster, mask, Math.min(x0, x1), Math.min(y0, y1), Math.max(x0, x1), Math.max(y0, y1));
    });
  }

  private box(raster: Raster, mask: number, left: number, top: number, right: number, bottom: number): void {
    if (this.detail.isCrisp) {
      const x = snap(left);
      const y = snap(top);
      raster.box(mask, x, y, Math.max(snap(right), x + 1), Math.max(snap(bottom), y + 1));
    } else raster.box(mask, left, top, right, bottom);
  }

  /** @param depth The parent's. */
  private place(raster: Raster, index: number, matrix: Matrix, depth: number): void {
    const { bounds, shapes, height: levels, areas, uses } = this.tree.summaries[index];
    if (shapes === 0) return;
    const box = moveBox(matrix, bounds);
    if (!meet(box, [-1, -1, raster.width + 1, raster.height + 1])) return;
    const [width, height] = [box[2] - box[0], box[3] - box[1]];
    const isSpeck = width <= SPECK && height <= SPECK;
    const pixels = (width + 1) * (height + 1);
    if (depth === 0 || (isSpeck && depth <= levels)) frame(raster, box);
    else if (isSpeck) {
      const share = Math.abs(matrix[0] * matrix[3] - matrix[1] * matrix[2]) / (width * height);
      for (const [mask, area] of areas) {
        if (!this.detail.hidden.has(mask)) raster.box(mask, ...box, Math.min(area * share, 1));
      }
    } else if (uses > 1 && pixels <= LARGEST_SPRITE && SHAPE_COST * shapes > pixels * areas.size) {
      const sprite = this.sprite(index, matrix, Math.min(depth - 1, levels));
      raster.add(sprite.raster, matrix[4] - sprite.matrix[4], matrix[5] - sprite.matrix[5]);
    } else this.draw(raster, index, matrix, depth - 1);
  }

  private sprite(index: number, [a, b, c, d]: Matrix, depth: number): Sprite {
    const known = this.sprites.get(index) ?? [];
    const found = known.find(
      ({ matrix: m, depth: its }) => its === depth && m[0] === a && m[1] === b && m[2] === c && m[3] === d,
    );
    if (found) return found;
    const [left, top, right, bottom] = moveBox([a, b, c, d, 0, 0], this.tree.summaries[index].bounds);
    const raster = new Raster(Math.ceil(right - left) + 3, Math.ceil(bottom - top) + 3);
    const sprite: Sprite = { matrix: [a, b, c, d, 1 - left, 1 - top], depth, raster };
    this.draw(raster, index, sprite.matrix, depth);
    for (const plane of raster.planes.values()) {
      for (let at = 0; at < plane.length; at++) if (plane[at] > 1) plane[at] = 1;
      this.held += plane.length;
    }
    this.sprites.set(index, [...known, sprite]);
    return sprite;
  }
}

/** An edge that two cells share must round one way in both, whatever their arithmetic. */
const snap = (value: number): number => Math.round(value + 1 / 1024);

function frame(raster: Raster, box: Box): void {
  if (Math.min(box[2] - box[0], box[3] - box[1]) < 4) {
    raster.box(FRAMES, ...box, 0.3);
    return;
  }
  const [left, top, right, bottom] = box.map(snap);
  raster.box(FRAMES, left, top, right, bottom, 0.08);
  for (const x of [left, right]) raster.box(FRAMES, x, top, x + 1, bottom + 1, 0.6);
  for (const y of [top, bottom]) raster.box(FRAMES, left + 1, y, right, y + 1, 0.6);
}
