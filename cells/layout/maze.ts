import { BLOCKED, CONTACT, FREE, type Grid, MOVE_X, MOVE_Y, type Terminal } from "./grid.js";
import { BucketQueue } from "./queue.js";
import { DOWN, LEFT, LOCAL, POLY, RIGHT, UP } from "./types.js";

/** Whole numbers, as the queue has a bucket for each. The process model has the rest. */
const COST = { bend: 3, island: 6 };
const [CLOSED, UNREACHED] = [-1, 2 ** 29];
/** Moves to another plane, numbered after the four directions. */
const [BELOW, ABOVE] = [4, 5];

/** Nodes, each next to the one before. */
export type Path = readonly number[];

/** Finds the wires of one net at a time on a grid, by A* search. */
export class Maze {
  /** By node: what it costs beyond its length. */
  private readonly prices: Int32Array;
  /** By plane, then by column and by row: a random cost for each step along that line. */
  readonly jitter: Uint8Array;
  private readonly isClosed: Uint8Array;
  /** By net: the nodes that are reserved for it. */
  private readonly reserved: number[][];
  /** By line, as `jitter`: the fixed cost of a step along it. By node: its column and its row among those. */
  private readonly lineCosts: Int32Array;
  private readonly columnOf: Int32Array;
  private readonly rowOf: Int32Array;
  private readonly planeOf: Uint8Array;
  /** By node: a bit for each move that the empty grid allows. */
  private readonly exits: Uint8Array;
  /** By node: its `distance` at the start of a search, but for the reserved nodes of the net in hand. */
  private readonly initial: Int32Array;
  private readonly distance: Int32Array;
  private readonly previous: Int32Array;
  /** By node: the bit of the side on which `previous` lies. */
  private readonly entered: Uint8Array;
  private readonly isTarget: Uint8Array;
  /** By node: the sides on which it has a target. */
  private readonly nearTarget: Uint8Array;
  /** The links of the rails and pins, then with those of the net in hand. */
  private readonly fixed: Uint8Array;
  private readonly links: Uint8Array;
  private readonly contactUp: Uint8Array;
  private readonly queue = new BucketQueue();
  /** By terminal and node: a lower bound on the cost between them. */
  private readonly bounds = new Map<Terminal, Uint16Array>();
  /** Those of the terminals that are still to be reached. */
  private ahead: Uint16Array[] = [];
  private readonly isSettled: Uint8Array;
  private net = FREE;

  constructor(private readonly grid: Grid) {
    const { owner, moves, columns, rows, points, metal, model, columnPenalty, rowPenalty } = grid;
    const [nodes, planes] = [owner.length, model.layers.length];
    const bytes = (): Uint8Array => new Uint8Array(nodes);
    const integers = (): Int32Array => new Int32Array(nodes);
    this.prices = integers();
    this.jitter = new Uint8Array(planes * (columns + rows));
    this.isClosed = bytes();
    this.reserved = grid.terminals.map(() => []);
    this.lineCosts = new Int32Array(this.jitter.length);
    this.columnOf = integers();
    this.rowOf = integers();
    this.planeOf = bytes();
    this.exits = bytes();
    this.initial = integers();
    this.distance = integers();
    this.previous = integers();
    this.entered = bytes();
    this.isTarget = bytes();
    this.nearTarget = bytes();
    this.fixed = grid.links.slice();
    this.links = bytes();
    this.contactUp = bytes();
    this.isSettled = bytes();
    const allow = (from: number, to: number, move: number, forward: number, backward: number): void => {
      if ((moves[from] & moves[to] & move) === 0) return;
      if (owner[to] !== BLOCKED) this.exits[from] |= 1 << forward;
      if (owner[from] !== BLOCKED) this.exits[to] |= 1 << backward;
    };
    for (let plane = 0, node = 0; plane < planes; plane++) {
      const first = plane * (columns + rows);
      for (let x = 0; x < columns; x++) this.lineCosts[first + x] = model.costs.vertical[plane] + columnPenalty[x];
      for (let y = 0; y < rows; y++) {
        // Over a local interconnect, metal may lie on the transistors and so needs no row of its own.
        const penalty = metal > LOCAL && plane >= metal ? 0 : rowPenalty[y];
        this.lineCosts[first + columns + y] = model.costs.horizontal[plane] + penalty;
        for (let x = 0; x < columns; x++, node++) {
          this.columnOf[node] = first + x;
          this.rowOf[node] = first + columns + y;
          this.planeOf[node] = plane;
          this.setPrice(node, 0, false);
          if (owner[node] >= 0) this.reserved[owner[node]].push(node);
          if (x > 0) allow(node - 1, node, MOVE_X, RIGHT, LEFT);
          if (y > 0) allow(node - columns, node, MOVE_Y, DOWN, UP);
          if (plane > POLY) allow(node - points, node, CONTACT, ABOVE, BELOW);
        }
      }
    }
  }

