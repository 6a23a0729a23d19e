// Parasitics cell by cell. Each distinct cell is measured once, alone, and so is each distinct pair of neighbours.
import { DesignError } from "../../diagnostics/index.js";
import {
  type Box,
  common,
  countRectangles,
  grown,
  KeyTable,
  type Layout,
  type LayoutCell,
} from "../../geometry/index.js";
import type { Technology } from "../../technology/index.js";
import { AREA, BoxTree, EDGE, meeting } from "../circuit/box-tree.js";
import { type ExtractedCell, type Extraction, extract } from "../circuit/extract.js";
import { junctionsOf } from "../circuit/junctions.js";
import { type Placement, placeBox, placePoint, seenFrom, UNMOVED, within } from "../circuit/placement.js";
import { SUBSTRATE } from "../circuit/shapes.js";
import { Body, forEachWire, Meter } from "./capacitance.js";
import { Stack } from "./stack.js";
import { Elements, Tiles } from "./tiles.js";

/**
 * In rectangles. A layout up to the first size is flattened, so that shielding is exact. In a larger one, so is each
 * cell up to the second, which leaves fewer pairs to measure.
 */
const [FLAT_LAYOUT, FLAT_CELL] = [100_000, 400];
/** The most tiles that the flattened layout may have. */
const MOST_NODES = 40_000_000;
/** In femtofarads: what is left when a capacitance is added and taken away. */
const ROUNDING = 1e-9;

/** What two bodies do to each other. The first one's nodes keep their numbers, and the second's follow. */
interface Bond {
  /** Pairs of nodes that touch. */
  readonly joins: number[];
  /** Two nodes, and the femtofarads between them beyond what each body has alone. */
  readonly capacitances: number[];
  readonly split: number;
}

/** The own tiles of one instance, at any depth. */
interface Member {
  readonly cell: WiredCell;
  readonly placement: Placement;
  readonly base: number;
}

/** Nodes are numbered as if the cell were flat: its own, and then those of each instance in turn. */
export class WiredCell {
  readonly tiles: Tiles;
  /** In femtofarads, among its own nodes. */
  readonly capacitances = new Elements();
  /** The first node of each instance. */
  readonly offsets: number[] = [];
  readonly size: number;
  private readonly bonds: { readonly bond: Bond; readonly first: number; readonly second: number }[] = [];

