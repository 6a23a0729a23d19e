import type { Axis, Box } from "../geometry/index.js";
import { sortedIndices } from "./sort.js";
import type { Variant } from "./variant.js";

/** Closes each slot, narrower than its rule, between two shapes that stand out from the same run. */
export function fillSlots(
  { model }: Variant,
  edges: readonly Int32Array[],
  draw: (material: number, box: Box) => void,
): void {
  const { process, shapes, definition } = model;
  const { stretches, heads, branches } = model.merging;
  const { offsets, materials } = shapes;

  // What stands out from a run is whatever is wider than its narrowest wire.
  const narrowest = new Int32Array(heads.length).fill(2 ** 30);
  for (const { id, axis, type } of definition.wires) {
    if (axis < 0) continue;
    const run = stretches[2 * shapes.ofWire[id] + axis];
    narrowest[run] = Math.min(narrowest[run], type.half);
  }
  const members: number[] = [];
  const runs: number[] = [];
  const add = (shape: number, run: number): void => {
    members.push(shape);
    runs.push(run);
  };
  for (let at = 0; at < stretches.length; at++) {
    if (stretches[at] < 0) continue;
    const side = 4 * (at >> 1) + 1 - (at & 1);
    const half = Math.max(-offsets[side], offsets[side + 2]);
    for (let run = stretches[at] & ~1; run <= stretches[at] + 1; run += 2) if (half > narrowest[run]) add(at >> 1, run);
  }
  for (let at = 0; at < branches.length; at += 2) add(branches.data[at], branches.data[at + 1]);

  const axisOf = (run: number): Axis => definition.wires[heads.data[run]].axis as Axis;
  const byStart = sortedIndices(Int32Array.from(members, (shape, i) => edges[axisOf(runs[i])][shape]));
  const order = sortedIndices(byStart.map((i) => runs[i])).map((i) => byStart[i]);
  for (let i = 0; i < order.length; i++) {
    const a = members[order[i]];
    const run = runs[order[i]];
    const axis = axisOf(run);
    const end = edges[axis + 2][a];
    for (let j = i + 1; j < order.length && runs[order[j]] === run; j++) {
      const b = members[order[j]];
      const start = edges[axis][b];
      if (start >= end + process.worst) break;
      if (start <= end || start >= end + process.apart(materials[a], materials[b])) continue;
      const from = Math.max(edges[1 - axis][a], edges[1 - axis][b]);
      const to = Math.min(edges[3 - axis][a], edges[3 - axis][b]);
      if (to - from > 2 * narrowest[run])
        draw(process.family[materials[a]], axis ? [from, end, to, start] : [end, from, start, to]);
    }
  }
}
