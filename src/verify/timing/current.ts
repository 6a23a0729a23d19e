import type { Transistor } from "../circuit/index.js";

/**
 * The static loads that something can pull against.
 * @param levelOf Of a supply, or of any other net that is known to be constant.
 */
export function conductingLoads(
  transistors: readonly Transistor[],
  levelOf: (net: string) => number | undefined,
  isSupply = (_net: string): boolean => true,
): Transistor[] {
  const pulled = new Set<string>();
  for (const { polarity, depletion, gate, source, drain } of transistors)
    if (polarity === "n" && !depletion && levelOf(gate) !== 0) pulled.add(source).add(drain);
  const joins = (supply: string, net: string): boolean =>
    isSupply(supply) && levelOf(supply) === 1 && pulled.has(net) && levelOf(net) !== 1;
  return transistors.filter(({ polarity, depletion, gate, source, drain }) => {
    const isOn = depletion || (polarity === "p" && levelOf(gate) === 0);
    return isOn && (joins(source, drain) || joins(drain, source));
  });
}
