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
  count: "count",
  pcCarry: "step",
  jump: "jump",
  pcClock: "clock",
  select: "strobe",
} as const;

type Lines = Record<keyof typeof LINES, Wire>;
type Sides = { left: Rails; right: Rails; top: Lines; bottom: Lines };

const metal = (width = 0): Wire => wire("metal", width ? { width } : {});

/** Takes a carry back to where the next slice takes it in. Without this, each slice would lie right of the last. */
function jog(from: Wire, to: Wire): void {
  const across = metal();
  ordered("LR", () => {
    connect({ right: across, bottom: to });
    connect({ left: across, top: from });
  });
}

const slice = cell("slice", ({ left, right, top, bottom }: Sides) => {
  const { keep, plus, minus, count, jump, select } = top;
  const lanes = (signals: Record<string, Wire>): Rails => ({ vdd: left.vdd, ...signals, gnd: left.gnd });
  const [a, b, sum, next, present, pc] = Array.from({ length: 6 }, () => metal());
  const [data, acc] = [3, 5].map((length) => Array.from({ length }, () => metal()));
  const [accCarry, pcCarry] = [riser(), riser()];
  const through = (lines: Record<string, Wire>) => ({ top: lines, bottom: lines });
  ordered("TB", () => {
    ordered("LR", () => {
      gate(
        { left, right: lanes({ data: data[0], b, a, acc: acc[0] }), ...through({ keep, plus, minus }) },
        "a = acc & keep; b = data & plus | !data & minus",
      );
      fullAdder({
        left: lanes({ data: data[0], b, a, acc: acc[0] }),
        right: lanes({ data: data[1], sum, acc: acc[1] }),
        top: { c: top.accCarry },
        bottom: { carry: accCarry },
      });
      flipFlop({
        left: lanes({ past: data[1], d: sum, q: acc[1] }),
        right: lanes({ past: data[2], q: acc[2] }),
        ...through({ clock: top.accClock }),
      });
      gate(
        {
          left: lanes({ data: data[2], acc: acc[2] }),
          right: lanes({ acc: acc[3], next, pc: present }),
          top: { count, c: top.pcCarry, jump },
          bottom: { count, jump, carry: pcCarry },
        },
        "full = !(pc & c); carry = !full; next = count & full & (pc | c) | jump & data",
      );
      flipFlop({
        left: lanes({ past: acc[3], d: next, q: present }),
        right: lanes({ past: acc[4], q: pc }),
        ...through({ clock: top.pcClock }),
      });
      multiplexer({ left: lanes({ b: acc[4], a: pc }), right, ...through({ select }) });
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
          const left = { vdd, data: port(data[bit], "left"), acc: port(acc[bit], "left"), gnd };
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
