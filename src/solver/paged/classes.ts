/**
 * The equality classes of the variables, and how many arcs each still waits for, in one integer a variable and a
 * second if there are equalities at all.
 */
export class Classes {
  /**
   * For a class's root, the arcs that it waits for; for another member, the complement of its parent. Once a class
   * waits for none, nothing asks about it again, and the solver threads its ready lists through these.
   */
  readonly state: Int32Array;
  /** The members of each class, in a ring. */
  private ring: Int32Array | undefined;

  constructor(variables: number) {
    this.state = new Int32Array(variables);
  }

  get bytes(): number {
    return this.state.byteLength + (this.ring?.byteLength ?? 0);
  }

  root(variable: number): number {
    const { state } = this;
    let v = variable;
    while (state[v] < 0) {
      if (state[~state[v]] < 0) state[v] = state[~state[v]];
      v = ~state[v];
    }
    return v;
  }

  nextMember(variable: number): number {
    return this.ring ? this.ring[variable] : variable;
  }

  /** Only before arcs are counted. */
  join(a: number, b: number): void {
    const [i, j] = [this.root(a), this.root(b)];
    if (i === j) return;
    this.ring ??= this.state.map((_, v) => v);
    this.state[Math.max(i, j)] = ~Math.min(i, j);
    [this.ring[i], this.ring[j]] = [this.ring[j], this.ring[i]];
  }
}
