// Wide transistors, folded into fingers: an inverter, a pad's driver, or with its gates on the rails a pair of clamps.

import {
  activeTechnology,
  cell,
  connect,
  type Layer,
  ordered,
  orient,
  place,
  symbol,
  transistor,
  type Wire,
  wire,
} from "claywire";
import { isCmos, metal, minChannel, poly, role, roles, type Supplies } from "../lib/kit/index.js";
import { RATIO } from "./schematic.js";

/** The widest finger, in lambda. */
export const MAX_FINGER = 40;
const STUB_WIDTH = 4;
/** The largest gap between a rail and its fingers, in lambda. */
const MAX_GAP = 12;
/** A line to the gates has its minimum width for each so many fingers, up to a limit. */
const [FINGERS_PER_WIDTH, MAX_LINE] = [6, 8];

interface Bank {
  readonly layer: Layer;
  readonly width: number;
  readonly rail: Wire;
  readonly tap?: string;
  /** Without one, the gates are on the rail. */
  readonly gate?: Wire;
  /** For a bank of loads. */
  readonly device?: { readonly kind: string; readonly length: number };
}

/** From the rail down: sources, the strip of two fingers for each drain, and the gates' line. */
function bank({ layer, width, rail, tap, gate, device }: Bank, drains: readonly Wire[]): void {
  const gates = drains.flatMap(() => [poly(), poly()]);
  const finger = Math.ceil(width / gates.length);
  // The strip stays by its taps, so that one well holds both.
  const source = (): Wire =>
    wire(rail.layer, { width: STUB_WIDTH, maxLength: Math.ceil((rail.width + finger) / 2) + MAX_GAP });
  const contacts = [source(), ...drains.flatMap((drain) => [drain, source()])];
  const strips = gates.map(() => [wire(layer, { width: finger }), wire(layer, { width: finger })]);
  ordered("LR", () => {
    for (const [i, bottom] of contacts.entries()) {
      if (i % 2 === 0) place(tap ? symbol(tap) : null, { left: rail, right: rail, bottom });
      if (!gate && gates[i]) connect({ left: rail, right: rail, bottom: gates[i] });
    }
  });
  ordered("LR", () => {
    for (const [i, stub] of contacts.entries()) {
      connect({ left: strips[i - 1]?.[1], right: strips[i]?.[0], [i % 2 === 0 ? "top" : "bottom"]: stub });
      if (gates[i])
        transistor({ left: strips[i][0], right: strips[i][1], [gate ? "bottom" : "top"]: gates[i] }, device);
    }
  });
  ordered("LR", () => {
    for (const top of gate ? gates : []) connect({ left: gate, right: top === gates.at(-1) ? null : gate, top });
  });
}

interface DriverSides {
  /** `up` and `down` drive the pull-up and the pull-down. `sense` is joined to the drains. */
  readonly left: {
    readonly vdd: Wire;
    readonly up?: Wire;
    readonly sense?: Wire;
    readonly down?: Wire;
    readonly gnd: Wire;
  };
  readonly right: { readonly vdd: Wire; readonly drains: Wire; readonly gnd: Wire };
}

interface Folding {
  /** The widest finger. */
  readonly finger?: number;
  /** In nMOS, whether the pull-up is a depletion load, whose size then follows from the pull-down's. */
  readonly isLoaded?: boolean;
}

/** Depletion transistors that keep the ratio against a pull-down, finger for finger. */
function loadsAgainst(n: number, fingers: number): Pick<Bank, "width" | "device"> {
  const against = Math.ceil(n / fingers);
  const width = Math.max(minChannel(), Math.floor(against / RATIO));
  const length = Math.max(poly().width, Math.ceil((RATIO * poly().width * width) / against));
  return { width: width * fingers, device: { kind: activeTechnology().load?.transistor as string, length } };
}

/** `n` and `p` are the whole widths of the pull-down and the pull-up. An nMOS clamp has no pull-up. */
export const fingers = cell(
  "pad_fingers",
  ({ left, right }: DriverSides, n: number, p: number, folding: Folding = {}) => {
    const { finger = MAX_FINGER, isLoaded } = folding;
    const cmos = isCmos();
    const length = Math.ceil(Math.max(n, p) / finger / 2);
    const upper = Array.from({ length: cmos || left.up ? length : 0 }, () => metal(STUB_WIDTH));
    const lower = Array.from({ length }, () => metal(STUB_WIDTH));
    ordered("TB", () => {
      if (upper.length > 0) {
        const kind = cmos ? { layer: role("pDiffusion"), tap: role("wellTap") } : { layer: roles().nDiffusion };
        bank({ ...kind, width: p, ...(isLoaded && loadsAgainst(n, 2 * length)), rail: left.vdd, gate: left.up }, upper);
      }
      ordered("LR", () => {
        if (left.sense) connect({ left: left.sense, right: right.drains });
        for (const [i, bottom] of lower.entries())
          connect({ left: i > 0 || left.sense ? right.drains : null, right: right.drains, top: upper[i], bottom });
      });
      const kind = { layer: roles().nDiffusion, tap: cmos ? role("substrateTap") : undefined };
      orient("MX", () => ordered("TB", () => bank({ ...kind, width: n, rail: left.gnd, gate: left.down }, lower)));
    });
  },
);

export const withPins = <Pins extends object>({ vdd, gnd }: Supplies, pins: Pins) => ({ vdd, ...pins, gnd });

/** Branches a wire from the left into others, from top to bottom. */
export function fork(left: Wire, branches: readonly Wire[]): void {
  const link = wire(branches[0].layer, { width: branches[0].width });
  ordered("TB", () => {
    connect({ left, right: branches[0], bottom: link });
    connect({ top: link, right: branches[1] });
  });
}

/** A line to the gates of a transistor. Its drains' metal crosses it, so it is of the best conductor below that. */
export function gateLine(width: number, finger = MAX_FINGER): Wire {
  const layer = roles().local ?? roles().gate;
  return wire(layer, { width: wire(layer).width * Math.min(MAX_LINE, Math.ceil(width / finger / FINGERS_PER_WIDTH)) });
}

/** One inverter in a row, from left to right. Returns its output, in metal. In nMOS `p` is not used. */
export function foldedInverter(rails: Supplies, a: Wire, n: number, p: number, finger: number): Wire {
  const [up, down] = [gateLine(p, finger), gateLine(p, finger)];
  const drains = metal(STUB_WIDTH);
  const right = withPins(rails, { drains });
  if (isCmos()) {
    fork(a, [up, down]);
    fingers({ left: withPins(rails, { up, down }), right }, n, p, { finger });
    return drains;
  }
  const [gate, sense, link] = [poly(), poly(), poly()];
  ordered("TB", () => {
    connect({ right: gate, bottom: link });
    connect({ top: link, right: sense });
    connect({ left: a, right: down });
  });
  fingers({ left: withPins(rails, { up: gate, sense, down }), right }, n, n, { finger, isLoaded: true });
  return drains;
}
