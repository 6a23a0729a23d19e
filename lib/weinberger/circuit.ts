// A circuit of gates, as the mapper makes it. Nets are whole numbers from 0.

/** A network of transistors: one, by the net on its gate, or a group. Series and parallel groups alternate. */
export type Tree = number | { readonly isSeries: boolean; readonly parts: readonly Tree[] };

/** Its output is low while `tree` conducts. */
export interface InvertingGate {
  readonly kind: "inverting";
  readonly output: number;
  readonly tree: Tree;
}

/** Joins `source` to its output while `control` is high. Only CMOS has the `complement` of that. */
export interface PassGate {
  readonly kind: "pass";
  readonly output: number;
  readonly source: number;
  readonly control: number;
  readonly complement?: number;
}

/** A net that is wired to a rail. */
export interface Tie {
  readonly kind: "tie";
  readonly output: number;
  readonly isHigh: boolean;
}

export type Gate = InvertingGate | PassGate | Tie;

/** A signal that may have a pin. No two have the same net. */
export interface Terminal {
  readonly net: number;
  readonly isInput: boolean;
}

export interface Circuit {
  readonly nets: number;
  readonly gates: readonly Gate[];
  readonly terminals: ReadonlyMap<string, Terminal>;
  readonly critical: ReadonlySet<number>;
  /** The outputs of its latches and flip-flops, and their complements. */
  readonly state?: readonly number[];
  /** By net: how many times the minimum width its gates have, where their fan-out does not decide that. */
  readonly strengths?: ReadonlyMap<number, number>;
}

export const MAX_GATES = 5000;

/** A group, with groups of its own kind merged into it and no transistor twice. */
export function grouped(isSeries: boolean, members: readonly Tree[]): Tree {
  const merged = members.flatMap((part) =>
    typeof part !== "number" && part.isSeries === isSeries ? part.parts : part,
  );
  const parts = [...new Set(merged)];
  return parts.length === 1 ? parts[0] : { isSeries, parts };
}

export const leavesOf = (tree: Tree): number[] => (typeof tree === "number" ? [tree] : tree.parts.flatMap(leavesOf));

/** The most transistors on one path through a tree. */
export function depthOf(tree: Tree): number {
  if (typeof tree === "number") return 1;
  return tree.parts.map(depthOf).reduce((one, other) => (tree.isSeries ? one + other : Math.max(one, other)));
}

export function inputsOf(gate: Gate): number[] {
  if (gate.kind === "inverting") return leavesOf(gate.tree);
  return gate.kind === "tie" ? [] : [gate.source, gate.control, gate.complement ?? []].flat();
}

export const netsOf = (gate: Gate): number[] => [...new Set([gate.output, ...inputsOf(gate)])];
