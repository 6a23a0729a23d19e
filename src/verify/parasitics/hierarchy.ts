// Parasitics cell by cell. Each distinct cell is measured once, alone, and so is each distinct pair of neighbours.
// What two cells do to a third together is left out.
import { DesignError } from "../../diagnostics/index.js";
import { type Box, countRectangles, type Layout, type LayoutCell } from "../../geometry/index.js";
import type { Technology } from "../../technology/index.js";
import { BoxTree } from "../circuit/box-tree.js";
import { type ExtractedCell, type Extraction, extract } from "../circuit/extract.js";
import { junctionsOf } from "../circuit/junctions.js";
import { type Placement, placeBox, placePoint, seenFrom, UNMOVED, within } from "../circuit/placement.js";
import { SUBSTRATE } from "../circuit/shapes.js";
import { type Bond, Bonds } from "./bonds.js";
import { Body, Meter } from "./capacitance.js";
import { Elements } from "./elements.js";
import { Stack } from "./stack.js";
import { Tiles } from "./tiles.js";

/** A cell of at most so many rectangles is flattened, which leaves fewer pairs to measure. */
const FLAT_CELL = 400;
/** The most tiles that the flattened layout may have. */
const MOST_NODES = 40_000_000;

/** The own tiles of one instance, at any depth. */
interface Member {
  readonly cell: WiredCell;
  readonly placement: Placement;
  readonly base: number;
}

const nodeIn = (first: number | Int32Array, node: number): number =>
  typeof first === "number" ? first + node : first[node];

/** Nodes are numbered as if the cell were flat: its own, and then those of each instance in turn. */
export class WiredCell {
  readonly tiles: Tiles;
  /** In femtofarads, among its own nodes. */
  readonly capacitances = new Elements();
  /** The first node of each instance. */
  readonly offsets: number[] = [];
  readonly size: number;
  /** `first` is where the first body's nodes begin, or a list of them. */
  private readonly bonds: { readonly bond: Bond; readonly first: number | Int32Array; readonly second: number }[] = [];

  constructor(
    id: number,
    readonly extracted: ExtractedCell,
    readonly children: readonly WiredCell[],
    stack: Stack,
  ) {
    this.tiles = new Tiles(id, extracted, stack);
    this.size = this.tiles.nodes;
    for (const child of children) {
      this.offsets.push(this.size);
      this.size += child.size;
    }
    if (this.size > MOST_NODES) {
      throw new DesignError({
        summary: `The wires of "${extracted.source.name}" have more than ${MOST_NODES} pieces, too many for parasitic extraction.`,
        advice: "Extract a smaller part.",
      });
    }
    const body = new Body(this.tiles.sheets);
    const meter = new Meter(stack, [body], this.capacitances);
    for (const [level, { conductor, area }] of stack.planes.entries()) {
      const { nodes, firstGate } = body.sheets[conductor];
      for (let tile = 0; tile < firstGate && area > 0; tile++) {
        const box = body.box(conductor, tile);
        meter.vertically(level, box, nodes[tile]);
        // Two edges that face each other are found from the left or the lower one.
        for (let side = 2; side < 4; side++) meter.sideways(level, box, nodes[tile], side);
      }
    }
    for (const { conductor, x, y, area, perimeter } of junctionsOf(extracted, stack.extraction).bare) {
      const node = this.tiles.nodeAt([stack.extraction.model.conductor(conductor)], x, y);
      this.capacitances.add(node, SUBSTRATE, stack.junction(conductor, area, perimeter));
    }
  }

  /** Itself and every instance under it, in the order of their nodes. */
  members(placement = UNMOVED, base = 0, into: Member[] = []): Member[] {
    into.push({ cell: this, placement, base });
    const { instances } = this.extracted.circuit.cell;
    for (const [i, child] of this.children.entries())
      child.members(within(placement, instances[i]), base + this.offsets[i], into);
    return into;
  }

  /** The node of one of these conductors at a point, or -1. */
  nodeAt(conductors: readonly number[], x: number, y: number): number {
    const own = this.tiles.nodeAt(conductors, x, y);
    if (own >= 0) return own;
    for (const [i, instance] of this.extracted.circuit.cell.instances.entries()) {
      const [left, bottom, right, top] = placeBox(instance, this.children[i].extracted.circuit.bounds);
      if (x < left || x > right || y < bottom || y > top) continue;
      const inner = this.children[i].nodeAt(conductors, ...placePoint(seenFrom(instance, UNMOVED), x, y));
      if (inner >= 0) return this.offsets[i] + inner;
    }
    return -1;
  }

