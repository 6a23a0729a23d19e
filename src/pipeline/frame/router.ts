// Joins terminals by net, round what is already there. Supplies go first, as wide as there is room for.
import {
  AXES,
  type Axis,
  across,
  type Box,
  boxesOf,
  grown,
  hullOf,
  regionOf,
  type Side,
} from "../../geometry/index.js";
import type { Process } from "../../technology/index.js";
import { type Costs, type Gauge, Maze, OBSTACLE, type Point, type Shape } from "./maze.js";
import { type Metal, viaOf } from "./metals.js";

/** A pin, a stripe, or the labelled wire of a part. */
export interface Terminal {
  readonly metal: number;
  readonly box: Box;
  /** The way that is clear in front of it, if it lies on an edge. */
  readonly exit?: Side;
  /** Half the width of its own branch of a supply, if that may be less than the net's. */
  readonly half?: number;
}

export interface Net {
  readonly name: string;
  /** The first is the root of its tree. */
  readonly terminals: readonly Terminal[];
  /** Half the width that a supply should have; 0 for a signal. */
  readonly half: number;
}

export interface Problem {
  readonly process: Process;
  readonly metals: readonly Metal[];
  readonly outline: Box;
  /** Net `n` is `nets[n - 1]`. */
  readonly nets: readonly Net[];
  readonly present: readonly Shape[];
  /** Round the parts. */
  readonly busy: readonly Box[];
}

/** Pitches of room round the terminals and the parts, in front of a terminal for it alone, and for its hop. */
const [MARGIN, RESERVE, HOP] = [24, 3, 12];
const [WRONG_WAY, BRIDGE] = [3, 8];

/** The pitch at which a wire passes a via, on any of the metals. */
export function pitchOf(process: Process, metals: readonly Metal[]): number {
  const { vias } = gaugeOf(process, metals, 0);
  const padOn = (at: number): number => Math.max(metals[at].half, vias[at]?.pads[0] ?? 0, vias[at - 1]?.pads[1] ?? 0);
  return Math.max(...metals.map(({ half, space }, at) => padOn(at) + space + half));
}

function gaugeOf(process: Process, metals: readonly Metal[], half: number): Gauge {
  const vias = metals.slice(1).map((upper, at) => viaOf(process, metals[at], upper, half));
  return { halves: metals.map((metal) => Math.max(metal.half, half)), vias };
}

/** The centre line of a box, short of each end by half its width. */
function spineOf(box: Box): Box {
  const half = Math.min(box[2] - box[0], box[3] - box[1]) >> 1;
  const [left, bottom] = [box[0] + half, box[1] + half];
  return box[2] - box[0] > box[3] - box[1]
    ? [left, bottom, box[2] - half, bottom]
    : [left, bottom, left, Math.max(bottom, box[3] - half)];
}

/** A terminal's wire carried on out of its exit, from one distance to another. */
function leadOf({ box, exit }: Terminal, length: number): Box {
  const side = exit as Side;
  return box.with(side ^ 2, box[side]).with(side, box[side] + (side < 2 ? -length : length)) as unknown as Box;
}

/** The point on a terminal's centre line that is so far out of its exit. */
function mouthOf(terminal: Terminal, length: number): Box {
  const [lead, side] = [leadOf(terminal, length), terminal.exit as Side];
  const cross = across((side & 1) as Axis);
  const centre = (lead[cross] + lead[cross + 2]) >> 1;
  return side & 1 ? [centre, lead[side], centre, lead[side]] : [lead[side], centre, lead[side], centre];
}

export class Router {
  private readonly pitch: number;
  private readonly leads: Shape[] = [];
  private readonly reserved: Shape[] = [];
  /** By net and terminal: where a path may begin. */
  private readonly starts: Box[][];

  constructor(private readonly problem: Problem) {
    const { process, metals, nets } = problem;
    const pitch = pitchOf(process, metals);
    this.pitch = pitch;
    this.starts = nets.map(({ terminals, half }, at) =>
      terminals.map((terminal) => {
        const { metal, box, exit } = terminal;
        if (exit === undefined) return spineOf(box);
        // A supply widens only once it is past the room that is kept for its neighbours.
        const length = half > 0 ? (RESERVE + 2) * pitch + (terminal.half ?? half) : pitch;
        this.leads.push({ metal, box: leadOf(terminal, length), net: at + 1 });
        this.reserved.push({ metal, box: leadOf(terminal, half > 0 ? length : (RESERVE + 1) * pitch), net: at + 1 });
        return mouthOf(terminal, length);
      }),
    );
  }

