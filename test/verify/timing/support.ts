import { readSpice } from "../../../src/formats/index.js";
import { BUILT_IN } from "../../../src/technology/index.js";
import { wiredNetlist } from "../../../src/verify/parasitics/index.js";
import { analyse, Timer, type Timing, type TimingOptions } from "../../../src/verify/timing/index.js";

export function timed(spice: string, options: TimingOptions = {}): Timing {
  const technology = spice.includes("efet") ? BUILT_IN.nmos : BUILT_IN.scmos;
  const { netlist } = readSpice("trial.spice", () => new TextEncoder().encode(spice), undefined, true);
  return analyse(new Timer(wiredNetlist(netlist, technology), technology, options), options);
}

/** The first path of a kind, as in `a+ x- y+`. */
export const edgesOf = ({ paths }: Timing, kind = "delay"): string | undefined =>
  paths
    .find((path) => path.kind === kind)
    ?.stages.map(({ net, edge }) => net + (edge === "rise" ? "+" : "-"))
    .join(" ");
