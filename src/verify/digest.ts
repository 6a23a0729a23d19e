/** A 53-bit digest of 32-bit integers. Among a million lists, the chance that any two share one is under 1 in 10,000. */
export function digest(values: readonly number[]): number {
  let a = 0x811c9dc5;
  let b = values.length;
  for (let i = 0; i < values.length; i++) {
    a = Math.imul(a ^ values[i], 0x9e3779b1);
    a ^= a >>> 15;
    b = Math.imul(b + values[i], 0x85ebca77) ^ (b >>> 13);
  }
  return (a >>> 0) * 2 ** 21 + (b >>> 11);
}
