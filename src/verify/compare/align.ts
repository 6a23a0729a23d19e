// Pairs as much as it can of two circuits that differ, so that what is left over is the difference. As in Ebeling,
// "GeminiII: A Second Generation Layout Validation Program", a vertex under suspicion tells its neighbours nothing.
import { ARC_TYPES, type Graph } from "./graph.js";
import { gather, Partition } from "./partition.js";

/** Each pass but the last few only deduces; those also guess among symmetric vertices. */
const PASSES = 6;
const GUESSING_PASSES = 3;
const ATTEMPTS = 4;
const FEW_FAULTS = 40;
const BALLOTS = 12;
/** A neighbour that could vote for more candidates than this abstains. */
const MOST_CANDIDATES = 16;

/** By vertex: its likeliest partner, or -1. Among symmetric vertices, those of equal `liking` go together. */
export function align(graph: Graph, liking: Int32Array): Int32Array {
  let [best, fewest]: [Int32Array, number] = [new Int32Array(), Infinity];
  // A guess that falls on the fault itself spoils its neighbourhood; one made elsewhere does not.
  for (let attempt = 0; attempt < ATTEMPTS && fewest > FEW_FAULTS; attempt++) {
    const [partner, hasGuessed] = alignOnce(graph, liking, attempt);
    if (!hasGuessed) return partner;
    const faults = partner.filter((_, vertex) => !graph.agrees(vertex, partner)).length;
    if (faults < fewest) [best, fewest] = [partner, faults];
  }
  return best;
}

function alignOnce(graph: Graph, liking: Int32Array, attempt: number): [partner: Int32Array, hasGuessed: boolean] {
  let hasGuessed = false;
  let partner: Int32Array = new Int32Array(graph.size).fill(-1);
  const colourCount = graph.colour.reduce((most, colour) => Math.max(most, colour + 1), 0);
  for (let pass = 0; pass < PASSES; pass++) {
    const colours = graph.colour.slice();
    let count = colourCount;
    for (let vertex = 0; vertex < graph.boundary; vertex++) {
      if (partner[vertex] >= 0) colours[vertex] = colours[partner[vertex]] = count++;
    }
    const partition = new Partition(graph, colours, true);
    partition.refine();
    const isGuessing = pass >= PASSES - GUESSING_PASSES;
    if (isGuessing && guess(partition, liking, attempt)) hasGuessed = true;
    const before = partner;
    partner = partition.partners();
    dropDoubtful(graph, partner);
    let open = [...partner.keys()].filter((vertex) => partner[vertex] < 0);
    for (let ballot = 0, last = 0; ballot < BALLOTS && open.length !== last; ballot++) {
      last = open.length;
      vote(graph, partner, open);
      open = open.filter((vertex) => partner[vertex] < 0);
    }
    const isStuck = partner.every((image, vertex) => image === before[vertex]);
    if (isStuck && isGuessing) break;
    if (isStuck) pass = PASSES - GUESSING_PASSES - 1;
  }
  return [partner, hasGuessed];
}

/** Pairs what is still symmetric, and says whether anything was. */
function guess(partition: Partition, liking: Int32Array, attempt: number): boolean {
  const { graph } = partition;
  const isOpen = (id: number): boolean =>
    !partition.isPair(id) && partition.members(id, 0).length > 0 && partition.members(id, 1).length > 0;
  const open = [...liking.keys()].filter((vertex) => isOpen(partition.classOf[vertex]));
  for (const part of gather(open, (vertex) => `${partition.classOf[vertex]} ${liking[vertex]}`)) {
    const lean = part.reduce((sum, vertex) => sum + 2 * graph.sideOf(vertex) - 1, 0);
    if (Math.abs(lean) < part.length) partition.separate(part);
  }
  partition.refine();
  // The newest classes lie beside the last guess, so each guess is followed through before another is made.
  const work = [...Array(partition.count).keys()].filter(isOpen);
  const rank = (id: number): number => partition.sizeOf(id) + (partition.isBalanced(id) ? 0 : graph.size);
  work.sort((a, b) => rank(b) - rank(a));
  for (let id = work.pop(); id !== undefined; id = work.pop()) {
    if (!isOpen(id)) continue;
    const oldest = partition.count;
    const members = [0, 1].map((side) => partition.members(id, side));
    partition.separate(members.map((run) => run[Math.floor((run.length * attempt) / ATTEMPTS)]));
    partition.refine();
    work.push(id);
    for (let part = oldest; part < partition.count; part++) if (isOpen(part)) work.push(part);
  }
  return open.length > 0;
}

/** Parts the pairs that most of their paired neighbours speak against. Ports that match by name stay. */
function dropDoubtful(graph: Graph, partner: Int32Array): void {
  const { first, far, type, colour } = graph;
  const uses = new Int32Array(graph.size);
  for (const id of colour) uses[id]++;
  const doubtful: number[] = [];
  const seenBy = new Int32Array(graph.size * ARC_TYPES).fill(-1);
  for (let vertex = 0; vertex < graph.size; vertex++) {
    const image = partner[vertex];
    if (image < 0 || uses[colour[vertex]] === 2) continue;
    for (let arc = first[image]; arc < first[image + 1]; arc++) seenBy[ARC_TYPES * far[arc] + type[arc]] = vertex;
    let support = 0;
    for (let arc = first[vertex]; arc < first[vertex + 1]; arc++) {
      support += partner[far[arc]] >= 0 && seenBy[ARC_TYPES * partner[far[arc]] + type[arc]] === vertex ? 1 : -1;
    }
    if (support <= 0) doubtful.push(vertex, image);
  }
  for (const vertex of doubtful) partner[vertex] = -1;
}

/** Pairs open vertices that share more paired neighbours with each other than with any rival. */
function vote(graph: Graph, partner: Int32Array, open: readonly number[]): void {
  const { first, far, type, colour } = graph;
  const beside = new Map<number, number[]>();
  for (const vertex of open) {
    for (let arc = first[vertex]; arc < first[vertex + 1]; arc++) {
      if (partner[far[arc]] < 0) continue;
      const key = ARC_TYPES * far[arc] + type[arc];
      if (!beside.get(key)?.push(vertex)) beside.set(key, [vertex]);
    }
  }
  const favourite = new Map<number, number>();
  const votes = new Map<number, number>();
  for (const vertex of open) {
    votes.clear();
    for (let arc = first[vertex]; arc < first[vertex + 1]; arc++) {
      const candidates = beside.get(ARC_TYPES * partner[far[arc]] + type[arc]);
      if (!candidates || candidates.length > MOST_CANDIDATES) continue;
      for (const other of candidates) {
        if (colour[other] === colour[vertex]) votes.set(other, (votes.get(other) ?? 0) + 1 / candidates.length);
      }
    }
    const [best, second] = [...votes].sort((a, b) => b[1] - a[1]);
    if (best && best[1] !== second?.[1]) favourite.set(vertex, best[0]);
  }
  for (const [vertex, other] of favourite) if (favourite.get(other) === vertex) partner[vertex] = other;
}
