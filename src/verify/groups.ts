/** The members of group `k` are `members[first[k]]` up to `members[first[k + 1]]`, in rising order. */
export interface Groups {
  readonly first: Int32Array;
  readonly members: Int32Array;
}

/** Sorts the numbers below `count` into `groups` groups by counting. Those whose group is -1 are left out. */
export function groupBy(groups: number, count: number, groupOf: (member: number) => number): Groups {
  const keys = new Int32Array(count);
  const first = new Int32Array(groups + 1);
  for (let i = 0; i < count; i++) {
    keys[i] = groupOf(i);
    if (keys[i] >= 0) first[keys[i] + 1]++;
  }
  for (let k = 0; k < groups; k++) first[k + 1] += first[k];
  const next = first.slice();
  const members = new Int32Array(first[groups]);
  for (let i = 0; i < count; i++) if (keys[i] >= 0) members[next[keys[i]]++] = i;
  return { first, members };
}
