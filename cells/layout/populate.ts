//   vdd  ===T=======T===        ===o=======o===     T  tap
//           |   |   |     outer    |       |        L  load
//           o-|-o-|-o     upper    L-+     L--      o  contact
//             |   |       middle   | |     |
//           o-|---|-o     lower  |-+ o-|---+
//           |             outer      |
//   gnd  ===T===========        =====+=========
import { minBy } from "../../lib/kit/index.js";
import { assign } from "./assign.js";
import { BLOCKED, CONTACT, FREE, Grid, MOVE_X, MOVE_Y } from "./grid.js";
import type { ProcessModel } from "./model.js";
import { type Column, DOWN, type Fet, GND, LEFT, LOCAL, type Pin, type Pins, POLY, RIGHT, UP, VDD } from "./types.js";

/** How much of the grid is left for wires. What they do not use takes no room. */
export interface RoutingSpace {
  /** Rows between each rail and the transistors. */
  readonly outer: number;
  readonly middle: number;
  /** Columns at each end. */
  readonly margin: number;
  /** Wires that pass through keep to every so many rows and spare columns, leaving room for contacts between. */
  readonly pitch: number;
  /** How much of a strip of some width its contacts must cover where metal wants to pass. */
  readonly contactWidth: (width: number) => number;
}

/** A source or drain region: the part of a strip that is one net, from one column to another. */
interface Island {
  readonly net: string;
  readonly strip: number;
  readonly from: number;
  readonly to: number;
  readonly width: number;
  /** It begins a piece of diffusion. */
  readonly isFirst?: boolean;
}

const PENALTY = { spareColumn: 2, outerRow: 3, offStrip: 2 };

/** The grid column of each gate column, and those before which both strips have a diffusion break. */
function gateColumns(columns: readonly Column[], pins: Pins, margin: number): { at: number[]; cuts: Set<number> } {
  // Poly that passes through between two gates needs a gap in both strips.
  const gates = columns.map(([upper, lower]) => (upper ?? lower)?.gate);
  const feedThroughs = columns.map(() => 0);
  let waiting = 0;
  for (const { net, plane, through } of pins.top) {
    const column = gates.indexOf(net);
    if (column < 0) waiting += Number(through && plane === POLY);
    else [feedThroughs[column], waiting] = [waiting, 0];
  }
  const at: number[] = [];
  for (const [i, column] of columns.entries()) {
    const breaks = column.some((fet, strip) => fet && (columns[i - 1]?.[strip]?.drain ?? fet.source) !== fet.source);
    const gap = Math.max(feedThroughs[i], Number(breaks));
    at.push(i === 0 ? margin + 1 : at[i - 1] + (gap > 0 ? 3 + gap : 2));
  }
  return { at, cuts: new Set(at.filter((_, i) => feedThroughs[i] > 0)) };
}

function islandsOf(columns: readonly Column[], at: readonly number[], cuts: ReadonlySet<number>): Island[] {
  const islands: Island[] = [];
  for (const strip of [0, 1]) {
    let last: Island | undefined;
    for (const [i, x] of at.entries()) {
      const fet: Fet | undefined = columns[i][strip];
      if (cuts.has(x)) last = undefined;
      if (!fet) continue;
      const { source, drain, width } = fet;
      if (last?.net !== source) islands.push({ net: source, strip, from: x - 1, to: x - 1, width, isFirst: true });
      else islands[islands.length - 1] = { ...last, to: x - 1, width: Math.min(width, last.width) };
      last = { net: drain, strip, from: x + 1, to: x + 1, width };
      islands.push(last);
    }
  }
  return islands;
}

/**
 * Where one strip's taps go. With no rule for their reach, wherever the supply leaves its rail. With one, each piece of
 * diffusion has its own, since pieces may be drawn apart, and a long piece has one in each stretch of `reach` columns.
 */