  /**
   * Returns the shapes, and half the narrowest width of each net, less such branches; or else the net that found no way.
   * @param bridged Nets that hop over the top metal at each terminal. Their long part then meets no gate until that is made.
   */
  run(
    order: readonly number[],
    bridged: ReadonlySet<number>,
  ): { shapes: Shape[]; halves: Map<number, number> } | number {
    const { nets, metals } = this.problem;
    const shapes = [...this.leads];
    const halves = new Map<number, number>();
    const mazes = new Map<number, Maze>();
    const mazeFor = (half: number): Maze =>
      mazes.get(half) ?? (mazes.set(half, this.maze(half, shapes)).get(half) as Maze);
    for (const net of order) {
      const { terminals, half: wanted } = nets[net - 1];
      const costs = this.costs(bridged.has(net), wanted > 0);
      const draw = (drawn: readonly Shape[]): void => {
        for (const shape of drawn) {
          shapes.push(shape);
          for (const maze of mazes.values()) maze.block(shape);
        }
      };
      const hops = terminals.map((_, at) => (bridged.has(net) ? this.hop(net, at, mazeFor(0), draw) : undefined));
      const startsOf = (at: number, maze: Maze): Point[] =>
        hops[at] ?? maze.pointsIn(terminals[at].metal, this.starts[net - 1][at]);
      let tree = startsOf(0, mazeFor(wanted));
      for (let at = 1; at < terminals.length; at++) {
        let [half, path]: [number, Point[] | undefined] = [terminals[at].half ?? wanted, undefined];
        for (; ; half = half >> 1 > metals[0].half ? half >> 1 : 0) {
          const targets = startsOf(at, mazeFor(half));
          path = targets.length > 0 && tree.length > 0 ? mazeFor(half).route(net, targets, tree, costs) : undefined;
          if (path || half === 0) break;
        }
        if (!path) return net;
        if (terminals[at].half === undefined) halves.set(net, Math.min(half, halves.get(net) ?? Infinity));
        tree = [...tree, ...path, ...startsOf(at, mazeFor(half))];
        draw(mazeFor(half).shapesOf(net, path));
      }
    }
    return { shapes: [...shapes, ...this.notchFills(shapes)], halves };
  }

  /** Takes a terminal up to the top metal, and returns where. The net must then keep clear of what lies below. */
  private hop(net: number, at: number, maze: Maze, draw: (shapes: readonly Shape[]) => void): Point[] | undefined {
    const { nets, metals } = this.problem;
    const [terminal, start, top] = [nets[net - 1].terminals[at], this.starts[net - 1][at], metals.length - 1];
    const near = maze.pointsIn(top, grown(start, HOP * this.pitch));
    const path =
      terminal.metal < top && maze.route(net, maze.pointsIn(terminal.metal, start), near, this.costs(false, false));
    if (!path) return undefined;
    const shapes = maze.shapesOf(net, path);
    draw(shapes);
    const lead = terminal.exit === undefined ? [] : [{ ...terminal, box: leadOf(terminal, this.pitch) }];
    // A gap of just the spacing would be filled as a notch.
    for (const shape of [terminal, ...lead, ...shapes])
      if (shape.metal < top) maze.block({ ...shape, box: grown(shape.box, 2), net: OBSTACLE });
    return path.slice(0, 1);
  }

  /** The top metal runs up and down, as the pins do, and each below it the other way. Supplies keep to the top two. */
  private costs(isBridged: boolean, isSupply: boolean): Costs {
    const { length } = this.problem.metals;
    return Array.from({ length }, (_, metal) => {
      const depth = length - 1 - metal;
      if (isBridged && depth === 0) return [BRIDGE, BRIDGE];
      const base = depth >= (isSupply ? 2 : 3) ? 2 : 1;
      return depth % 2 === 0 ? [base * WRONG_WAY, base] : [base, base * WRONG_WAY];
    });
  }

  private maze(half: number, routed: readonly Shape[]): Maze {
    const { process, metals, outline, present, busy } = this.problem;
    const { pitch } = this;
    const gauge = gaugeOf(process, metals, half);
    const starts = this.starts.flat();
    // Of a long stripe, only the part beside everything else is of use.
    const compact = starts.filter((box) => box[2] - box[0] + box[3] - box[1] < MARGIN * pitch);
    const near = hullOf([...compact, ...busy]);
    const nearest = starts.map((box) =>
      box.map((_, side) => Math.max(box[side & 1], Math.min(box[(side & 1) + 2], near[side]))),
    );
    const window = grown(hullOf([near, ...(nearest as unknown as Box[])]), MARGIN * pitch);
    const [xs, ys] = AXES.map((axis) => {
      const lines = new Set(starts.flatMap((box) => (box[axis] === box[axis + 2] ? box[axis] : [])));
      const [low, high] = [Math.max(outline[axis], window[axis]), Math.min(outline[axis + 2], window[axis + 2])];
      for (let line = Math.ceil(low / pitch) * pitch; line <= high; line += pitch) lines.add(line);
      return Int32Array.from(lines).sort();
    });
    const maze = new Maze(metals, gauge, xs, ys, pitch);
    for (const shape of [...present, ...this.reserved, ...routed]) maze.block(shape);
    for (const [metal, { space }] of metals.entries()) {
      for (const side of [0, 1, 2, 3] as const) {
        const fence = leadOf({ metal, box: grown(outline, space), exit: side }, 1);
        maze.block({ metal, box: fence, net: OBSTACLE });
      }
    }
    return maze;
  }

  /** A net's own shapes may come nearer to one another than the spacing. Those gaps are closed. */
  private notchFills(routed: readonly Shape[]): Shape[] {
    const { metals, nets, present } = this.problem;
    return nets.flatMap((_, at) =>
      metals.flatMap(({ space }, metal) => {
        const isOwn = (shape: Shape): boolean => shape.net === at + 1 && shape.metal === metal && !shape.isCut;
        if (!routed.some(isOwn)) return [];
        const own = regionOf([...routed, ...present].filter(isOwn).map(({ box }) => box));
        const reach = Math.ceil(space / 2);
        return boxesOf(own.grow(reach).grow(-reach).subtract(own)).map((box) => ({ metal, box, net: at + 1 }));
      }),
    );
  }
}