  /** Grows a tree from the first terminal, always to the nearest of the rest. Undefined if one cannot be reached. */
  tree(net: number): Path[] | undefined {
    const { terminals, points, metal } = this.grid;
    this.net = net;
    this.links.set(this.fixed);
    this.contactUp.fill(0);
    let [first, ...waiting] = terminals[net];
    const paths: Path[] = [];
    const tree = [...(first?.nodes ?? [])];
    const usesCrossing = terminals[net].some(({ nodes }) => nodes[0] >= (metal + 1) * points);
    while (waiting.length > 0) {
      this.aimAt(waiting);
      this.ahead = waiting.map((terminal) => this.boundsTo(terminal, usesCrossing));
      const path = this.search(tree, usesCrossing);
      if (!path) return undefined;
      paths.push(path);
      this.addPath(path, this.links, this.contactUp);
      const reached = waiting.find(({ nodes }) => nodes.includes(path[0]));
      if (reached?.exit !== undefined) this.links[path[0]] |= 1 << reached.exit;
      tree.push(...path, ...(reached && reached.exit === undefined ? reached.nodes : []));
      waiting = waiting.filter((terminal) => terminal !== reached);
    }
    return paths;
  }

  /** Writes the paths of every net into the grid, in place of any that were there. */
  commit(trees: readonly (readonly Path[])[]): void {
    const { links, contactUp, onDiffusion, islands, terminals, loads, columns, points } = this.grid;
    links.set(this.fixed);
    contactUp.fill(0);
    onDiffusion.fill(0);
    for (const point of loads.keys()) onDiffusion[(point % columns) + LOCAL * points] = 1;
    for (const [net, paths] of trees.entries()) {
      for (const path of paths) {
        for (const end of [path[0], path[path.length - 1]]) if (islands[end] === net) onDiffusion[end] = 1;
        this.addPath(path, links, contactUp);
      }
      for (const { nodes, exit } of terminals[net]) {
        if (exit !== undefined) links[paths.find((path) => nodes.includes(path[0]))?.[0] ?? nodes[0]] |= 1 << exit;
      }
    }
    for (let point = 0; point < points; point++) if (islands[point] !== FREE && links[point]) onDiffusion[point] = 1;
  }

  /** `isClosed` keeps every net off the node, whatever the price. */
  setPrice(node: number, price: number, isClosed: boolean): void {
    this.prices[node] = price;
    this.isClosed[node] = Number(isClosed);
    this.initial[node] = isClosed || this.grid.owner[node] !== FREE ? CLOSED : UNREACHED;
  }

  private aimAt(terminals: readonly Terminal[]): void {
    const { isTarget, nearTarget, grid } = this;
    isTarget.fill(0);
    nearTarget.fill(0);
    for (const { nodes } of terminals) {
      for (const node of nodes) {
        isTarget[node] = 1;
        for (let direction = 0; direction < 4; direction++) {
          const near = node - grid.stride(direction);
          if (near >= 0 && near < nearTarget.length) nearTarget[near] |= 1 << direction;
        }
      }
    }
  }

  /** The costs on an empty grid whose every plane has the cheapest steps of any. */
  private boundsTo(terminal: Terminal, usesCrossing: boolean): Uint16Array {
    const known = this.bounds.get(terminal);
    if (known) return known;
    const { columns, rows, points, metal, model } = this.grid;
    const { horizontal, vertical, contact } = model.costs;
    const planes = Math.min(model.layers.length, metal + (usesCrossing ? 2 : 1));
    const [stepX, stepY] = [horizontal, vertical].map((costs) => Math.min(...costs.slice(0, planes)));
    const heights = [0];
    for (let plane = 1; plane < planes; plane++)
      heights[plane] = heights[plane - 1] + contact[plane - 1] + stepX + stepY;
    const bounds = new Uint16Array(model.layers.length * points).fill(2 ** 16 - 1, 0, planes * points);
    for (const end of terminal.nodes) {
      const [endX, endY, level] = [end % columns, Math.floor((end % points) / columns), Math.floor(end / points)];
      for (let plane = 0, node = 0; plane < planes; plane++) {
        for (let y = 0; y < rows; y++) {
          const base = Math.abs(heights[plane] - heights[Math.min(level, planes - 1)]) + stepY * Math.abs(y - endY);
          for (let x = 0; x < columns; x++, node++)
            bounds[node] = Math.min(bounds[node], base + stepX * Math.abs(x - endX));
        }
      }
    }
    this.bounds.set(terminal, bounds);
    return bounds;
  }

  /** The bit of the direction from a node to its neighbour; 0 for none, or for one on another plane. */
  private side(from: number, to: number): number {
    const step = Math.abs(to - from);
    return to < 0 || step === this.grid.points ? 0 : 1 << ((step > 1 ? 1 : 0) + (to > from ? 2 : 0));
  }