function tapColumns(islands: readonly Island[], supply: string, reach: number): number[] {
  if (reach === Infinity) return islands.filter(({ net }) => net === supply).map(({ from }) => from);
  const stretches: Island[][] = [];
  for (const island of islands) {
    const last = stretches.at(-1);
    if (last && !island.isFirst && island.from - last[0].from <= reach) last.push(island);
    else stretches.push([island]);
  }
  return stretches.map((stretch) => {
    const middle = (stretch[0].from + stretch[stretch.length - 1].from) / 2;
    const fed = stretch.filter(({ net }) => net === supply);
    const columns = (fed.length > 0 ? fed : stretch).map(({ from }) => from);
    return minBy(columns, (x) => Math.abs(x - middle));
  });
}

const range = (from: number, to: number): number[] => Array.from({ length: to - from + 1 }, (_, i) => from + i);

/** Puts the rails, transistors and pins of a placement on a grid, ready to be routed. */
export class GridBuilder {
  readonly grid: Grid;
  /** The rows of the two strips. In nMOS the upper one holds the loads. */
  private readonly strips: readonly number[];
  private readonly islands: readonly Island[];

  constructor(
    columns: readonly Column[],
    loads: ReadonlyMap<string, number>,
    private readonly pins: Pins,
    private readonly isCmos: boolean,
    private readonly space: RoutingSpace,
    model: ProcessModel,
  ) {
    const { outer, middle, margin } = space;
    const { at, cuts } = gateColumns(columns, pins, margin);
    const grid = new Grid((at.at(-1) ?? 0) + 2 + margin, 4 + 2 * outer + middle, model);
    this.grid = grid;
    this.strips = [1 + outer, 2 + outer + middle];
    this.islands = islandsOf(columns, at, cuts);
    grid.columnPenalty.fill(PENALTY.spareColumn);
    for (const x of at) grid.columnPenalty.fill(0, x - 1, x + 2);
    if (isCmos) grid.rowPenalty.fill(PENALTY.outerRow, 0, this.strips[0]);
    grid.rowPenalty.fill(PENALTY.outerRow, this.strips[1] + 1);
    this.addRail(VDD, 0);
    this.addRail(GND, grid.rows - 1);
    for (const [i, column] of columns.entries()) {
      for (const [strip, fet] of column.entries()) if (fet) this.addFet(fet, at[i], strip);
    }
    const loaded = [...loads.keys()].map((net) => this.islands.findLast((island) => island.net === net));
    for (const island of this.islands)
      this.addIsland(island, loaded.includes(island) ? loads.get(island.net) : undefined);
    if (isCmos) this.addTaps(margin);
    for (const [net, terminals] of grid.terminals.entries()) {
      for (const { nodes } of terminals) if (terminals.length > 1 && nodes.length === 1) grid.owner[nodes[0]] = net;
    }
  }

  /** Gives each pin its place on the boundary. False if there is no room for them. */
  addPins(): boolean {
    const { grid, pins } = this;
    const rows = assign([pins.left, pins.right], grid.rows, (pin, side, row) => this.costInRow(pin, side, row));
    if (!rows) return false;
    // Cells whose two sides are alike may be chained. A wire that left at another level would drift from each to the next.
    const shape = (side: readonly Pin[]): string => side.map(({ plane, through }) => [plane, through]).join();
    const isAligned = shape(pins.left) === shape(pins.right);
    this.addSide(pins.left, LEFT, rows[0], isAligned);
    this.addSide(pins.right, RIGHT, rows[isAligned ? 0 : 1], isAligned);
    const columns = assign([pins.top, pins.bottom], grid.columns, (pin, side, x) => this.costInColumn(pin, side, x));
    if (!columns) return false;
    this.addSide(pins.top, UP, columns[0]);
    this.addSide(pins.bottom, DOWN, columns[1]);
    return true;
  }

  private addRail(net: string, row: number): void {
    const { grid } = this;
    this.addSide([{ net, plane: grid.metal, through: true }], LEFT, [row]);
    for (let x = 0; x < grid.columns; x++) {
      grid.moves[grid.node(x, row)] = MOVE_Y;
      if (grid.metal === LOCAL) continue;
      // The supplies leave in the local interconnect, so that metal may run over the transistors.
      grid.moves[grid.node(x, row, LOCAL)] = MOVE_Y | CONTACT;
      grid.moves[grid.node(x, row, grid.metal)] = CONTACT;
    }
  }

