// Chains of inverters that are sized for their loads, and repeaters for resistive wires.
import {
  activeTechnology,
  type Box,
  build,
  cell,
  connect,
  label,
  ordered,
  position,
  type Size,
  separate,
  timing,
  type Wire,
  wire,
} from "claywire";
import {
  bestChain,
  bestRepeaters,
  checkedLoad,
  checkOptions,
  electrical,
  gateCapacitance,
  isCmos,
  longestWire,
  metal,
  onGrid,
  poly,
  railWidth,
  refuse,
  roles,
  SUPPLIES,
  SUPPLY_LABELS,
  type Supplies,
  sum,
  supplyPair,
  wireFigures,
  wiresOf,
} from "../lib/kit/index.js";
import { foldedInverter, MAX_FINGER, withPins } from "./fingers.js";
import { inverter, tap } from "./gates.js";
import { type CellSides, checkRails, type Rails } from "./ports.js";
import { channelWidth, RATIO, Schematic } from "./schematic.js";

interface DriverOptions {
  /** What it drives, in femtofarads. */
  readonly load: number;
  /** In nanoseconds. With this it is the smallest driver that is so fast, and without, the fastest. */
  readonly delay?: number;
  /** Whether `y = !a`. By default `y = a`. */
  readonly inverting?: boolean;
  /** The widest transistor that is not folded. By default, 40 λ. */
  readonly finger?: Size;
}

interface RepeaterOptions {
  /** Of the wire, apart from the repeaters. */
  readonly length: Size;
  /** Of the wire. By default, poly. */
  readonly layer?: string;
}

/** The largest load, in inputs of the first inverter, and the most repeaters. */
const [MAX_EFFORT, MAX_REPEATERS] = [4000, 1000];
/** How often the price of area is halved in its logarithm, in the search for the smallest driver. */
const BISECTIONS = 8;
const [LOWEST_PRICE, HIGHEST_PRICE] = [1e-3, 1e3];

/** The width of all the gates of a default inverter. */
function unitGates(): number {
  const { n, p, isCmos } = new Schematic({});
  return isCmos ? n + p : n;
}

/** The input capacitance of a default inverter, in femtofarads. */
export const unitLoad = (): number => gateCapacitance(unitGates());

/** The widths of the pull-downs of a chain, to the nearest lambda above the default. */
function widthsOf(sizes: readonly number[]): number[] {
  const { n } = new Schematic({});
  return sizes.map((size) => n + Math.round((size - 1) * n));
}

/** In nMOS, the rails must carry the loads of every other stage. */
function railFor(widths: readonly number[]): number {
  if (isCmos()) return 0;
  const conducting = Math.max(...[0, 1].map((parity) => sum(widths.filter((_, at) => at % 2 === parity))));
  return railWidth((electrical("a driver").loadCurrent * conducting) / (RATIO * poly().width));
}

function checkCurrent({ left, right }: CellSides, widths: readonly number[]): void {
  const needed = railFor(widths);
  const narrowest = Math.min(...[left, right].flatMap(({ vdd, gnd }) => [vdd.width, gnd.width]));
  if (narrowest < needed)
    refuse(`A rail is ${narrowest} λ wide, and the inverters' current needs ${needed} λ.`, "Make the rails that wide.");
}

function checkPins(sides: CellSides, edges: readonly ("left" | "right" | "top" | "bottom")[]): void {
  checkRails(sides);
  const allowed = { left: ["a"], right: ["y"], top: ["a", "y", "a,y"], bottom: ["a", "y", "a,y"] };
  for (const edge of ["left", "right", "top", "bottom"] as const) {
    const names = wiresOf(sides[edge], edge).map(({ name }) => name);
    const pins = `${edge === "left" || edge === "right" ? names.slice(1, -1) : names}`;
    if (pins === "" || (edges.includes(edge) && allowed[edge].includes(pins))) continue;
    refuse(
      `The cell cannot have { ${pins.replaceAll(",", ", ")} } on the ${edge}.`,
      `Give a on the left and y on the right${edges.includes("top") ? ", or a and then y at the top or bottom" : ""}.`,
    );
  }
}

