import { DesignError, type Diagnostic, type Site } from "../../diagnostics/index.js";
import type { Bench } from "./bench.js";
import { binary } from "./buses.js";

const MOST_FAILURES = 100;

export interface Columns {
  readonly site: Site;
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
}

/** A value as it was written: a number, or digits 0, 1, X, Z and "-" with what fills the bits above them. */
export type Entry = { readonly word: string } & (
  | { readonly number: bigint }
  | { readonly digits: string; readonly fill: string }
);

/** Inputs to apply, a cycle of the clock if there is one, and outputs to expect. */
export interface Vector {
  readonly site: Site;
  readonly columns: Columns;
  readonly clock?: { readonly site: Site; readonly phases: readonly string[] };
  readonly times: number;
  readonly entries: readonly Entry[];
}

export interface Outcome {
  readonly vectors: number;
  /** How many outputs were compared, and how many of them were wrong. */
  readonly checks: number;
  readonly mismatches: number;
  /** The first mismatches and problems, each at the line that met it. */
  readonly failures: readonly Diagnostic[];
}

export function runVectors(bench: Bench, vectors: readonly Vector[]): Outcome {
  const failures: Diagnostic[] = [];
  const fail = (summary: string, site: Site) => failures.length < MOST_FAILURES && failures.push({ summary, site });
  // Every name and value is checked before any vector runs.
  const patterns = vectors.map((vector) => patternsOf(bench, vector));
  let [count, checks, mismatches] = [0, 0, 0];
  for (const [index, { site, columns, clock, times }] of vectors.entries()) {
    const { inputs, outputs } = columns;
    for (let time = 0; time < times; time++, count++) {
      for (const [k, input] of inputs.entries()) bench.drive(input, patterns[index][k]);
      for (const { message } of bench.step(clock?.phases ?? [])) fail(message, site);
      for (const [k, output] of outputs.entries()) {
        const pattern = patterns[index][inputs.length + k];
        if (!/[^-]/.test(pattern)) continue;
        checks++;
        const [levels, drives] = [bench.simulation.bits(output), pattern.includes("Z") ? bench.sense(output) : ""];
        if ([...pattern].every((digit, bit) => digit === "-" || digit === (digit === "Z" ? drives : levels)[bit]))
          continue;
        mismatches++;
        const { word } = vectors[index].entries[inputs.length + k];
        fail(
          `${output} is ${spell(drives || levels, word)}, and should be ${word}${times > 1 ? ` (repeat ${time + 1})` : ""}.`,
          site,
        );
      }
    }
  }
  return { vectors: count, checks, mismatches, failures };
}

/** Levels, in the base that `like` is written in if they allow it. */
export function spell(bits: string, like: string): string {
  if (/^(.)\1*$/.test(bits) && /[XZ]/.test(bits)) return bits[0];
  if (/[XZ]/.test(bits) || /^0b/i.test(like)) return `0b${bits}`;
  const value = BigInt(`0b${bits}`);
  return /^0x/i.test(like)
    ? `0x${value.toString(16)}`
    : `${like[0] === "-" ? BigInt.asIntN(bits.length, value) : value}`;
}

function patternsOf(bench: Bench, { site, columns, clock, entries }: Vector): string[] {
  const names = [...columns.inputs, ...columns.outputs];
  const nets = at(columns.site, () => names.map((name, k) => bench.watch(name, k < columns.inputs.length)));
  const phases = clock ? at(clock.site, () => clock.phases.flatMap((phase) => bench.watch(phase, true))) : [];
  const driven = new Set<string>();
  for (const net of [...nets.slice(0, columns.inputs.length).flat(), ...new Set(phases)]) {
    if (driven.size < driven.add(net).size) continue;
    const advice = "Give it one input column, or make it a clock.";
    throw new DesignError({ summary: `"${net}" is driven twice.`, site: columns.site, advice });
  }
  return entries.map((entry, k) => {
    const width = nets[k].length;
    const pattern = digitsOf(entry, width);
    if (pattern !== undefined) return pattern;
    const summary = `${entry.word} does not fit in "${names[k]}", which has ${width === 1 ? "1 bit" : `${width} bits`}.`;
    throw new DesignError({ summary, site, advice: "Binary begins with 0b, and hexadecimal with 0x." });
  });
}

/** The digits of an entry for a bus of some width, most significant first, unless they overflow it. */
function digitsOf(entry: Entry, width: number): string | undefined {
  if ("number" in entry) return binary(entry.number, width);
  return entry.digits.slice(0, -width).includes("1")
    ? undefined
    : entry.digits.slice(-width).padStart(width, entry.fill);
}

function at<Result>(site: Site, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof DesignError ? new DesignError({ ...error.diagnostic, site }) : error;
  }
}
