// Metal that is added over finished masks, within their boundary, so that a flow can reach every pin.
import type { Emitter } from "../../compact/index.js";
import { type Box, cellsUnder, grown, type Layout } from "../../geometry/index.js";
import type { Definition } from "../../language/index.js";
import type { Technology } from "../../technology/index.js";
import { portsOf } from "../ports.js";
import { Additions, type MaskBox } from "./additions.js";
import { type EdgePin, edgePin } from "./edge-pins.js";
import { Layers, type RoutingLayer } from "./layers.js";
import { padPins } from "./pads.js";
import { strapSupply } from "./straps.js";

export interface PinAccess {
  /** Pads, straps and their vias. */
  readonly shapes: readonly MaskBox[];
  /** The masks that have nothing else on them. */
  readonly newMasks: readonly string[];
  /** By the supply's label. */
  readonly straps: ReadonlyMap<string, MaskBox>;
  /** The labels of the signals and of the supplies for which there was no room. */
  readonly offTrack: readonly string[];
  readonly unstrapped: readonly string[];
}

export const NO_ACCESS: PinAccess = { shapes: [], newMasks: [], straps: new Map(), offTrack: [], unstrapped: [] };

/** Does what the technology's `handover` has figures for. Pins that the program puts on a pitch stay as they are. */
export function pinAccess(plain: Layout, boundary: Box, top: Definition, technology: Technology): PinAccess {
  const { handover } = technology;
  if (!handover) return NO_ACCESS;
  const layers = new Layers(technology, plain.unit);
  const additions = new Additions(plain, layers, boundary);
  const ports = portsOf(top);
  const { labels } = plain.top;

  const wires: MaskBox[] = [];
  const offTrack = layers.routing.flatMap((layer) => {
    const signals = labels.filter(({ text, mask }) => layer.tracks && mask === layer.mask && !ports.get(text)?.supply);
    const pins = new Map(
      signals.flatMap((label) => {
        const pin = edgePin(label, layers, boundary);
        if (pin) wires.push({ mask: layer.mask, box: pin.wire });
        return pin && top.outline[1 - (pin.side & 1)]?.pitch === undefined ? [[pin, label.text] as const] : [];
      }),
    );
    // Where the whole side is shorter than a pitch, the router comes from beside the macro.
    const isLong = ({ side }: EdgePin): boolean => boundary[3 - (side & 1)] >= (layer.tracks?.[1 - (side & 1)] ?? 0);
    return padPins(additions, layer, [...pins.keys()])
      .filter(isLong)
      .map((pin) => pins.get(pin) as string);
  });

  // A router needs a pitch of room round the signals' pins.
  const approaches = [...wires, ...additions.shapes].map(({ mask, box }) => {
    const { width, space } = layers.on(mask) as RoutingLayer;
    return { mask, box: grown(box, width + space) };
  });
  const straps = new Map<string, MaskBox>();
  const unstrapped: string[] = [];
  const level = layers.routing.findIndex(({ name }) => name === handover.straps?.layer);
  const reached = layers.routing.slice(level).map(({ mask }) => mask);
  for (const [text, { supply }] of level < 0 ? [] : ports) {
    const own = supply ? labels.filter((label) => label.text === text) : [];
    if (own.length === 0 || own.some(({ mask }) => reached.includes(mask))) continue;
    let box: Box | undefined;
    for (const label of own)
      box ??= strapSupply(additions, label, layers.routing[level], layers.steps(handover.straps?.width), approaches);
    if (box) straps.set(text, { mask: reached[0], box });
    else unstrapped.push(text);
  }

  const { shapes } = additions;
  const cells = cellsUnder([plain.top]);
  const newMasks = [...new Set(shapes.map(({ mask }) => mask))].filter(
    (mask) => !cells.some(({ boxes }) => boxes.get(mask)?.length),
  );
  return { shapes, newMasks, straps, offTrack, unstrapped };
}

/** The layout with further shapes in its top cell. */
export function withShapes(layout: Layout, shapes: readonly MaskBox[]): Layout {
  if (shapes.length === 0) return layout;
  const boxes = new Map(layout.top.boxes);
  for (const mask of new Set(shapes.map((shape) => shape.mask))) {
    const own = shapes.flatMap((shape) => (shape.mask === mask ? shape.box : []));
    boxes.set(mask, Int32Array.from([...(boxes.get(mask) ?? []), ...own]));
  }
  return { ...layout, top: { ...layout.top, boxes } };
}

/** The same for a layout that an emitter drew, which then knows the new top cell as it knew the old. */
export function withAdded(layout: Layout, shapes: readonly MaskBox[], emitter: Emitter): Layout {
  const result = withShapes(layout, shapes);
  for (const known of [emitter.intents, emitter.definitions, emitter.variants] as Map<unknown, unknown>[]) {
    known.set(result.top, known.get(layout.top));
  }
  return result;
}
