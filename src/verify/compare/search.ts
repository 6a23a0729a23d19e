import type { Graph } from "./graph.js";
import { gather, Partition } from "./partition.js";

/** Arcs that wrong guesses may visit: so many in all, and so many more for each arc of the graph. */
const PATIENCE = [20_000_000, 100];

/** A guess at the partner of `piece[at]`, made when there were `count` classes. */
interface Guess {
  readonly at: number;
  readonly count: number;
  readonly first: number;
  others?: number[];
}

/** Pairs the vertices of the two circuits, keeping colours. What refinement leaves open is guessed, and taken back. */
export function findIsomorphism(graph: Graph, colours: Int32Array): Int32Array | "different" | "undecided" {
  const partition = new Partition(graph, colours, false);
  if (!partition.refine()) return "different";
  const pieces = openPieces(partition);
  // Refinement cannot tell one long ring from two short ones; their sizes can.
  for (const alike of gather(pieces, (piece) => piece.length)) {
    for (const part of gather(alike.flat(), (vertex) => partition.classOf[vertex])) partition.separate(part);
  }
  if (!partition.refine()) return "different";

  // Pieces meet only at vertices that are paired already, so a piece that has been matched need never be undone.
  const limit = partition.effort + PATIENCE[0] + PATIENCE[1] * graph.far.length;
  for (const piece of pieces) {
    if (graph.sideOf(piece[0]) === 0 && !match(partition, piece, limit)) {
      return partition.effort > limit ? "undecided" : "different";
    }
  }
  const partner = partition.partners();
  return graph.isIsomorphism(partner) ? partner : "undecided";
}

/** The connected sets of vertices that have no partner yet. */
function openPieces(partition: Partition): number[][] {
  const { first, far, size } = partition.graph;
  const isSeen = partition.classOf.map((id) => Number(partition.isPair(id)));
  const pieces: number[][] = [];
  for (let start = 0; start < size; start++) {
    if (isSeen[start]) continue;
    const piece = [start];
    isSeen[start] = 1;
    for (const vertex of piece) {
      for (let arc = first[vertex]; arc < first[vertex + 1]; arc++) {
        if (!isSeen[far[arc]]) piece.push(far[arc]);
        isSeen[far[arc]] = 1;
      }
    }
    pieces.push(piece);
  }
  return pieces;
}

function match(partition: Partition, piece: readonly number[], limit: number): boolean {
  const candidates = (at: number): Int32Array => partition.members(partition.classOf[piece[at]], 1);
  const guesses: Guess[] = [];
  for (let at = 0; at < piece.length; at++) {
    if (partition.isPair(partition.classOf[piece[at]])) continue;
    guesses.push({ at, count: partition.count, first: candidates(at)[0] });
    partition.separate([piece[at], candidates(at)[0]]);
    while (!partition.refine()) {
      let other: number | undefined;
      while (other === undefined) {
        const guess = guesses.at(-1);
        if (!guess || partition.effort > limit) return false;
        partition.undo(guess.count);
        at = guess.at;
        if (!guess.others) partition.effort += candidates(at).length;
        guess.others ??= [...candidates(at)].filter((vertex) => vertex !== guess.first);
        other = guess.others.pop();
        if (other === undefined) guesses.pop();
      }
      partition.separate([piece[at], other]);
    }
  }
  return true;
}
