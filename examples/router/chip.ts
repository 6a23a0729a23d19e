// A one-sided channel router, after the one in North, "Molding Clay: A Manual for the Clay Layout Language".
// Metal pins come down from the top edge, and poly tracks join the pins of each net.
import { connect, label, ordered, position, separate, type Wire, wire } from "claywire";

/** Left-edge assignment: each net, given as its columns in rising order, takes the first track that is free. */
function assignTracks(nets: readonly number[][]): number[][][] {
  const tracks: number[][][] = [];
  for (const net of nets) {
    const free = tracks.find((track) => Math.max(...track[track.length - 1]) < net[0]);
    if (free) free.push(net);
    else tracks.push([net]);
  }
  return tracks;
}

function join(pins: readonly Wire[]): void {
  const track = wire("poly");
  for (const [i, pin] of pins.entries()) {
    connect({ top: pin, left: i > 0 ? track : null, right: i < pins.length - 1 ? track : null });
  }
}

export default function router({
  /** The net of each pin, from left to right. */
  nets = [1, 2, 3, 1, 4, 2, 5, 4, 3, 5, 1, 6, 6],
} = {}) {
  if (nets.length === 0) throw new RangeError("nets is empty, but must give the net of at least one pin.");
  const pins = nets.map((net) => wire("metal", { name: `pin of net ${net}` }));
  separate("LR", pins);
  for (const [column, pin] of pins.entries()) {
    position(pin, "top");
    label(pin, `n${nets[column]}`);
  }
  const columns = [...new Set(nets)].map((net) => [...nets.keys()].filter((column) => nets[column] === net));
  ordered("TB", () => {
    for (const track of assignTracks(columns)) {
      ordered("NONE", () => {
        for (const net of track) join(net.map((column) => pins[column]));
      });
    }
  });
}
