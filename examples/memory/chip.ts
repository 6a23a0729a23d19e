// A static RAM. Set the address, raise `enable`, and the word is on `out`; with `write` high it takes `in`.
import { port, powered, ram } from "claywire/cells";

export default function memory({
  /** How many words it holds: a power of two. */
  words = 4,
  /** The width of a word. */
  bits = 4,
  /** The width of a cell's pull-downs, in lambda. */
  driver = undefined as number | undefined,
  /** The width of its access transistors. */
  access = undefined as number | undefined,
  /** The length of its loads. */
  load = undefined as number | undefined,
} = {}) {
  if (!Number.isInteger(Math.log2(words)) || words < 2 || words > 1024)
    throw new RangeError(`words is ${words}, but must be a power of two from 2 to 1024.`);
  if (!Number.isInteger(bits) || bits < 1 || bits > 256)
    throw new RangeError(`bits is ${bits}, but must be a whole number from 1 to 256.`);
  const bus = (name: string, length: number, edge: "top" | "bottom") =>
    Array.from({ length }, (_, i) => port(`${name}${i}`, edge));
  const bottom = {
    enable: port("enable", "bottom"),
    address: bus("address", Math.log2(words), "bottom"),
    write: port("write", "bottom"),
    data: bus("in", bits, "bottom"),
  };
  powered(1, ([rails]) => {
    ram({ left: rails, right: rails, top: bus("out", bits, "top"), bottom }, { driver, access, load });
  });
}
