// What is drawn over the layout. Every function takes the context in CSS pixels.
import type { Box } from "../../geometry/orientation.js";
import { applyMatrix } from "../../geometry/transform.js";
import type { Parts, Picture } from "../model.js";
import type { Camera } from "./camera.js";
import { figure } from "./dom.js";
import type { Point } from "./gestures.js";
import { lengthOf } from "./ruler.js";
import { inverse, meet, moveBox, type Place, type Tree } from "./tree.js";

const INK = "#1c2128";
const CHAIN = "#c2007a";
const PATH = "#cf222e";
const RULER = "#0550ae";
const TEXT_HEIGHT = 16;
/** Tags tried in one frame. */
const MOST_TAGS = 1000;
/** Items looked at for names in one frame. */
const MOST_VISITS = 20_000;
const LONGEST_TAG = 40;

export class Overlay {
  private readonly tags: Box[] = [];
  private tried = 0;

  constructor(
    private readonly context: CanvasRenderingContext2D,
    private readonly camera: Camera,
    private readonly picture: Picture,
  ) {
    context.font = "12px system-ui, sans-serif";
    context.textAlign = "center";
    context.textBaseline = "middle";
  }

  /** The labels of cells that are large on the screen, and the names of those that are not opened. */
  names(tree: Tree, depth: number, hidden: ReadonlySet<number>, showsLabels: boolean): void {
    const { camera } = this;
    const { window } = camera;
    const pending: [Place, number][] = [[tree.top, depth]];
    let visits = 0;
    for (const [place, left] of pending) {
      const { labels, masks, polygons, children } = tree.cells[place.cell];
      const outer = tree.boundsOf(place);
      for (const { text, mask, x, y } of showsLabels ? labels : []) {
        const at = applyMatrix(place.matrix, x, y);
        if (hidden.has(mask) || !meet([...at, ...at], window)) continue;
        // A port's label stands outside the chip, and hides none of it.
        const gaps = outer.map((edge, side) => Math.abs(edge - at[side & 1]));
        const isPort = !place.parent && Math.min(...gaps) <= Math.max(this.picture.grid, 6 / camera.scale);
        const side = isPort ? gaps.indexOf(Math.min(...gaps)) : -1;
        this.tag(text, camera.toScreen(...at), place.parent ? "#57606a" : INK, side);
      }
      if (children.length === 0 || visits > MOST_VISITS) continue;
      tree.search(place.cell, moveBox(inverse(place.matrix), window), (item) => {
        const instance = item - masks.length - polygons.length;
        if (instance < 0 || ++visits > MOST_VISITS) return;
        const inner = tree.enter(place, instance);
        const box = tree.boundsOf(inner);
        const [width, height] = [box[2] - box[0], box[3] - box[1]].map((size) => size * camera.scale);
        if (!meet(box, window) || Math.min(width, height) < (left > 0 ? 160 : TEXT_HEIGHT)) return;
        const { name } = tree.cells[inner.cell];
        const middle = [0, 1].map(
          (axis) => (Math.max(box[axis], window[axis]) + Math.min(box[axis + 2], window[axis + 2])) / 2,
        );
        if (left > 0) pending.push([inner, left - 1]);
        else if (width > 7 * Math.min(name.length, LONGEST_TAG))
          this.tag(name, camera.toScreen(middle[0], middle[1]), INK);
      });
    }
  }

  /** A lit shape that is too thin to hold an outline goes without. */
  outline([left, bottom, right, top]: Box, isLit: boolean): void {
    const { camera } = this;
    if (isLit && Math.min(right - left, top - bottom) * camera.scale < 6) return;
    const corners = [left, bottom, right, bottom, right, top, left, top, left, bottom];
    const points = [0, 2, 4, 6, 8].map((i) => this.near(camera.toScreen(corners[i], corners[i + 1])));
    this.stroke([points], INK, 2);
  }

  /** Steps are arrows along the axis, and dotted lines lead across from one to the next. */
  chain(arrows: Float64Array, axis: number): void {
    const { camera } = this;
    const at = (along: number, aside: number): Point =>
      this.near(axis === 0 ? camera.toScreen(along, aside) : camera.toScreen(aside, along));
    const [shafts, links]: Point[][][] = [[], []];
    const sizes: [string, Point][] = [];
    const { window } = camera;
    for (let i = 0; i < arrows.length; ) {
      const [tail, aside] = [arrows[i], arrows[i + 2]];
      // Steps too small to see are drawn as one.
      const isSmall = (k: number): boolean =>
        Math.hypot(arrows[k + 1] - tail, arrows[k + 2] - aside) * camera.scale < 3;
      const first = i;
      for (i += 3; i < arrows.length && isSmall(i); ) i += 3;
      const head = arrows[i - 2];
      if (Math.max(tail, head) < window[axis] || Math.min(tail, head) > window[axis + 2]) continue;
      const [from, to] = [at(tail, aside), at(head, aside)];
      shafts.push([from, to]);
      if (i < arrows.length && arrows[i + 2] !== aside) links.push([to, at(head, arrows[i + 2])]);
      const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
      if (length < 12 || i > first + 3) continue;
      const [u, v] = [(5 * (to[0] - from[0])) / length, (5 * (to[1] - from[1])) / length];
      shafts.push([[to[0] - u - v, to[1] - v + u], to, [to[0] - u + v, to[1] - v - u]]);
      const middle = at((tail + head) / 2, aside);
      if (length > 18)
        sizes.push([figure(head - tail), axis ? [middle[0] + 20, middle[1]] : [middle[0], middle[1] - 15]]);
    }
    if (links.length < 200) this.context.setLineDash([2, 3]);
    this.stroke(links, CHAIN, 1.5, false);
    this.context.setLineDash([]);
    this.stroke(shafts, CHAIN, 2.5);
    for (const [text, point] of sizes) this.tag(text, point, CHAIN);
  }

