// What the tiles of two cells do to each other: where they touch, and the capacitances that neither has alone.
import { type Box, boxAt, common, grown, IntList, KeyTable, overlap } from "../../geometry/index.js";
import { AREA, BoxTree, EDGE, meeting } from "../circuit/box-tree.js";
import { type Placement, placeBox, seenFrom, UNMOVED } from "../circuit/placement.js";
import { SUBSTRATE } from "../circuit/shapes.js";
import { digest } from "../digest.js";
import { Body, Meter } from "./capacitance.js";
import { Elements } from "./elements.js";
import type { Stack } from "./stack.js";
import type { Sheet, Tiles } from "./tiles.js";

/** In femtofarads: what is left when a capacitance is added and taken away. */
const ROUNDING = 1e-9;
const NO_SHEET: Sheet = { tree: new BoxTree(new Int32Array()), nodes: new Int32Array(), firstGate: 0 };

/** The first body's nodes keep their numbers, and the second's follow from `split`. */
export interface Bond {
  /** Pairs of a node of each, as each numbers its own. */
  readonly joins: readonly number[];
  /** The same, each with the siemens between them. */
  readonly conductances: readonly number[];
  /** Two nodes, and the femtofarads between them. */
  readonly capacitances: readonly number[];
  readonly split: number;
}

/** From the centre of one tile to that of another, through where they meet. */
function squaresBetween(one: Box, other: Box): number {
  const shared = common(one, other);
  const toCentre = (box: Box, axis: number): number =>
    Math.abs(box[axis] + box[axis + 2] - shared[axis] - shared[axis + 2]) / 2 / (box[3 - axis] - box[1 - axis]);
  return toCentre(one, 0) + toCentre(one, 1) + toCentre(other, 0) + toCentre(other, 1);
}

export class Bonds {
  private readonly pairs = new KeyTable(5);
  private readonly ofPairs: Bond[] = [];
  private readonly ofContents = new Map<number, Bond>();

  constructor(private readonly stack: Stack) {}

  /** Of two cells, with the second put at `placement` in the first's frame. */
  between(first: Tiles, second: Tiles, placement: Placement): Bond {
    const at = this.pairs.add(first.id, second.id, placement.orientation, placement.x, placement.y);
    if (at === this.ofPairs.length) {
      const bounds = placeBox(placement, second.bounds as Box);
      this.ofPairs.push(this.measure(new Body(first.sheets), new Body(second.sheets, placement, first.nodes), bounds));
    }
    return this.ofPairs[at];
  }

