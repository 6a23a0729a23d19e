import { connect, ordered, position, separate, transistor, type Wire, wire } from "claywire";

function lines(layer: string, count: number, ...edges: ["left", "right"] | ["top", "bottom"]): Wire[] {
  const made = Array.from({ length: count }, () => wire(layer));
  for (const line of made) position(line, ...edges);
  return made;
}

function pulldown(bit: Wire, word: Wire, gnd: Wire): void {
  const [stub, drain, source] = [wire("diff"), wire("diff"), wire("diff")];
  connect({ top: bit, bottom: bit, right: stub });
  ordered("TB", () => {
    connect({ left: stub, bottom: drain });
    transistor({ left: word, right: word, top: drain, bottom: source });
    connect({ left: gnd, right: gnd, top: source });
  });
}

/** A NOR plane with no cells, in which about three sites in four have a transistor, in no regular pattern. */
export default function rom({ rows = 8, columns = 8 } = {}) {
  const bits = lines("metal", columns, "top", "bottom");
  const words = lines("poly", rows, "left", "right");
  const grounds = lines("diff", rows, "left", "right");
  separate("LR", bits);
  separate(
    "TB",
    words.flatMap((word, row) => [word, grounds[row]]),
  );
  let pattern = 1;
  ordered("TB", () => {
    for (let row = 0; row < rows; row++) {
      ordered("LR", () => {
        for (const bit of bits) {
          pattern = (pattern * 48271) % 0x7fffffff;
          if (pattern % 4 > 0) pulldown(bit, words[row], grounds[row]);
        }
      });
    }
  });
}