  /** A line through the stops, with a square and a time at each transistor. Later times are the first to be shown. */
  path(stops: Parts["timing"]["stops"]): void {
    if (stops.length === 0) return;
    const points = stops.map(({ x, y }) => this.camera.toScreen(x, y));
    const stages = stops.flatMap(({ time }, i) => (time === undefined ? [] : { time, at: points[i] }));
    this.stroke([points], PATH, 2);
    this.context.fillStyle = PATH;
    for (const { at } of stages) this.context.fillRect(at[0] - 4, at[1] - 4, 8, 8);
    for (const { time, at } of stages.reverse()) this.tag(time.toFixed(3), at, PATH, 3);
  }

  ruler(from: Point, to: Point): void {
    const { camera, picture } = this;
    const [a, b] = [camera.toScreen(...from), camera.toScreen(...to)];
    const length = Math.hypot(b[0] - a[0], b[1] - a[1]);
    const [u, v] = length > 0 ? [(6 * (a[1] - b[1])) / length, (6 * (b[0] - a[0])) / length] : [0, 6];
    const bar = ([x, y]: Point): Point[] => [
      [x - u, y - v],
      [x + u, y + v],
    ];
    this.stroke([[a, b], bar(a), bar(b)], RULER, 2);
    const text = `${figure(lengthOf(from, to, picture.grid))} ${picture.measure}`;
    this.tag(text, [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2 - 16], RULER);
  }

  scaleBar(): void {
    const { scale, height } = this.camera;
    const power = 10 ** Math.floor(Math.log10(120 / scale));
    const length = power * ([5, 2].find((digit) => digit * power * scale <= 120) ?? 1);
    const [left, right, y] = [14, 14 + length * scale, height - 12];
    const corners: Point[] = [
      [left, y - 4],
      [left, y],
      [right, y],
      [right, y - 4],
    ];
    this.stroke([corners], INK, 1.5);
    this.tag(`${figure(length)} ${this.picture.measure}`, [(left + right) / 2, y - 12], INK);
  }

  /** A point far off the screen is brought nearer, which leaves level and upright lines as they look. */
  private near([x, y]: Point): Point {
    const { width, height } = this.camera;
    return [Math.max(-50, Math.min(width + 50, x)), Math.max(-50, Math.min(height + 50, y))];
  }

  private stroke(lines: readonly (readonly Point[])[], colour: string, width: number, hasHalo = true): void {
    const { context } = this;
    context.beginPath();
    for (const [first, ...rest] of lines) {
      context.moveTo(...first);
      for (const point of rest) context.lineTo(...point);
    }
    context.lineJoin = "round";
    [context.strokeStyle, context.lineWidth] = ["#fff", width + 2];
    if (hasHalo) context.stroke();
    [context.strokeStyle, context.lineWidth] = [colour, width];
    context.stroke();
  }

  /**
   * Text on a plate, unless it would cover an earlier one.
   * @param side Of a label: the `Side` of the point that it stands on, or -1 for the middle.
   */
  private tag(whole: string, [x, at]: Point, colour: string, side?: number): void {
    const y = at + (side === 1 ? 1 : side === 3 ? -1 : 0) * (TEXT_HEIGHT - 2);
    const { context, camera, tags } = this;
    if (!meet([x, at, x, at], [0, 0, camera.width, camera.height]) || ++this.tried > MOST_TAGS) return;
    const text = whole.length > LONGEST_TAG ? `${whole.slice(0, LONGEST_TAG - 1)}…` : whole;
    const half = context.measureText(text).width / 2 + 4;
    const shift = (side === 2 ? 1 : side === 0 ? -1 : 0) * (half + 6);
    const middle = Math.max(half, Math.min(camera.width - half, x + shift));
    const box: Box = [middle - half, y - TEXT_HEIGHT / 2, middle + half, y + TEXT_HEIGHT / 2];
    if (tags.some((other) => meet(other, box))) return;
    tags.push(box);
    context.beginPath();
    context.roundRect(box[0], box[1], 2 * half, TEXT_HEIGHT, 3);
    context.fillStyle = "#ffffffe0";
    context.fill();
    [context.strokeStyle, context.lineWidth] = ["#8c959f", 1];
    if (side !== undefined) context.stroke();
    context.fillStyle = colour;
    context.fillText(text, middle, y + 0.5);
  }
}
