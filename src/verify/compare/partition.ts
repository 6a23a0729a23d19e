// Colour refinement of both circuits at once, in O(m log n) by Hopcroft's rule that the largest part need not split
// others. See Berkholz, Bonsma and Grohe, "Tight Lower and Upper Bounds for the Complexity of Canonical Colour Refinement".
import { IntList } from "../../geometry/index.js";
import { groupBy } from "../groups.js";
import type { Graph } from "./graph.js";

/** By type of arc. Sums that collide only make the refinement coarser. */
const WEIGHTS = Int32Array.of(
  0x9e3779b1,
  0x85ebca77,
  0xc2b2ae3d,
  0x27d4eb2f,
  0x165667b1,
  0x2c1b3c6d,
  0x297a2d39,
  0x735a2d97,
);

/**
 * Classes of vertices that nothing has told apart. A class is balanced if it has as many of one circuit as of the
 * other. A strict partition gives up at the first that is not; a lenient one sets it aside, so that a fault stays local.
 */
export class Partition {
  count = 0;
  readonly classOf: Int32Array;
  /** Arcs visited so far. */
  effort = 0;

  /** The members of a class in one circuit are a run of `order`, which is described at `2 * class + side`. */
  private readonly order: Int32Array;
  private readonly start: Int32Array;
  private readonly length: Int32Array;
  private readonly place: Int32Array;
  private readonly parent: Int32Array;
  /** By class: 1 if it has yet to split others, 2 if it is in the queue to do so. */
  private readonly pending: Uint8Array;
  private readonly queue = new IntList();
  private readonly weight: Int32Array;
  /** The vertices that a splitter touches, as a list for each class. A vertex in no list has -2 as its next. */
  private readonly head: Int32Array;
  private readonly next: Int32Array;
  private readonly touched = new IntList();

  /** `colours` count from 0. */
  constructor(
    readonly graph: Graph,
    colours: Int32Array,
    private readonly isLenient: boolean,
  ) {
    const { size } = graph;
    this.count = colours.reduce((most, colour) => Math.max(most, colour + 1), 0);
    const room = size + this.count;
    const { first, members } = groupBy(2 * this.count, size, (vertex) => 2 * colours[vertex] + graph.sideOf(vertex));
    this.classOf = colours.slice();
    this.order = members;
    [this.start, this.length] = [new Int32Array(2 * room), new Int32Array(2 * room)];
    [this.place, this.weight] = [new Int32Array(size), new Int32Array(size)];
    [this.parent, this.pending] = [new Int32Array(room), new Uint8Array(room)];
    [this.head, this.next] = [new Int32Array(room).fill(-1), new Int32Array(size).fill(-2)];
    for (let at = 0; at < size; at++) this.place[members[at]] = at;
    this.start.set(first.subarray(0, -1));
    for (let run = 0; run < 2 * this.count; run++) this.length[run] = first[run + 1] - first[run];
    // Small classes go first: they are the surest.
    for (let id = 0; id < this.count; id++) if (this.sizeOf(id) <= 2) this.enqueue(id);
    for (let id = 0; id < this.count; id++) this.enqueue(id);
  }

  members(id: number, side: number): Int32Array {
    return this.order.subarray(this.start[2 * id + side], this.start[2 * id + side] + this.length[2 * id + side]);
  }

  sizeOf(id: number): number {
    return this.length[2 * id] + this.length[2 * id + 1];
  }

  isBalanced(id: number): boolean {
    return this.length[2 * id] === this.length[2 * id + 1];
  }

  isPair(id: number): boolean {
    return this.length[2 * id] === 1 && this.length[2 * id + 1] === 1;
  }

  /** By vertex: the one that it is alone in a class with, or -1. */
  partners(): Int32Array {
    const { order, start, graph } = this;
    return this.classOf.map((id, vertex) => (this.isPair(id) ? order[start[2 * id + 1 - graph.sideOf(vertex)]] : -1));
  }

  /** Makes a class of some vertices of one class. Follow it with `refine`. */
  separate(vertices: readonly number[]): void {
    this.split(this.classOf[vertices[0]], [vertices]);
  }

