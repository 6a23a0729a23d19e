import { randomSequence } from "../../lib/kit/index.js";
import { Estimator } from "./estimate.js";
import type { Grid } from "./grid.js";
import { Maze, type Path } from "./maze.js";

const [ROUNDS, TRIES] = [30, 5];
const [HISTORY_COST, PRESENT_COST, PROHIBITIVE] = [3, 2, 120];
/** The most random cost that is added to a row or column, so that a rerouted net tries other paths. */
const MAX_JITTER = 7;

const isSame = (one: readonly Path[], other: readonly Path[]): boolean =>
  one.length === other.length && one.every((path, i) => path.every((node, at) => node === other[i][at]));

/** Wires a grid in place. */
export class Router {
  /** In the estimator's units. */
  area = Infinity;
  private readonly maze: Maze;
  private readonly estimator: Estimator;
  private readonly users: Uint8Array;
  /** All 0, except within `claimsOf`. */
  private readonly isListed: Uint8Array;
  private readonly history: Uint16Array;
  /** By net: its paths, and the nodes that they keep from others. */
  private readonly trees: Path[][];
  private readonly claims: number[][];
  private readonly random = randomSequence();
  private presentCost = PRESENT_COST;

  constructor(readonly grid: Grid) {
    this.maze = new Maze(grid);
    this.estimator = new Estimator(grid);
    this.users = new Uint8Array(grid.owner.length);
    this.isListed = new Uint8Array(grid.owner.length);
    this.history = new Uint16Array(grid.owner.length);
    this.trees = grid.terminals.map(() => []);
    this.claims = grid.terminals.map(() => []);
  }

  /**
   * Lets nets share a node at a price, which rises until none does (McMurchie and Ebeling, "PathFinder"). False if the
   * grid is too crowded.
   */
  negotiate(): boolean {
    const { history, claims } = this;
    for (let round = 0; round < ROUNDS; round++) {
      for (const net of claims.keys()) {
        if (round > 0 && !this.collides(net)) continue;
        // A net may block its own last terminal, and then needs another path.
        for (let tries = 1; !this.reroute(net); tries++) {
          if (tries === TRIES) return false;
          this.perturb(MAX_JITTER * tries);
        }
        this.maze.jitter.fill(0);
      }
      const shared = claims.flat().filter((node) => this.users[node] > 1);
      if (shared.length === 0) {
        history.fill(0);
        this.area = this.measure();
        this.setPresentCost(PROHIBITIVE);
        for (const net of claims.keys()) this.tryReroute([net]);
        return true;
      }
      for (const node of shared) history[node] += HISTORY_COST;
      this.setPresentCost(this.presentCost + PRESENT_COST);
    }
    return false;
  }

  /**
   * Rips up and reroutes a few nets at a time, and keeps their new wires unless the cell grows. It stops after
   * `patience` tries in a row have saved nothing, and returns whether any did.
   */
  improve(patience: number): boolean {
    const { random, maze, area: start } = this;
    const nets = [...this.trees.keys()].filter((net) => this.claims[net].length > 0);
    for (let i = 0, end = patience; i < end && nets.length > 0; i++) {
      const before = this.area;
      this.perturb(random(MAX_JITTER + 1));
      const chosen = Array.from({ length: 1 + (i % 3) }, () => nets[random(nets.length)]);
      this.tryReroute([...new Set(chosen)]);
      if (this.area < before) end = i + 1 + patience;
    }
    maze.commit(this.trees);
    return this.area < start;
  }

  private perturb(strength: number): void {
    const { jitter } = this.maze;
    for (let line = 0; line < jitter.length; line++)
      jitter[line] = Math.min(this.random(strength + 1), this.random(strength + 1));
  }

  private measure(): number {
    this.maze.commit(this.trees);
    return this.estimator.area();
  }

  private tryReroute(nets: readonly number[]): void {
    const before = nets.map((net) => this.trees[net]);
    for (const net of nets) this.setTree(net, []);
    const isLegal = nets.every((net) => this.reroute(net) && !this.collides(net));
    if (isLegal && nets.every((net, i) => isSame(this.trees[net], before[i]))) return;
    const area = isLegal ? this.measure() : Infinity;
    if (area <= this.area) this.area = area;
    else for (const [i, net] of nets.entries()) this.setTree(net, before[i]);
  }

  private collides(net: number): boolean {
    return this.claims[net].some((node) => this.users[node] > 1);
  }

  private reroute(net: number): boolean {
    this.setTree(net, []);
    const tree = this.maze.tree(net);
    if (tree) this.setTree(net, tree);
    return tree !== undefined;
  }

  private setTree(net: number, tree: Path[]): void {
    const claims = this.claimsOf(tree);
    for (const node of this.claims[net]) this.use(node, -1);
    this.trees[net] = tree;
    this.claims[net] = claims;
    for (const node of claims) this.use(node, 1);
  }

  private claimsOf(tree: readonly Path[]): number[] {
    const { isListed } = this;
    const { points, metal, model } = this.grid;
    const claims: number[] = [];
    const underVias: number[] = [];
    for (const path of tree) {
      for (let i = 0; i < path.length; i++) {
        const node = path[i];
        if (isListed[node] === 0) claims.push(node);
        isListed[node] = 1;
        if (model.stacksContacts || i === 0) continue;
        // A via may not lie on poly, so it also takes the node of poly below it, even from its own net.
        const isVia = Math.abs(node - path[i - 1]) === points && Math.max(node, path[i - 1]) >= (metal + 1) * points;
        if (isVia && !underVias.includes(node % points)) underVias.push(node % points);
      }
    }
    for (const node of claims) isListed[node] = 0;
    claims.push(...underVias);
    return claims;
  }

  /** Once there is a legal routing, and so an area, no net may enter the nodes of another. */
  private use(node: number, change: number): void {
    this.users[node] += change;
    const { history, users, presentCost } = this;
    const price = history[node] + users[node] * (presentCost + history[node]);
    this.maze.setPrice(node, price, this.area < Infinity && users[node] > 0);
  }

  private setPresentCost(presentCost: number): void {
    this.presentCost = presentCost;
    for (let node = 0; node < this.users.length; node++) this.use(node, 0);
  }
}
