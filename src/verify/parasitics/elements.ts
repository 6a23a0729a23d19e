import { KeyTable } from "../../geometry/index.js";

/** Two-terminal elements between nodes. Those that join the same two nodes are summed. */
export class Elements {
  readonly ends = new KeyTable(2);
  readonly values: number[] = [];

  add(a: number, b: number, value: number): void {
    if (a === b) return;
    const at = a < b ? this.ends.add(a, b) : this.ends.add(b, a);
    if (at < this.values.length) this.values[at] += value;
    else this.values.push(value);
  }

  between(a: number, b: number): number {
    return this.values[a < b ? this.ends.find(a, b) : this.ends.find(b, a)] ?? 0;
  }

  forEach(visit: (a: number, b: number, value: number) => void): void {
    const { data } = this.ends.keys;
    for (let i = 0; i < this.values.length; i++) visit(data[2 * i], data[2 * i + 1], this.values[i]);
  }
}
