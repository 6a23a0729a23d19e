import type { Run, Terminal, Wiring } from "./problem.js";

/** Collects the pieces of a routing, which may overlap within a net, and makes whole runs of them. */
export class Pieces {
  readonly trunks: Run[] = [];
  readonly branches: Run[] = [];
  readonly vias: { readonly column: number; readonly track: number }[] = [];

  /** Tracks that hold nothing are left out. */
  wiring(): Wiring {
    const used = [...new Set(this.trunks.map(({ at }) => at))].sort((a, b) => a - b);
    const rank = new Map(used.map((track, index) => [track, index]));
    const renumber = (track: number): number => rank.get(track) ?? track;
    const [trunks, branches] = [merged(this.trunks), merged(this.branches)];
    const vias = this.vias
      .map(({ column, track }) => ({ trunk: find(trunks, track, column), branch: find(branches, column, track) }))
      .sort((a, b) => a.trunk - b.trunk || a.branch - b.branch)
      .filter((via, i, all) => via.trunk !== all[i - 1]?.trunk || via.branch !== all[i - 1].branch);
    return {
      tracks: used.length,
      trunks: trunks.map((run) => ({ ...run, at: renumber(run.at) })),
      branches: branches.map((run) => ({ ...run, from: renumber(run.from), to: renumber(run.to) })),
      vias,
    };
  }
}

function merged(pieces: readonly Run[]): Run[] {
  const runs: Run[] = [];
  for (const piece of pieces.toSorted((a, b) => a.at - b.at || (a.from === b.from ? 0 : a.from - b.from))) {
    const last = runs.at(-1);
    if (last?.at !== piece.at || last.to < piece.from) runs.push(piece);
    else runs[runs.length - 1] = { ...last, to: Math.max(last.to, piece.to) };
  }
  return runs;
}

/** The index of the run on line `at` that covers `place`. */
function find(runs: readonly Run[], at: number, place: number): number {
  let [low, high] = [0, runs.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (runs[middle].at < at || (runs[middle].at === at && runs[middle].to < place)) low = middle + 1;
    else high = middle;
  }
  return low;
}

interface Path {
  readonly net: number;
  readonly from: Terminal;
  readonly to: Terminal;
  /** Nodes of a `Maze`. */
  readonly path: readonly number[];
}

export function wiringOf(paths: readonly Path[], tracks: number, margin: number): Wiring {
  const pieces = new Pieces();
  const trackOf = (node: number): number => (node >> 1) % tracks;
  const columnOf = (node: number): number => Math.floor(node / (2 * tracks)) - margin;
  const beyond = ({ edge }: Terminal): number => (edge === "left" || edge === "top" ? -Infinity : Infinity);
  for (const { net, from, to, path } of paths) {
    let start = beyond(from);
    for (const [i, node] of path.entries()) {
      const isLast = i === path.length - 1;
      if (!isLast && (path[i + 1] & 1) === (node & 1)) continue;
      const [column, track] = [columnOf(node), trackOf(node)];
      const [runs, at, place] = node & 1 ? [pieces.branches, column, track] : [pieces.trunks, track, column];
      const end = isLast ? beyond(to) : place;
      runs.push({ net, at, from: Math.min(start, end), to: Math.max(start, end) });
      if (!isLast) pieces.vias.push({ column, track });
      start = at;
    }
  }
  return pieces.wiring();
}
