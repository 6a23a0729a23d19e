import { readFileSync } from "node:fs";
import { type BuildOptions, build, type Chip, DesignError, type Diagnostic, type Orientation } from "claywire";
import { readLayout } from "../../src/formats/index.js";
import { type Layout, manhattan, Region } from "../../src/geometry/index.js";
import type { Technology } from "../../src/technology/index.js";

export const ORIENTATIONS: readonly Orientation[] = ["R0", "R90", "R180", "R270", "MX", "MXR90", "MY", "MYR90"];

export function thrownBy(work: () => unknown): Diagnostic {
  try {
    work();
  } catch (error) {
    if (error instanceof DesignError) return error.diagnostic;
    throw error;
  }
  throw new Error("nothing was refused");
}

export const refusal = (program: () => unknown, options?: BuildOptions): Diagnostic =>
  thrownBy(() => build(program, options));

/** The line of source that a diagnostic or a note points to. */
export function sourceOf({ site }: Pick<Diagnostic, "site">): string | undefined {
  return site?.line === undefined ? undefined : readFileSync(site.file, "utf8").split("\n")[site.line - 1].trim();
}

/** Each note as its line of source and its text. Lines that the text cites are replaced by their source too. */
export function notesOf({ notes = [] }: Diagnostic): (string | undefined)[][] {
  return notes.map(({ site, text }) => [
    sourceOf({ site }),
    text.replace(/on line (\d+)/g, (_, line) => `<${sourceOf({ site: site && { ...site, line: Number(line) } })}>`),
  ]);
}

/** The chip's GDSII file, read back. */
export function layoutOf(chip: Chip, technology: Technology): Layout {
  return manhattan(readLayout(chip.gds(), "chip.gds", new Map(Object.entries(technology.masks))));
}

/** What each mask covers, in hundredths of a lambda from the bottom left corner, after `move` has moved each point. */
export function coverage(chip: Chip, move = (x: number, y: number): number[] => [x, y]): Record<string, number[]> {
  const boxes = chip.shapes().map(({ mask, left, bottom, right, top }) => {
    const [[x0, y0], [x1, y1]] = [move(left, bottom), move(right, top)];
    return { mask, box: [Math.min(x0, x1), Math.min(y0, y1), Math.max(x0, x1), Math.max(y0, y1)] };
  });
  const corner = [0, 1].map((axis) => Math.min(...boxes.map(({ box }) => box[axis])));
  const covered = (mask: string): number[] => {
    const edges = boxes.flatMap((each) => (each.mask === mask ? each.box : []));
    return [...Region.of(Int32Array.from(edges, (edge, i) => Math.round(100 * (edge - corner[i & 1])))).boxes()];
  };
  return Object.fromEntries([...new Set(boxes.map(({ mask }) => mask))].map((mask) => [mask, covered(mask)]));
}

type Switch = { readonly model: string; readonly gate: string; readonly source: string; readonly drain: string };

/** The transistors as sorted text, with every net that is not among `ports` as "?". */
export function circuitOf(transistors: readonly Switch[], ports: readonly string[]): string[] {
  const net = (name: string): string => (ports.includes(name) ? name : "?");
  return transistors
    .map(({ model, gate, source, drain }) => `${model} ${net(gate)}: ${[net(source), net(drain)].sort().join(" ")}`)
    .sort();
}

export const circuit = ({ netlist }: Chip): string[] => circuitOf(netlist.transistors, netlist.ports);
