import type { Picture } from "../model.js";
import { figure } from "./dom.js";
import type { Point } from "./gestures.js";
import type { Hit } from "./tree.js";

/** A ruler within this slope of level or upright is made so. */
const SLOPE = 0.1;

/** To a fiftieth of the grid, which spares a slanted length its endless digits. */
export const lengthOf = (from: Point, to: Point, grid: number): number =>
  (Math.round((50 * Math.hypot(to[0] - from[0], to[1] - from[1])) / grid) * grid) / 50;

/** Measures by a drag, or by two clicks. */
export class Ruler {
  ends?: readonly [Point, Point];
  private isOpen = false;

  /** @param snap Moves a point to an edge nearby, or to the grid. */
  constructor(private readonly snap: (at: Point) => Point) {}

  click(at: Point): void {
    this.stretch(this.isOpen && this.ends ? this.ends[0] : at, at);
    this.isOpen = !this.isOpen;
  }

  hover(at: Point): void {
    if (this.isOpen && this.ends) this.stretch(this.ends[0], at);
  }

  drag(from: Point, to: Point): void {
    this.isOpen = false;
    this.stretch(from, to);
  }

  reading({ measure, microns, grid }: Picture): string {
    if (!this.ends) return "Drag, or click twice, to measure";
    const [across, up] = [0, 1].map((axis) => Math.abs((this.ends?.[1][axis] ?? 0) - (this.ends?.[0][axis] ?? 0)));
    const metric = measure === "λ" ? `, ${figure(lengthOf(...this.ends, grid) * microns)} µm` : "";
    return `Δx ${figure(across)}, Δy ${figure(up)} ${measure}${metric}`;
  }

  private stretch(from: Point, to: Point): void {
    const [a, b] = [this.snap(from), this.snap(to)];
    const [across, up] = [Math.abs(b[0] - a[0]), Math.abs(b[1] - a[1])];
    this.ends = [a, [across < SLOPE * up ? a[0] : b[0], up < SLOPE * across ? a[1] : b[1]]];
  }
}

/** On each axis, the nearest edge within reach, or else the nearest line of the grid. */
export function snapped(at: Point, hits: readonly Hit[], reach: number, grid: number): Point {
  const [x, y] = at.map((value, axis) => {
    const edges = hits
      .flatMap(({ box }) => [box[axis], box[axis + 2]])
      .filter((edge) => Math.abs(edge - value) <= reach);
    return edges.sort((a, b) => Math.abs(a - value) - Math.abs(b - value))[0] ?? Math.round(value / grid) * grid;
  });
  return [x, y];
}
