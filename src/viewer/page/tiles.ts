import type { SceneMask } from "../model.js";
import { type Detail, FRAMES, Painter } from "./painter.js";
import { Raster } from "./raster.js";
import type { Tree } from "./tree.js";

/** Device pixels along a tile. Its rasters have one more all round, to find outlines by. */
export const TILE = 256;
const SIDE = TILE + 2;

type Colour = readonly [number, number, number];
const LIGHT: Colour = [255, 186, 0];
const LIGHT_EDGE: Colour = [214, 84, 0];
/** How much of its colour is left to what is not lit. */
const DIMMED = 0.38;

/** What is drawn, but for the scale. */
export interface Drawing extends Pick<Detail, "depth" | "hidden"> {
  readonly tree: Tree;
  readonly masks: readonly SceneMask[];
  /** In the measure: the width of a typical shape. */
  readonly grain: number;
  readonly lit?: Tree;
  /** All but what is lit is faded. */
  readonly isDimmed: boolean;
}

interface Ink {
  readonly mask: number;
  readonly fill: Colour;
  readonly outline?: Colour;
  readonly opacity: number;
}

/** Any colour that CSS knows. */
function parseColours(texts: readonly string[]): Colour[] {
  const context = new OffscreenCanvas(1, 1).getContext("2d") as OffscreenCanvasRenderingContext2D;
  return texts.map((text) => {
    context.fillStyle = "#888888";
    context.fillStyle = text;
    const hex = /^#(..)(..)(..)$/.exec(context.fillStyle) ?? ["", "88", "88", "88"];
    return [1, 2, 3].map((i) => Number.parseInt(hex[i], 16)) as unknown as Colour;
  });
}

const isEdge = (plane: Float32Array, at: number, least: number): boolean =>
  plane[at - 1] < least || plane[at + 1] < least || plane[at - SIDE] < least || plane[at + SIDE] < least;

/** One drawing at one scale, cut into squares that are painted when first wanted. Panning only moves them. */
export class Tiles {
  /** By "column row"; null where there is nothing. */
  readonly painted = new Map<string, { column: number; row: number; image: OffscreenCanvas | null }>();
  private readonly painter: Painter;
  private readonly lighter?: Painter;
  private readonly inks: Ink[];
  private readonly raster = new Raster(SIDE, SIDE);
  private readonly colours = new Float32Array(3 * TILE * TILE);
  private readonly pixels = new ImageData(TILE, TILE);

  /** @param scale Device pixels in the measure. */
  constructor(
    readonly drawing: Drawing,
    readonly scale: number,
  ) {
    const { tree, lit, masks, depth, hidden, grain } = drawing;
    const isCrisp = grain * scale >= 4;
    this.painter = new Painter(tree, { scale, depth, hidden, isCrisp });
    this.lighter = lit && new Painter(lit, { scale, depth: Infinity, hidden: new Set(), isCrisp: true });
    const colours = parseColours(masks.flatMap(({ fill, outline }) => [fill, outline]));
    const inks = masks.map(({ opacity }, mask) => ({
      mask,
      opacity,
      fill: colours[2 * mask],
      outline: isCrisp ? colours[2 * mask + 1] : undefined,
    }));
    inks.sort((a, b) => Number(masks[b.mask].isSheet) - Number(masks[a.mask].isSheet));
    this.inks = [{ mask: FRAMES, fill: [71, 85, 105], opacity: 1 }, ...inks];
  }

  paint(column: number, row: number): void {
    const { raster, colours, pixels } = this;
    const [x, y] = [column * TILE - 1, row * TILE - 1];
    this.painter.paint(raster, x, y);
    const isBlank = raster.planes.size === 0;
    let image: OffscreenCanvas | null = null;
    if (!isBlank || this.lighter) {
      colours.fill(255);
      for (const ink of this.inks) {
        const plane = raster.planes.get(ink.mask);
        if (plane) this.coat(plane, ink);
      }
      this.lighter?.paint(raster, x, y);
      if (this.drawing.isDimmed) this.light(this.lighter && raster.planes.get(0));
      const { data } = pixels;
      for (let from = 0, to = 0; to < data.length; from += 3, to += 4) {
        data[to] = colours[from];
        data[to + 1] = colours[from + 1];
        data[to + 2] = colours[from + 2];
        data[to + 3] = 255;
      }
      image = new OffscreenCanvas(TILE, TILE);
      image.getContext("2d")?.putImageData(pixels, 0, 0);
    }
    this.painted.set(`${column} ${row}`, { column, row, image });
  }

  private coat(plane: Float32Array, { fill, outline, opacity }: Ink): void {
    const { colours } = this;
    const [red, green, blue] = fill;
    for (let y = 0, to = 0; y < TILE; y++) {
      for (let at = (y + 1) * SIDE + 1, end = at + TILE; at < end; at++, to += 3) {
        const cover = plane[at];
        if (cover === 0) continue;
        if (outline && cover >= 0.5 && isEdge(plane, at, 0.5)) {
          this.mix(to, outline, Math.min(1, opacity + 0.2));
          continue;
        }
        const part = cover < 1 ? cover * opacity : opacity;
        colours[to] += (red - colours[to]) * part;
        colours[to + 1] += (green - colours[to + 1]) * part;
        colours[to + 2] += (blue - colours[to + 2]) * part;
      }
    }
  }

  /** Any cover at all is lit, so that a wire thinner than a pixel still shows. */
  private light(plane: Float32Array | undefined): void {
    const { colours } = this;
    const least = 1e-9;
    for (let y = 0, to = 0; y < TILE; y++) {
      for (let at = (y + 1) * SIDE + 1, end = at + TILE; at < end; at++, to += 3) {
        if (!plane || plane[at] < least) {
          for (let k = to; k < to + 3; k++) colours[k] = 255 - (255 - colours[k]) * DIMMED;
        } else if (isEdge(plane, at, least)) this.mix(to, LIGHT_EDGE, 1);
        else this.mix(to, LIGHT, 0.66);
      }
    }
  }

  private mix(at: number, colour: Colour, part: number): void {
    for (let k = 0; k < 3; k++) this.colours[at + k] += (colour[k] - this.colours[at + k]) * part;
  }
}