  /** Finds what its own tiles and its instances do to one another. */
  bind({ planes, reach }: Stack, bonds: Bonds): void {
    const members = this.members().filter(({ cell, base }) => base > 0 && cell.tiles.bounds);
    const boxes = new Int32Array(4 * members.length);
    const owners = new Int32Array(members.length);
    for (let i = 0, owner = 0; i < members.length; i++) {
      const { cell, placement, base } = members[i];
      while (base >= this.offsets[owner + 1]) owner++;
      owners[i] = owner;
      boxes.set(placeBox(placement, cell.tiles.bounds as Box), 4 * i);
    }
    const within = (distance: number): BoxTree =>
      new BoxTree(boxes.map((edge, at) => (at & 2 ? edge + distance : edge - distance)));
    const keep = (bond: Bond, first: number | Int32Array, second: number): void => {
      if (bond.joins.length + bond.conductances.length + bond.capacitances.length > 0)
        this.bonds.push({ bond, first, second });
    };
    within(reach >> 1).joinSelf((i, j) => {
      if (owners[i] === owners[j]) return;
      // The fewer tiles are gone through one by one.
      const [a, b] =
        members[i].cell.tiles.nodes <= members[j].cell.tiles.nodes
          ? [members[i], members[j]]
          : [members[j], members[i]];
      keep(bonds.between(a.cell.tiles, b.cell.tiles, seenFrom(a.placement, b.placement)), a.base, b.base);
    });
    const near: number[][] = [];
    const [touching, reaching] = [within(0), within(reach - 1)];
    for (const [conductor, { tree }] of this.tiles.sheets.entries()) {
      const couples = planes.some((plane) => plane.conductor === conductor && plane.side > 0);
      (couples ? reaching : touching).join(tree, (i, tile) => {
        near[i] ??= [];
        near[i].push(conductor, tile);
      });
    }
    for (const [i, { cell, placement, base }] of members.entries())
      if (near[i]) keep(...bonds.within(this.tiles, near[i], cell.tiles, placement), base);
  }

  /** Visits the nodes that are one because two of its instances, or one and its own tiles, touch. */
  forEachJoin(visit: (a: number, b: number) => void): void {
    for (const offset of this.offsets) visit(SUBSTRATE, offset + SUBSTRATE);
    for (const { bond, first, second } of this.bonds) {
      const { joins } = bond;
      for (let k = 0; k < joins.length; k += 2) visit(nodeIn(first, joins[k]), second + joins[k + 1]);
    }
  }

  forEachConductance(visit: (a: number, b: number, siemens: number) => void): void {
    this.tiles.conductances.forEach(visit);
    for (const { bond, first, second } of this.bonds) {
      const { conductances: list } = bond;
      for (let k = 0; k < list.length; k += 3) visit(nodeIn(first, list[k]), second + list[k + 1], list[k + 2]);
    }
  }

  /** Visits its own capacitances, and those that its instances have beyond theirs, which may be negative. */
  forEachCapacitance(visit: (a: number, b: number, value: number) => void): void {
    this.capacitances.forEach(visit);
    for (const { bond, first, second } of this.bonds) {
      const { capacitances: list, split } = bond;
      for (let k = 0; k < list.length; k += 3) {
        const a = list[k] < split ? nodeIn(first, list[k]) : second + list[k] - split;
        visit(a, list[k + 1] < split ? nodeIn(first, list[k + 1]) : second + list[k + 1] - split, list[k + 2]);
      }
    }
  }
}

export interface Wiring {
  /** Of the layout as it was flattened. Its transistors are in the order of the members' own. */
  readonly extraction: Extraction;
  /** Each after those that it holds. The last is the top. */
  readonly cells: readonly WiredCell[];
}

export function extractWiring(layout: Layout, technology: Technology, flatLimit = FLAT_CELL): Wiring {
  const counts = new Map<LayoutCell, number>();
  const extraction = extract(layout, technology, (cell) => countRectangles(cell, counts) <= flatLimit);
  const stack = new Stack(extraction);
  const bonds = new Bonds(stack);
  const cells = new Map<ExtractedCell, WiredCell>();
  for (const each of extraction.cells) {
    const cell = new WiredCell(
      cells.size,
      each,
      each.children.map((child) => cells.get(child) as WiredCell),
      stack,
    );
    if (each.children.length > 0) cell.bind(stack, bonds);
    cells.set(each, cell);
  }
  return { extraction, cells: [...cells.values()] };
}