  /**
   * Of some tiles of a parent and a cell inside it. The tiles are cut to the cell's surroundings, so that the same wires
   * round another instance are measured once.
   * @param near Pairs of a conductor and a tile.
   * @returns The parent's node for each of the bond's first body.
   */
  within(parent: Tiles, near: readonly number[], child: Tiles, placement: Placement): [Bond, Int32Array] {
    const back = seenFrom(placement, UNMOVED);
    const window = grown(child.bounds as Box, this.stack.reach);
    const tiles: number[][] = [];
    for (let k = 0; k < near.length; k += 2) {
      const { tree, nodes, firstGate } = parent.sheets[near[k]];
      const box = common(placeBox(back, boxAt(tree.boxes, near[k + 1])), window);
      if (box[0] < box[2] && box[1] < box[3])
        tiles.push([near[k], Number(near[k + 1] >= firstGate), box[0], box[1], box[2], box[3], nodes[near[k + 1]]]);
    }
    tiles.sort((a, b) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2] || a[3] - b[3]);
    const nodes = new Int32Array(tiles.length + 1).fill(SUBSTRATE);
    const recipe = [child.id];
    for (const [at, tile] of tiles.entries()) {
      nodes[at + 1] = tile[6];
      recipe.push(tile[0], tile[1], tile[2], tile[3], tile[4], tile[5]);
    }
    const key = digest(recipe);
    let bond = this.ofContents.get(key);
    if (!bond) {
      const sheets = parent.sheets.map((_, conductor): Sheet => {
        const [boxes, numbers] = [new IntList(), new IntList()];
        for (const [at, tile] of tiles.entries()) {
          if (tile[0] !== conductor) continue;
          boxes.push4(tile[2], tile[3], tile[4], tile[5]);
          numbers.push(at + 1);
        }
        const firstGate = numbers.view().filter((node) => tiles[node - 1][1] === 0).length;
        return numbers.length === 0 ? NO_SHEET : { tree: new BoxTree(boxes.view()), nodes: numbers.view(), firstGate };
      });
      bond = this.measure(new Body(sheets), new Body(child.sheets, UNMOVED, nodes.length), child.bounds as Box);
      this.ofContents.set(key, bond);
    }
    return [bond, nodes];
  }

  /** @param bounds Of the second body, in the first's frame. */
  private measure(first: Body, second: Body, bounds: Box): Bond {
    const { stack } = this;
    const [extent, window] = [grown(bounds, 1), grown(bounds, stack.reach)];
    const { joins: joined } = stack.extraction.model;
    const [joins, links, found] = [new KeyTable(2), new Elements(), new Elements()];
    const together = new Meter(stack, [first, second], found);
    const alone = [first, second].map((body) => new Meter(stack, [body], found, -1));
    const redo = (at: number, level: number, tile: Box, node: number): void => {
      together.vertically(level, tile, node);
      alone[at].vertically(level, tile, node);
    };
    const touched = new KeyTable(2);
    for (const [conductor, { tree, nodes, firstGate }] of first.sheets.entries()) {
      const level = stack.planes.findIndex((plane) => plane.conductor === conductor);
      for (const tile of first.search(conductor, window)) {
        const box = first.box(conductor, tile);
        const isNear = overlap(box, extent);
        for (const other of isNear ? joined[conductor] : []) {
          for (const theirs of second.search(other, box)) {
            const [beside, node] = [second.box(other, theirs), second.sheets[other].nodes[theirs]];
            if (meeting(tree.boxes, tile, ...beside) < (other === conductor ? EDGE : AREA)) continue;
            const ohms = other === conductor && level >= 0 ? stack.ohms[conductor] * squaresBetween(box, beside) : 0;
            if (ohms > 0) links.add(nodes[tile], second.base + node, 1 / ohms);
            else joins.add(nodes[tile], node);
          }
        }
        // A well only decides which supply a wire over it couples to.
        if (level < 0 || stack.ohms[conductor] === 0) continue;
        let isTouched = false;
        for (const [otherLevel, { conductor: other }] of stack.planes.entries()) {
          for (const theirs of isNear && stack.ohms[other] > 0 ? second.search(other, box) : []) {
            touched.add(otherLevel, theirs);
            isTouched = true;
          }
        }
        if (stack.planes[level].area === 0 || tile >= firstGate) continue;
        if (isTouched) redo(0, level, box, nodes[tile]);
        for (let side = 0; side < 4; side++) {
          const across = 1 - (side & 1);
          const isFacing =
            (side < 2 ? extent[side] < box[side] : extent[side] > box[side]) &&
            box[across] < extent[across + 2] &&
            box[across + 2] > extent[across];
          if (isFacing) together.sideways(level, box, nodes[tile], side, true);
        }
      }
    }
    for (let k = 0, { data } = touched.keys; k < touched.size; k++) {
      const [level, tile] = [data[2 * k], data[2 * k + 1]];
      const { conductor, area } = stack.planes[level];
      const { nodes, firstGate } = second.sheets[conductor];
      if (area > 0 && tile < firstGate) redo(1, level, second.box(conductor, tile), second.base + nodes[tile]);
    }
    const capacitances: number[] = [];
    found.forEach((a, b, value) => {
      if (Math.abs(value) > ROUNDING) capacitances.push(a, b, value);
    });
    const conductances: number[] = [];
    links.forEach((a, b, siemens) => {
      conductances.push(a, b - second.base, siemens);
    });
    return { joins: [...joins.keys.view()], conductances, capacitances, split: second.base };
  }
}
