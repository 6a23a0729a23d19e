import { cellsUnder, drawnMasks, type Layout, type LayoutCell } from "../../geometry/index.js";
import type { Technology } from "../../technology/index.js";
import { CellCircuit } from "./cell-circuit.js";
import { Devices } from "./devices.js";
import { dissolve } from "./dissolve.js";
import { innerLabelsOf, labelNetsOf } from "./labels.js";
import { Model } from "./model.js";
import { findPassives, type Passives } from "./passives.js";

/** One distinct cell, extracted. */
export interface ExtractedCell {
  readonly source: LayoutCell;
  /** Its `cell` is `source`, or a copy with the instances that could not be extracted alone dissolved. */
  readonly circuit: CellCircuit;
  readonly children: readonly ExtractedCell[];
  readonly devices: Devices;
  readonly passives: Passives;
  /** The net of each of `circuit.cell.labels`, or -1. */
  readonly labelNets: readonly number[];
  /** Nets below this number join or name something here. Later ones only carry an instance's net upwards. */
  readonly settled: number;
  /** As if flattened. */
  readonly transistors: number;
  /** Transistors and passives, likewise. */
  readonly elements: number;
}

/** The circuit of a layout, cell by cell. Only this folder looks inside. */
export interface Extraction {
  readonly layout: Layout;
  readonly technology: Technology;
  readonly model: Model;
  readonly top: ExtractedCell;
  /** The indexes of the top cell's labels that name a net but are no ports. */
  readonly innerLabels: ReadonlySet<number>;
  /** The cells that the top still uses, each after those that it holds. */
  readonly cells: readonly ExtractedCell[];
  /** Every cell of the layout, dissolved or not. */
  readonly bySource: ReadonlyMap<LayoutCell, ExtractedCell>;
}

/**
 * Finds the devices and nets that a layout's masks make. Each distinct cell is extracted once.
 * @param isFlattened Whether all of a cell's instances are to be dissolved.
 */
export function extract(
  layout: Layout,
  technology: Technology,
  isFlattened?: (cell: LayoutCell) => boolean,
): Extraction {
  const sources = cellsUnder([layout.top]);
  const model = new Model(technology, new Set(drawnMasks(sources).keys()));
  const bySource = new Map<LayoutCell, ExtractedCell>();
  const extracted = (cell: LayoutCell): ExtractedCell => bySource.get(cell) as ExtractedCell;
  for (const source of sources) {
    if (source.polygons?.length || source.paths?.length || source.calls?.length) {
      throw new Error(`Cell "${source.name}" must go through manhattan() before it is extracted.`);
    }
    for (let cell = source; !bySource.has(source); ) {
      while (cell.instances.length > 0 && isFlattened?.(source)) cell = dissolve(cell, new Set(cell.instances.keys()));
      const children = cell.instances.map((instance) => extracted(instance.cell));
      const circuits = children.map((child) => child.circuit);
      const circuit = new CellCircuit(bySource.size, cell, circuits, model);
      if (circuit.clashing.size > 0) {
        cell = dissolve(cell, circuit.clashing);
        continue;
      }
      const labelNets = labelNetsOf(circuit, model, technology, source === layout.top ? source : undefined);
      const devices = new Devices(circuit.shapes, model, circuit.netOfNode.data);
      const transistors = children.reduce((sum, child) => sum + child.transistors, devices.list.length);
      const passives = findPassives(circuit.shapes, model, circuit.netOfNode.data);
      const own = devices.list.length + passives.resistors.length + passives.diodes.length;
      const elements = children.reduce((sum, child) => sum + child.elements, own);
      const settled = circuit.nets;
      bySource.set(source, { source, circuit, children, devices, passives, labelNets, settled, transistors, elements });
    }
  }
  const top = extracted(layout.top);
  const used = new Set([top]);
  for (const { children } of used) for (const child of children) used.add(child);
  const cells = [...bySource.values()].filter((cell) => used.has(cell));
  const innerLabels = innerLabelsOf(top.source, top.circuit, top.labelNets, model, technology);
  return { layout, technology, model, top, innerLabels, cells, bySource };
}

/** How many transistors the flattened layout holds. */
export function countTransistors(extraction: Extraction): number {
  return extraction.top.transistors;
}
