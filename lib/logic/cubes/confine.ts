import type { Cubes } from "./cubes.js";
import { LOW, meetIn } from "./space.js";

/**
 * Takes from `box` each value that would, if added alone to `cube`, make it meet one of the first `count` cubes listed
 * in `offsets`. Returns false if it meets one already.
 */
export function confine(cube: Int32Array, box: Int32Array, cubes: Cubes, offsets: Int32Array, count: number): boolean {
  const { words } = cubes;
  const { binaryWords, fields, outputField, budget } = cubes.space;
  for (let k = 0; k < count; k++) {
    const row = offsets[k];
    let distance = 0;
    let word = 0;
    let pair = 0;
    for (let w = 0; w < binaryWords && distance < 2; w++) {
      const both = cube[w] & words[row + w];
      const apart = ~(both | (both >>> 1)) & LOW;
      if (apart === 0) continue;
      distance += apart & (apart - 1) ? 2 : 1;
      word = w;
      pair = apart;
    }
    let field = outputField;
    for (let f = 0; f <= fields.length && distance < 2; f++) {
      const next = f < fields.length ? fields[f] : outputField;
      if (meetIn(next, cube, 0, words, row)) continue;
      distance++;
      field = next;
    }
    if (distance === 0) {
      budget.spend(k);
      return false;
    }
    if (distance > 1) continue;
    if (pair) box[word] &= ~(words[row + word] & (pair | (pair << 1)));
    else for (let w = field.first; w < field.end; w++) box[w] &= ~(words[row + w] & field.mask);
  }
  budget.spend(count);
  return true;
}
