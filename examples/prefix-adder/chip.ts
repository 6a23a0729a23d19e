// A parallel-prefix adder: { cout, s } = a + b, in log2(bits) rows of carry logic. After Sklansky,
// "Conditional-Sum Addition Logic": solve each half, then join the whole low half to every column of the high one.
//
//   bit  0   1   2   3
//        o---#   o---#     # joins two groups of bits     Every cell inverts, so each
//        o   o---#---#     o passes one on                row is the dual of the last.
import { cell, connect, ordered, type Wire, wire } from "claywire";
import { gate, port, powered, type Rails, riser, tap } from "claywire/cells";

/** A bit's half sum, and whether its group generates or propagates a carry. A group that reaches bit 0 has no `p`. */
type Column = { x: Wire; g: Wire; p?: Wire };
type Sides = { left: Rails[]; right: Rails[]; top: Column[]; bottom: Column[] };

const column = (x: Wire, hasP: boolean): Column => ({ x, g: riser(), p: hasP ? riser() : undefined });
const between = ({ vdd, gnd }: Rails, signals: Record<string, Wire | undefined>): Rails => ({ vdd, ...signals, gnd });

/** The last row of a prefix network. The column before `half` sends its group along it. */
function joinHalves(rails: Rails, top: Column[], bottom: Column[], half: number, isInverted: boolean): void {
  const [and, or] = isInverted ? "|&" : "&|";
  const low = { gLow: wire("metal"), pLow: top[half - 1].p && wire("metal") };
  for (const [i, { x, g, p }] of top.entries()) {
    const sides = { left: rails, right: rails, top: { x, g, p }, bottom: { x, G: bottom[i].g, P: bottom[i].p } };
    if (i >= half) sides.left = between(rails, low);
    if (i >= half - 1) sides.right = between(rails, i < half ? { g: low.gLow, p: low.pLow } : low);
    const [G, P] = i < half ? ["g", "p"] : [`g ${or} (p ${and} gLow)`, `p ${and} pLow`];
    gate(sides, bottom[i].p ? `G = !(${G}); P = !(${P})` : `G = !(${G})`);
  }
  ordered("TB", () => {
    for (const end of [low.gLow, low.pLow]) if (end) connect({ left: end });
  });
}

/** Makes each column's group reach back to the first column, in one row for each pair of rails. */
const prefix = cell("prefix", ({ left: rails, top, bottom }: Sides) => {
  const above = rails.slice(0, -1);
  const half = Math.ceil(top.length / 2);
  const solved = above.length === 0 ? top : top.map(({ x }, i) => column(x, i >= half || !!top[0].p));
  ordered("TB", () => {
    ordered("LR", () => {
      for (const [from, to] of [
        [0, half],
        [half, top.length],
      ]) {
        if (above.length > 0 && from < to)
          prefix({ left: above, right: above, top: top.slice(from, to), bottom: solved.slice(from, to) });
      }
    });
    ordered("LR", () => joinHalves(rails[above.length], solved, bottom, half, above.length % 2 === 0));
  });
});

/** Gives each bit's column, with `g` and `p` inverted. */
function inputRow(rails: Rails, columns: Column[]): void {
  for (const [i, bottom] of columns.entries()) {
    const top = { a: port(`a${i}`, "top"), b: port(`b${i}`, "top") };
    gate({ left: rails, right: rails, top, bottom }, "g = !(a & b); p = !((a | b) & g); x = !p");
  }
}

/** Each column turns its `g` to the right, where it is the carry into the next. Bit 0 has nothing to add. */
function sumRow(rails: Rails, columns: Column[], isInverted: boolean): void {
  const carries = columns.map(() => wire("metal"));
  const carried = (i: number): Rails => between(rails, { c: carries[i] });
  for (const [i, { x, g }] of columns.entries()) {
    const sides = { right: between(rails, { g: carries[i] }), top: { x, g } };
    const sum = isInverted ? "s = !((x | c) & !(x & c))" : "s = !(x & c | !(x | c))";
    if (i === 0) tap({ ...sides, left: rails, bottom: { x: port("s0", "bottom") } });
    else gate({ ...sides, left: carried(i - 1), bottom: { s: port(`s${i}`, "bottom") } }, sum);
  }
  const bottom = { y: port("cout", "bottom") };
  gate({ left: carried(columns.length - 1), right: rails, bottom }, isInverted ? "!c" : "c");
}

export default function prefixAdder({
  /** The width of each operand. */
  bits = 8,
} = {}) {
  if (!Number.isInteger(bits) || bits < 1 || bits > 1024)
    throw new RangeError(`bits is ${bits}, but must be a whole number from 1 to 1024.`);
  const levels = Math.ceil(Math.log2(bits));
  const top = Array.from({ length: bits }, (_, i) => column(riser(), i > 0));
  const bottom = levels > 0 ? top.map(({ x }) => column(x, false)) : top;
  powered(levels + 2, ([first, ...rest]) => {
    const middle = rest.slice(0, levels);
    ordered("TB", () => {
      ordered("LR", () => inputRow(first, top));
      if (levels > 0) prefix({ left: middle, right: middle, top, bottom });
      ordered("LR", () => sumRow(rest[levels], bottom, levels % 2 === 0));
    });
  });
}
