// Joins the terminals of a grid by negotiated congestion (McMurchie and Ebeling, "PathFinder"): nets may share a node
// at a price, which rises until none does.
import { ACROSS, ALONG, CONTACT, FREE, type Grid } from "./grid.js";
import { METAL, METAL2, POLY } from "./types.js";

/** Whole numbers, as the queue has a bucket for each. Steps are by plane. */
const COST = { along: [4, 2, 8], across: [2, 2, 1], bend: 3, contact: 12, history: 3 };
const ROUNDS = 40;

class Router {
  private readonly users: Uint8Array;
  private readonly history: Uint16Array;
  private readonly distance: Int32Array;
  private readonly previous: Int32Array;
  /** By net: its paths, and the nodes that they keep from others. */
  private readonly paths: number[][][];
  private readonly claims: number[][];
  /** As the grid's, with the paths of the net that is being routed. */
  private readonly links: Uint8Array;
  private readonly raised: Uint8Array;
  private pressure = 2;

  constructor(private readonly grid: Grid) {
    const nodes = grid.owner.length;
    this.users = new Uint8Array(nodes);
    this.links = new Uint8Array(nodes);
    this.raised = new Uint8Array(nodes);
    this.history = new Uint16Array(nodes);
    this.distance = new Int32Array(nodes);
    this.previous = new Int32Array(nodes);
    this.paths = grid.terminals.map(() => []);
    this.claims = grid.terminals.map(() => []);
  }

  run(): boolean {
    const { users, history, claims } = this;
    const isShared = (node: number): boolean => users[node] > 1;
    for (let round = 0; round < ROUNDS; round++) {
      for (const net of claims.keys()) {
        if ((round === 0 || claims[net].some(isShared)) && !this.route(net)) return false;
      }
      const shared = claims.flat().filter(isShared);
      if (shared.length === 0) return this.finish();
      for (const node of shared) history[node] += COST.history;
      this.pressure += 2;
    }
    return false;
  }

  /** Straightens the detours that the bargaining left, and writes the paths into the grid. */
  private finish(): boolean {
    const { grid, users, paths, claims } = this;
    this.history.fill(0);
    this.pressure = 200;
    for (const net of [...claims.keys(), ...claims.keys()]) {
      const [before, claimed] = [paths[net], claims[net]];
      this.route(net);
      if (claims[net].some((node) => users[node] > 1)) this.adopt(net, before, claimed);
    }
    for (const [net, own] of paths.entries()) {
      for (const path of own) {
        for (const end of [path[0], path[path.length - 1]]) if (grid.islands.get(end) === net) grid.sunk[end] = 1;
        this.lay(path, grid.links, grid.raised);
      }
    }
    return true;
  }

  /** The bit of the direction from a node to its neighbour; 0 for none, or for one on another plane. */
  private side(from: number, to: number): number {
    const step = Math.abs(to - from);
    return to < 0 || step === this.grid.points ? 0 : 1 << (Number(step > 1) + (to > from ? 2 : 0));
  }

  private lay(path: readonly number[], links: Uint8Array, raised: Uint8Array): void {
    for (let i = 1; i < path.length; i++) {
      const [a, b] = [path[i - 1], path[i]];
      links[a] |= this.side(a, b);
      links[b] |= this.side(b, a);
      if (this.side(a, b) === 0) raised[Math.min(a, b)] = 1;
    }
  }

  private adopt(net: number, paths: number[][], claims: number[]): void {
    for (const node of this.claims[net]) this.users[node]--;
    for (const node of claims) this.users[node]++;
    this.paths[net] = paths;
    this.claims[net] = claims;
  }

