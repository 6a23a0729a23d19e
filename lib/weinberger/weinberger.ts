import { type Box, cell, orient, separate } from "claywire";
import { refuse, SUPPLIES } from "../kit/index.js";
import type { Circuit } from "./circuit.js";
import { compactor } from "./draw/alone.js";
import { drawRows } from "./draw/index.js";
import { isComplementary, Sizes } from "./draw/sizes.js";
import { networkOf, type WeinbergerLogic } from "./input/network.js";
import { mapToGates } from "./map/index.js";
import { checkOptions, type WeinbergerOptions } from "./options.js";
import { arrange } from "./place/index.js";
import type { Pinout } from "./place/order.js";
import type { Row } from "./place/tracks.js";
import { readSides, type WeinbergerSides } from "./sides.js";
import { withDrivers, withSizes } from "./strengths.js";

/** The gates for the technology of the build. */
export function mapLogic(logic: WeinbergerLogic, options: WeinbergerOptions): Circuit {
  checkOptions(options);
  const series = options.series ?? (options.sizes?.series as number | undefined);
  checkOptions({ series });
  const network = networkOf(logic);
  const circuit = mapToGates(network, isComplementary(), { ...options, series });
  return options.clockDriver
    ? withDrivers(
        circuit,
        network.latches.flatMap(({ clock }) => clock ?? []),
      )
    : circuit;
}

export function checkRail(supply: string, width: number, needed: number, advice: string): void {
  if (width < needed)
    refuse(`The ${supply} rail is ${width} λ wide, and the array's current needs ${needed} λ.`, advice);
}

/** Places the gates as they are unsized, so that sizes that were chosen for one placement meet it again. */
export function placed(circuit: Circuit, pinout: Pinout, options: WeinbergerOptions, rails?: number): Row[] {
  const sizes = new Sizes(circuit);
  const compact = compactor(pinout, sizes, rails ?? sizes.rail(circuit.gates));
  return arrange(circuit, pinout, sizes.isCmos, options, sizes.estimates(), compact);
}

/** The body of an array's cell: places and routes the gates between the caller's wires. */
export function drawArray(sides: WeinbergerSides, circuit: Circuit, options: WeinbergerOptions): void {
  const sizes = new Sizes(withSizes(circuit, options.sizes));
  const { orientation, pinout, ports, ends } = readSides(sides, circuit);
  const needed = sizes.rail(circuit.gates);
  for (const [at, feed] of ports.feeds.entries()) {
    for (const rail of feed)
      if (rail) checkRail(SUPPLIES[at], rail.width, needed, "Take its width from supplyWidth().");
  }
  const rows = placed(circuit, pinout, options);
  orient(orientation, () => {
    drawRows(rows, sizes, ports);
    // Pins on different layers could otherwise slide past each other.
    for (const wires of ends) separate("TB", wires);
  });
}

const array = cell("weinberger", (sides: WeinbergerSides, logic: WeinbergerLogic, options: WeinbergerOptions) =>
  drawArray(sides, mapLogic(logic, options), options),
);

/** An array without test hardware. The public function, which takes `testable`, is in lib/dft. */
export function weinberger(sides: WeinbergerSides, logic: WeinbergerLogic, options: WeinbergerOptions = {}): Box {
  return array(sides, logic, options);
}

export const railWidthOf = (circuit: Circuit, { sizes }: WeinbergerOptions = {}): number =>
  new Sizes(withSizes(circuit, sizes)).rail(circuit.gates);

export const supplyWidth = (logic: WeinbergerLogic, options: WeinbergerOptions = {}): number =>
  railWidthOf(mapLogic(logic, options), options);