  private addPath(path: Path, links: Uint8Array, contactUp: Uint8Array): void {
    for (let i = 1; i < path.length; i++) {
      const a = path[i - 1];
      const b = path[i];
      links[a] |= this.side(a, b);
      links[b] |= this.side(b, a);
      if (this.side(a, b) === 0) contactUp[Math.min(a, b)] = 1;
    }
  }

  /** The sides that are in use on the other planes to which the net's contacts join a node. */
  private sidesJoinedTo(node: number): number {
    const { links, contactUp } = this;
    const { points } = this.grid;
    let sides = 0;
    for (let at = node; contactUp[at]; at += points) sides |= links[at + points];
    for (let at = node - points; at >= 0 && contactUp[at]; at -= points) sides |= links[at];
    return sides;
  }

  private reach(node: number, from: number, side: number, base: number): void {
    const { islands, points } = this.grid;
    const { ahead, links } = this;
    let cost = base + this.prices[node];
    if (islands[node] === this.net && links[node] === 0) {
      // One point has room for a contact to metal or to poly, but not for both.
      const twin = node < points ? node + points : node - points;
      if (links[twin] && islands[twin] === this.net) return;
      cost += COST.island;
    }
    if (cost >= this.distance[node]) return;
    this.distance[node] = cost;
    this.previous[node] = from;
    this.entered[node] = side;
    let rest = ahead[0][node];
    for (let i = 1; i < ahead.length; i++) if (ahead[i][node] < rest) rest = ahead[i][node];
    this.queue.push(node, cost + rest);
  }

  private expand(node: number, usesCrossing: boolean): void {
    const { jitter, lineCosts, previous, distance, links, entered, grid } = this;
    const { columns, points, metal, model } = grid;
    const before = previous[node];
    // The sides by which another layer leaves this point: a joint has only one wire on each side.
    let taken = this.sidesJoinedTo(node);
    for (let at = node; entered[at] === 0 && previous[at] >= 0; ) {
      at = previous[at];
      taken |= links[at] | entered[at] | (model.stacksContacts ? this.sidesJoinedTo(at) : 0);
    }
    const horizontal = lineCosts[this.rowOf[node]] + jitter[this.rowOf[node]];
    const vertical = lineCosts[this.columnOf[node]] + jitter[this.columnOf[node]];
    const here = distance[node];
    const exits = this.exits[node] & ~taken;
    for (let i = 0; i < 4; i++) {
      // Left, right, up, down.
      const direction = (i >> 1) | ((i & 1) << 1);
      if ((exits & (1 << direction)) === 0) continue;
      const to = node + (i < 2 ? 1 : columns) * (2 * (i & 1) - 1);
      const side = 1 << (direction ^ 2);
      const cost = here + (i < 2 ? horizontal : vertical) + (before >= 0 && entered[node] !== side ? COST.bend : 0);
      if (cost < distance[to]) this.reach(to, node, side, cost);
    }
    const plane = this.planeOf[node];
    for (let move = BELOW; move <= ABOVE; move++) {
      const lower = move === BELOW ? plane - 1 : plane;
      if ((exits & (1 << move)) === 0 || lower > (usesCrossing ? metal : metal - 1)) continue;
      const to = move === BELOW ? node - points : node + points;
      let cost = here + model.costs.contact[lower] + horizontal + vertical;
      if (cost >= distance[to]) continue;
      const point = node - plane * points;
      if (!model.stacksContacts) {
        if (lower < metal ? before === point + (metal + 1) * points : grid.owner[point] !== FREE || before === point)
          continue;
        if (lower >= metal) cost += this.prices[point];
      }
      // A node is reached only once, so not from a side that its own layer has or may need.
      const sides = links[node] | entered[node] | (model.stacksContacts ? taken : 0);
      if ((sides & (links[to] | this.nearTarget[to])) === 0) this.reach(to, node, 0, cost);
    }
  }

  /** The cheapest path from a tree to any target, the target first. */
  private search(tree: readonly number[], usesCrossing: boolean): Path | undefined {
    const { distance, previous, queue, isSettled } = this;
    queue.clear();
    distance.set(this.initial);
    for (const node of this.reserved[this.net]) if (!this.isClosed[node]) distance[node] = UNREACHED;
    isSettled.fill(0);
    for (const node of tree) this.reach(node, -1, 0, 0);
    for (let node = queue.pop(); node >= 0; node = queue.pop()) {
      if (isSettled[node]) continue;
      isSettled[node] = 1;
      if (this.isTarget[node]) {
        const path = [node];
        for (let at = previous[node]; at >= 0; at = previous[at]) path.push(at);
        return path;
      }
      this.expand(node, usesCrossing);
    }
    return undefined;
  }
}
