import {
  type Box,
  cell,
  connect,
  evenly,
  ordered,
  place,
  pullup,
  separate,
  symbol,
  symmetric,
  transistor,
  type Wire,
} from "claywire";
import { channelWidth, checkRails, RATIO } from "../../cells/index.js";
import { count, isCmos, metal, nDiffusion, pDiffusion, poly, riser, role, roles, type Supplies } from "../kit/index.js";
import { trackPitch } from "../route/index.js";
import {
  acrossColumns,
  type BitSizes,
  bitContacts,
  bitSizes,
  type ColumnWires,
  type MemorySizes,
  passGates,
  pullDowns,
  type Rows,
  tile,
} from "./bit.js";
import { type Complementary, checkLayer, checkPairs, checkWords, leftEnd, MAX_BITS, rightEnd, wires } from "./parts.js";

const MAX_IN_GROUP = 8;

/** How many columns share one column of taps, which lies in their middle, or in nMOS one strap of the supply. */
function groupSize({ access, load }: BitSizes): number {
  // A generous pitch: the transistors that lie across a cell, and a track for each of its five lines and contacts.
  const pitch = 2 * Math.max(access, load) + 5 * trackPitch();
  return Math.max(1, Math.min(MAX_IN_GROUP, 2 * Math.floor(roles().tapReach / pitch)));
}

export interface ArraySides {
  readonly left: { readonly vdd: Wire; readonly word: readonly Wire[]; readonly gnd: Wire };
  readonly right: Supplies;
  /** The complement of the word that is read, on risers. */
  readonly top: readonly Wire[];
  readonly bottom: { readonly write: Wire; readonly data: readonly Complementary[] };
}

/** All that crosses a column, from top to bottom. Pairs of rows share the supply line that lies between them. */
interface RowLines {
  readonly vdd: Wire;
  /** In CMOS, the grounded gate of the bit lines' loads. */
  readonly bias?: Wire;
  readonly rowPairs: readonly { readonly supply: Wire; readonly rows: Rows }[];
  readonly supply: Wire;
  readonly write: Wire;
  readonly gnd: Wire;
}

interface Columns {
  readonly left: RowLines;
  readonly right: RowLines;
  readonly top: readonly Wire[];
  readonly bottom: readonly Complementary[];
}

const along = (own?: Wire) => ({ left: own, right: own });

/** Loads that hold both bit lines high, and that a cell can pull low. */
function bitLineLoads(
  { vdd, bias }: RowLines,
  { bitBar, gnd, bit }: ColumnWires,
  sense: Wire,
  { driver, access }: BitSizes,
): void {
  const [sources, drains] = [0, 1].map(() => wires(bias ? pDiffusion : nDiffusion, 2, channelWidth()));
  const squares = RATIO * poly().width * (1 / driver + 1 / access);
  const length = Math.ceil(squares * drains[0].width);
  const tab = poly();
  ordered("LR", () => {
    for (const bottom of sources) connect({ ...along(vdd), bottom });
  });
  ordered("LR", () => {
    for (const [i, top] of sources.entries()) {
      if (bias) transistor({ ...along(bias), top, bottom: drains[i] }, { length });
      else pullup({ top, bottom: drains[i], right: i === 0 ? tab : null }, { ratio: 1.5 * squares });
      if (!bias && i === 0) connect({ left: tab, top: sense });
    }
  });
  bitContacts([{ top: drains[0] }, { top: drains[1] }], [{ top: bias && sense, bottom: bitBar }, { bottom: bit }]);
  if (gnd) connect({ bottom: gnd });
}

/** While `write` is high, each bit line is pulled down by its data line, harder than any cell can hold it up. */
function writeDriver(
  { write, gnd }: RowLines,
  column: ColumnWires,
  data: Complementary,
  { driver, access }: BitSizes,
): void {
  const [upper, lower] = [wires(nDiffusion, 2, access), wires(nDiffusion, 2, access)];
  const ground = column.gnd ?? metal();
  bitContacts([{ bottom: upper[0] }, { bottom: upper[1] }], [{ top: column.bitBar }, { top: column.bit }]);
  passGates(write, upper, lower);
  const gates = data.map((bottom) => ({ bottom }));
  pullDowns(2 * driver, [{ top: lower[0] }, { top: lower[1] }], gates, { top: column.gnd, bottom: ground });
  connect({ ...along(gnd), top: ground });
}

/** Gives the columns on each side of the taps or the strap one pitch, and mirrors the two sides. */
function matchColumns(bitLines: readonly (readonly Wire[])[]): void {
  const half = Math.ceil(bitLines.length / 2);
  const left = bitLines.slice(0, half);
  for (const line of [0, 1])
    evenly(
      "LR",
      left.map((column) => column[line]),
    );
  const pairs = bitLines
    .slice(half)
    .reverse()
    .flatMap(
      ([bitBar, bit], i) =>
        [
          [left[i][0], bit],
          [left[i][1], bitBar],
        ] as const,
    );
  symmetric("x", pairs);
  // This makes the first two columns equally wide, and so all of them.
  if (half > 1)
    symmetric("x", [
      [left[0][0], left[1][1]],
      [left[0][1], left[1][0]],
    ]);
}

