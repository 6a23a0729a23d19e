import type { ChosenSizes } from "claywire";
import { refuse } from "../kit/index.js";

const MAPPINGS = ["complex", "simple", "written"] as const;

export interface WeinbergerOptions {
  /** `"complex"` gates (the default), `"simple"` NOT, NAND and NOR, or a gate for each operator as `"written"`. */
  readonly mapping?: (typeof MAPPINGS)[number];
  /** The most transistors in series, from 2 to 8. By default 3. */
  readonly series?: number;
  /** Whether sums of products are factored. By default both are tried, and the smaller is kept. */
  readonly factor?: boolean;
  /** Whether each input drives one inverter and nothing else. */
  readonly buffers?: boolean;
  /** Signals to keep short, and to drive harder. */
  readonly critical?: readonly string[];
  /** Whether each clock comes through a chain of inverters that is sized for its latches. */
  readonly clockDriver?: boolean;
  /** What `sizeWeinberger` chose for the same logic and options. */
  readonly sizes?: ChosenSizes;
  /** How many rows to fold the array into. By default one. */
  readonly rows?: number;
  /** Chooses the rows to bring length along the rails, over height, near to this. */
  readonly aspect?: number;
  /** How many independent annealings choose the gate order. By default 4; with 0 the gates stay in order of logic. */
  readonly starts?: number;
  /** Starts the search. By default 1. */
  readonly seed?: number;
  /** The most threads that anneal. By default one for each processor. The result does not depend on it. */
  readonly threads?: number;
  /** Whether to add control inputs and observers, so that a few fixed vectors test every gate. */
  readonly testable?: boolean;
  /** Whether testable logic is made bipartite, as it is by default. If not, no gate is copied, and there are more observers. */
  readonly bipartite?: boolean;
}

export const MAX_ROWS = 100;

const RANGES = {
  series: [2, 8],
  rows: [1, MAX_ROWS],
  starts: [0, 256],
  seed: [0, 2 ** 32 - 1],
  threads: [1, 256],
} as const;

type Requirement = readonly [wanted: string, holds: (value: unknown) => boolean];

const FLAG: Requirement = ["true or false", (value) => typeof value === "boolean"];

const REQUIREMENTS = new Map<string, Requirement>([
  ["mapping", [`one of ${MAPPINGS.join(", ")}`, (value) => MAPPINGS.some((known) => known === value)]],
  ["factor", FLAG],
  ["buffers", FLAG],
  ["clockDriver", FLAG],
  ["sizes", ["the sizes that sizeWeinberger() chose", (value) => typeof value === "object" && value !== null]],
  ["testable", FLAG],
  ["bipartite", FLAG],
  ["critical", ["a list of names", (value) => Array.isArray(value) && value.every((name) => typeof name === "string")]],
  ["aspect", ["a number above 0", (value) => Number.isFinite(value) && Number(value) > 0]],
  ...Object.entries(RANGES).map(([name, [min, max]]): [string, Requirement] => [
    name,
    [
      `a whole number from ${min} to ${max}`,
      (value) => Number.isInteger(value) && Number(value) >= min && Number(value) <= max,
    ],
  ]),
]);

export function checkOptions(options: WeinbergerOptions): void {
  for (const [name, value] of Object.entries(options)) {
    const [wanted, holds] =
      REQUIREMENTS.get(name) ??
      refuse(`An array has no option "${name}".`, `Its options are ${[...REQUIREMENTS.keys()].join(", ")}.`);
    if (value !== undefined && !holds(value)) refuse(`The option "${name}" is ${String(value)}.`, `Make it ${wanted}.`);
  }
  if (options.rows !== undefined && options.aspect !== undefined) {
    refuse('Both "rows" and "aspect" are given.', "Give one of them: the aspect ratio chooses the rows.");
  }
  const fixed =
    options.testable &&
    (["mapping", "series", "buffers", "clockDriver", "sizes"] as const).find((name) => options[name]);
  if (fixed)
    refuse(`A testable array has no choice of "${fixed}".`, "Leave it out: the test needs gates of its own kind.");
  if (options.bipartite !== undefined && !options.testable) {
    refuse('"bipartite" is given, and the array is not "testable".', "Give both, or neither.");
  }
}
