/** A growable list of 32-bit integers. `data` is replaced when it grows, so do not hold it across a `push`. */
export class IntList {
  data: Int32Array;
  length = 0;

  constructor(capacity = 16) {
    this.data = new Int32Array(capacity);
  }

  push(value: number): void {
    if (this.length === this.data.length) this.grow();
    this.data[this.length++] = value;
  }

  push2(a: number, b: number): void {
    if (this.length + 2 > this.data.length) this.grow();
    const { data, length } = this;
    data[length] = a;
    data[length + 1] = b;
    this.length = length + 2;
  }

  push4(a: number, b: number, c: number, d: number): void {
    if (this.length + 4 > this.data.length) this.grow();
    const { data, length } = this;
    data[length] = a;
    data[length + 1] = b;
    data[length + 2] = c;
    data[length + 3] = d;
    this.length = length + 4;
  }

  /** The values, sharing this list's storage. */
  view(): Int32Array {
    return this.data.subarray(0, this.length);
  }

  private grow(): void {
    const larger = new Int32Array(this.data.length * 2 + 16);
    larger.set(this.data);
    this.data = larger;
  }
}
