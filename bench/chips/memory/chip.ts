import { cell, connect, ordered, position, separate, transistor, type Wire, wire } from "claywire";

type Word = { write: Wire; read: Wire };
type Column = { input: Wire; gnd: Wire; output: Wire };
/** Every wire passes through, so the opposite sides are the same. */
type Crossing<Columns> = { left: Word; right: Word; top: Columns; bottom: Columns };

/** The three-transistor dynamic cell. */
const bit = cell("bit", ({ left: { write, read }, top: { input, gnd, output } }: Crossing<Column>) => {
  const [fromInput, written, charge, toGround, source, between, sensed, toOutput] = Array.from({ length: 8 }, () =>
    wire("diff"),
  );
  const stored = wire("poly");
  separate("TB", [write, toGround]);
  ordered("LR", () => {
    connect({ top: input, bottom: input, right: fromInput });
    ordered("TB", () => {
      connect({ left: fromInput, bottom: written });
      transistor({ left: write, right: write, top: written, bottom: charge });
      connect({ top: charge, right: stored });
    });
    connect({ top: gnd, bottom: gnd, right: toGround });
    ordered("TB", () => {
      connect({ left: toGround, bottom: source });
      transistor({ left: stored, top: source, bottom: between });
      transistor({ left: read, right: read, top: between, bottom: sensed });
      connect({ top: sensed, right: toOutput });
    });
    connect({ top: output, bottom: output, left: toOutput });
  });
});

const row = cell("row", ({ left: word, top: columns }: Crossing<Column[]>) => {
  ordered("LR", () => {
    for (const column of columns) bit({ left: word, right: word, top: column, bottom: column });
  });
});

/** An array of memory cells, as a cell for each row. */
export default function memory({ rows = 3, columns = 4 } = {}) {
  const lines = Array.from({ length: columns }, () => ({
    input: wire("metal"),
    gnd: wire("metal"),
    output: wire("metal"),
  }));
  for (const line of lines.flatMap(Object.values)) position(line, "top", "bottom");
  ordered("TB", () => {
    for (let i = 0; i < rows; i++) {
      const word = { write: wire("poly"), read: wire("poly") };
      row({ left: word, right: word, top: lines, bottom: lines });
      for (const line of Object.values(word)) position(line, "left", "right");
    }
  });
}
