import { DesignError, type Diagnostic } from "../diagnostics/index.js";
import { writeCif, writeGds, writeLef, writeLiberty, writeSpice, writeSvg, writeVerilog } from "../formats/index.js";
import {
  type Box,
  bounds,
  countRectangles,
  flatten,
  type Intent,
  type Layout,
  type LayoutCell,
  mapCells,
} from "../geometry/index.js";
import type { Technology } from "../technology/index.js";
import { countTransistors, type Extraction, type Netlist, netlistOf } from "../verify/circuit/index.js";
import type { AntennaReport } from "../verify/nets/index.js";
import { characterise, staticCurrentOf, type Timing, type TimingOptions } from "../verify/timing/index.js";
import type { PinAccess } from "./access/index.js";
import type { Provenance } from "./culprit.js";
import { portRoles } from "./directions.js";
import { macroOf, macroWarnings } from "./macro.js";
import { macroName, markedLayout, pinShapes } from "./pins.js";
import { type Ports, statedSupplies } from "./ports.js";
import { timeChip, timerOf } from "./timing.js";

/** Directions are read off the flat circuit, which past this many transistors is not worth making. */
const MOST_FOR_DIRECTIONS = 250_000;

/** A rectangle of one mask, in lambda. */
export interface Shape {
  readonly mask: string;
  readonly left: number;
  readonly bottom: number;
  readonly right: number;
  readonly top: number;
}

/** A label of the top cell, in lambda. */
export interface Pin {
  readonly text: string;
  readonly mask: string;
  readonly x: number;
  readonly y: number;
}

/** Sizes are in lambda, and hold every mask. Counts are as if the layout were flattened. */
export interface Figures {
  readonly name: string;
  readonly technology: string;
  readonly width: number;
  readonly height: number;
  readonly area: number;
  readonly transistors: number;
  readonly rectangles: number;
}

export interface Report extends Figures {
  /** The same program with everything spaced by the worst rule, wells and selects apart. */
  readonly worstCase: Pick<Figures, "width" | "height" | "area">;
  /** Only for a technology that is measured in microns. */
  readonly microns?: Pick<Figures, "width" | "height" | "area">;
  /** What compaction did. */
  readonly compaction?: {
    readonly effort: "low" | "normal" | "high";
    /** How many times the layout was compacted and drawn, to make room for wells or to repair it. */
    readonly rounds: number;
    /** Passes along one axis, in the last round. */
    readonly passes: number;
    /** Whether neighbouring contexts reach into one another. */
    readonly interlocked: boolean;
    /** Constraints that were added between shapes that the program left unordered. */
    readonly separated: number;
    /** Whether the arrangement had to be searched for. */
    readonly searched: boolean;
    /** Whether cells were compacted together, so that their boxes may overlap. */
    readonly opened?: boolean;
  };
  /** Only in a frame: static loads' current in µA, and the worst drop on both supplies together, in Ω and in mV. */
  readonly supply?: { readonly staticCurrent: number; readonly resistance: number; readonly drop: number };
  /** Only in a build with a memory bound. */
  readonly pageLoads?: number;
  /** By phase. */
  readonly seconds: Readonly<Record<string, number>>;
}

/** A finished layout. */
export interface Chip extends Figures {
  readonly report: Report;
  /** Whether its technology describes a hand-over, so that chips in it are usually wanted as macros. */
  readonly isMacro: boolean;
  readonly warnings: readonly Diagnostic[];
  /** The pairs that the program left unordered and that had to be separated. */
  readonly completions: readonly Diagnostic[];
  /** The circuit that the masks make. */
  readonly netlist: Netlist;
  readonly labels: readonly Pin[];
  /** The chains of calls and rules that fix the width and the height. */
  explain(): Diagnostic[];
  /** Every rectangle, flattened. They may overlap. */
  shapes(): Shape[];
  cif(): string;
  gds(): Uint8Array;
  svg(): string;
  /** With `parasitics`, it has the resistances and capacitances of the wires. */
  spice(options?: { readonly parasitics?: boolean }): string;
  /** The chip as a hard macro: its outline, pins and obstructions. */
  lef(): string;
  /** Of each port, as its label states or else as the circuit tells. */
  directions(): Map<string, "input" | "output" | "inout">;
  /** A black box with the macro's ports. */
  verilog(): string;
  /** The macro's pin capacitances, delay tables, and setup and hold times, at one corner. */
  liberty(options?: Pick<TimingOptions, "corner" | "clocks" | "set" | "outputs">): string;
  /** What would hinder a flow that takes the macro, such as a pin that no router can reach. */
  macroWarnings(): Diagnostic[];
}

