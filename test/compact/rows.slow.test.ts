import { build, cell, connect, label, ordered, place, position, separate, wire } from "claywire";
import { expect, test } from "vitest";

const [ROWS, COLUMNS] = [160, 126];
const crossing = cell("crossing", (sides) => place(null, sides));

/** A word line for each row, jointed between its cells, and a bit line through each column. */
function array({ rows = ROWS, inRow = () => {}, after = () => {} } = {}) {
  const bits = Array.from({ length: COLUMNS }, () => wire("metal"));
  const boxes = [];
  ordered("TB", () => {
    for (let row = 0; row < rows; row++) {
      const word = Array.from({ length: COLUMNS + 1 }, () => wire("poly"));
      ordered("LR", () => {
        for (const [i, bit] of bits.entries()) {
          boxes.push(crossing({ left: word[i], right: word[i + 1], top: bit, bottom: bit }));
        }
        connect({ left: word[COLUMNS] });
      });
      position(word[0], "left");
      label(word[0], `word${row}`);
      inRow(row, word);
    }
  });
  for (const bit of bits) position(bit, "top", "bottom");
  after({ bits, boxes });
}

const symbolsOf = (chip) => [...chip.cif().matchAll(/^9 (\S+);/gm)].map(([, name]) => name);
const rowsOf = (chip) => symbolsOf(chip).filter((name) => name.includes("_row"));

test("at low effort, rows that are alike become one cell, with no loss of density", () => {
  const chip = build(array, { effort: "low" });
  expect(rowsOf(chip)).toEqual(["array_row"]);
  const [few, more] = [10, 11].map((rows) => build(array, { effort: "low", params: { rows } }));
  expect(rowsOf(more)).toEqual([]);
  expect([chip.width, chip.height]).toEqual([few.width, few.height + (ROWS - 10) * (more.height - few.height)]);
  expect(chip.labels).toHaveLength(ROWS);
});

test("a row keeps a label and an order that speak of its inside", () => {
  const chip = build(array, {
    check: false,
    effort: "low",
    params: {
      inRow: (row, word) => row === 5 && label(word[7], "inner"),
      after: ({ boxes }) => separate("LR", boxes.slice(0, 2), { gap: 50 }),
    },
  });
  expect(rowsOf(chip).length).toBeGreaterThan(0);
  expect(chip.labels.map(({ text }) => text)).toContain("inner");
  expect(chip.width).toBe(6 * COLUMNS - 2 + 47);
});

test("a wire may still run between the cells of every row", () => {
  const after = ({ bits }) => {
    const between = wire("metal");
    position(between, "top", "bottom");
    separate("LR", [bits[3], between, bits[4]]);
  };
  const chip = build(array, { check: false, effort: "low", params: { after } });
  expect(rowsOf(chip)).toEqual([]);
  expect(chip.width).toBe(6 * COLUMNS + 4);
});

test("at normal effort, rows become one cell if a sample of them is no smaller as written", () => {
  const [normal, low] = (["normal", "low"] as const).map((effort) => build(array, { check: false, effort }));
  expect(rowsOf(normal)).toEqual(["array_row"]);
  expect([normal.width, normal.height]).toEqual([low.width, low.height]);
});

test("at normal effort, rows stay as written if a cell's edges would make them longer", () => {
  // As written, the poly at the end of each row may lie under the metal beside it. Nothing may lie over a cell's edge.
  const program = ({ rows }) => {
    const beside = wire("metal", { width: 20 });
    ordered("LR", () => {
      ordered("TB", () => {
        for (let row = 0; row < rows; row++) {
          const word = Array.from({ length: COLUMNS + 1 }, () => wire("poly"));
          ordered("LR", () => {
            for (let i = 0; i < COLUMNS; i++) crossing({ left: word[i], right: word[i + 1] });
            connect({ left: word[COLUMNS] });
          });
          position(word[0], "left");
        }
      });
      connect({ top: beside });
    });
    position(beside, "top");
  };
  // A hundred rows are too few to become cells, and too many for their crossings to be opened.
  const [few, many] = [100, ROWS].map((rows) => build(program, { check: false, params: { rows } }));
  expect(many.width).toBe(few.width);
  expect(rowsOf(many)).toEqual([]);
  expect(build(program, { check: false, effort: "low", params: { rows: ROWS } }).width).toBeGreaterThan(few.width);
});
