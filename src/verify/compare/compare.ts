import { DesignError, suggest } from "../../diagnostics/index.js";
import { type Circuit, netlistIn } from "../netlist-in.js";
import { align } from "./align.js";
import { type CircuitDifference, Differences, SIDES } from "./differences.js";
import { Graph } from "./graph.js";
import { findIsomorphism } from "./search.js";
import { agreeTerms, sizedColours } from "./terms.js";

export const IGNORABLE = ["sizes", "names", "bulk"] as const;

export interface CompareOptions {
  /** The part of the larger by which two widths or two lengths may differ; 0.01 by default. */
  readonly tolerance?: number;
  /** What not to compare: the transistors' sizes, the ports' names, or the bulk terminals. */
  readonly ignore?: readonly (typeof IGNORABLE)[number][];
}

export interface Comparison {
  /** True only if a pairing of all nets and transistors has been found and checked. */
  readonly same: boolean;
  /** Empty exactly if `same`. */
  readonly differences: readonly CircuitDifference[];
  /** Models of different names that were taken to be one, as each is its circuit's only model of that kind. */
  readonly aliases: readonly (readonly [string, string])[];
}

/** Whether two circuits are the same but for source and drain, the order in a series, and parallel fingers. */
export function compare(first: Circuit, second: Circuit, options: CompareOptions = {}): Comparison {
  const { tolerance = 0.01, ignore = [] } = options;
  checkOptions(tolerance, ignore);
  const netlists = [first, second].map((circuit) => netlistIn(circuit, "compare"));
  const { sides, strays, aliases } = agreeTerms(netlists, !ignore.includes("names"));
  const graph = new Graph(sides, !ignore.includes("bulk"));
  const hasSizes = !ignore.includes("sizes");
  const colours = hasSizes ? sizedColours(graph, tolerance) : graph.colour;
  const sizes = (partner: Int32Array) => (hasSizes ? new Differences(graph, partner).ofSize(tolerance) : []);

  const examine = (): CircuitDifference[] => {
    const exact = findIsomorphism(graph, colours);
    if (typeof exact !== "string") return sizes(exact);
    const likely = align(graph, colours);
    if (graph.isIsomorphism(likely)) return sizes(likely);
    const unsized = hasSizes ? findIsomorphism(graph, graph.colour) : exact;
    if (typeof unsized !== "string")
      return exact === "undecided" && sizes(unsized).length > 0 ? [UNDECIDED] : sizes(unsized);
    if (exact === "undecided") return [UNDECIDED];
    const found = [...new Differences(graph, likely).ofStructure(sides), ...sizes(likely)];
    return found.length > 0 || strays.flat().length > 0 ? found : [plain("port", "Their ports are not the same nets.")];
  };
  const ports = strays.flatMap((names, side) =>
    names.map((name) => plain("port", `Only ${SIDES[side]} has a port ${name}.`)),
  );
  const differences = [...ports, ...examine()];
  return { same: differences.length === 0, differences, aliases };
}

function plain(kind: CircuitDifference["kind"], message: string): CircuitDifference {
  return { kind, message, transistors: [[], []] };
}

const UNDECIDED = plain("undecided", "The circuits are too symmetric to be matched or told apart. Label more nets.");

function checkOptions(tolerance: number, ignore: readonly string[]): void {
  if (!(tolerance >= 0 && tolerance < 1)) {
    throw new DesignError({ summary: `The tolerance is ${tolerance}.`, advice: "Give a part of 1, such as 0.05." });
  }
  for (const word of Array.isArray(ignore) ? ignore : [`${ignore}, outside a list,`]) {
    if (IGNORABLE.some((known) => known === word)) continue;
    throw new DesignError({ summary: `"${word}" cannot be ignored.`, advice: suggest(word, IGNORABLE) });
  }
}