/** A few whole columns, from loads to write drivers, with their taps or their strap. */
const group = cell("memory_group", ({ left: lines, top, bottom }: Columns, sizes: BitSizes) => {
  const cmos = isCmos();
  const strap = cmos ? undefined : metal();
  const bitLines = top.map(() => wires(cmos ? riser : metal, cmos ? 2 : 3));
  const columnWires = (): ColumnWires[] =>
    bitLines.map(([bitBar, bit, gnd], i) => {
      if (cmos) return { bitBar, supply: metal(), bit };
      const beside = i === (top.length - 1) >> 1 ? strap : undefined;
      return { leftSupply: nDiffusion(), bitBar, gnd, bit, rightSupply: nDiffusion(), strap: beside };
    });
  const ends = lines.rowPairs.map(() => ({ top: columnWires(), bottom: columnWires() }));
  const tap = (kind: string, line: Wire): Box => ordered("NONE", () => place(symbol(kind), along(line)));
  const feed = (line: Wire, above?: ColumnWires[], below?: ColumnWires[]): void => {
    const stubs = (i: number): Box =>
      ordered("LR", () => {
        for (const stub of cmos ? (["supply"] as const) : (["leftSupply", "rightSupply"] as const))
          connect({ ...along(line), top: above?.[i][stub], bottom: below?.[i][stub] });
      });
    acrossColumns(top.length, stubs, () =>
      cmos ? tap(role("wellTap"), line) : connect({ ...along(line), top: strap, bottom: below && strap }),
    );
  };
  ordered("TB", () => {
    acrossColumns(
      top.length,
      (i) => bitLineLoads(lines, ends[0].top[i], top[i], sizes),
      () =>
        lines.bias
          ? separate("TB", [tap(role("wellTap"), lines.vdd), lines.bias])
          : connect({ ...along(lines.vdd), bottom: strap }),
    );
    for (const [i, { supply, rows }] of lines.rowPairs.entries()) {
      feed(supply, ends[i - 1]?.bottom, ends[i].top);
      tile({ left: rows, right: rows, ...ends[i] }, sizes);
    }
    feed(lines.supply, ends.at(-1)?.bottom);
    acrossColumns(
      top.length,
      (i) => writeDriver(lines, ends[0].top[i], bottom[i], sizes),
      () => cmos && separate("TB", [lines.write, tap(role("substrateTap"), lines.gnd)]),
    );
  });
  matchColumns(bitLines);
});

/** Halves the columns down to groups, so that few cells hold the many wires that cross them. */
const columns = cell("memory_columns", (sides: Columns, sizes: BitSizes) => {
  const { top, bottom } = sides;
  const most = groupSize(sizes);
  const half = most * Math.ceil(top.length / most / 2);
  ordered("LR", () => {
    for (const range of top.length > half ? [[0, half], [half]] : [[0]]) {
      const part = { ...sides, top: top.slice(...range), bottom: bottom.slice(...range) };
      (part.top.length > most ? columns : group)(part, sizes);
    }
  });
});

/**
 * A word of static cells for each word line, with the bit lines' loads, the write drivers and the taps. The row whose
 * word line is high is read at the top, and takes `data` while `write` is high.
 */
export const memoryArray = cell("memory_array", (sides: ArraySides, sizes: MemorySizes = {}) => {
  checkRails({ left: sides.left, right: sides.right });
  const {
    left: { vdd, word, gnd },
    top = [],
    bottom: { write, data = [] } = {} as never,
  } = sides;
  checkWords(word);
  count("The number of wires at the top", top.length, 1, MAX_BITS);
  count("The number of data pairs", data.length, top.length, top.length);
  checkLayer("A wire at the top", top, roles().crossing);
  checkLayer("The write line", [write], roles().crossing);
  checkPairs("A data line", data);

  const cmos = isCmos();
  const supplyLine = (): Wire => (cmos ? metal() : nDiffusion());
  const groundLine = (): Wire | undefined => (cmos ? metal() : undefined);
  const rowPairs = Array.from({ length: word.length / 2 }, (_, i) => ({
    supply: supplyLine(),
    rows: { upper: { gnd: groundLine(), word: word[2 * i] }, lower: { word: word[2 * i + 1], gnd: groundLine() } },
  }));
  const bias = cmos ? poly() : undefined;
  const lines: RowLines = { vdd, bias, rowPairs, supply: supplyLine(), write: poly(), gnd };
  const supplies = [...rowPairs.map(({ supply }) => supply), lines.supply];
  const grounds = [bias, ...rowPairs.flatMap(({ rows }) => [rows.upper.gnd, rows.lower.gnd])].filter(
    (own) => own !== undefined,
  );
  const signals = rowPairs.flatMap(({ supply, rows }) => [supply, rows.upper.word, rows.lower.word]);
  ordered("LR", () => {
    connect({ right: lines.write, bottom: write });
    leftEnd(vdd, cmos ? supplies : [], cmos ? grounds : supplies);
    columns({ left: lines, right: lines, top, bottom: data }, bitSizes(sizes));
    rightEnd(gnd, grounds, [...signals, lines.supply, lines.write]);
  });
});