  private addFet(fet: Fet, x: number, strip: number): void {
    const { grid } = this;
    const point = grid.node(x, this.strips[strip]);
    grid.fets.set(point, fet);
    grid.diffusion.set(point, { isP: strip === 0, links: (1 << LEFT) | (1 << RIGHT) });
    grid.reserve(fet.gate, [point]);
    grid.moves[point] = MOVE_Y;
  }

  private addIsland({ net, strip, from, to, width }: Island, load: number | undefined): void {
    const { grid } = this;
    const points = range(from, to).map((x) => grid.node(x, this.strips[strip]));
    for (const point of points) {
      const joined = [LEFT, RIGHT].filter((direction) => {
        const next = point + grid.stride(direction);
        return grid.fets.has(next) || points.includes(next);
      });
      const links = joined.reduce((sum, direction) => sum | (1 << direction), 0);
      grid.diffusion.set(point, { isP: strip === 0, width, contactWidth: this.space.contactWidth(width), links });
      grid.owner[point] = BLOCKED;
      grid.moves[point + grid.points] = MOVE_Y;
    }
    const nodes = points.map((point) => point + grid.points);
    if (load !== undefined) nodes.push(...this.addLoad(net, from, load));
    if (!this.isCmos && net !== VDD && net !== GND) {
      // Poly may leave by a buried contact.
      nodes.push(points[0]);
      grid.owner[points[0]] = grid.net(net);
      grid.moves[points[0]] = MOVE_Y;
    }
    for (const node of nodes) if (!grid.loads.has(node)) grid.islands[node] = grid.net(net);
    grid.terminals[grid.net(net)].push({ nodes });
  }

  /** Runs diffusion up from the strip, through a load, to the rail. Returns the nodes where the net may be met. */
  private addLoad(net: string, x: number, ratio: number): number[] {
    const { grid, strips } = this;
    for (const row of range(0, strips[1] - 1)) {
      grid.diffusion.set(grid.node(x, row), { isP: false, links: (row > 0 ? 1 << UP : 0) | (1 << DOWN) });
      grid.owner[grid.node(x, row)] = BLOCKED;
    }
    const foot = grid.diffusion.get(grid.node(x, strips[1]));
    if (foot) foot.links |= 1 << UP;

    const point = grid.node(x, strips[0]);
    grid.loads.set(point, ratio);
    grid.owner[point] = grid.net(net);
    grid.moves[point] = MOVE_X;
    const riser = range(strips[0] + 1, strips[1] - 1).map((row) => grid.node(x, row, LOCAL));
    for (const node of [grid.node(x, 0, LOCAL), ...riser]) grid.moves[node] = MOVE_X;
    return [point, ...riser];
  }

  /** Each rail has at least one tap. */
  private addTaps(margin: number): void {
    const { tapReach, unit, padUp, space } = this.grid.model;
    // A generous width for a column of the grid: the widest contacted pitch, or more if gates are long.
    const pitch = Math.ceil(Math.max(...padUp.map((pad, plane) => pad + space[plane])));
    const column = Math.max(pitch, ...[...this.grid.fets.values()].map(({ length }) => (length / unit + pitch) / 2));
    for (const [side, supply] of [VDD, GND].entries()) {
      const islands = this.islands.filter(({ strip }) => strip === side);
      const columns = tapColumns(islands, supply, tapReach / column);
      for (const x of columns.length > 0 ? columns : [margin]) {
        const point = this.grid.node(x, side * (this.grid.rows - 1));
        this.grid.taps.set(point, side ? "substrateTap" : "wellTap");
        this.grid.owner[point] = BLOCKED;
        this.grid.owner[point + this.grid.points] = this.grid.net(supply);
      }
    }
  }

