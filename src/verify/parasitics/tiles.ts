import { type Box, boxAt, hull, IntList, Region } from "../../geometry/index.js";
import { UnionFind } from "../../solver/index.js";
import { shared } from "../circuit/bodies.js";
import { AREA, BoxTree, EDGE, joinClosely } from "../circuit/box-tree.js";
import type { ExtractedCell } from "../circuit/extract.js";
import type { Diode, Resistor } from "../circuit/passives.js";
import { numberClasses, SUBSTRATE } from "../circuit/shapes.js";
import { Elements } from "./elements.js";
import type { Stack } from "./stack.js";
import { uncovered } from "./uncovered.js";

/** A tile has about so many ohms from end to end, within these bounds on its length over its width. */
const [TILE_OHMS, LEAST_ASPECT, MOST_ASPECT] = [200, 4, 200];

/** Between two tiles. `lengths` are theirs, in squares. */
interface Link {
  readonly a: number;
  readonly b: number;
  readonly siemens: number;
  readonly lengths: readonly number[];
}

/** The tiles of one conductor, and the node of each. */
export interface Sheet {
  readonly tree: BoxTree;
  readonly nodes: Int32Array;
  /** The tiles from this one on are transistors' gates, whose capacitance is in their models. */
  readonly firstGate: number;
}

function chop(list: IntList, boxes: Int32Array, aspect: number): void {
  for (let i = 0; i < boxes.length; i += 4) {
    const [width, height] = [boxes[i + 2] - boxes[i], boxes[i + 3] - boxes[i + 1]];
    const [axis, length, across] = width > height ? [0, width, height] : [1, height, width];
    const count = Math.ceil(length / (aspect * across));
    for (let k = 0; k < count; k++) {
      list.push4(boxes[i], boxes[i + 1], boxes[i + 2], boxes[i + 3]);
      list.data[list.length - 4 + axis] = boxes[i + axis] + Math.round((k * length) / count);
      list.data[list.length - 2 + axis] = boxes[i + axis] + Math.round(((k + 1) * length) / count);
    }
  }
}

/** A cell's own conductors as a network: a node for each tile, and conductances between them. Node 0 is the substrate. */
export class Tiles {
  /** By conductor. */
  readonly sheets: readonly Sheet[];
  readonly nodes: number;
  /** In siemens. */
  readonly conductances = new Elements();
  /** Four nodes a transistor: gate, source, drain and bulk. A missing one is -1. */
  readonly terminals: Int32Array;
  /** For each resistor and then each diode, the nodes of its two ends and of its bulk. */
  readonly passives: readonly (readonly number[])[];
  readonly bounds: Box | undefined;

  /** `id` is distinct among the cells of a layout. */
  constructor(
    readonly id: number,
    readonly cell: ExtractedCell,
    private readonly stack: Stack,
  ) {
    const { model } = stack.extraction;
    const gates = Region.of(Int32Array.from(cell.devices.channels.flatMap(({ tree }) => [...tree.boxes])));
    const gateConductors = new Set(cell.devices.channels.map(({ rule }) => model.conductor(rule.gate)));
    const cut = cell.circuit.shapes.conductors.map(({ tree }, conductor) => {
      const isWiring = stack.planes.some((plane) => plane.conductor === conductor && plane.area > 0);
      const whole = isWiring ? uncovered(cell.circuit, conductor) : Region.of(tree.boxes);
      const [list, ohms] = [new IntList(), stack.ohms[conductor]];
      const isWire = ohms > 0 && !stack.isCut[conductor];
      const aspect = isWire ? Math.min(MOST_ASPECT, Math.max(LEAST_ASPECT, TILE_OHMS / ohms)) : 2 ** 31;
      const hasGates = gateConductors.has(conductor);
      chop(list, (hasGates ? whole.subtract(gates) : whole).boxes(), aspect);
      const firstGate = list.length / 4;
      if (hasGates) chop(list, gates.boxes(), aspect);
      return { tree: new BoxTree(list.view()), firstGate };
    });
    const starts = [SUBSTRATE + 1];
    for (const [conductor, { tree }] of cut.entries()) starts.push(starts[conductor] + tree.count);
    const trees = cut.map(({ tree }) => tree);
    const sets = new UnionFind(starts[cut.length]);
    const links = this.link(trees, starts, sets);
    const terminals = this.findTerminals(trees, starts, sets);
    // A dead end that is no longer than it is wide, such as the rim of a contact's pad, needs no node.
    const degrees = new Int32Array(starts[cut.length]);
    for (const { a, b } of links) for (const tile of [a, b]) degrees[sets.find(tile)]++;
    for (const tile of terminals) if (tile >= 0) degrees[sets.find(tile)]++;
    const stubs = links.filter(({ a, b, lengths }) =>
      [a, b].some((tile, k) => degrees[sets.find(tile)] === 1 && lengths[k] <= 1),
    );
    for (const { a, b } of stubs) sets.union(a, b);
    const [nodeOf, count] = numberClasses(sets, starts[cut.length]);
    for (const { a, b, siemens } of links) this.conductances.add(nodeOf[a], nodeOf[b], siemens);
    this.nodes = count;
    this.terminals = terminals.map((tile) => (tile < 0 ? -1 : nodeOf[tile]));
    this.sheets = cut.map((each, at) => ({ ...each, nodes: nodeOf.subarray(starts[at], starts[at + 1]) }));
    this.passives = this.findPassives();
    for (const { boxes, count: size } of trees)
      for (let i = 0; i < size; i++) this.bounds = hull(this.bounds, boxAt(boxes, i));
  }

