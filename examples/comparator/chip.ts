// An unsigned comparator: exactly one of lt, eq and gt is high. It is a tree of depth log2(bits), laid in one row:
//
//        +--------------+
//     [ low ][ high ][ join ]--     The low half's verdict passes over the high half.
import { cell, connect, ordered, separate, type Wire, wire } from "claywire";
import { gate, port, powered, type Rails, riser } from "claywire/cells";

/** Whether a > b, and whether a >= b: two tracks above the row. */
type Verdict = { gt: Wire; ge: Wire };
type Sides = { left: Rails; right: { verdict: Verdict; rails: Rails }; top: { a: Wire; b: Wire }[] };

const tracks = (): Verdict => ({ gt: wire("metal"), ge: wire("metal") });

/** Ends two tracks, which lie to the left or right, in risers down to the row. */
function down(side: "left" | "right", { gt, ge }: Verdict): Verdict {
  const risers = { gt: riser(), ge: riser() };
  ordered("TB", () => {
    connect({ [side]: gt, bottom: risers.gt });
    connect({ [side]: ge, bottom: risers.ge });
  });
  return risers;
}

/** Compares a with b, or if `swapped` b with a. A join inverts, and !(a >= b) is b > a, so each level swaps. */
const compare = cell("compare", ({ left: rails, right: { verdict }, top }: Sides, swapped: boolean) => {
  const row = { left: rails, right: rails };
  if (top.length === 1) {
    const [a, b] = swapped ? "ba" : "ab";
    ordered("TB", () => {
      gate({ ...row, top: { ...top[0], ...down("right", verdict) } }, `gt = !(!${a} | ${b}); ge = !(!${a} & ${b})`);
    });
    return;
  }
  const half = Math.ceil(top.length / 2);
  const [low, high] = [tracks(), tracks()];
  ordered("LR", () => {
    compare({ left: rails, right: { verdict: low, rails }, top: top.slice(0, half) }, !swapped);
    const under = compare({ left: rails, right: { verdict: high, rails }, top: top.slice(half) }, !swapped);
    separate("TB", [low.gt, low.ge, under]);
    ordered("TB", () => {
      const [out, l, h] = [down("right", verdict), down("left", low), down("left", high)];
      gate(
        { ...row, top: { gtHigh: h.gt, geHigh: h.ge, gtLow: l.gt, geLow: l.ge, ...out } },
        "gt = !(gtHigh | geHigh & geLow); ge = !(gtHigh | geHigh & gtLow)",
      );
    });
  });
});

export default function comparator({
  /** The width of each operand. */
  bits = 4,
} = {}) {
  if (!Number.isInteger(bits) || bits < 1 || bits > 1024)
    throw new RangeError(`bits is ${bits}, but must be a whole number from 1 to 1024.`);
  const top = Array.from({ length: bits }, (_, i) => ({ a: port(`a${i}`, "top"), b: port(`b${i}`, "top") }));
  const bottom = { gt: port("gt", "bottom"), lt: port("lt", "bottom"), eq: port("eq", "bottom") };
  const verdict = tracks();
  powered(1, ([rails]) => {
    compare({ left: rails, right: { verdict, rails }, top }, false);
    ordered("TB", () => {
      gate({ left: rails, right: rails, top: down("left", verdict), bottom }, "lt = !ge; eq = !(gt | lt)");
    });
  });
}
