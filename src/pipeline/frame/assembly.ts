import { commonUnit, type Layout, rescale } from "../../geometry/index.js";
import type { Process } from "../../technology/index.js";
import { withShapes } from "../access/index.js";
import type { Finished } from "../chip.js";
import type { Shape } from "./maze.js";
import type { Metal } from "./metals.js";
import type { Fixed } from "./nets.js";
import type { Position } from "./placement.js";

/** Makes the layouts of a frame with its parts in place. What it is given is in grid steps. */
export class Assembly {
  /** The layouts' units in a grid step. */
  readonly factor: number;
  private readonly bare: Record<"layout" | "plain", Layout>;

  constructor(
    name: string,
    private readonly process: Process,
    private readonly metals: readonly Metal[],
    parts: readonly Finished[],
    positions: readonly Position[],
    fixed: readonly Fixed[],
  ) {
    const unit = parts.map(({ plain }) => plain.unit).reduce(commonUnit);
    const factor = Math.round((process.technology.lambda * process.technology.grid * 1000) / unit);
    this.factor = factor;
    const labels = fixed.map(({ name: text, metal, box }) => {
      const [x, y] = [0, 1].map((axis) => ((box[axis] + box[axis + 2]) >> 1) * factor);
      return { text, mask: metals[metal].mask, x, y, wire: box.map((edge) => edge * factor) as unknown as typeof box };
    });
    const assembled = (form: "layout" | "plain"): Layout => {
      const instances = parts.map((part, at) => {
        const { orientation, x, y } = positions[at];
        return { cell: { ...rescale(part[form], unit).top, labels: [] }, orientation, x: x * factor, y: y * factor };
      });
      const masks = new Map(parts.flatMap((part) => [...part[form].masks]));
      return { unit, masks, top: { name, boxes: new Map(), labels, instances } };
    };
    this.bare = { layout: assembled("layout"), plain: assembled("plain") };
  }

  /** As it is to be written, or as plain boxes. */
  with(shapes: readonly Shape[], form: "layout" | "plain" = "plain"): Layout {
    const { process, metals, factor } = this;
    const drawn = shapes.map(({ metal, box, isCut }) => ({
      mask: isCut ? (process.masks[process.id(metals[metal].via?.cut as string)] as string) : metals[metal].mask,
      box: box.map((edge) => edge * factor) as unknown as typeof box,
    }));
    return withShapes(this.bare[form], drawn);
  }
}