  /** The node of one of these conductors at a point, or -1. */
  nodeAt(conductors: readonly number[], x: number, y: number): number {
    for (const conductor of conductors) {
      const tile = this.sheets[conductor].tree.at(x, y);
      if (tile >= 0) return this.sheets[conductor].nodes[tile];
    }
    return -1;
  }

  private findPassives(): number[][] {
    const { model } = this.stack.extraction;
    const { passives, circuit } = this.cell;
    const bulkOf = ({ rule, x, y }: Resistor | Diode): number =>
      rule.well === undefined ? SUBSTRATE : this.nodeAt([model.conductor(rule.well)], x, y);
    const resistors = passives.resistors.map((each) => {
      const [body, conductor] = [circuit.shapes.tree(each.rule.body), model.conductor(each.rule.conductor)];
      return [...[each.source, each.drain].map((net) => this.nodeBeside(body, each, conductor, net)), bulkOf(each)];
    });
    const diodes = passives.diodes.map((each) => {
      const [inner, outer] = [this.nodeAt([model.conductor(each.rule.conductor)], each.x, each.y), bulkOf(each)];
      return each.rule.polarity === "p" ? [inner, outer, outer] : [outer, inner, outer];
    });
    return [...resistors, ...diodes];
  }

  /** The node of a conductor that is on a net of the cell, and adjoins the piece of `body` at a point; or -1. */
  private nodeBeside(body: BoxTree, { x, y }: { x: number; y: number }, conductor: number, net: number): number {
    const { tree, nodes } = this.sheets[conductor];
    const boxes = new Set([body.at(x, y)]);
    for (const box of boxes) {
      const edges = boxAt(body.boxes, box);
      const tile = tree.search(...edges).find((each) => this.netOf(tree, conductor, each) === net);
      if (tile !== undefined) return nodes[tile];
      for (const next of body.search(...edges)) boxes.add(next);
    }
    return -1;
  }

  private netOf({ boxes }: BoxTree, conductor: number, tile: number): number {
    const { circuit } = this.cell;
    const { tree, values } = circuit.shapes.conductors[conductor];
    const [x, y] = [(boxes[4 * tile] + boxes[4 * tile + 2]) / 2, (boxes[4 * tile + 1] + boxes[4 * tile + 3]) / 2];
    return circuit.netOf(values[tree.at(x, y)]);
  }

  /** Joins the tiles that have no resistance between them. Returns a link for each other pair. */
  private link(trees: readonly BoxTree[], starts: readonly number[], sets: UnionFind): Link[] {
    const { ohms, isCut, extraction } = this.stack;
    const { joins, substrateTaps } = extraction.model;
    const links: Link[] = [];
    for (const [conductor, tree] of trees.entries()) {
      const { boxes } = tree;
      const start = starts[conductor];
      const sheet = isCut[conductor] ? 0 : ohms[conductor];
      joinClosely(tree, tree, EDGE, (i, j) => {
        if (sheet === 0) return sets.union(start + i, start + j);
        const along = shared(boxes, i, boxes, j, 0) === 0 ? 0 : 1;
        const squares = (tile: number): number =>
          shared(boxes, tile, boxes, tile, along) / shared(boxes, tile, boxes, tile, 1 - along);
        const lengths = [squares(i), squares(j)];
        links.push({ a: start + i, b: start + j, siemens: 2 / (sheet * (lengths[0] + lengths[1])), lengths });
      });
      // A cut is at the node of the uppermost conductor on it, so that the cuts of one contact are in parallel.
      const isSettled = new Uint8Array(tree.count);
      const others = joins[conductor].filter((other) => other !== conductor && !isCut[other]);
      for (const other of others.sort((a, b) => this.height(b) - this.height(a))) {
        const isDone = new Uint8Array(tree.count);
        joinClosely(tree, trees[other], AREA, (i, j) => {
          if (!isCut[conductor] || !isSettled[i]) sets.union(start + i, starts[other] + j);
          else if (!isDone[i])
            links.push({ a: start + i, b: starts[other] + j, siemens: 1 / ohms[conductor], lengths: [] });
          isSettled[i] = isDone[i] = 1;
        });
      }
    }
    for (const conductor of substrateTaps)
      for (let tile = starts[conductor]; tile < starts[conductor + 1]; tile++) sets.union(SUBSTRATE, tile);
    return links;
  }

  private height(conductor: number): number {
    return this.stack.planes.findIndex((plane) => plane.conductor === conductor);
  }

  /** Returns tiles. All the diffusion along one side of a channel is made one node. */
  private findTerminals(trees: readonly BoxTree[], starts: readonly number[], sets: UnionFind): Int32Array {
    const { model } = this.stack.extraction;
    const { list, channels } = this.cell.devices;
    const terminals = new Int32Array(4 * list.length).fill(-1);
    for (const { rule, tree, values } of channels) {
      const diffusion = model.conductor(rule.diffusion);
      joinClosely(tree, trees[diffusion], EDGE, (i, j) => {
        const { source, drain } = list[values[i]];
        const net = this.netOf(trees[diffusion], diffusion, j);
        for (const at of [net === source ? 1 : 0, net === drain ? 2 : 0].filter(Boolean)) {
          if (terminals[4 * values[i] + at] < 0) terminals[4 * values[i] + at] = starts[diffusion] + j;
          sets.union(terminals[4 * values[i] + at], starts[diffusion] + j);
        }
      });
    }
    for (const [i, { rule, x, y }] of list.entries()) {
      const tileOn = (name: string): number => {
        const tile = trees[model.conductor(name)].at(x, y);
        return tile < 0 ? -1 : starts[model.conductor(name)] + tile;
      };
      terminals[4 * i] = tileOn(rule.gate);
      terminals[4 * i + 3] = rule.well === undefined ? SUBSTRATE : tileOn(rule.well);
    }
    return terminals;
  }
}
