import { type ChannelPins, netsOf, type Wiring } from "./problem.js";
import { Pieces } from "./runs.js";

/**
 * Hashimoto and Stevens's left-edge router, for a channel in which no column holds two nets. It takes as many tracks as
 * the density, and at most one more to put the nets of the right end in order, in spare columns.
 */
export function leftEdge(pins: ChannelPins): Wiring {
  const pieces = new Pieces();
  /** The last column that each track is taken in. */
  const taken: number[] = [];
  const leaving: { net: number; index: number; track: number; from: number }[] = [];
  for (const [net, terminals] of netsOf(pins)) {
    if (terminals.length < 2) continue;
    const [first, last] = [terminals[0], terminals[terminals.length - 1]];
    if (first.column === last.column) {
      pieces.branches.push({ net, at: first.column, from: -Infinity, to: Infinity });
      continue;
    }
    const free = taken.findIndex((column) => column < first.column);
    const track = free < 0 ? taken.length : free;
    taken[track] = last.column;
    const from = first.edge === "left" ? -Infinity : first.column;
    if (last.edge === "right") leaving.push({ net, index: last.index, track, from });
    else pieces.trunks.push({ net, at: track, from, to: last.column });
    for (const { edge, column } of terminals) {
      if (edge === "left" || edge === "right") continue;
      pieces.branches.push({
        net,
        at: column,
        ...(edge === "top" ? { from: -Infinity, to: track } : { from: track, to: Infinity }),
      });
      pieces.vias.push({ column, track });
    }
  }

  let column = pins.top.length;
  const move = (exit: (typeof leaving)[number], track: number): void => {
    const { net, from, track: old } = exit;
    pieces.trunks.push({ net, at: old, from, to: column });
    pieces.branches.push({ net, at: column, from: Math.min(old, track), to: Math.max(old, track) });
    pieces.vias.push({ column, track: old }, { column, track });
    Object.assign(exit, { track, from: column++ });
  };
  const wanted = leaving.map(({ track }) => track).sort((a, b) => a - b);
  leaving.sort((a, b) => a.index - b.index);
  // Each cycle of the permutation parks one net on the extra track, and the others move up in turn.
  for (const [rank, parked] of leaving.entries()) {
    if (parked.track === wanted[rank]) continue;
    let vacant = parked.track;
    move(parked, taken.length);
    while (vacant !== taken.length) {
      const next = leaving[wanted.indexOf(vacant)];
      const old = next.track;
      move(next, vacant);
      vacant = old;
    }
  }
  for (const { net, track, from } of leaving) pieces.trunks.push({ net, at: track, from, to: Infinity });
  return pieces.wiring();
}
