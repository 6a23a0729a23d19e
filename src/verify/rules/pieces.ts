import type { Excuse } from "./deck.js";
import { BLANK, type Raster, seek, span } from "./raster.js";

/** Calls `visit` with each run of set bits in a bitmap of the x axis: its row, its first column and the column after its last. */
export function eachRun(raster: Raster, bitmap: number, visit: (row: number, low: number, high: number) => void): void {
  if (bitmap === BLANK) return;
  const { bits } = raster;
  const [rows, columns, stride] = [raster.cells(0), raster.cells(1), raster.stride[0]];
  for (let row = 0; row < rows; row++) {
    const at = bitmap + row * stride;
    for (let low = seek(bits, at, 0, columns, 0); low < columns; ) {
      const high = seek(bits, at, low, columns, -1);
      visit(row, low, high);
      low = seek(bits, at, high, columns, 0);
    }
  }
}

/** A bitmap of `subject` less its connected pieces that touch the `pending` runs. A shared corner counts. */
function untouched(raster: Raster, subject: number, pending: number[]): number {
  const words = raster.words(0);
  const rest = raster.allocate(words);
  const { bits } = raster;
  bits.copyWithin(rest, subject, subject + words);
  const [rows, columns, stride] = [raster.cells(0), raster.cells(1), raster.stride[0]];
  for (let i = 0; i < pending.length; i += 3) {
    const end = Math.min(pending[i + 2] + 1, columns);
    for (let row = Math.max(pending[i] - 1, 0); row <= pending[i] + 1 && row < rows; row++) {
      const at = rest + row * stride;
      for (
        let low = seek(bits, at, Math.max(pending[i + 1] - 1, 0), end, 0);
        low < end;
        low = seek(bits, at, low, end, 0)
      ) {
        const high = seek(bits, at, low, columns, -1);
        while (low > 0 && (bits[at + ((low - 1) >> 5)] >> (low - 1)) & 1) low--;
        for (let word = low >> 5; word << 5 < high; word++) bits[at + word] &= ~span(word, low, high);
        pending.push(row, low, high);
      }
    }
  }
  return rest;
}

/** A piece is unknown if it leaves the window before it meets anything that would excuse it. */
type Standing = "excused" | "guilty" | "unknown";

/** Follows connected pieces within the raster's window. */
export class Pieces {
  private readonly known = new Map<Excuse, { unexcused: number; guilty?: number }>();

  constructor(private readonly raster: Raster) {}

  /** Call when the raster is loaded afresh. */
  forget(): void {
    this.known.clear();
  }

  standing(excuse: Excuse, point: readonly [number, number]): Standing {
    const { raster } = this;
    let maps = this.known.get(excuse);
    if (!maps) {
      const runs: number[] = [];
      eachRun(raster, raster.bitmap(excuse.toucher, 0), (row, low, high) => runs.push(row, low, high));
      maps = { unexcused: untouched(raster, raster.bitmap(excuse.subject, 0), runs) };
      this.known.set(excuse, maps);
    }
    if (!raster.holds(maps.unexcused, point)) return "excused";
    if (maps.guilty === undefined) {
      const [rows, columns] = [raster.cells(0), raster.cells(1)];
      const rim = [-1, 0, columns, rows, 0, columns];
      for (let row = 0; row < rows; row++) rim.push(row, 0, 0, row, columns, columns);
      maps.guilty = untouched(raster, maps.unexcused, rim);
    }
    return raster.holds(maps.guilty, point) ? "guilty" : "unknown";
  }
}
