// Where terms cross between an AND plane and an OR plane. They pass under the Vdd spine in poly.
import { type Box, connect, ordered, orient, separate, type Wire } from "claywire";
import { across, along, bucketed, group } from "../../kit/index.js";
import { biasLine, loads } from "../buffers/loads.js";
import { ENDS, type Item, opposite, type Side, separateTowards, sideward, tap } from "../wiring.js";
import type { Block } from "./block.js";
import type { Strap } from "./lines.js";

export interface Crossing {
  readonly row: number;
  readonly line: Wire;
  readonly gate: Wire;
  /** A term has its load at one border only. */
  readonly isLoaded: boolean;
}

/**
 * Draws the border on one side of an AND plane, and ends the plane's straps there. In CMOS they ground the gate of the
 * loads. An inner plane has its ground spine within one of its borders, and there the straps pass through.
 */
export function border(
  and: Block,
  side: Side,
  rail: Wire,
  crossings: readonly Crossing[],
  straps: readonly Strap[],
): void {
  const { rails, rows, options } = and.layout;
  const electrical = and.layout.electrical.of("andPlane");
  const crossing = and.side === side ? and.spines.gnd : undefined;
  const bias = crossings.some(({ isLoaded }) => isLoaded) ? biasLine(electrical, electrical.planeLoad) : undefined;
  const spines = [...(crossing ? [crossing] : []), rail];

  const loaded = (own: readonly Crossing[]): void => {
    const supply = { rail, bias, crossing, outputs: own.map(({ gate }) => gate) };
    const lines = own.map(({ line }) => line);
    if (bias && options.hasTapsAboveLoads) tap(rail, "vdd");
    // The supply of a load that is alone lies where its partner would be.
    orient(own[0].row & 1 ? "MY" : "R0", () => loads(lines, supply, electrical.planeLoad));
    if (bias && !options.hasTapsAboveLoads) tap(rail, "vdd");
  };
  const plain = ({ line, gate }: Crossing): void => {
    const contact = group(() => connect({ top: line, bottom: gate }));
    separate("TB", [...(bias ? [bias] : []), contact, ...spines]);
  };
  const slice = (own: readonly Crossing[]): void => {
    if (own.every(({ isLoaded }) => isLoaded)) loaded(own);
    else for (const one of own) one.isLoaded ? loaded([one]) : plain(one);
  };

  const pairs = bucketed(crossings, ({ row }) => row >> 1);
  const order: Item[] = [];
  const box = group(() => {
    for (let pair = 0; 2 * pair < rows; pair++) {
      order.push(...straps.filter(({ before }) => before === 2 * pair).map(({ wire }) => wire));
      if (pairs[pair]?.length) order.push(sideward(side, () => ordered("LR", () => slice(pairs[pair]))));
    }
  });
  separate("TB", order);

  const inward = opposite(side);
  for (const { wire: strap } of straps) {
    if (strap === rails.gnd) {
      if (bias) connect({ ...across(strap), top: bias });
    } else if (bias) connect({ ...along(bias), [inward]: strap, [side]: crossing && strap });
    else if (!crossing) and.add(undefined, () => connect({ [inward]: strap }));
  }
  for (const end of bias ? ENDS : []) {
    if (end === "bottom" && straps.at(-1)?.wire === rails.gnd) continue;
    const tip: Box = group(() => connect({ [end === "top" ? "bottom" : "top"]: bias }));
    const bank = and.banks[end];
    if (crossing && bank) separateTowards(end, [tip, bank]);
  }
  separateTowards(side, [...(crossing ? [] : [and.spines.gnd]), ...(bias ? [bias] : []), ...spines]);
  for (const own of and.boxes) separateTowards(side, [own, box]);
  if (crossings.length > 0) and.stack(box);
}