/** What a build hands over. The functions are called when their result is first wanted. */
export interface Finished {
  readonly name: string;
  readonly technology: Technology;
  /** As it is to be written. */
  readonly layout: Layout;
  /** As boxes and plain instances. */
  readonly plain: Layout;
  /** The top cell as it was solved, which its positioned wires reach. */
  readonly boundary: Box;
  readonly ports: Ports;
  /** What was added to both layouts for a flow to reach the pins. */
  readonly access: PinAccess;
  /** Whether each label's wire is its whole pin, as in a frame. */
  readonly hasFixedPins?: boolean;
  /** Stated by the program; undefined where only extraction can tell. */
  readonly transistors: number | undefined;
  readonly warnings: readonly Diagnostic[];
  readonly figures: Omit<Report, keyof Figures>;
  extraction(): Extraction;
  antennas(): AntennaReport | undefined;
  completions(): Diagnostic[];
  explain(): Diagnostic[];
  /** The lines that made the transistors whose channels these are. */
  sitesAt(channels: readonly Box[]): (Provenance | undefined)[];
}

export function statedTransistors(layout: Layout, intents: ReadonlyMap<LayoutCell, Intent>): number {
  const counts = new Map<LayoutCell, number>();
  mapCells(layout, (cell) => {
    const own = intents.get(cell)?.transistors.length ?? 0;
    counts.set(
      cell,
      cell.instances.reduce((sum, child) => sum + (counts.get(child.cell) ?? 0), own),
    );
    return cell;
  });
  return counts.get(layout.top) ?? 0;
}

export function once<Value>(make: () => Value): () => Value {
  let made: { value: Value } | undefined;
  return () => {
    made ??= { value: make() };
    return made.value;
  };
}

function inMicrons({ lambda }: Technology, figures: Figures): Report["microns"] {
  const tidy = (value: number): number => Number(value.toFixed(6));
  const [width, height] = [tidy(figures.width * lambda), tidy(figures.height * lambda)];
  return { width, height, area: tidy(width * height) };
}

const FINISHED = new WeakMap<Chip, Finished>();

export function finishedOf(chip: Chip): Finished {
  const finished = FINISHED.get(chip);
  if (finished) return finished;
  throw new DesignError({ summary: "A chip is needed here.", advice: "Give one just as build() returns it." });
}

/** Static timing of a chip at the level of its transistors, with the resistances and capacitances of its masks. */
export function timing(chip: Chip, options: TimingOptions = {}): Timing {
  return timeChip(finishedOf(chip), options);
}

export function chipOf(finished: Finished): Chip {
  const { name, technology, layout, extraction } = finished;
  const lambda = technology.lambda * 1000;
  const lambdas = (value: number): number => Number(((value * layout.unit) / lambda).toFixed(6));
  const pins = once(() => pinShapes(finished));
  const marked = markedLayout(finished, pins);
  const [left, bottom, right, top] = bounds(marked.top) ?? [0, 0, 0, 0];
  const [width, height] = [lambdas(right - left), lambdas(top - bottom)];
  const figures: Figures = {
    name,
    technology: technology.name,
    width,
    height,
    area: width * height,
    transistors: finished.transistors ?? countTransistors(extraction()),
    rectangles: countRectangles(layout.top),
  };
  const netlist = once((): Netlist => ({ ...netlistOf(extraction(), name), ...statedSupplies(finished.ports) }));
  const macro = once(() =>
    macroOf(finished, pins(), figures.transistors > MOST_FOR_DIRECTIONS ? { transistors: [] } : netlist()),
  );
  const isMacro = technology.handover !== undefined;
  const completions = once(finished.completions);
  const chip: Chip = {
    ...figures,
    report: {
      ...figures,
      ...(technology.inMicrons && { microns: inMicrons(technology, figures) }),
      ...finished.figures,
    },
    isMacro,
    warnings: finished.warnings,
    labels: layout.top.labels.map(({ text, mask, x, y }) => ({ text, mask, x: lambdas(x), y: lambdas(y) })),
    get completions() {
      return completions();
    },
    get netlist() {
      return netlist();
    },
    explain: finished.explain,
    shapes: () =>
      [...flatten(finished.plain).top.boxes].flatMap(([mask, edges]) =>
        Array.from({ length: edges.length / 4 }, (_, i) => {
          const [left, bottom, right, top] = Array.from(edges.subarray(4 * i, 4 * i + 4), lambdas);
          return { mask, left, bottom, right, top };
        }),
      ),
    cif: () => writeCif(marked),
    gds: () => writeGds(marked),
    svg: () => writeSvg(marked, technology.inMicrons ? {} : { lambda }),
    spice: ({ parasitics } = {}) =>
      writeSpice(extraction(), isMacro ? macroName(layout) : name, {
        ...technology.handover,
        ...statedSupplies(finished.ports),
        isMacro,
        parasitics,
      }),
    lef: () => writeLef(macro()),
    directions() {
      const roleOf = portRoles(finished.ports, netlist());
      return new Map([...finished.ports.keys()].map((port) => [port, roleOf(port).direction]));
    },
    verilog: () => writeVerilog(macro()),
    liberty(options = {}) {
      const [timer, names] = [timerOf(finished, options), new Map(pins().map((pin) => [pin.label.text, pin.name]))];
      return writeLiberty(macro(), characterise(timer), (port) => names.get(port) ?? port, staticCurrentOf(timer));
    },
    macroWarnings: () => macroWarnings(finished, pins()),
  };
  FINISHED.set(chip, finished);
  return chip;
}
