// The loads of two neighbouring lines. Each line goes on over its load in metal, and under the supply in poly.
//
//      |       |       the lines
//      X       X
//     [|]     [|]      loads
//      |---.---|       their common supply, in diffusion
//      X   :   X
//   ===|===X===|===    Vdd
import {
  activeTechnology,
  type Box,
  connect,
  ordered,
  orient,
  pullup,
  separate,
  transistor,
  type Wire,
  wire,
} from "claywire";
import { across, group, metal, minChannel, minSpace, onGrid, poly, role, roles } from "../../kit/index.js";
import type { Electrical } from "../electrical.js";
import { opposite, stub } from "../wiring.js";

export interface LoadSupply {
  readonly rail: Wire;
  /** In CMOS, the grounded gate of all the loads. */
  readonly bias?: Wire;
  /** Diffusion that shares the contact on the rail, and leaves by its far side. */
  readonly onward?: Wire;
  /** Metal that crosses just before the rail, where the lines have left that layer. */
  readonly crossing?: Wire;
  /** The poly that the lines go on in, if the caller has made it. */
  readonly outputs?: readonly Wire[];
}

/** In CMOS, the common gate of loads whose length over width is `ratio`. The caller grounds it. */
export function biasLine({ isCmos }: Electrical, ratio: number): Wire | undefined {
  return isCmos ? poly(Math.max(poly().width, onGrid(ratio * minChannel(role("pDiffusion"))))) : undefined;
}

export const loadLayer = (bias: Wire | undefined): string => (bias ? role("pDiffusion") : roles().nDiffusion);

/** A load that would be shorter than a gate may be is wider instead. It is never stronger than its `ratio`. */
export function loadChannel(layer: string, ratio = Infinity): Wire {
  const roundedDown = onGrid(poly().width / ratio + 1e-3) - 2 * activeTechnology().grid;
  return wire(layer, { width: Math.max(minChannel(layer), roundedDown) });
}

/** One load, with its drain above: a p transistor under `bias`, or else a depletion transistor of a `ratio`. */
export function load(drain: Wire, source: Wire, bias: Wire | undefined, ratio: number): void {
  if (bias) transistor({ ...across(bias), top: drain, bottom: source });
  else orient("MX", () => pullup({ top: source, bottom: drain }, { ratio, width: drain.width }));
}

/** Ends one or two lines from the top, and returns them as poly. `ratio` is the length over width of an nMOS load. */
export function loads(lines: readonly Wire[], from: LoadSupply, ratio: number): Wire[] {
  const { rail, bias, onward, crossing, outputs } = from;
  const layer = loadLayer(bias);
  const supply = wire(layer);
  const parts = lines.map((line, at) => ({
    line,
    inward: at === 0 ? ("right" as const) : ("left" as const),
    over: metal(),
    drain: loadChannel(layer, ratio),
    source: loadChannel(layer, ratio),
    join: wire(layer),
    output: outputs?.[at] ?? poly(),
  }));
  const level = (draw: (part: (typeof parts)[number]) => void): Box => group(() => parts.forEach(draw));
  ordered("TB", () => {
    level(({ line, inward, over, drain }) => {
      const link = stub();
      connect({ top: line, bottom: drain, [inward]: link });
      connect({ [opposite(inward)]: link, bottom: over });
    });
    const devices = level(({ drain, source }) => load(drain, source, bias, ratio));
    const joins = group(() => {
      for (const { inward, source, join } of parts) connect({ top: source, [inward]: join });
      connect({ left: parts[0].join, right: parts[1]?.join, bottom: supply });
    });
    // Any nearer, and the supply would lie between the two loads and push them apart, along with every line.
    separate("TB", [devices, joins], { gap: minSpace(supply.layer) });
    const polyContacts = level(({ over, output }) => connect({ top: over, bottom: output }));
    if (crossing) separate("TB", [polyContacts, crossing, rail]);
    connect({ ...across(rail), top: supply, bottom: onward });
  });
  separate("LR", [parts[0].over, supply, ...parts.slice(1).map(({ over }) => over)]);
  return parts.map(({ output }) => output);
}
