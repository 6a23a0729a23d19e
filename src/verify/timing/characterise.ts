// A macro's timing as tables, pin by pin. Times are in nanoseconds and capacitances in femtofarads.

import { DesignError } from "../../diagnostics/index.js";
import type { Corner } from "../../technology/index.js";
import type { Pass } from "./arrivals.js";
import { bothEdges, type Check, Clocking, Launch } from "./checks.js";
import type { Port, Timer } from "./timer.js";
import { drainCurrent } from "./transistor.js";
import { endOf, startOf, type Wave } from "./waveform.js";

/** The tables' points, as multiples of the delay and the input capacitance of the technology's least transistor. */
const SLEWS = [2.5, 12, 50, 200];
const LOADS = [1, 8, 50, 280];
/** In nanoseconds and femtofarads: tables begin no higher, so that the usual conditions lie inside them. */
const [FIRST_SLEW, FIRST_LOAD] = [0.05, 1];
/** Inputs times transistors. Each input is followed through the whole circuit at each point of the tables. */
const MOST_WORK = 2_000_000;
/** The part of an edge between the thresholds of its transition time. */
const MEASURED = 0.6;

/** By slew, and then by load. */
export type Table = number[][];

export interface DelayArc {
  readonly from: string;
  readonly to: string;
  /** The levels that the input and the output end at. */
  readonly inputEdge: number;
  readonly outputEdge: number;
  readonly delays: Table;
  readonly transitions: Table;
}

export interface Constraint {
  readonly kind: "setup" | "hold";
  readonly pin: string;
  readonly pinEdge: number;
  readonly clock: string;
  readonly clockEdge: number;
  /** By the clock's slew, and then by the pin's. */
  readonly times: Table;
}

export interface Characterisation {
  readonly corner: string;
  readonly volts: number;
  readonly celsius: number;
  /** From a fifth of the supply to four fifths. */
  readonly slews: readonly number[];
  readonly loads: readonly number[];
  readonly capacitances: ReadonlyMap<string, number>;
  readonly clocks: readonly string[];
  readonly period?: number;
  readonly arcs: readonly DelayArc[];
  readonly constraints: readonly Constraint[];
}

const round = (value: number): number => Number(value.toPrecision(2));

/** Fills the cell of a table that may not exist yet, keeping the greatest value. */
function raise(table: Table, row: number, column: number, value: number): void {
  table[row] ??= [];
  table[row][column] = Math.max(table[row][column] ?? -Infinity, value);
}

/** @param length Of the shortest channel, in microns. */
function pointsOf({ volts, transistors }: Corner, length: number): [slews: number[], loads: number[]] {
  const [{ gateOn, currents }] = Object.values(transistors);
  const gate = 4 * length * length * gateOn;
  const current = 4 * drainCurrent(currents.findLast((fit) => fit[0] <= length) ?? currents[0], volts, volts, 0);
  const scaled = (multiples: readonly number[], unit: number, first: number): number[] =>
    multiples.map((each, at) => round(at === 0 ? Math.min(first, each * unit) : each * unit));
  return [scaled(SLEWS, (2 * gate * volts) / current / 1000, FIRST_SLEW), scaled(LOADS, gate, FIRST_LOAD)];
}

export function characterise(timer: Timer): Characterisation {
  const { corner } = timer.sizes;
  const { volts, celsius } = corner;
  const { trees, netlist, ports } = timer.circuit;
  if (timer.inputs.length * netlist.transistors.length > MOST_WORK) {
    throw new DesignError({
      summary: `"${netlist.name}" has ${timer.inputs.length} inputs and ${netlist.transistors.length} transistors, too many for Liberty.`,
      advice: `Their product may be ${MOST_WORK}. Characterise its parts, or use claywire timing.`,
    });
  }
  const longest = 10 * Object.values(corner.transistors)[0].currents[0][0];
  const [slews, loads] = pointsOf(
    corner,
    netlist.transistors.reduce((least, { length }) => Math.min(least, length), longest),
  );
  const ramps = slews.map((slew) => (1000 * slew) / MEASURED);

  const arcs = new Map<string, DelayArc>();
  const record = (input: Port, inputEdge: number, passes: readonly Pass[], row: number, column: number): void => {
    for (const { name, node } of timer.outputs) {
      for (const outputEdge of [0, 1]) {
        for (const wave of passes.flatMap((pass): Wave | [] => pass.waveAt({ node, edge: outputEdge }) ?? [])) {
          const key = `${input.node} ${inputEdge} ${outputEdge} ${name}`;
          const arc = arcs.get(key) ?? {
            from: input.name,
            to: name,
            inputEdge,
            outputEdge,
            delays: [],
            transitions: [],
          };
          arcs.set(key, arc);
          raise(arc.delays, row, column, wave.time / 1000);
          raise(arc.transitions, row, column, (endOf(wave) - startOf(wave)) / 1000);
        }
      }
    }
  };
  const constraints = new Map<string, Constraint>();
  const constrain = (
    kind: Constraint["kind"],
    pin: string,
    pinEdge: number,
    checks: readonly Check[],
    row: number,
    column: number,
  ): void => {
    for (const { edge, time } of checks) {
      const key = `${kind} ${pinEdge} ${edge} ${pin}`;
      const clock = timer.clocks[edge >> 1].name;
      const constraint = constraints.get(key) ?? { kind, pin, pinEdge, clock, clockEdge: edge & 1, times: [] };
      constraints.set(key, constraint);
      raise(constraint.times, row, column, time / 1000);
    }
  };

  let period: number | undefined;
  let capacitances = new Map<string, number>();
  for (const [column, load] of loads.entries()) {
    const delays = timer.delays(() => load);
    const clockings = ramps.map((ramp) => new Clocking(timer, delays, () => ramp));
    // Constraints are those at a middling load.
    const isUsual = column === 1;
    if (isUsual) {
      period = clockings[1].period()?.time;
      capacitances = new Map(
        [...ports].flatMap(([name, node]) => {
          const net = trees.netOf[node];
          const isInput = timer.arcs.drive.isInput[net] && !timer.outputs.some((port) => port.name === name);
          return isInput ? [[name, delays.capacitanceOf(net)] as const] : [];
        }),
      );
    }
    for (const [row, ramp] of ramps.entries()) {
      for (const [edge, { base }] of clockings[row].launches.entries())
        record(timer.clocks[edge >> 1], edge & 1, [base], row, column);
      for (const input of timer.inputs) {
        for (const pin of bothEdges([input])) {
          const launch = new Launch(delays, [pin], () => ramp);
          record(input, pin.edge, [launch.base, ...launch.crossings], row, column);
          for (const [clockRow, clocking] of isUsual ? clockings.entries() : []) {
            constrain("setup", input.name, pin.edge, clocking.setups(launch), clockRow, row);
            constrain("hold", input.name, pin.edge, clocking.holds(launch), clockRow, row);
          }
        }
      }
    }
  }
  return {
    corner: timer.cornerName,
    volts,
    celsius,
    slews,
    loads,
    capacitances,
    clocks: timer.clocks.map(({ name }) => name),
    period: period === undefined ? undefined : period / 1000,
    arcs: [...arcs.values()],
    constraints: [...constraints.values()],
  };
}
