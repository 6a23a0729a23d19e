/** Equalities between the integers below `size`. A class is named by its least member. */
export class UnionFind {
  private readonly parent: Int32Array;

  constructor(size: number) {
    this.parent = new Int32Array(size);
    for (let i = 0; i < size; i++) this.parent[i] = i;
  }

  find(member: number): number {
    const { parent } = this;
    let i = member;
    while (parent[i] !== i) {
      parent[i] = parent[parent[i]];
      i = parent[i];
    }
    return i;
  }

  union(a: number, b: number): void {
    const i = this.find(a);
    const j = this.find(b);
    if (i < j) this.parent[j] = i;
    else this.parent[i] = j;
  }
}