/** One inverter in a row, which is folded if it is wide. Returns its output. */
function stage(rails: Supplies, a: Wire, n: number, finger: number): Wire {
  const p = isCmos() ? 2 * n : n;
  if (p > finger) return foldedInverter(rails, a, n, p, finger);
  const y = metal();
  inverter({ left: withPins(rails, { a }), right: withPins(rails, { y }) }, { n });
  return y;
}

function drawChain(sides: CellSides, widths: readonly number[], finger: number): void {
  const { left, right, top = {}, bottom = {} } = sides;
  const rails = { vdd: left.vdd, gnd: left.gnd };
  const only = (pin: string) => ({
    top: top[pin] ? { [pin]: top[pin] } : {},
    bottom: bottom[pin] ? { [pin]: bottom[pin] } : {},
  });
  if (widths.length === 1) return void inverter(sides);
  ordered("LR", () => {
    let signal = metal();
    inverter({ left, right: withPins(rails, { y: signal }), ...only("a") });
    for (const n of widths.slice(1)) signal = stage(rails, signal, n, finger);
    const { y } = right as Rails;
    if (!top.y && !bottom.y && SUPPLIES.every((supply) => left[supply] === right[supply]))
      connect({ left: signal, right: y as Wire });
    else tap({ left: withPins(rails, { y: signal }), right, ...only("y") });
  });
}

/** In nanoseconds. It lays the chain out alone, and times that. */
function delayOf(widths: readonly number[], load: number, finger: number): number {
  const alone = (): void => {
    const rails = supplyPair(Math.max(2 * poly().width, railFor(widths)));
    const [a, y] = [metal(), metal()];
    drawChain({ left: withPins(rails, { a }), right: withPins(rails, { y }) }, widths, finger);
    for (const supply of SUPPLIES) {
      position(rails[supply], "left", "right");
      label(rails[supply], SUPPLY_LABELS[supply]);
    }
    position(a, "left");
    position(y, "right");
    label(a, "a");
    label(y, "y");
  };
  return timing(build(alone, { technology: activeTechnology(), check: false, pinAccess: false }), { load }).delay;
}

/** A higher price of area gives a smaller and slower chain, so the highest that is fast enough is sought. */
function smallestWithin(delay: number, chainAt: (price: number) => number[], timed: (widths: number[]) => number) {
  const delays = new Map<string, number>();
  const isFast = (widths: number[]): boolean => {
    if (!delays.has(`${widths}`)) delays.set(`${widths}`, timed(widths));
    return (delays.get(`${widths}`) as number) <= delay;
  };
  // Wide stages have parasitics of their own, so a chain that is a little smaller than the theory's may be faster.
  const start = [LOWEST_PRICE, 10 * LOWEST_PRICE, 100 * LOWEST_PRICE].find((price) => isFast(chainAt(price)));
  if (isFast(chainAt(HIGHEST_PRICE))) return chainAt(HIGHEST_PRICE);
  if (isFast(chainAt(0)) && start === undefined) return chainAt(0);
  if (start === undefined) {
    refuse(
      `No driver for this load is as fast as ${delay} ns. The fastest takes ${Math.min(...delays.values())} ns.`,
      "Allow more time, or divide the load among several drivers.",
    );
  }
  let [low, high] = [start, HIGHEST_PRICE];
  for (let step = 0; step < BISECTIONS; step++) {
    const price = Math.sqrt(low * high);
    if (isFast(chainAt(price))) low = price;
    else high = price;
  }
  return chainAt(low);
}

