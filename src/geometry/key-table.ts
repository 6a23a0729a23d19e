import { IntList } from "./int-list.js";

/** Numbers keys of two or of five integers from 0, in order of first sight, with no object for each. */
export class KeyTable {
  size = 0;
  /** The keys, end to end. */
  readonly keys: IntList;
  /** Open addressing: a key's number plus one, or 0. */
  private slots: Int32Array;

  constructor(
    private readonly arity: 2 | 5,
    expected = 0,
  ) {
    this.keys = new IntList(arity * expected + 16);
    this.slots = new Int32Array(16 << (32 - Math.clz32(expected >> 3)));
  }

  /** The key's number, or -1. */
  find(a: number, b: number): number {
    return this.slots[this.slot(a, b, 0, 0, 0)] - 1;
  }

  /** The key's number, which is the old `size` if it is new. */
  add(a: number, b: number, c = 0, d = 0, e = 0): number {
    const slot = this.slot(a, b, c, d, e);
    if (this.slots[slot] !== 0) return this.slots[slot] - 1;
    this.keys.push(a);
    if (this.arity === 2) this.keys.push(b);
    else this.keys.push4(b, c, d, e);
    this.slots[slot] = ++this.size;
    if (2 * this.size > this.slots.length) this.grow();
    return this.size - 1;
  }

  private slot(a: number, b: number, c: number, d: number, e: number): number {
    const { slots, arity } = this;
    const keys = this.keys.data;
    const hash = Math.imul(c, 0xc2b2ae3d) ^ Math.imul(d, 0x27d4eb2f) ^ Math.imul(e, 0x165667b1);
    // The first try keeps keys that are near each other near in memory. Later ones scatter, so no clusters form.
    let slot = ((a << 3) + (b & 7) + (Math.imul(b >> 3, 0x85ebca77) >> 3) + (hash >> 7)) & (slots.length - 1);
    for (let stride = 0; ; slot = (slot + stride) & (slots.length - 1)) {
      const at = (slots[slot] - 1) * arity;
      if (at < 0) return slot;
      if (keys[at] === a && keys[at + 1] === b) {
        if (arity === 2 || (keys[at + 2] === c && keys[at + 3] === d && keys[at + 4] === e)) return slot;
      }
      stride ||= (Math.imul(hash ^ Math.imul(a, 0x9e3779b1) ^ (b >> 3), 0x2c1b3c6d) >> 5) | 1;
    }
  }

  private grow(): void {
    const keys = this.keys.data;
    this.slots = new Int32Array(4 * this.slots.length);
    for (let id = 0, at = 0; id < this.size; id++, at += this.arity) {
      const slot =
        this.arity === 2
          ? this.slot(keys[at], keys[at + 1], 0, 0, 0)
          : this.slot(keys[at], keys[at + 1], keys[at + 2], keys[at + 3], keys[at + 4]);
      this.slots[slot] = id + 1;
    }
  }
}
