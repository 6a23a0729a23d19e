// A pipelined array multiplier: p = a * b, unsigned. Each row is one step of shift and add. It adds `a` to the high half
// of a register if the lowest bit is set, shifts the whole down by one, and latches it; so `b` leaves as `p` arrives.
//
//     low half     high half, for each bit                Rows take phi1 and phi2 in turn. A product is taken
//     [L][L]...    [add][and][L: a][L: sum] ...           in every cycle, and is out after ceil(bits / 2).
import { cell, connect, ordered, position, type Sides, type Wire, wire } from "claywire";
import { fullAdder, gate, latch, port, powered, type Rails, riser } from "claywire/cells";

/** A `sum` that is left out is zero, and the last row passes on no `a`. */
type Column = { a?: Wire; sum?: Wire };
/** What runs down from row to row, least significant first. */
type Bus = { phases: Wire[]; low: Wire[]; high: Column[] };
/** What runs from column to column. The first row has nothing to add to, and so no carries. */
type Tracks = { sum: Wire; c?: Wire; carry?: Wire; d?: Wire };
type Ends = { left: Rails[]; right: Rails[]; top: Bus; bottom: Bus };
/** Makes a side of a cell from the signals that it has besides those of the whole row. */
type Between = (signals: Record<string, Wire | undefined>) => Rails;

const track = (): Wire => wire("metal");

/** Beside a latch, `from` turns to the left and `q` turns down. They are in line, so the rows do not drift apart. */
function turn(from: Wire | undefined, onto: Sides, q: Wire, to: Wire | undefined): void {
  ordered("TB", () => {
    if (from) connect({ top: from, ...onto });
    connect({ left: q, bottom: to });
  });
}

/** One bit of the high half: { carry, sum } = (a & bit) + old + c. Its latch takes `d`, the sum of the next bit. */
function column(side: Between, top: Column, bottom: Column, { sum, c, carry, d }: Tracks): void {
  const old = top.sum && track();
  const y = carry ? track() : sum;
  const adder = { left: side({ sum, c }), right: side({ a: y, b: old, carry }) };
  const other = old ? "b" : "c";
  if (old && c) fullAdder(adder);
  else if (carry) gate(adder, `carry = a & ${other}; sum = !(carry | !(a | ${other}))`);

  const [a, held, q] = [bottom.a && track(), track(), track()];
  gate({ left: side({ y, old, carry }), right: side({ a, old, carry }), top: a ? {} : { a: top.a } }, "a & bit");
  if (a) {
    latch({ left: side({ d: a, old, carry }), right: side({ d: a, old, carry, q: held }) });
    turn(top.a, { left: a }, held, bottom.a);
  }

  if (d) latch({ left: side({ old, carry }), right: side({ old, d, carry, q }) });
  else if (carry) latch({ left: side({ old, d: carry }), right: side({ old, q }) });
  if (bottom.sum) turn(top.sum, { left: old }, q, bottom.sum);
}

/** `clock` and `bit` run the whole way along. Each latch takes its `d` from the right, which is the shift. */
function row({ vdd, gnd }: Rails, top: Bus, bottom: Bus, phase: number): void {
  const [clock, bit] = [track(), track()];
  const side: Between = (signals) => ({ vdd, clock, bit, ...signals, gnd });
  const sums = top.high.map(track);
  const shifted = [...top.low.slice(1).map(track), sums[0]];
  const carries = top.high.map(() => top.high[0].sum && track());

  for (const [i, own] of top.phases.entries()) connect({ top: own, bottom: own, right: i === phase ? clock : null });
  for (const [i, own] of top.low.entries()) {
    const [old, d, q] = [shifted[i - 1], shifted[i], track()];
    // The tracks take turns to be the upper one, or they would form a staircase.
    if (old) latch({ left: side({ old }), right: side(i % 2 ? { old, d, q } : { d, old, q }) });
    else latch({ left: { vdd, clock, gnd }, right: { vdd, clock, d, q, gnd } });
    turn(own, old ? { left: old } : { right: bit }, q, bottom.low[i]);
  }
  for (const [i, own] of top.high.entries())
    column(side, own, bottom.high[i], { sum: sums[i], c: carries[i - 1], carry: carries[i], d: sums[i + 1] });
  ordered("TB", () => {
    for (const end of [clock, bit]) connect({ left: end });
  });
}

/** One row for each pair of rails. The first is clocked by `phases[phase]`. */
const array = cell("array", ({ left: rails, top, bottom }: Ends, phase: number) => {
  if (rails.length === 1) {
    ordered("LR", () => row(rails[0], top, bottom, phase));
    return;
  }
  const half = rails.length >> 1;
  const [upper, lower] = [rails.slice(0, half), rails.slice(half)];
  const middle: Bus = { ...top, low: top.low.map(riser), high: top.high.map(() => ({ a: riser(), sum: riser() })) };
  // The first row has no carry to shift in.
  if (half === 1 && !top.high[0].sum) middle.high[middle.high.length - 1].sum = undefined;
  ordered("TB", () => {
    array({ left: upper, right: upper, top, bottom: middle }, phase);
    array({ left: lower, right: lower, top: middle, bottom }, (phase + half) % 2);
  });
});

export default function multiplier({
  /** The width of each operand. */
  bits = 4,
} = {}) {
  if (!Number.isInteger(bits) || bits < 2 || bits > 64)
    throw new RangeError(`bits is ${bits}, but must be a whole number from 2 to 64.`);
  const each = <Value>(make: (i: number) => Value): Value[] => Array.from({ length: bits }, (_, i) => make(i));
  const phases = [port("phi1", "top"), port("phi2", "top")];
  const top = { phases, low: each((i) => port(`b${i}`, "top")), high: each((i) => ({ a: port(`a${i}`, "top") })) };
  const bottom = {
    phases,
    low: each((i) => port(`p${i}`, "bottom")),
    high: each((i) => ({ sum: port(`p${bits + i}`, "bottom") })),
  };
  powered(bits, (rails) => array({ left: rails, right: rails, top, bottom }, 0));
  for (const phase of phases) position(phase, "bottom");
}
