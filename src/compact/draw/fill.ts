import { type Axis, across, type Box, BoxSet, moved, sortedIndices } from "../../geometry/index.js";
import type { Variant } from "../model/variant.js";

/** Shapes on one side of a run keep their distance, so no more than this many are near one place. */
const NEIGHBOURS = 16;

/**
 * Closes each slot, narrower than its rule, between two shapes that stand out from the same run. Returns whether some
 * slot was left open, because a transistor lies in it that the fill would lengthen.
 */
export function fillSlots(
  variant: Variant,
  edges: readonly Int32Array[],
  draw: (material: number, box: Box, between?: readonly [number, number]) => void,
): boolean {
  const { model } = variant;
  const { process, shapes, definition } = model;
  if (definition.templates.length === 0) return false;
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
  const boxOf = (shape: number): Box => [edges[0][shape], edges[1][shape], edges[2][shape], edges[3][shape]];
  const byStart = sortedIndices(Int32Array.from(members, (shape, i) => edges[axisOf(runs[i])][shape]));
  const order = sortedIndices(byStart.map((i) => runs[i])).map((i) => byStart[i]);
  const firstOf = new Int32Array(heads.length + 1);
  for (const run of runs) firstOf[run + 1]++;
  for (let run = 0; run < heads.length; run++) firstOf[run + 1] += firstOf[run];

  const covers = gateFinder(variant);
  let isOpen = false;
  const close = (
    a: Box,
    b: Box,
    axis: Axis,
    material: number,
    rule: number,
    least: number,
    between?: [number, number],
  ): Box | undefined => {
    const [end, start] = [Math.min(a[axis + 2], b[axis + 2]), Math.max(a[axis], b[axis])];
    const [from, to] = [Math.max(a[1 - axis], b[1 - axis]), Math.min(a[3 - axis], b[3 - axis])];
    if (start <= end || start >= end + rule || to - from <= least) return undefined;
    const fill: Box = axis ? [from, end, to, start] : [end, from, start, to];
    if (covers(fill, axis, material)) {
      isOpen = true;
      return undefined;
    }
    draw(material, fill, between);
    return fill;
  };
  // In a tight loop, a wire that leaves a run beside some fill can make a slot with that fill in turn.
  const closeLoop = (fill: Box, beside: number, axis: Axis, material: number): void => {
    const run = stretches[2 * beside + axis];
    if (run < 0 || run & 1) return;
    let [low, high] = [firstOf[run], firstOf[run + 1]];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (edges[axis][members[order[middle]]] < fill[axis + 2] + process.widest) low = middle + 1;
      else high = middle;
    }
    for (let i = low - 1; i >= Math.max(firstOf[run], low - NEIGHBOURS); i--) {
      const other = members[order[i]];
      close(fill, boxOf(other), axis, material, process.apart(material, materials[other]), 0);
    }
  };

  for (let i = 0; i < order.length; i++) {
    const a = members[order[i]];
    const run = runs[order[i]];
    const axis = axisOf(run);
    const end = edges[axis + 2][a];
    for (let j = i + 1; j < firstOf[run + 1]; j++) {
      const b = members[order[j]];
      const rule = process.apart(materials[a], materials[b]);
      const start = edges[axis][b];
      if (start >= end + process.widest) break;
      if (start <= end || start >= end + rule) continue;
      const material = process.family[materials[a]];
      const fill = close(boxOf(a), boxOf(b), axis, material, rule, 2 * narrowest[run], [a, b]);
      if (fill) for (const beside of [a, b]) closeLoop(fill, beside, across(axis), material);
    }
  }
  return isOpen;
}

/** Whether a fill along a run of poly lies across a whole transistor. Only an unusually large spacing makes one so long. */
function gateFinder({ model, coordinates }: Variant): (fill: Box, axis: Axis, material: number) => boolean {
  const { process, definition, points } = model;
  const kinds = Object.values(process.technology.transistors);
  const gates = kinds.map(({ poly }) => process.id(poly));
  const narrowest = 2 * Math.min(...kinds.map(({ diffusion }) => process.minHalfWidth(process.id(diffusion))));
  let channels: BoxSet | undefined;
  return (fill, axis, material) => {
    if (fill[axis + 2] - fill[axis] < narrowest || !gates.includes(material)) return false;
    channels ??= new BoxSet(
      definition.templates.flatMap(({ device }, joint) =>
        device
          ? [moved(device.crossing, coordinates[0][points[2 * joint]], coordinates[1][points[2 * joint + 1]])]
          : [],
      ),
    );
    let isFound = false;
    channels.search(fill, () => {
      isFound = true;
    });
    return isFound;
  };
}
