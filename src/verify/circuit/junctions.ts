import { Bodies, shared } from "./bodies.js";
import { EDGE, joinClosely } from "./box-tree.js";
import type { ExtractedCell, Extraction } from "./extract.js";

/** In microns: the area and perimeter of the source's diffusion, and then of the drain's. Perimeters include the gate's edge. */
export type Junctions = readonly [
  sourceArea: number,
  sourcePerimeter: number,
  drainArea: number,
  drainPerimeter: number,
];

/** A piece of diffusion that adjoins no transistor of its cell, and so is only a wire. Sizes are in microns. */
export interface BareDiffusion {
  readonly conductor: string;
  readonly x: number;
  readonly y: number;
  readonly area: number;
  readonly perimeter: number;
}

interface CellJunctions {
  readonly ofDevices: readonly Junctions[];
  readonly bare: readonly BareDiffusion[];
}

const known = new WeakMap<ExtractedCell, CellJunctions>();

/** Shares each piece of a cell's diffusion among the transistors that adjoin it, by the lengths of their edges. */
export function junctionsOf(cell: ExtractedCell, { model, layout }: Extraction): CellJunctions {
  const done = known.get(cell);
  if (done) return done;
  const { circuit, devices } = cell;
  const micron = layout.unit / 1000;
  const sums = new Float64Array(4 * devices.list.length);
  const bare: BareDiffusion[] = [];
  for (const conductor of new Set(model.rules.devices.map(({ diffusion }) => diffusion))) {
    const { tree, values } = circuit.shapes.conductors[model.conductor(conductor)];
    const bodies = new Bodies(tree, circuit.netOfNode.data);
    const { pieces, areas } = bodies;
    const perimeters = bodies.perimeters();
    const adjoined = new Float64Array(areas.length);
    const sides: { at: number; piece: number; edge: number }[] = [];
    for (const channel of devices.channels.filter(({ rule }) => rule.diffusion === conductor)) {
      const [a, b] = [channel.tree.boxes, tree.boxes];
      joinClosely(channel.tree, tree, EDGE, (i, j) => {
        const edge = shared(a, i, b, j, 0) + shared(a, i, b, j, 1);
        const { source, drain } = devices.list[channel.values[i]];
        const isLow = b[4 * j + 2] === a[4 * i] || b[4 * j + 3] === a[4 * i + 1];
        const isSource = source === drain ? isLow : circuit.netOf(values[j]) === source;
        sides.push({ at: 4 * channel.values[i] + (isSource ? 0 : 2), piece: pieces[j], edge });
        adjoined[pieces[j]] += edge;
      });
    }
    for (const { at, piece, edge } of sides) {
      sums[at] += (areas[piece] * micron * micron * edge) / adjoined[piece];
      sums[at + 1] += (perimeters[piece] * micron * edge) / adjoined[piece];
    }
    for (const [piece, point] of bodies.points.entries()) {
      if (adjoined[piece] > 0) continue;
      bare.push({ conductor, ...point, area: areas[piece] * micron * micron, perimeter: perimeters[piece] * micron });
    }
  }
  const tidy = (at: number): number => Math.round(sums[at] * 1e4) / 1e4;
  const ofDevices = devices.list.map(
    (_, i): Junctions => [tidy(4 * i), tidy(4 * i + 1), tidy(4 * i + 2), tidy(4 * i + 3)],
  );
  known.set(cell, { ofDevices, bare });
  return { ofDevices, bare };
}
