const SUPPLY_NAMES = [/^([ad]?(gnd|vss)[ad]?!?|vgnd|0)$/i, /^([ad]?(vdd|vcc)[ad]?!?|vpwr)$/i];

/** The level of a net that has one of the usual names of a supply. */
export function supplyLevel(name: string): 0 | 1 | undefined {
  if (SUPPLY_NAMES[0].test(name)) return 0;
  return SUPPLY_NAMES[1].test(name) ? 1 : undefined;
}