  constructor(
    readonly id: number,
    readonly extracted: ExtractedCell,
    readonly children: readonly WiredCell[],
    stack: Stack,
  ) {
    this.tiles = new Tiles(extracted, stack);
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
    const { bounds } = this.tiles;
    const body = new Body(this.tiles);
    const meter = new Meter(stack, [body], this.capacitances);
    if (bounds) forEachWire(stack, body, bounds, (level, tile, node) => meter.measure(level, tile, node));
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
  bind(reach: number, bondOf: (a: Member, b: Member) => Bond): void {
    if (this.children.length === 0) return;
    const members = this.members().filter(({ cell }) => cell.tiles.bounds);
    const boxes = new Int32Array(4 * members.length);
    const owners = new Int32Array(members.length);
    for (let i = 0, owner = -1; i < members.length; i++) {
      const { cell, placement, base } = members[i];
      while (base >= this.offsets[owner + 1]) owner++;
      owners[i] = owner;
      boxes.set(grown(placeBox(placement, cell.tiles.bounds as Box), Math.ceil(reach / 2)), 4 * i);
    }
    new BoxTree(boxes).joinSelf((i, j) => {
      if (owners[i] === owners[j]) return;
      const [a, b] = members[i].cell.id >= members[j].cell.id ? [members[i], members[j]] : [members[j], members[i]];
      const bond = bondOf(a, b);
      if (bond.joins.length + bond.capacitances.length > 0) this.bonds.push({ bond, first: a.base, second: b.base });
    });
  }

  /** Visits the nodes that are one because two of its instances, or one and its own tiles, touch. */
  forEachJoin(visit: (a: number, b: number) => void): void {
    for (const offset of this.offsets) visit(SUBSTRATE, offset + SUBSTRATE);
    for (const { bond, first, second } of this.bonds) {
      const { joins } = bond;
      for (let k = 0; k < joins.length; k += 2) visit(first + joins[k], second + joins[k + 1]);
    }
  }

  forEachConductance(visit: (a: number, b: number, siemens: number) => void): void {
    this.tiles.conductances.forEach(visit);
  }

  /** Visits its own capacitances, and those that its instances have beyond theirs, which may be negative. */
  forEachCapacitance(visit: (a: number, b: number, value: number) => void): void {
    this.capacitances.forEach(visit);
    for (const { bond, first, second } of this.bonds) {
      const { capacitances: list, split } = bond;
      const shift = second - split;
      for (let k = 0; k < list.length; k += 3)
        visit(
          list[k] + (list[k] < split ? first : shift),
          list[k + 1] + (list[k + 1] < split ? first : shift),
          list[k + 2],
        );
    }
  }
}

function measureBond(stack: Stack, first: Tiles, second: Tiles, placement: Placement): Bond {
  const { joins: joined } = stack.extraction.model;
  const bodies = [new Body(first), new Body(second, placement, first.nodes)];
  const extents = bodies.map((body) => grown(placeBox(body.placement, body.tiles.bounds as Box), stack.reach + 1));
  const window = common(extents[0], extents[1]);
  const [joins, found] = [new KeyTable(2), new Elements()];
  for (const [conductor, { nodes }] of first.sheets.entries()) {
    for (const tile of bodies[0].search(conductor, window)) {
      const box = bodies[0].box(conductor, tile);
      for (const other of joined[conductor]) {
        for (const theirs of bodies[1].search(other, box)) {
          const closeness = meeting(first.sheets[conductor].tree.boxes, tile, ...bodies[1].box(other, theirs));
          if (closeness >= (other === conductor ? EDGE : AREA))
            joins.add(nodes[tile], second.sheets[other].nodes[theirs]);
        }
      }
    }
  }
  const together = new Meter(stack, bodies, found);
  for (const [at, body] of bodies.entries()) {
    const alone = new Meter(stack, [body], found, -1);
    forEachWire(stack, body, window, (level, tile, node) => {
      const isNear = ({ conductor }: Stack["planes"][number], other: number): boolean =>
        bodies[1 - at].search(conductor, grown(tile, other === level ? stack.reach : 1)).length > 0;
      if (!stack.planes.some(isNear)) return;
      together.measure(level, tile, node, window);
      alone.measure(level, tile, node, window);
    });
  }
  const capacitances: number[] = [];
  found.forEach((a, b, value) => {
    if (Math.abs(value) > ROUNDING) capacitances.push(a, b, value);
  });
  return { joins: [...joins.keys.view()], capacitances, split: first.nodes };
}

export interface Wiring {
  /** Of the layout as it was flattened. Its transistors are in the order of the members' own. */
  readonly extraction: Extraction;
  /** Each after those that it holds. The last is the top. */
  readonly cells: readonly WiredCell[];
}

export function extractWiring(layout: Layout, technology: Technology, flatLimit = FLAT_LAYOUT): Wiring {
  const counts = new Map<LayoutCell, number>();
  const most = countRectangles(layout.top, counts) <= flatLimit ? flatLimit : FLAT_CELL;
  const extraction = extract(layout, technology, (cell) => countRectangles(cell, counts) <= most);
  const stack = new Stack(extraction);
  const [pairs, bonds] = [new KeyTable(5), [] as Bond[]];
  const bondOf = (a: Member, b: Member): Bond => {
    const placement = seenFrom(a.placement, b.placement);
    const at = pairs.add(a.cell.id, b.cell.id, placement.orientation, placement.x, placement.y);
    bonds[at] ??= measureBond(stack, a.cell.tiles, b.cell.tiles, placement);
    return bonds[at];
  };
  const cells = new Map<ExtractedCell, WiredCell>();
  for (const each of extraction.cells) {
    const cell = new WiredCell(
      cells.size,
      each,
      each.children.map((child) => cells.get(child) as WiredCell),
      stack,
    );
    cell.bind(stack.reach, bondOf);
    cells.set(each, cell);
  }
  return { extraction, cells: [...cells.values()] };
}
