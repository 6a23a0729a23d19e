import { type Box, boxAt } from "../../geometry/index.js";
import type { DeviceRule } from "../../technology/index.js";
import { Bodies, NO_NET, type Span } from "./bodies.js";
import type { Model } from "./model.js";
import { type Layer, type Shapes, SUBSTRATE } from "./shapes.js";

/** One transistor of a cell. Sizes are in the layout's units, and terminals are the cell's nets. */
export interface Device extends Readonly<Span> {
  readonly rule: DeviceRule;
  /** A point in the channel. */
  readonly x: number;
  readonly y: number;
  readonly gate: number;
  readonly bulk: number;
}

/** The transistors that a cell draws itself. */
export class Devices {
  readonly list: Device[] = [];
  /** For each rule, the boxes of its channels and the transistor of each. */
  readonly channels: (Layer & { readonly rule: DeviceRule })[] = [];

  /** `nets` gives the net of each part. */
  constructor(shapes: Shapes, model: Model, nets: Int32Array) {
    const layer = (name: string): Layer => shapes.conductors[model.conductor(name)];
    for (const rule of model.devices) {
      const tree = shapes.tree(rule.channel);
      if (tree.count === 0) continue;
      const channels = new Bodies(tree, nets);
      const gates = channels.netsOver(layer(rule.gate), NO_NET);
      const bulks = channels.netsOver(rule.well === undefined ? undefined : layer(rule.well), SUBSTRATE);
      const first = this.list.length;
      for (const [i, { width, length, source, drain, others }] of channels.spans(layer(rule.diffusion)).entries()) {
        const { x, y } = channels.points[i];
        this.list.push({ rule, x, y, width, length, gate: gates[i], source, drain, bulk: bulks[i], others });
      }
      this.channels.push({ rule, tree, values: channels.pieces.map((piece) => first + piece) });
    }
  }

  /** A transistor's channel, or one box of it. */
  boxOf(index: number): Box {
    const { rule, x, y } = this.list[index];
    const { tree } = this.channels.find((each) => each.rule === rule) as Layer;
    return boxAt(tree.boxes, tree.at(x, y));
  }

  /** The index of the transistor whose channel holds a point, or -1. */
  at(x: number, y: number): number {
    for (const { tree, values } of this.channels) {
      const box = tree.at(x, y);
      if (box >= 0) return values[box];
    }
    return -1;
  }
}
