// The accumulator and the program counter, as a slice of library cells for each bit. As the clock rises,
//
//   acc = (keep ? acc : 0) + (plus ? data : 0) - (minus ? data : 0)
//   pc = count ? pc + step : jump ? data : 0
//
// and `out` is `acc` while `strobe` is high, or else `pc`. It is written with data running to the right and controls
// running down, and is then turned over, so that a word lies along its top.
import { cell, connect, label, ordered, orient, position, type Wire, wire } from "claywire";
import { flipFlop, fullAdder, gate, multiplexer, port, type Rails, riser } from "claywire/cells";
import { channel, supplyComb } from "claywire/route";
import { word } from "../word.js";

/** What crosses a slice, and the control that it starts from. Each slice makes the two carries anew. */
const LINES = {
  keep: "keep",
  plus: "plus",
  minus: "minus",
  accCarry: "minus",
  accClock: "clock",
  jump: "jump",
  pcCarry: "step",
  count: "count",
  pcClock: "clock",
  select: "strobe",
} as const;

type Lines = Record<keyof typeof LINES, Wire>;
type Sides = { left: Record<"data" | "acc" | "vdd" | "gnd", Wire>; right: Rails; top: Lines; bottom: Lines };

const metal = (width = 0): Wire => wire("metal", width ? { width } : {});

/** Takes a carry back to where the next slice takes it in. Without this, each slice would lie right of the last. */
function jog(from: Wire, to: Wire): void {
  const across = metal();
  ordered("LR", () => {
    connect({ right: across, bottom: to });
    connect({ left: across, top: from });
  });
}

/** A track above the cells, with a riser down to each of its pins. It may come in from the left. */
function track(pins: Wire[], from?: Wire): void {
  const own = metal();
  ordered("LR", () => {
    if (from) connect({ left: from, right: own });
    for (const [i, bottom] of pins.entries())
      connect({ left: from || i > 0 ? own : null, right: i < pins.length - 1 ? own : null, bottom });
  });
}

const slice = cell("slice", ({ left, right, top, bottom }: Sides) => {
  const { keep, plus, minus, count, jump, select } = top;
  const { vdd, gnd } = left;
  const rails = { vdd, gnd };
  const [a, b, sum, carry, next] = Array.from({ length: 5 }, () => metal());
  const [data, acc, pc, [accCarry, pcCarry]] = [2, 3, 3, 2].map((length) => Array.from({ length }, riser));
  const register = (d: Wire, clock: Wire, q: Wire) =>
    flipFlop({ left: { vdd, d, gnd }, right: rails, top: { clock, q }, bottom: { clock } });
  ordered("TB", () => {
    ordered("LR", () => {
      track(data, left.data);
      track(pc);
    });
    track(acc, left.acc);
    ordered("LR", () => {
      gate(
        {
          left: rails,
          right: { vdd, b, a, gnd },
          top: { acc: acc[0], keep, plus, data: data[0], minus },
          bottom: { keep, plus, minus },
        },
        "a = acc & keep; b = data & plus | !data & minus",
      );
      fullAdder({ left: { vdd, b, a, gnd }, right: { vdd, sum, carry, gnd }, top: { c: top.accCarry } });
      connect({ left: carry, bottom: accCarry });
      register(sum, top.accClock, acc[1]);
      gate(
        {
          left: rails,
          right: { vdd, next, gnd },
          top: { data: data[1], jump, c: top.pcCarry, pc: pc[0], count },
          bottom: { jump, count, carry: pcCarry },
        },
        "full = !(pc & c); carry = !full; next = count & full & (pc | c) | jump & data",
      );
      register(next, top.pcClock, pc[1]);
      multiplexer({ left: rails, right, top: { a: pc[2], select, b: acc[2] }, bottom: { select } });
    });
    ordered("LR", () => {
      jog(accCarry, bottom.accCarry);
      jog(pcCarry, bottom.pcCarry);
    });
  });
});

export default function datapath({
  /** The width of a word, from 4 to 32. */
  bits = 8,
} = {}) {
  const [data, acc, out] = ["data", "acc", "out"].map((name) => word(name, bits));
  const rails = data.map(() => ({ vdd: metal(4), gnd: metal(4) }));
  const [Vdd, GND] = [metal(8), metal(8)];
  orient("MYR90", () => {
    ordered("LR", () => {
      supplyComb({ top: { vdd: Vdd }, bottom: { vdd: Vdd }, right: rails });
      ordered("TB", () => {
        const starts = Object.entries(LINES).map(([line, control]) => ({ line, control, own: riser() }));
        channel({
          left: [...new Set(Object.values(LINES))].reverse().map((control) => ({ [control]: port(control, "left") })),
          bottom: starts.map(({ control, own }) => ({ [control]: own })),
        });
        let top = Object.fromEntries(starts.map(({ line, own }) => [line, own])) as Lines;
        for (const [bit, { vdd, gnd }] of rails.entries()) {
          const left = { data: port(data[bit], "left"), acc: port(acc[bit], "left"), vdd, gnd };
          const bottom = { ...top, accCarry: riser(), pcCarry: riser() };
          slice({ left, right: { vdd, y: port(out[bit], "right"), gnd }, top, bottom });
          top = bottom;
        }
        ordered("LR", () => {
          for (const line of Object.values(top)) connect({ top: line });
        });
      });
      supplyComb({ top: { gnd: GND }, bottom: { gnd: GND }, left: rails });
    });
  });
  for (const [name, supply] of Object.entries({ Vdd, GND })) {
    position(supply, "left", "right");
    label(supply, name);
  }
}
