import {
  absorbMagnification,
  asCall,
  type Call,
  centreLine,
  direction,
  expandRepeats,
  fraction,
  gcd,
  type Layout,
  type LayoutCell,
  MAX_COORDINATE,
  type Path,
  pathBoxes,
  placementsIn,
} from "../../geometry/index.js";
import { ByteWriter } from "../bytes.js";
import { cifLayers } from "../layers.js";
import { checkLength, checkReach } from "../limits.js";
import { symbolNames } from "../names.js";
import { escapeLabel, NANOMETRES, SIGNATURE } from "./text.js";

// A box is given by its centre, so every number below is in half steps, and each symbol's scale says so.
// A box's length is then up to four times its largest coordinate.
const MAX_REACH = Math.floor(MAX_COORDINATE / 4);

function writeBoxes(out: ByteWriter, boxes: ArrayLike<number>): void {
  for (let i = 0; i < boxes.length; i += 4) {
    out.ascii("B");
    out.decimal(2 * (boxes[i + 2] - boxes[i]));
    out.decimal(2 * (boxes[i + 3] - boxes[i + 1]));
    out.decimal(boxes[i] + boxes[i + 2]);
    out.decimal(boxes[i + 1] + boxes[i + 3]);
    out.ascii(";\n");
  }
}

function writeCommand(out: ByteWriter, head: string, values: ArrayLike<number>): void {
  out.ascii(head);
  for (let i = 0; i < values.length; i++) {
    if (i > 0 && i % 12 === 0) out.ascii("\n");
    out.decimal(Math.round(2 * values[i]));
  }
  out.ascii(";\n");
}

/** Readers give a wire square ends. Others need boxes or, failing that, KLayout's extension 98. */
function writePath(out: ByteWriter, path: Path): void {
  const { width, ends, points } = path;
  const wire = `W ${2 * width}`;
  const boxes = width > 0 ? pathBoxes(path) : undefined;
  const centred = boxes?.every((edge, i) => i % 4 > 1 || Number.isInteger(edge + boxes[i + 2]));
  const line = centreLine(path);
  if (ends === "round" && line.length === 2) writeCommand(out, `R ${2 * width}`, line);
  else if (ends !== "round" && ends.every((end) => 2 * end === width)) writeCommand(out, wire, points);
  else if (boxes && centred) writeBoxes(out, boxes);
  else {
    writeCommand(out, `98 ${ends === "round" ? 1 : 0};\n${wire}`, line);
    out.ascii("98 2;\n");
  }
}

function writeCall(out: ByteWriter, symbol: number, { mirrored, angle, x, y }: Call): void {
  out.ascii(`C ${symbol}${mirrored ? " M Y" : ""}`);
  if (angle !== 0) {
    const [dx, dy] = direction(angle).map((part) => Math.round(part * 1e9));
    out.ascii(` R ${dx / gcd(dx, dy)} ${dy / gcd(dx, dy)}`);
  }
  writeCommand(out, " T", [x, y]);
}

/** Hierarchical CIF 2.0 that both Magic and KLayout read. */
export function writeCif(given: Layout): string {
  const layout = expandRepeats(absorbMagnification(given));
  const names = symbolNames(layout);
  checkReach(layout, names.keys(), MAX_REACH, "CIF");
  const layers = cifLayers(layout, names.keys());
  const scale = fraction(layout.unit / 2 / NANOMETRES).join(" ");
  const numbers = new Map<LayoutCell, number>();
  const out = new ByteWriter();
  out.ascii(`${SIGNATURE};\n`);
  for (const [cell, name] of names) {
    numbers.set(cell, numbers.size + 1);
    out.ascii(`DS ${numbers.size} ${scale};\n9 ${name};\n`);
    let current: string | undefined;
    const select = (mask: string): ByteWriter => {
      if (mask !== current) out.ascii(`L ${layers.get(mask)};\n`);
      current = mask;
      return out;
    };
    for (const [mask, boxes] of cell.boxes) {
      if (boxes.length > 0) writeBoxes(select(mask), boxes);
      checkLength(out.length, cell, "CIF");
    }
    for (const { mask, points } of cell.polygons ?? []) writeCommand(select(mask), "P", points);
    for (const path of cell.paths ?? []) writePath(select(path.mask), path);
    for (const { mask, text, x, y } of cell.labels) writeCommand(select(mask), `94 ${escapeLabel(text)}`, [x, y]);
    for (const placed of placementsIn(cell)) writeCall(out, numbers.get(placed.cell) as number, asCall(placed));
    out.ascii("DF;\n");
    checkLength(out.length, cell, "CIF");
  }
  out.ascii(`C ${numbers.get(layout.top)};\nE\n`);
  return new TextDecoder().decode(out.bytes());
}