  /** Splits classes until all members of each see the same. False if a strict partition has lost its balance. */
  refine(): boolean {
    const { queue, pending } = this;
    let isSound = true;
    for (let i = 0; i < queue.length; i++) {
      const id = queue.data[i];
      isSound &&= this.isLenient || this.isBalanced(id);
      pending[id] = Number(isSound && !this.isBalanced(id));
      if (isSound && this.isBalanced(id)) this.splitBy(id);
    }
    queue.length = 0;
    return isSound;
  }

  /** Returns to when there were `count` classes. */
  undo(count: number): void {
    while (this.count > count) {
      const id = --this.count;
      for (const side of [0, 1]) {
        for (const vertex of this.members(id, side)) this.classOf[vertex] = this.parent[id];
        this.length[2 * this.parent[id] + side] += this.length[2 * id + side];
      }
    }
  }

  private splitBy(splitter: number): void {
    const { first, far, type } = this.graph;
    const { order, classOf, weight, head, next, touched } = this;
    touched.length = 0;
    for (let run = 2 * splitter; run < 2 * splitter + 2; run++) {
      for (let at = this.start[run], end = at + this.length[run]; at < end; at++) {
        this.effort += first[order[at] + 1] - first[order[at]];
        for (let arc = first[order[at]]; arc < first[order[at] + 1]; arc++) {
          const vertex = far[arc];
          if (next[vertex] === -2) {
            const id = classOf[vertex];
            if (head[id] < 0) touched.push(id);
            next[vertex] = head[id];
            head[id] = vertex;
            weight[vertex] = 0;
          }
          weight[vertex] += WEIGHTS[type[arc]];
        }
      }
    }
    for (let i = 0; i < touched.length; i++) this.splitTouched(touched.data[i]);
  }

  private splitTouched(id: number): void {
    const { head, next, weight } = this;
    const vertices: number[] = [];
    let isUniform = true;
    for (let vertex = head[id]; vertex >= 0; vertex = next[vertex]) {
      vertices.push(vertex);
      isUniform &&= weight[vertex] === weight[head[id]];
    }
    head[id] = -1;
    for (const vertex of vertices) next[vertex] = -2;
    if ((isUniform && vertices.length === this.sizeOf(id)) || (this.isLenient && this.isPair(id))) return;
    this.split(id, isUniform ? [vertices] : gather(vertices, (vertex) => weight[vertex]));
  }

  private split(id: number, parts: readonly (readonly number[])[]): void {
    const [oldest, wasPending] = [this.count, this.pending[id] > 0];
    for (const part of parts) if (part.length < this.sizeOf(id)) this.carve(id, part);
    let largest = id;
    for (let part = oldest; part < this.count; part++) if (this.sizeOf(part) > this.sizeOf(largest)) largest = part;
    for (let part = oldest; part < this.count; part++) if (wasPending || part !== largest) this.enqueue(part);
    if (wasPending || id !== largest) this.enqueue(id);
  }

  /** Moves vertices to the ends of their class's runs, which become the runs of a new class. */
  private carve(from: number, vertices: readonly number[]): void {
    const { order, place, start, length, graph } = this;
    const id = this.count++;
    this.parent[id] = from;
    this.pending[id] = length[2 * id] = length[2 * id + 1] = 0;
    for (const vertex of vertices) {
      const side = graph.sideOf(vertex);
      const last = start[2 * from + side] + --length[2 * from + side];
      order[place[vertex]] = order[last];
      place[order[last]] = place[vertex];
      order[last] = vertex;
      place[vertex] = start[2 * id + side] = last;
      length[2 * id + side]++;
      this.classOf[vertex] = id;
    }
  }

  private enqueue(id: number): void {
    if (this.pending[id] !== 2) this.queue.push(id);
    this.pending[id] = 2;
  }
}

/** The lists of items that have equal keys. */
export function gather<Item>(items: Iterable<Item>, keyOf: (item: Item) => unknown): Item[][] {
  const lists = new Map<unknown, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const list = lists.get(key);
    if (list) list.push(item);
    else lists.set(key, [item]);
  }
  return [...lists.values()];
}
