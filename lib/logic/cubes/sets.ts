import type { Logic } from "../types.js";
import type { Codec } from "./codec.js";
import { Columns } from "./columns.js";
import { Coverage } from "./coverage.js";
import { Cubes } from "./cubes.js";

/** A function on packed cubes, with the meanings that `Logic` gives its sets. */
export interface Sets {
  readonly on: Cubes;
  readonly dontCare: Cubes;
  readonly off?: Cubes;
}

export function packSets(codec: Codec, { on, dontCare = [], off }: Logic): Sets {
  return {
    on: codec.pack(on, "on").withoutEmpty().merged(),
    dontCare: codec.pack(dontCare, "dontCare").withoutEmpty().merged(),
    off: off && codec.pack(off, "off").withoutEmpty().merged(),
  };
}

/** The indices of the first ON cube that meets an OFF cube, and of that one. */
export function findClash(on: Cubes, off: Cubes): [on: number, off: number] | undefined {
  const { space, words } = on;
  const list = new Columns(off);
  for (const at of on.offsets()) {
    const count = space.isEmpty(words, at) ? 0 : list.meeting(words, at);
    if (count > 0) return [at / space.width, list.found.subarray(0, count).sort()[0] / space.width];
  }
  return undefined;
}

/** Whether every cube of `inner` lies in the union of `outer`. */
function inside(inner: Cubes, ...outer: Cubes[]): boolean {
  const coverage = new Coverage(inner.space);
  const lists = outer.map((cubes) => new Columns(cubes));
  return inner.offsets().every((at) => {
    coverage.clear();
    for (const list of lists) coverage.gather(list, inner.words, at);
    return coverage.covers(inner.words, at);
  });
}

/** Proves that a cover computes a function wherever that is specified. It needs no complement. */
export function computes({ on, dontCare, off }: Sets, cover: Cubes, inverted: readonly boolean[]): boolean {
  const plain = (cubes: Cubes): Cubes => cubes.forOutputs((output) => !inverted[output]);
  const flipped = (cubes: Cubes): Cubes => cubes.forOutputs((output) => inverted[output]);
  if (!inside(plain(on), cover, dontCare)) return false;
  if (off ? findClash(plain(cover), off) : !inside(plain(cover), on, dontCare)) return false;
  if (!inverted.includes(true)) return true;
  const zeros = flipped(cover);
  const ones = new Columns(on);
  const shared = new Cubes(on.space);
  for (const at of zeros.offsets()) {
    for (let k = ones.meeting(zeros.words, at) - 1; k >= 0; k--)
      shared.addCommon(on.words, ones.found[k], zeros.words, at);
  }
  if (!inside(shared, dontCare)) return false;
  if (off) return inside(flipped(off), cover);
  return inside(flipped(Cubes.everything(on.space)), cover, on, dontCare);
}
