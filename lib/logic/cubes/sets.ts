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

/** The indices of an ON cube and an OFF cube that meet, if any do. Both lists are halved until they are short. */
export function findClash(on: Cubes, off: Cubes): [on: number, off: number] | undefined {
  const { space } = on;
  const pending = [{ ones: on.offsets(), zeros: off.offsets(), input: 0 }];
  for (let part = pending.pop(); part; part = pending.pop()) {
    const { ones, zeros, input } = part;
    const pairs = ones.length * zeros.length;
    if (pairs > 256 && input < space.binary) {
      const having = ({ words }: Cubes, list: number[], bit: number): number[] =>
        list.filter((at) => words[at + (bit >> 5)] & (1 << bit));
      const halves = [2 * input + 1, 2 * input].map((bit) => ({
        ones: having(on, ones, bit),
        zeros: having(off, zeros, bit),
        input: input + 1,
      }));
      const helps = halves.reduce((sum, half) => sum + half.ones.length * half.zeros.length, 0) < pairs;
      pending.push(...(helps ? halves : [{ ones, zeros, input: input + 1 }]));
      continue;
    }
    for (const one of ones) {
      const zero = zeros.find((at) => space.meet(on.words, one, off.words, at));
      if (zero !== undefined) return [one / space.width, zero / space.width];
    }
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
  if (!zeros.offsets().every((at) => inside(on.within(zeros.words, at), dontCare))) return false;
  if (off) return inside(flipped(off), cover);
  return inside(flipped(Cubes.everything(on.space)), cover, on, dontCare);
}
