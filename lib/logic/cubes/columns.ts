import type { Cubes } from "./cubes.js";
import { type Field, lowestBit, type Space, wholePairs } from "./space.js";

/**
 * A list of cubes, transposed in blocks of 32, so that one word compares a cube with a whole block. Cubes may be
 * appended to the list. If one shrinks, it is still found wherever it was.
 */
export class Columns {
  private readonly space: Space;
  private readonly fields: readonly Field[];
  /** The offset in the list up to which cubes are transposed. */
  private end = 0;
  /** For a value of a binary input, the cubes of the block that lack it. For any other value, those that have it. */
  private bits = new Int32Array(0);
  /** The offsets that the last query found. */
  found = new Int32Array(0);
  /** The values of the cube asked about: its binary literals, and then each other variable's up to its `ends`. */
  private readonly values: Int32Array;
  private readonly ends: Int32Array;

  constructor(readonly cubes: Cubes) {
    this.space = cubes.space;
    this.fields = [...this.space.fields, this.space.outputField];
    this.values = this.space.scratch;
    this.ends = new Int32Array(this.fields.length);
  }

  /** For a list whose order is free. Like cubes share a block, so that a few literals rule out all of it. */
  static sorted(cubes: Cubes): Columns {
    return new Columns(cubes.sortedBy((at) => cubes.words[at]));
  }

  private update(): void {
    const { words, count, end } = this.cubes;
    const { width, binaryWords, budget } = this.space;
    if (count > this.found.length) {
      const room = Math.max(2 * this.found.length, (count + 31) & ~31);
      const larger = new Int32Array(room * width);
      larger.set(this.bits);
      this.bits = larger;
      this.found = new Int32Array(room);
    }
    const { bits } = this;
    budget.spend(4 * (end - this.end));
    for (let c = this.end / width; c < count; c++) {
      for (let w = 0; w < width; w++) {
        const word = w < binaryWords ? ~words[c * width + w] : words[c * width + w];
        for (let rest = word; rest; rest &= rest - 1) bits[(c & ~31) * width + 32 * w + lowestBit(rest)] |= 1 << c;
      }
    }
    this.end = end;
  }

  /** Fills `values`, from the highest bit of a word down, and `ends`. Returns the number of binary literals. */
  private spell(cube: Int32Array, at: number): number {
    const { values, ends, fields } = this;
    let size = 0;
    for (let w = 0; w < this.space.binaryWords; w++) {
      const word = cube[at + w];
      for (let rest = word & wholePairs(~word); rest; rest ^= 1 << values[size++])
        values[size] = 32 * w + 31 - Math.clz32(rest);
    }
    const literals = size;
    for (let f = 0; f < fields.length; f++) {
      const { first, end, mask } = fields[f];
      for (let w = first; w < end; w++) {
        for (let rest = cube[at + w] & mask; rest; rest &= rest - 1) values[size++] = 32 * w + lowestBit(rest);
      }
      ends[f] = size;
    }
    return literals;
  }

  /** Lists in `found` the cubes that are apart from the given one in at most `distance` variables, and counts them. */
  within(distance: 0 | 1, cube: Int32Array, at: number): number {
    if (this.end !== this.cubes.end) this.update();
    if (this.end === 0) return 0;
    const literals = this.spell(cube, at);
    const { bits, values, ends, found, end } = this;
    const { width, budget } = this.space;
    let size = 0;
    for (let block = 0; block < end; block += 32 * width) {
      // The cubes that have no distance to spare, and those that are too far.
      let spent = distance - 1;
      let far = 0;
      for (let v = 0; v < literals && far !== -1; v++) {
        const apart = bits[block + values[v]];
        far |= spent & apart;
        spent |= apart;
      }
      for (let f = 0, first = literals; f < ends.length && far !== -1; first = ends[f++]) {
        let apart = ~far;
        for (let v = first; v < ends[f] && apart; v++) apart &= ~bits[block + values[v]];
        far |= spent & apart;
        spent |= apart;
      }
      for (let rest = ~far; rest; rest &= rest - 1) {
        const offset = block + lowestBit(rest) * width;
        if (offset < end) found[size++] = offset;
      }
    }
    budget.spend(8 + size + ((end / width) >> 3));
    return size;
  }

  meeting(cube: Int32Array, at: number): number {
    return this.within(0, cube, at);
  }
}
