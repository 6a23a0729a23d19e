// A ripple-carry adder: { cout, s } = a + b + cin. An adder is two adders of half the width, so a wide one has few cells.
import { cell, label, ordered, position, type Wire, wire } from "claywire";
import { fullAdder, port, powered, type Rails } from "claywire/cells";

type End = { vdd: Wire; carry: Wire; gnd: Wire };
/** The least significant bit is on the left. */
type Sides = { left: End; right: End; top: { a: Wire; b: Wire }[]; bottom: Wire[] };

const end = ({ vdd, gnd }: Rails, carry: Wire): End => ({ vdd, carry, gnd });

const adder = cell("adder", ({ left, right, top, bottom }: Sides) => {
  if (top.length === 1) {
    const { vdd, carry, gnd } = left;
    fullAdder({ left: { vdd, c: carry, gnd }, right, top: top[0], bottom: { sum: bottom[0] } });
    return;
  }
  const half = top.length >> 1;
  const middle = end(left, wire("metal"));
  ordered("LR", () => {
    adder({ left, right: middle, top: top.slice(0, half), bottom: bottom.slice(0, half) });
    adder({ left: middle, right, top: top.slice(half), bottom: bottom.slice(half) });
  });
});

export default function rippleAdder({
  /** The width of each operand. */
  bits = 4,
} = {}) {
  if (!Number.isInteger(bits) || bits < 1 || bits > 1024)
    throw new RangeError(`bits is ${bits}, but must be a whole number from 1 to 1024.`);
  const top = Array.from({ length: bits }, (_, i) => ({ a: port(`a${i}`, "top"), b: port(`b${i}`, "top") }));
  const bottom = top.map((_, i) => port(`s${i}`, "bottom"));
  const [cin, cout] = [wire("metal"), wire("metal")];
  powered(1, ([rails]) => adder({ left: end(rails, cin), right: end(rails, cout), top, bottom }));
  position(cin, "left");
  position(cout, "right");
  label(cin, "cin");
  label(cout, "cout");
}
