import { Camera } from "./camera.js";
import { el } from "./dom.js";
import { type Drawing, TILE, Tiles } from "./tiles.js";

/** Milliseconds of painting in a frame. What is left waits for the next, behind the picture as it last was. */
const BUDGET = 10;
/** The same for a new layout, when nothing is moving and the whole picture is wanted at once. */
const FIRST_BUDGET = 80;
/** Tiles are dropped when they are this many outside the window. */
const KEPT = 3;

/** The canvas. Its `data-drawn` is the name of the drawing, once all that shows of it is painted. */
export class Stage {
  readonly canvas = el("canvas", { id: "layout", tabIndex: 0, ariaLabel: "The layout" });
  readonly camera = new Camera(() => this.redraw());
  /** Draws over the layout, in CSS pixels. */
  overlay = (_: CanvasRenderingContext2D): void => {};
  private drawing?: Drawing;
  private name = "";
  private tiles?: Tiles;
  /** The last tiles that filled the window. */
  private stale?: Tiles;
  private isDue = false;
  private budget = BUDGET;
  private remembering?: number;

  constructor() {
    new ResizeObserver(([{ contentRect }]) => {
      this.camera.resize(contentRect.width, contentRect.height);
      this.frame();
    }).observe(this.canvas);
  }

  show(drawing: Drawing, name: string): void {
    if (name !== this.name) this.budget = FIRST_BUDGET;
    [this.drawing, this.name] = [drawing, name];
    this.redraw();
  }

  redraw(): void {
    delete this.canvas.dataset.drawn;
    if (this.isDue) return;
    this.isDue = true;
    requestAnimationFrame(() => {
      this.isDue = false;
      this.frame();
    });
  }

  private frame(): void {
    const { canvas, camera, drawing } = this;
    const ratio = devicePixelRatio;
    const [width, height] = [camera.width, camera.height].map((size) => Math.round(size * ratio));
    if (canvas.width !== width || canvas.height !== height) [canvas.width, canvas.height] = [width, height];
    const context = canvas.getContext("2d", { alpha: false }) as CanvasRenderingContext2D;
    context.resetTransform();
    context.fillStyle = "#fff";
    context.fillRect(0, 0, width, height);
    if (!drawing) return;

    const scale = camera.scale * ratio;
    if (this.tiles?.drawing !== drawing || this.tiles.scale !== scale) this.tiles = new Tiles(drawing, scale);
    const [left, top] = [Math.round(camera.x * scale - width / 2), Math.round(-camera.y * scale - height / 2)];
    const isWhole = this.paint(this.tiles, left, top, width, height);
    if (isWhole) this.stale = this.tiles;
    for (const tiles of new Set([this.stale ?? this.tiles, this.tiles])) {
      const size = (TILE * scale) / tiles.scale;
      for (const { column, row, image } of tiles.painted.values()) {
        const [x, y] = [column * size - left, row * size - top];
        if (x >= width || y >= height || x + size <= 0 || y + size <= 0) continue;
        if (image) context.drawImage(image, x, y, size, size);
        else context.fillRect(x, y, size, size);
      }
    }
    context.scale(ratio, ratio);
    this.overlay(context);
    this.budget = BUDGET;
    if (isWhole) canvas.dataset.drawn = this.name;
    else this.redraw();

    clearTimeout(this.remembering);
    this.remembering = window.setTimeout(() => history.replaceState(null, "", camera.hash || location.pathname), 200);
  }

  /** Paints from the middle outwards, and returns whether the window is now covered. */
  private paint(tiles: Tiles, left: number, top: number, width: number, height: number): boolean {
    const [first, last, upper, lower] = [left, left + width - 1, top, top + height - 1].map((edge) =>
      Math.floor(edge / TILE),
    );
    for (const [key, { column, row }] of tiles.painted) {
      if (Math.max(first - column, column - last, upper - row, row - lower) > KEPT) tiles.painted.delete(key);
    }
    const missing: [number, number][] = [];
    for (let row = upper; row <= lower; row++) {
      for (let column = first; column <= last; column++) {
        if (!tiles.painted.has(`${column} ${row}`)) missing.push([column, row]);
      }
    }
    const distance = ([column, row]: number[]): number =>
      Math.hypot(2 * column - first - last, 2 * row - upper - lower);
    const deadline = performance.now() + this.budget;
    for (const [i, tile] of missing.sort((a, b) => distance(a) - distance(b)).entries()) {
      if (i > 0 && performance.now() > deadline) return false;
      tiles.paint(...tile);
    }
    return true;
  }
}
