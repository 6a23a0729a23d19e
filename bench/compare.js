// `claywire compare` at its hardest: a memory with no ports, whose rows, columns and halves of cells are all alike.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { bundle } from "../scripts/dist.js";

const BIT = `.subckt bit word true false
M1 q r Vdd Vdd pfet w=3u l=2u
M2 r q Vdd Vdd pfet w=3u l=2u
M3 q r GND GND nfet w=6u l=2u
M4 r q GND GND nfet w=6u l=2u
M5 q word true GND nfet w=3u l=2u
M6 r word false GND nfet w=3u l=2u
.ends`;

/** `stride` is prime, so that it only reorders the cells. */
function memory(side, stride) {
  const cells = Array.from({ length: side * side }, (_, k) => {
    const cell = (k * stride) % (side * side);
    return `X${k} w${Math.floor(cell / side)} t${cell % side} f${cell % side} bit`;
  });
  return [".global Vdd", BIT, ...cells, ""].join("\n");
}

export const comparison = {
  work: "Comparing two symmetric SPICE files of 200,000 transistors",
  target: "10 s",
  ours: ({ folder, meter }, scale) => {
    bundle();
    const files = [1, 7919].map((stride) => {
      const file = join(folder, `memory-${stride}.spice`);
      writeFileSync(file, memory(Math.round(183 * Math.sqrt(scale)), stride));
      return file;
    });
    const claywire = fileURLToPath(new URL("../bin/claywire.js", import.meta.url));
    return meter.measure([process.execPath, claywire, "compare", ...files]);
  },
  peers: () => [],
  meets: ({ seconds }) => seconds <= 10,
};
