import { type Edge, label, type Wire } from "claywire";
import { pinNames } from "claywire/logic";
import { byEdge, refuse, refusePin, SUPPLIES, SUPPLY_LABELS, spellingOf } from "../kit/index.js";
import type { Circuit } from "./circuit.js";
import { portsFor } from "./draw/alone.js";
import { drawRows, type Ports } from "./draw/index.js";
import { Sizes } from "./draw/sizes.js";
import type { WeinbergerOptions } from "./options.js";
import type { Pinout } from "./place/order.js";
import type { Row } from "./place/tracks.js";
import { withSizes } from "./strengths.js";
import { checkRail, placed } from "./weinberger.js";

/** Each edge lists its pins, from top to bottom or from left to right. The rest go where they cost least. */
export interface WeinbergerChipOptions extends WeinbergerOptions, Readonly<Partial<Record<Edge, readonly string[]>>> {
  /** The width of the outer rails in lambda. By default the minimum for their current. */
  readonly rails?: number;
}

/** Those that are not about the chip's edges. */
export function arrayOptions(options: WeinbergerChipOptions): WeinbergerOptions {
  const { left: _left, right: _right, top: _top, bottom: _bottom, rails: _rails, ...own } = options;
  return own;
}

/** By net, the label of each pin. */
export function labelsOf({ terminals }: Circuit): Map<number, string> {
  const labels = pinNames([...terminals.keys()]);
  return new Map([...terminals.values()].map(({ net }, at) => [net, labels[at]]));
}

function pinoutOf({ terminals }: Circuit, options: WeinbergerChipOptions): Pinout {
  const names = [...terminals.keys()];
  const labels = pinNames(names);
  const nets = [...terminals.values()].map(({ net }) => net);
  const spelled = new Map([labels, names].flatMap((texts) => texts.map((text, at) => [text, nets[at]] as const)));
  const edgeOf = new Map<number, Edge>();
  const fixed = byEdge((edge) =>
    [options[edge] ?? []].flat().map((name) => {
      const net = spelled.get(spellingOf(name, spelled) ?? name) ?? refusePin("The array", name, names);
      if (edgeOf.has(net)) refuse(`The pin "${name}" is listed twice.`, "List it once, for one edge.");
      edgeOf.set(net, edge);
      return net;
    }),
  );
  return { ...fixed, free: nets.filter((net) => !edgeOf.has(net)), beyond: new Map() };
}

export const placeChip = (circuit: Circuit, options: WeinbergerChipOptions): Row[] =>
  placed(circuit, pinoutOf(circuit, options), options, options.rails);

/** Draws a circuit as a whole chip, and returns its rows. It is placed first, unless it is given those. */
export function drawChip(
  circuit: Circuit,
  options: WeinbergerChipOptions,
  given: Pick<Ports, "onTrack"> & { readonly rows?: Row[] } = {},
): Row[] {
  const { rails } = options;
  const sizes = new Sizes(withSizes(circuit, options.sizes));
  const needed = sizes.rail(circuit.gates);
  if (rails !== undefined) checkRail("supply", rails, needed, "Ask for at least that, or leave the width out.");
  const { rows = placeChip(circuit, options), onTrack } = given;
  const labels = labelsOf(circuit);
  const { feeds, pins } = portsFor(rows, [...labels.keys()], rails ?? needed);
  for (const [at, supply] of SUPPLIES.entries()) label(feeds[at][0] as Wire, SUPPLY_LABELS[supply]);
  for (const { net, isInput } of circuit.terminals.values())
    label(pins.get(net) as Wire, labels.get(net) as string, { direction: isInput ? "input" : "output" });
  drawRows(rows, sizes, { feeds, pins, beyond: new Map(), onTrack });
  return rows;
}