function chainFor(options: DriverOptions): { widths: number[]; finger: number } {
  checkOptions("driver", options ?? {}, ["load", "delay", "inverting", "finger"]);
  const { load, delay, inverting = false } = options ?? {};
  const effort = checkedLoad(load) / unitLoad();
  if (effort > MAX_EFFORT) {
    const most = Math.floor(MAX_EFFORT * unitLoad());
    refuse(`The load is ${load} fF, and the most for one driver is ${most}.`, "Divide it among several drivers.");
  }
  if (delay !== undefined && !(delay > 0)) refuse(`The delay is ${delay}.`, "Give nanoseconds, above 0.");
  const finger = Math.max(channelWidth(options.finger ?? MAX_FINGER), 2 * new Schematic({}).n);
  const chainAt = (price: number): number[] => widthsOf(bestChain(effort, { inverting: Boolean(inverting), price }));
  const timed = (widths: number[]): number => delayOf(widths, load, finger);
  return { widths: delay === undefined ? chainAt(0) : smallestWithin(delay, chainAt, timed), finger };
}

/** The narrowest rails that a driver may have. */
export const driverRailWidth = (options: DriverOptions): number => railFor(chainFor(options).widths);

/**
 * `y = a`, by a chain of inverters that grow from the default size to suit a load. Wide transistors are folded into
 * fingers. `a` is on the left and `y` on the right, or they are in that order at the top or bottom.
 */
export const driver = cell("driver", (sides: CellSides, options: DriverOptions) => {
  checkPins(sides, ["left", "right", "top", "bottom"]);
  const { widths, finger } = chainFor(options);
  checkCurrent(sides, widths);
  drawChain(sides, widths, finger);
});

/** In kilohms: the resistance of a default inverter, as the mean of rising and falling. */
function unitResistance(): number {
  const [widths, load] = [widthsOf([1, 1]), unitLoad()];
  const [light, heavy] = [4, 12].map((fanOut) => delayOf(widths, fanOut * load, MAX_FINGER));
  // The slower edge is about a third slower than the mean.
  return (0.75 * 1000 * (heavy - light)) / (8 * load) / Math.LN2;
}

/**
 * A long wire from `a` on the left to `y` on the right. An even number of inverters, evenly spaced and sized for the
 * wire's resistance and capacitance, make its delay grow with its length and not with the square. A short wire gets none.
 */
export const repeaters = cell("repeaters", (sides: CellSides, options: RepeaterOptions) => {
  checkPins(sides, ["left", "right"]);
  checkOptions("wire with repeaters", options ?? {}, ["length", "layer"]);
  const [{ a, ...rails }, { y, ...onward }] = [sides.left, sides.right] as (Supplies & { a?: Wire; y?: Wire })[];
  const { length: given, layer = roles().gate } = options ?? {};
  if (!a || !y || given === undefined || SUPPLIES.some((supply) => rails[supply] !== onward[supply]))
    refuse("Repeaters need a, y, a length, and rails that pass through.", "Give the same vdd and gnd on both sides.");
  const length = metal(given).width;
  const { resistance, capacitance } = wireFigures(wire(layer));
  const { size, spacing } = bestRepeaters(resistance / unitResistance(), capacitance / unitLoad());
  const [n] = widthsOf([size]);
  // Poly is etched before it is joined to its driver, so the next gates alone must bear its charge.
  const longest = layer === roles().gate ? 0.8 * longestWire(layer, size * unitGates() * poly().width) : Infinity;
  const count =
    2 * Math.max(Math.round(length / spacing / 2), Math.ceil((length > longest ? length : 0) / longest / 2));
  if (count > MAX_REPEATERS)
    refuse(`This wire needs ${count} repeaters, and the most is ${MAX_REPEATERS}.`, "Use a layer of lower resistance.");
  checkCurrent(sides, Array(count).fill(n));
  const joint = (left: Wire, right: Wire): Box => ordered("NONE", () => connect({ left, right }));
  ordered("LR", () => {
    let signal = a;
    for (let at = 0; at < Math.max(1, count); at++) {
      const [span, end] = [wire(layer), at < count - 1 ? metal() : y];
      const start = joint(count > 0 ? stage(rails, signal, n, MAX_FINGER) : signal, span);
      separate("LR", [start, joint(span, end)], { gap: onGrid(length / Math.max(1, count)) });
      signal = end;
    }
  });
});