  /** The nodes that a pin takes: one on the boundary, or a whole row or column. */
  private nodesOf({ plane, through }: Pin, direction: number, position: number): number[] {
    const { grid } = this;
    const last = (direction & 1 ? grid.rows : grid.columns) - 1;
    const steps = through ? range(0, last) : [direction < 2 ? 0 : last];
    return steps.map((step) => (direction & 1 ? grid.node(position, step, plane) : grid.node(step, position, plane)));
  }

  private fits(pin: Pin, direction: number, position: number): boolean {
    const { grid } = this;
    const net = grid.net(pin.net);
    const isOpen = (node: number): boolean =>
      (grid.owner[node] === FREE || grid.owner[node] === net) &&
      (grid.moves[node] & (direction & 1 ? MOVE_Y : MOVE_X)) > 0;
    return this.nodesOf(pin, direction, position).every(isOpen);
  }

  private costInRow(pin: Pin, side: number, row: number): number {
    const [upper, lower] = this.strips;
    const isTaken =
      row === 0 ||
      row === this.grid.rows - 1 ||
      (pin.through && (this.strips.includes(row) || (row - upper) % this.space.pitch !== 0));
    if (isTaken || !this.fits(pin, side ? RIGHT : LEFT, row)) return Infinity;
    const ideal = this.isCmos ? (upper + lower) / 2 : upper;
    return Math.abs(row - ideal) + 4 * this.grid.rowPenalty[row];
  }

  private costInColumn(pin: Pin, side: number, x: number): number {
    const { grid, strips } = this;
    const isSpare = grid.columnPenalty[x] > 0;
    const isCramped = this.space.pitch > 1 && (isSpare ? x % 2 === 0 || x === grid.columns - 1 : pin.plane !== POLY);
    if (!this.fits(pin, side ? DOWN : UP, x) || (pin.through && isCramped)) return Infinity;
    const net = grid.net(pin.net);
    const own = grid.terminals[net].flatMap(({ nodes }) => nodes).map((node) => Math.abs((node % grid.columns) - x));
    const distance = own.length > 0 ? Math.min(...own) : 0;
    if (pin.plane !== POLY) return distance + grid.columnPenalty[x];
    // Poly is best on one of its own gates, and next where it can reach the middle of the cell.
    const first = grid.owner[grid.node(x, strips[side])];
    if (first === net || (first === FREE && grid.owner[grid.node(x, strips[1 - side])] === net)) return 0;
    return 1 + distance + (first === FREE ? 0 : PENALTY.offStrip);
  }

  /** A wire that passes through is laid now. Any other pin, unless fixed, may move halfway to its neighbours. */
  private addSide(pins: readonly Pin[], direction: number, positions: readonly number[], isFixed = false): void {
    const { grid } = this;
    for (const [i, pin] of pins.entries()) {
      const terminals = grid.terminals[grid.net(pin.net)];
      if (!pin.through && !isFixed && terminals.length > 0) {
        const from = i > 0 ? ((positions[i - 1] + positions[i]) >> 1) + 1 : 0;
        const to =
          i + 1 < pins.length ? (positions[i] + positions[i + 1]) >> 1 : (direction & 1 ? grid.columns : grid.rows) - 1;
        // The corners are left to the pins at the top and bottom.
        const open = range(from, to).filter(
          (at) => this.fits(pin, direction, at) && (direction & 1 || at % (grid.rows - 1) > 0),
        );
        // A straight wire joins a side pin to the next cell's. From outside the strips it would stagger the two cells.
        const inner = open.filter(
          (at) => this.isCmos && !(direction & 1) && at > this.strips[0] && at < this.strips[1],
        );
        terminals.push({
          nodes: (inner.length > 0 ? inner : open).flatMap((at) => this.nodesOf(pin, direction, at)),
          exit: direction,
        });
      } else if (!pin.through || direction <= UP) {
        const nodes = this.nodesOf(pin, direction, positions[i]);
        for (const node of nodes) grid.links[node] |= (1 << direction) | (pin.through ? 1 << (direction ^ 2) : 0);
        grid.reserve(pin.net, nodes);
      }
    }
  }
}
