import { AXES, type Box, invert, moved, turnBox } from "../../geometry/index.js";
import { LOW } from "./model.js";
import type { Variant } from "./variant.js";

/** A place in the coordinates of a variant. */
export interface Place {
  readonly variant: Variant;
  readonly box: Box;
}

/** Where an instance's own origin lies in its parent. */
export function originOf({ model, coordinates }: Variant, instance: number): number[] {
  return AXES.map((axis) => coordinates[axis][model.childTerminals[axis][model.firstTerminal[axis][instance] + LOW]]);
}

export function boxOf({ model: { shapes }, coordinates }: Variant, shape: number): Box {
  const edge = (side: number): number =>
    coordinates[side & 1][shapes.edges[4 * shape + side]] + shapes.offsets[4 * shape + side];
  return [edge(0), edge(1), edge(2), edge(3)];
}

/** Visits the wires' and joints' shapes within `reach` of some places, at any depth, with their distance. */
export function visitNear(
  places: readonly Place[],
  reach: number,
  visit: (variant: Variant, shape: number, gap: number) => void,
): void {
  const pending = [...places];
  for (const place of pending) {
    const { box } = place;
    const variant = place.variant.opened;
    const { model, children } = variant;
    for (let shape = 0; shape < model.shapes.firstFence && !model.rigid; shape++) {
      const own = boxOf(variant, shape);
      const gap = Math.max(own[0] - box[2], own[1] - box[3], box[0] - own[2], box[1] - own[3]);
      if (gap > reach) continue;
      if (shape >= children.length) visit(variant, shape, gap);
      else {
        const [x, y] = originOf(variant, shape);
        const inner = turnBox(invert(model.definition.instances[shape].orientation), moved(box, -x, -y));
        pending.push({ variant: children[shape], box: inner });
      }
    }
  }
}
