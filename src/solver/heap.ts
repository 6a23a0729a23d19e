import { IntList } from "../geometry/index.js";

/** A binary min-heap of integers by integer key. */
export class Heap {
  private readonly entries = new IntList();

  get isEmpty(): boolean {
    return this.entries.length === 0;
  }

  get leastKey(): number {
    return this.entries.data[0];
  }

  clear(): void {
    this.entries.length = 0;
  }

  push(key: number, value: number): void {
    let i = this.entries.length;
    this.entries.push(0);
    this.entries.push(0);
    const { data } = this.entries;
    while (i > 0) {
      const parent = ((i - 2) >> 2) << 1;
      if (data[parent] <= key) break;
      data[i] = data[parent];
      data[i + 1] = data[parent + 1];
      i = parent;
    }
    data[i] = key;
    data[i + 1] = value;
  }

  pop(): number {
    const { data } = this.entries;
    const top = data[1];
    this.entries.length -= 2;
    const last = this.entries.length;
    let i = 0;
    for (let child = 2; child < last; child = 2 * i + 2) {
      if (child + 2 < last && data[child + 2] < data[child]) child += 2;
      if (data[child] >= data[last]) break;
      data[i] = data[child];
      data[i + 1] = data[child + 1];
      i = child;
    }
    data[i] = data[last];
    data[i + 1] = data[last + 1];
    return top;
  }
}