  /** Grows a tree from the first terminal, always to the nearest of the rest. */
  private route(net: number): boolean {
    const { terminals, points } = this.grid;
    this.adopt(net, [], []);
    this.links.set(this.grid.links);
    this.raised.fill(0);
    const [first = [], ...rest] = terminals[net];
    const planes = terminals[net].flat().some((node) => node >= METAL2 * points) ? 3 : 2;
    const tree = new Set(first);
    const paths: number[][] = [];
    let waiting = rest;
    while (waiting.length > 0) {
      const path = this.search(net, tree, new Set(waiting.flat()), planes);
      if (!path) return false;
      paths.push(path);
      this.lay(path, this.links, this.raised);
      const reached = waiting.filter((group) => group.includes(path[0]));
      for (const node of [...path, ...reached.flat()]) tree.add(node);
      waiting = waiting.filter((group) => !reached.includes(group));
    }
    // A via must lie flat, so it also takes the node of poly below it, even from its own net.
    const flats = paths.flatMap((path) =>
      path.filter((node, i) => node >= METAL2 * points && [path[i - 1], path[i + 1]].includes(node - points)),
    );
    this.adopt(net, paths, [...new Set(paths.flat()), ...flats.map((node) => node % points)]);
    return true;
  }

  private price(node: number): number {
    return this.history[node] + this.users[node] * (this.pressure + this.history[node]);
  }

  /** The cheapest path from a tree to any target, the target first. */
  private search(net: number, tree: Set<number>, targets: Set<number>, planes: number): number[] | undefined {
    const { grid, distance, previous, links, raised } = this;
    const { owner, moves, columns, rows, points, columnToll, rowToll } = grid;
    const buckets: number[][] = [];
    const reach = (node: number, from: number, cost: number): void => {
      if (cost >= distance[node]) return;
      distance[node] = cost;
      previous[node] = from;
      buckets[cost] ??= [];
      buckets[cost].push(node);
    };
    const isOpen = (node: number): boolean => owner[node] === FREE || owner[node] === net;
    const sidesAt = (node: number): number => links[node] | this.side(node, previous[node]);
    // A joint has one wire on each side, so the two layers of a contact never leave it the same way.
    let taken = 0;
    const step = (from: number, to: number, move: number, cost: number): void => {
      if ((moves[from] & moves[to] & move) === 0 || !isOpen(to)) return;
      if (move === CONTACT ? sidesAt(from) & links[to] : taken & this.side(from, to)) return;
      const turns = move !== CONTACT && previous[from] >= 0 && from - previous[from] !== to - from;
      reach(to, from, distance[from] + cost + (turns ? COST.bend : 0) + this.price(to));
    };
    distance.fill(2 ** 30);
    for (const node of tree) if (isOpen(node)) reach(node, -1, this.price(node));
    for (let cost = 0; cost < buckets.length; cost++) {
      for (const node of buckets[cost] ?? []) {
        if (distance[node] < cost) continue;
        if (targets.has(node)) {
          const path = [node];
          for (let at = previous[node]; at >= 0; at = previous[at]) path.push(at);
          return path;
        }
        const point = node % points;
        const plane = (node - point) / points;
        const x = point % columns;
        const y = (point - x) / columns;
        const before = previous[node];
        taken = before >= 0 && this.side(node, before) === 0 ? sidesAt(before) : 0;
        if (raised[node]) taken |= links[node + points];
        if (raised[node - points]) taken |= links[node - points];
        const along = COST.along[plane] + rowToll[y];
        const across = COST.across[plane] + columnToll[x];
        if (x > 0) step(node, node - 1, ALONG, along);
        if (x < columns - 1) step(node, node + 1, ALONG, along);
        if (y > 0) step(node, node - columns, ACROSS, across);
        if (y < rows - 1) step(node, node + columns, ACROSS, across);
        const contact = COST.contact + 2 * (rowToll[y] + columnToll[x]);
        if (plane !== METAL2 && previous[node] !== point + METAL2 * points) {
          step(node, plane === POLY ? node + points : point, CONTACT, contact);
        }
        if (plane !== POLY && planes > 2 && owner[point] === FREE && previous[node] !== point) {
          step(node, plane === METAL ? node + points : node - points, CONTACT, contact + this.price(point));
        }
      }
    }
    return undefined;
  }
}

/** Wires a grid in place. False if it is too crowded. */
export function route(grid: Grid): boolean {
  return new Router(grid).run();
}
