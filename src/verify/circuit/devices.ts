import { UnionFind } from "../../solver/index.js";
import type { DeviceRule } from "../../technology/index.js";
import { AREA, EDGE, joinClosely } from "./box-tree.js";
import type { Model } from "./model.js";
import { type Layer, numberClasses, type Shapes, SUBSTRATE } from "./shapes.js";

/** One transistor of a cell. Sizes are in the layout's units, and terminals are the cell's nets. */
export interface Device {
  readonly rule: DeviceRule;
  /** A point in the channel. */
  readonly x: number;
  readonly y: number;
  width: number;
  length: number;
  gate: number;
  /** `NO_NET` if no diffusion adjoins the channel. */
  source: number;
  drain: number;
  bulk: number;
  /** Further nets that adjoin the channel. Cells above may join them to the source or the drain. */
  others: Set<number> | undefined;
}

export const NO_NET = -1;

/** The transistors that a cell draws itself. */
export class Devices {
  readonly list: Device[] = [];
  /** For each rule, the boxes of its channels and the transistor of each. */
  private readonly channels: Layer[] = [];

  /** `nets` gives the net of each part. */
  constructor(shapes: Shapes, model: Model, nets: Int32Array) {
    for (const rule of model.rules.devices) {
      const tree = shapes.tree(rule.channel);
      if (tree.count === 0) continue;
      const sets = new UnionFind(tree.count);
      joinClosely(tree, tree, EDGE, (i, j) => sets.union(i, j));
      const [pieces, count] = numberClasses(sets, tree.count);
      const first = this.list.length;
      const areas = new Float64Array(count);
      const { boxes } = tree;
      for (let i = 0; i < tree.count; i++) {
        const width = boxes[4 * i + 2] - boxes[4 * i];
        const height = boxes[4 * i + 3] - boxes[4 * i + 1];
        areas[pieces[i]] += width * height;
        if (first + pieces[i] < this.list.length) continue;
        const [x, y] = [boxes[4 * i] + (width >> 1), boxes[4 * i + 1] + (height >> 1)];
        const [gate, source, drain, bulk] = [NO_NET, NO_NET, NO_NET, SUBSTRATE];
        this.list.push({ rule, x, y, width: 0, length: 0, gate, source, drain, bulk, others: undefined });
      }
      const own = this.list.slice(first);
      const layer = (name: string): Layer => shapes.conductors[model.conductor(name)];
      for (const [terminal, name] of [["gate", rule.gate] as const, ["bulk", rule.well] as const]) {
        if (name === undefined) continue;
        const { tree: over, values } = layer(name);
        joinClosely(tree, over, AREA, (i, j) => {
          own[pieces[i]][terminal] = nets[values[j]];
        });
      }
      measure(own, { tree, values: pieces }, layer(rule.diffusion), nets, areas);
      this.channels.push({ tree, values: pieces.map((piece) => first + piece) });
    }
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

/** Finds sources and drains. The width is the mean of their edges, and the length is the area over the width. */
function measure(devices: Device[], channels: Layer, diffusion: Layer, nets: Int32Array, areas: Float64Array): void {
  const edges = new Float64Array(devices.length);
  const sides = new Uint8Array(devices.length);
  const [a, b] = [channels.tree.boxes, diffusion.tree.boxes];
  joinClosely(channels.tree, diffusion.tree, EDGE, (i, j) => {
    const piece = channels.values[i];
    const device = devices[piece];
    const width = Math.min(a[4 * i + 2], b[4 * j + 2]) - Math.max(a[4 * i], b[4 * j]);
    const height = Math.min(a[4 * i + 3], b[4 * j + 3]) - Math.max(a[4 * i + 1], b[4 * j + 1]);
    const axis = width === 0 ? 0 : 1;
    const isLow = b[4 * j + axis] < a[4 * i + axis];
    edges[piece] += width + height;
    sides[piece] |= 1 << (isLow ? axis : axis + 2);
    const net = nets[diffusion.values[j]];
    if (net === device.source || net === device.drain) return;
    if (device.source !== NO_NET && device.drain !== NO_NET)
      device.others = (device.others ?? new Set<number>()).add(net);
    else if (isLow ? device.source === NO_NET : device.drain !== NO_NET) device.source = net;
    else device.drain = net;
  });
  for (const [piece, device] of devices.entries()) {
    if (device.source === NO_NET) device.source = device.drain;
    if (device.drain === NO_NET) device.drain = device.source;
    const isOneSided = (sides[piece] & (sides[piece] - 1)) === 0 && device.source === device.drain;
    // A channel with no diffusion beside it has no direction: it is a square of the same area.
    device.width = (isOneSided ? edges[piece] : edges[piece] / 2) || Math.sqrt(areas[piece]);
    device.length = areas[piece] / device.width;
  }
}
