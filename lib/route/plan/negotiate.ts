// Routes a channel on a given number of tracks by negotiated congestion (McMurchie and Ebeling, "PathFinder"). Each
// net is a chain of links between neighbouring pins. Links may share a node at first, but its price rises for as long
// as they do. A link may dogleg in any column and overshoot either pin, which is what breaks a cycle of constraints.
import { Maze } from "./maze.js";
import { type ChannelPins, netsOf, type Terminal, type Wiring } from "./problem.js";
import { wiringOf } from "./runs.js";

/** The price of a free node, of one that the net already has, and of one in a spare column. */
const STEP = 2;
const SHARED_STEP = 1;
const SPARE_STEP = 4;
/** The price of another net's node, and what each round of a clash adds to that node for good. */
const CLASH = 16;
const GRUDGE = 2;
/** The most columns by which a link may overshoot a pin. */
const MOST_REACH = 24;
/** Links near a change are found by stretches of 2 to this power columns. */
const STRETCH_BITS = 5;
/** Up to so many links are tidied twice. */
const FEW_LINKS = 2000;

interface Link {
  readonly net: number;
  readonly from: Terminal;
  readonly to: Terminal;
  path: readonly number[];
  /** How often it has had to move. The more often, the further it may overshoot. */
  moves: number;
}

/** A pin on an end. It may take any track that keeps it in order. */
interface Exit {
  readonly link: Link;
  track: number;
  readonly history: Float32Array;
}

export class Negotiation {
  /** Nodes visited so far. */
  private work = 0;
  /** What it took to lay every link once. A large channel is allowed work in proportion. */
  private readonly firstWork: number;
  private readonly links: Link[] = [];
  private readonly exits: Record<"left" | "right", Exit[]> = { left: [], right: [] };
  private readonly columns: number;
  private readonly maze: Maze;
  /** By node: the nets on it, what its past adds to its price, and the last visit in which a sibling link held it. */
  private readonly users: Uint16Array;
  private readonly history: Float32Array;
  private readonly held: Int32Array;
  /** By link, the first and last stretch that its path may touch; by stretch, whether a link has moved there. */
  private readonly spans: Int32Array;
  private readonly changed: Uint8Array;
  private visit = 0;
  private rounds = 0;
  private state = 0x2545f491;

  /** @param margin Columns beyond each end of the rows. The outermost is the end itself, and the others are spare. */
  constructor(
    pins: ChannelPins,
    readonly tracks: number,
    private readonly margin: number,
  ) {
    this.columns = pins.top.length + 2 * margin;
    for (const [net, terminals] of netsOf(pins)) {
      for (let i = 1; i < terminals.length; i++) {
        const link = { net, from: terminals[i - 1], to: terminals[i], path: [], moves: 0 };
        this.links.push(link);
        for (const { edge } of [link.from, link.to]) {
          if (edge === "left" || edge === "right")
            this.exits[edge].push({ link, track: -1, history: new Float32Array(tracks) });
        }
      }
    }
    this.exits.right.sort((a, b) => a.link.to.index - b.link.to.index);
    const nodes = 2 * tracks * this.columns;
    this.maze = new Maze(this.columns, tracks);
    this.users = new Uint16Array(nodes);
    this.history = new Float32Array(nodes);
    this.held = new Int32Array(nodes);
    this.spans = new Int32Array(2 * this.links.length);
    this.changed = new Uint8Array((this.columns >> STRETCH_BITS) + 1);
    for (const index of this.links.keys()) this.route(index, CLASH);
    this.firstWork = this.work;
  }

  /** Goes on until no nets clash, or for so many more rounds or visits. Returns the links that still clash. */
  settle(rounds: number, work: number): number {
    const [lastRound, lastWork] = [this.rounds + rounds, this.work + Math.max(work, 2 * this.firstWork)];
    for (;;) {
      const clashing = this.clashing();
      if (clashing.length === 0 || this.rounds >= lastRound || this.work >= lastWork) return clashing.length;
      this.rounds++;
      this.changed.fill(0);
      for (let left = clashing.length; left > 0; left--) {
        const pick = this.random(left);
        const index = clashing[pick];
        clashing[pick] = clashing[left - 1];
        if (!this.clashes(this.links[index])) continue;
        this.links[index].moves++;
        this.route(index, CLASH);
      }
    }
  }

  /** Once settled: takes out the detours and doglegs that are no longer needed. */
  finish(): Wiring {
    this.history.fill(0);
    for (const exit of [...this.exits.left, ...this.exits.right]) exit.history.fill(0);
    const passes = this.links.length > FEW_LINKS ? 1 : 2;
    for (let pass = 0; pass < passes; pass++) for (const index of this.links.keys()) this.route(index, Infinity);
    return wiringOf(this.links, this.tracks, this.margin);
  }

