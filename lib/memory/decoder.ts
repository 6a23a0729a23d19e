// A static row decoder: for each row a NAND and an inverter in CMOS, and a NOR and a buffer in nMOS.

import {
  type Box,
  cell,
  connect,
  ordered,
  orient,
  place,
  pullup,
  separate,
  symbol,
  transistor,
  type Wire,
} from "claywire";
import {
  buffer,
  checkRails,
  driver,
  driverRailWidth,
  inverter,
  RATIO,
  Schematic,
  type Sizes,
} from "../../cells/index.js";
import {
  count,
  isCmos,
  metal,
  nDiffusion,
  pDiffusion,
  poly,
  refuse,
  role,
  type Supplies,
  supplyPair,
} from "../kit/index.js";
import { type Complementary, checkPairs, checkWords, leftEnd, MAX_WORDS, rightEnd, wires } from "./parts.js";

export interface DecoderSides {
  readonly left: Supplies;
  readonly right: { readonly vdd: Wire; readonly word: readonly Wire[]; readonly gnd: Wire };
  /** The least significant bit of the address comes first. */
  readonly bottom: { readonly enable: Complementary; readonly address: readonly Complementary[] };
}

interface DecoderSizes extends Sizes {
  /** The femtofarads on each word line. With this, the drivers are sized for it. */
  readonly load?: number;
}

/** The widest finger of a sized driver, in gate lengths. Wider ones would spread the rows. */
const FINGER = 6;

/** `chain` is the series pull-down of a CMOS NAND, which each literal interrupts. */
type Tracks = { readonly vdd: Wire; readonly match: Wire; readonly chain?: Wire; readonly gnd: Wire };

/** A transistor between two contacts. */
function device(diffusion: typeof nDiffusion, width: number, gate: Wire, source: object, drain: object): Box {
  const [left, right] = wires(diffusion, 2, width);
  return ordered("LR", () => {
    connect({ ...source, right: left });
    transistor({ left, right, top: gate, bottom: gate });
    connect({ ...drain, left: right });
  });
}

/** The transistors of one row on one of a pair of address lines. */
const literal = cell(
  "decoder_literal",
  (
    { left, right, top }: { left: Tracks; right: Tracks; top: Complementary; bottom: Complementary },
    line: number,
    width: number,
  ) => {
    const [up, down] = wires(metal, 2);
    const [upper, lower] = left.chain ? [left.vdd, left.match] : [left.match, left.gnd];
    const beside = (box: Box): void => separate(line === 0 ? "LR" : "RL", [box, top[1 - line]]);
    ordered("TB", () => {
      place(left.chain ? symbol(role("wellTap")) : null, { left: upper, right: upper, bottom: up });
      beside(device(left.chain ? pDiffusion : nDiffusion, width, top[line], { top: up }, { bottom: down }));
      connect({ left: lower, right: lower, top: down });
      if (left.chain) beside(device(nDiffusion, width, top[line], { left: left.chain }, { right: right.chain }));
    });
  },
);

/** The left end of a row: the ground of the NAND, or the load of the NOR. */
const rowStart = cell(
  "decoder_start",
  ({ right: { vdd, match, chain, gnd } }: { left: Supplies; right: Tracks }, ratio: number) => {
    ordered("TB", () => {
      if (chain) {
        const ground = metal();
        connect({ right: match });
        connect({ right: chain, bottom: ground });
        place(symbol(role("substrateTap")), { left: gnd, right: gnd, top: ground });
      } else {
        const [supply, drain] = wires(nDiffusion, 2);
        connect({ left: vdd, right: vdd, bottom: supply });
        pullup({ top: supply, bottom: drain }, { ratio });
        connect({ top: drain, right: match });
      }
    });
  },
);

/** The driver, with a jog that takes its output to where the word line is. */
const rowEnd = cell(
  "decoder_driver",
  (
    { left: { vdd, match, chain, gnd }, right }: { left: Tracks; right: Supplies & { word: Wire } },
    { load, ...sizes }: DecoderSizes,
  ) => {
    // Contacts inside the driver would make it taller than a row of the array.
    const [link, a, y, jog] = [metal(), chain ? poly() : match, chain ? metal() : poly(), poly()];
    ordered("LR", () => {
      ordered("TB", () => {
        if (!chain) return;
        connect({ left: match, right: match, bottom: link });
        connect({ left: chain, top: link });
      });
      if (chain) connect({ left: match, right: a });
      const sides = { left: { vdd, a, gnd }, right: { vdd, y, gnd } };
      if (load === undefined) (chain ? inverter : buffer)(sides, sizes);
      else driver(sides, { load, inverting: isCmos(), finger: FINGER * poly().width });
      ordered("TB", () => {
        connect({ left: y, bottom: jog });
        connect({ top: jog, right: right.word });
      });
    });
  },
);

/** While `enable` is high, raises the word line that `address` counts to from the top. The sizes are the drivers'. */
export const rowDecoder = cell("row_decoder", (sides: DecoderSides, { load, ...sizes }: DecoderSizes = {}) => {
  checkRails({ left: sides.left, right: sides.right });
  const {
    right: { vdd, word, gnd },
    bottom: { enable, address = [] } = {} as never,
  } = sides;
  checkWords(word);
  count("The number of address pairs", address.length, Math.ceil(Math.log2(word.length)), Math.log2(MAX_WORDS));
  checkPairs("An address line", address);
  checkPairs("The enable", [enable]);

  const { length, width } = new Schematic(sizes);
  const { n } = new Schematic({});
  const pairs = [enable, ...address];
  const chain = (): Wire | undefined => (isCmos() ? metal() : undefined);
  if (load !== undefined && Object.keys(sizes).length > 0)
    refuse("The decoder has both a load and sizes.", "Give one or the other: the load chooses the sizes.");
  const railWidth = load === undefined ? undefined : Math.max(metal().width, driverRailWidth({ load }));
  const rows = word.map(() => supplyPair(railWidth));
  const drawRow = (row: number): void => {
    const rails = rows[row];
    const match = metal();
    const tracks = [...pairs, null].map((): Tracks => ({ vdd: rails.vdd, match, chain: chain(), gnd: rails.gnd }));
    ordered("LR", () => {
      rowStart({ left: rails, right: tracks[0] }, (RATIO * length) / n);
      for (const [i, pair] of pairs.entries()) {
        const isSet = i === 0 || ((row >> (i - 1)) & 1) === 1;
        const line = isSet === isCmos() ? 0 : 1;
        literal({ left: tracks[i], right: tracks[i + 1], top: pair, bottom: pair }, line, n);
      }
      rowEnd({ left: tracks[pairs.length], right: { ...rails, word: word[row] } }, { n: width + 2, ...sizes, load });
    });
  };
  const [supplies, grounds] = [rows.map((rails) => rails.vdd), rows.map((rails) => rails.gnd)];
  ordered("LR", () => {
    leftEnd(vdd, supplies, grounds);
    const body = ordered("TB", () => {
      ordered("LR", () => {
        for (const bottom of pairs.flat()) connect({ bottom });
      });
      for (const row of word.keys()) orient(row % 2 === 0 ? "R0" : "MX", () => drawRow(row));
    });
    separate("TB", [vdd, body, gnd]);
    rightEnd(gnd, grounds, supplies);
  });
});
