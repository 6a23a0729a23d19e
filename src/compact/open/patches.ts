// What must be drawn, or left out, because of shapes that come close from different cells.
import { type Axis, type Box, common, grown, moved, overlap } from "../../geometry/index.js";
import { indexOf, JOINT, kindOf } from "../../language/index.js";
import { fillSlots } from "../draw/fill.js";
import type { Variant } from "../model/variant.js";
import { boxOf } from "../model/walk.js";
import type { Flattened, Part } from "./flatten.js";

/** Boxes are in the coordinates of the opened cell. */
export type Patches = Map<Part, { fills: [material: number, box: Box][]; omitted: number[] }>;

/** Of a variant whose cells are opened. */
export function patchesOf(variant: Variant, flat: Flattened): Patches {
  const { shapes, process, merging, definition } = variant.model;
  const partOf = new Array<Part | undefined>(definition.templates.length);
  for (const part of flat.parts)
    partOf.fill(part, part.firstJoint, part.firstJoint + part.model.definition.templates.length);
  // A wire that lies in one cell has both its ends there.
  const homeOf = (shape: number): Part | undefined => {
    const owner = shapes.owners[shape];
    const ends =
      kindOf(owner) === JOINT ? [owner] : [definition.wires[indexOf(owner)].low, definition.wires[indexOf(owner)].high];
    const homes = ends.map((end) => (end >= 0 && kindOf(end) === JOINT ? partOf[indexOf(end)] : undefined));
    return homes.every((home) => home === homes[0]) ? homes[0] : undefined;
  };
  const patches: Patches = new Map();
  const patchOf = (part: Part) =>
    patches.get(part) ?? (patches.set(part, { fills: [], omitted: [] }).get(part) as never);
  const edges = [0, 1, 2, 3].map((side) => shapes.positions(side, variant.coordinates[side & 1]));
  fillSlots(variant, edges, (material, box, between) => {
    const home = between && homeOf(between[0]);
    if (!home || home !== homeOf(between[1])) patchOf(flat.parts[0]).fills.push([material, box]);
  });

  const materialOf = (shape: number): number =>
    process.family[shapes.materials[shape]] < 0 ? shapes.materials[shape] : process.family[shapes.materials[shape]];
  for (const [rail, members] of merging.rails.shapes()) {
    const axis = definition.wires[rail].axis as Axis;
    const bridge = (part: Part, a: number, b: number): void => {
      const both = common(boxOf(variant, a), boxOf(variant, b));
      const box = both.with(axis, both[axis + 2]).with(axis + 2, both[axis]) as unknown as Box;
      if (box[0] < box[2] && box[1] < box[3]) patchOf(part).fills.push([materialOf(a), box]);
    };
    // The cell of the second cut draws the first in place of its own, with the pads that lead to it.
    const share = (a: number, b: number): void => {
      const [kept, joint] = [a, b].map((shape) => indexOf(shapes.owners[shape]));
      const part = partOf[joint] as Part;
      const { fills, omitted } = patchOf(part);
      omitted.push(part.model.shapes.firstOf(joint - part.firstJoint) + b - shapes.firstOf(joint));
      const { box, cuts = [box], material } = definition.templates[kept].shapes[a - shapes.firstOf(kept)];
      for (const cut of cuts) fills.push([material, moved(cut, edges[0][a] - box[0], edges[1][a] - box[1])]);
      for (const [theirs, own] of merging.rails.padsOf(a, b)) {
        fills.push([shapes.materials[theirs], boxOf(variant, theirs)]);
        bridge(part, theirs, own);
      }
    };
    const dropped = new Set<number>();
    const sorted = members.toSorted((a, b) => edges[axis][a] - edges[axis][b]);
    for (const [at, a] of sorted.entries()) {
      for (
        let next = at + 1;
        next < sorted.length && edges[axis][sorted[next]] < edges[axis + 2][a] + process.widest;
        next++
      ) {
        const b = sorted[next];
        const rule = process.apart(shapes.materials[a], shapes.materials[b]);
        if (!merging.rails.mayMerge(a, b) || !overlap(grown(boxOf(variant, a), rule), boxOf(variant, b))) continue;
        if (!merging.rails.isCut(a)) bridge(flat.parts[0], a, b);
        else if (!dropped.has(a) && dropped.size < dropped.add(b).size) share(a, b);
      }
    }
  }
  return patches;
}