  private random(bound: number): number {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.state / 2 ** 32) * bound);
  }

  private exitsOf(link: Link): [Exit[], number][] {
    const ends = [link.from, link.to].flatMap(({ edge }) =>
      edge === "left" || edge === "right" ? [this.exits[edge]] : [],
    );
    return ends.map((exits) => [exits, exits.findIndex((exit) => exit.link === link)]);
  }

  /** How many pins of an end would be on the wrong side of its pin `rank`, were that on `track`. */
  private disorder(exits: readonly Exit[], rank: number, track: number): number {
    let count = 0;
    for (let i = 0; i < exits.length; i++)
      if (i !== rank && exits[i].track >= 0 && (exits[i].track - track) * (i - rank) <= 0) count++;
    return count;
  }

  private clashes(link: Link): boolean {
    for (const node of link.path) if (this.users[node] > 1) return true;
    if (link.from.edge !== "left" && link.to.edge !== "right") return false;
    return this.exitsOf(link).some(([exits, rank]) => this.disorder(exits, rank, exits[rank].track) > 0);
  }

  /** Finds the links that clash, and holds it against the places where they do. */
  private clashing(): number[] {
    const { links, users, history, spans, changed } = this;
    const found: number[] = [];
    for (let index = 0; index < links.length; index++) {
      let stretch = spans[2 * index];
      while (stretch < spans[2 * index + 1] && !changed[stretch]) stretch++;
      if (!changed[stretch]) continue;
      const link = links[index];
      this.work += link.path.length / 4;
      if (!this.clashes(link)) continue;
      found.push(index);
      for (const node of link.path) if (users[node] > 1) history[node] += GRUDGE;
    }
    for (const exits of [this.exits.left, this.exits.right]) {
      for (const [rank, { track, history }] of exits.entries())
        if (this.disorder(exits, rank, track) > 0) history[track] += CLASH;
      this.work += exits.length ** 2;
    }
    this.work += links.length / 2;
    return found;
  }

  private columnOf({ edge, column }: Terminal): number {
    return edge === "left" ? 0 : edge === "right" ? this.columns - 1 : column + this.margin;
  }

  /** Marks the nodes of the net's other links, as far as they can come near this one. */
  private markSiblings(index: number): void {
    const { links, held } = this;
    const { net, from, to } = links[index];
    const visit = ++this.visit;
    for (const step of [-1, 1]) {
      for (let i = index + step; links[i]?.net === net; i += step) {
        if (Math.max(from.column - links[i].to.column, links[i].from.column - to.column) > 2 * MOST_REACH) break;
        for (const node of links[i].path) held[node] = visit;
      }
    }
  }

  private setPrices(first: number, last: number, clash: number): void {
    const { users, history, held, visit, columns, margin } = this;
    const { price } = this.maze;
    const stride = 2 * this.tracks;
    for (let column = first; column <= last; column++) {
      const step = column < margin || column >= columns - margin ? SPARE_STEP : STEP;
      const end = (column + 1) * stride;
      for (let node = column * stride; node < end; node++) {
        const isHeld = held[node] === visit;
        const others = isHeld ? users[node] - 1 : users[node];
        const past = history[node];
        price[node] = others > 0 ? step + past + others * (clash + past) : isHeld ? SHARED_STEP : step + past;
      }
      if (column === 0 || column === columns - 1)
        for (let node = end - 1; node > end - stride; node -= 2) price[node] = Infinity;
    }
    this.work += (last - first + 1) * stride;
  }

  /** The nodes at which a link may meet a terminal, each with its cost. */
  private doors(link: Link, terminal: Terminal, clash: number): [node: number, cost: number][] {
    const { tracks } = this;
    const base = 2 * tracks * this.columnOf(terminal);
    if (terminal.edge === "top") return [[base + 1, 0]];
    if (terminal.edge === "bottom") return [[base + 2 * tracks - 1, 0]];
    const exits = this.exits[terminal.edge];
    const rank = exits.findIndex((exit) => exit.link === link);
    return Array.from({ length: tracks - exits.length + 1 }, (_, slack) => {
      const track = rank + slack;
      const crossed = this.disorder(exits, rank, track);
      return [base + 2 * track, exits[rank].history[track] + (crossed > 0 ? crossed * clash : 0)];
    });
  }

  /** Lifts a link and lays it again on its cheapest path, at `clash` for each other net in its way. */
  private route(index: number, clash: number): void {
    const { maze, users, held, tracks } = this;
    const link = this.links[index];
    this.markSiblings(index);
    for (const node of link.path) if (held[node] !== this.visit) users[node]--;

    const [from, to] = [this.columnOf(link.from), this.columnOf(link.to)];
    const reach = Math.min(MOST_REACH, Math.ceil(Math.sqrt(link.moves) / 4));
    const [first, last] = [Math.max(0, from - reach), Math.min(this.columns - 1, to + reach)];
    this.spans[2 * index] = first >> STRETCH_BITS;
    this.spans[2 * index + 1] = last >> STRETCH_BITS;
    this.changed.fill(1, first >> STRETCH_BITS, (last >> STRETCH_BITS) + 1);
    this.setPrices(first, last, clash);
    maze.clear(first, last);
    for (const [node, cost] of this.doors(link, link.from, clash)) maze.start(node, cost);
    if (first < from) maze.sweep(from, first);
    maze.sweep(first, last);
    if (to < last) maze.sweep(last, to);
    let [goal, least] = [-1, Infinity];
    for (const [node, cost] of this.doors(link, link.to, clash))
      if (maze.distance[node] + cost < least) [goal, least] = [node, maze.distance[node] + cost];

    link.path = maze.pathTo(goal);
    for (const node of link.path) if (held[node] !== this.visit) users[node]++;
    if (link.from.edge !== "left" && link.to.edge !== "right") return;
    for (const [exits, rank] of this.exitsOf(link))
      exits[rank].track = ((exits === this.exits.left ? link.path[0] : goal) >> 1) % tracks;
  }
}
