// A tally circuit: `count` is how many bits of `a` are high, in binary. It is a tree of counters, after Swartzlander,
// "Parallel Counters": count each half, and add the two counts with one more bit as the carry in.
//
//        +-------------+  +--
//     [ low ][ high ][ adders ]     The low half's count passes over the high half.
import { cell, connect, label, ordered, position, separate, type Wire, wire } from "claywire";
import { fullAdder, gate, port, powered, type Rails, riser } from "claywire/cells";

/** A count is a bundle of tracks above the row, with the least significant on top. */
type Sides = { left: Rails; right: { count: Wire[]; rails: Rails }; top: Wire[] };

const tracksFor = (inputs: Wire[]): Wire[] =>
  Array.from({ length: 32 - Math.clz32(inputs.length) }, () => wire("metal"));

/** Ends a track, which lies to the left or right, in a riser down to the row. */
function down(side: "left" | "right", track: Wire): Wire {
  const own = riser();
  connect({ [side]: track, bottom: own });
  return own;
}

/** A ripple adder under its operands' tracks. `b` may be a bit shorter than `a`, and `sum` is a bit longer. */
function add(rails: Rails, a: Wire[], b: Wire[], carryIn: Wire, sum: Wire[]): void {
  const inner = a.slice(1).map(() => wire("metal"));
  const carries = [...inner, sum[a.length]];
  // Each bit of the sum takes over the level of that bit of `a`.
  separate("TB", [...a.flatMap((track, i) => [sum[i], track]), sum[a.length], ...b, ...inner]);
  for (const i of a.keys()) {
    ordered("TB", () => {
      const top: Record<string, Wire> = {};
      ordered("NONE", () => {
        top.a = down("left", a[i]);
        if (b[i]) top.b = down("left", b[i]);
        top.c = i === 0 ? carryIn : down("left", carries[i - 1]);
        top.sum = down("right", sum[i]);
        top.carry = down("right", carries[i]);
      });
      if (b[i]) fullAdder({ left: rails, right: rails, top });
      else gate({ left: rails, right: rails, top }, "carry = a & c; sum = !(carry | !(a | c))");
    });
  }
}

const counter = cell("counter", ({ left: rails, right: { count }, top }: Sides) => {
  if (top.length === 1) {
    connect({ top: top[0], right: count[0] });
    return;
  }
  const half = top.length >> 1;
  const [lowBits, highBits] = [top.slice(0, half), top.slice(half, -1)];
  const [low, high] = [tracksFor(lowBits), tracksFor(highBits)];
  ordered("LR", () => {
    counter({ left: rails, right: { count: low, rails }, top: lowBits });
    if (high.length > 0)
      separate("TB", [...low, counter({ left: rails, right: { count: high, rails }, top: highBits })]);
    add(rails, low, high, top[top.length - 1], count);
  });
});

export default function tally({
  /** How many inputs. */
  bits = 7,
} = {}) {
  if (!Number.isInteger(bits) || bits < 2 || bits > 1024)
    throw new RangeError(`bits is ${bits}, but must be a whole number from 2 to 1024.`);
  const top = Array.from({ length: bits }, (_, i) => port(`a${i}`, "top"));
  const count = tracksFor(top);
  powered(1, ([rails]) => counter({ left: rails, right: { count, rails }, top }));
  for (const [i, track] of count.entries()) {
    position(track, "right");
    label(track, `count${i}`);
  }
}
