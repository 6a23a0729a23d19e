import { boxAt, IntList, Region } from "../../geometry/index.js";
import { BoxTree } from "../circuit/box-tree.js";
import type { CellCircuit } from "../circuit/cell-circuit.js";
import { type Placement, placeBox, seenFrom, UNMOVED, within } from "../circuit/placement.js";

/** A cell's own shapes of one conductor, less those of its instances. A wire that passes through an instance is drawn in both. */
export function uncovered(circuit: CellCircuit, conductor: number): Region {
  let rest = Region.of(circuit.shapes.conductors[conductor].tree.boxes);
  let level: { circuit: CellCircuit; placement: Placement }[] = [{ circuit, placement: UNMOVED }];
  while (!rest.isEmpty() && level.length > 0) {
    const inner = level.flatMap(({ circuit: { children, cell }, placement }) =>
      children.map((child, i) => ({ circuit: child, placement: within(placement, cell.instances[i]) })),
    );
    const extents = new Int32Array(4 * inner.length);
    for (const [i, each] of inner.entries()) extents.set(placeBox(each.placement, each.circuit.bounds), 4 * i);
    const [boxes, covers, met] = [rest.boxes(), new IntList(), new Set<number>()];
    new BoxTree(extents).join(new BoxTree(boxes), (i, k) => {
      const { circuit: child, placement } = inner[i];
      const { tree } = child.shapes.conductors[conductor];
      const [left, bottom, right, top] = placeBox(seenFrom(placement, UNMOVED), boxAt(boxes, k));
      met.add(i);
      for (const found of tree.search(left + 1, bottom + 1, right - 1, top - 1))
        covers.push4(...placeBox(placement, boxAt(tree.boxes, found)));
    });
    rest = rest.subtract(Region.of(covers.view()));
    level = [...met].map((i) => inner[i]);
  }
  return rest;
}
