/** A growable buffer. Writers fill `data` or `view` from `length` on, after a `reserve`, which may replace both. */
export class ByteWriter {
  data = new Uint8Array(4096);
  view = new DataView(this.data.buffer);
  length = 0;

  reserve(count: number): void {
    if (this.length + count <= this.data.length) return;
    const larger = new Uint8Array(Math.max(this.length + count + 4096, this.data.length * 2));
    larger.set(this.bytes());
    this.data = larger;
    this.view = new DataView(larger.buffer);
  }

  /** Text that is known to be ASCII. */
  ascii(text: string): void {
    this.reserve(text.length);
    for (let i = 0; i < text.length; i++) this.data[this.length++] = text.charCodeAt(i);
  }

  /** A space, then a 32-bit integer in decimal. */
  decimal(value: number): void {
    this.reserve(12);
    const { data } = this;
    data[this.length++] = 0x20;
    if (value < 0) data[this.length++] = 0x2d;
    let rest = Math.abs(value) | 0;
    for (let power = 1; power <= rest || power === 1; power *= 10) this.length++;
    let at = this.length;
    do {
      data[--at] = 0x30 + (rest % 10);
      rest = (rest / 10) | 0;
    } while (rest > 0);
  }

  bytes(): Uint8Array {
    return this.data.subarray(0, this.length);
  }
}
