import { DesignError } from "../diagnostics/index.js";
import type { Netlist } from "./circuit/index.js";

/** A netlist, or a chip that has one. */
export type Circuit = Netlist | { readonly netlist: Netlist };

export function netlistIn(circuit: Circuit, caller: string): Netlist {
  const netlist = (circuit as { netlist?: Netlist } | undefined)?.netlist ?? (circuit as Netlist | undefined);
  if (netlist && Array.isArray(netlist.transistors) && Array.isArray(netlist.ports)) return netlist;
  throw new DesignError({
    summary: `${caller}() takes a chip or a netlist.`,
    advice: "Give it the result of build().",
  });
}
