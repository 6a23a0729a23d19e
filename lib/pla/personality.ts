import type { Cover } from "claywire/logic";

/** The two sides of the planes from which a column can be fed. */
export const ENDS = ["top", "bottom"] as const;
export type End = (typeof ENDS)[number];

/** The stretch of a physical column that belongs to one signal. It reaches from `end` as far as its last device. */
interface Segment {
  readonly name: string;
  readonly column: number;
  readonly end: End;
}

/** Devices are given as indices into `Personality.terms`. */
export interface InputSegment extends Segment {
  /** The terms that need the input to be 1, and those that need it to be 0. */
  readonly ones: readonly number[];
  readonly zeros: readonly number[];
}

export interface OutputSegment extends Segment {
  readonly terms: readonly number[];
  /** Whether the output is the complement of the sum of its terms. */
  readonly inverted: boolean;
}

/**
 * What the planes hold. Each plane numbers its columns from the left, and segments are listed in that order. Rows are
 * numbered from the top. Segments that share a column are a fold.
 */
export interface Personality {
  readonly terms: readonly { readonly row: number }[];
  readonly inputs: readonly InputSegment[];
  readonly outputs: readonly OutputSegment[];
}

/** The signals that have pins, from left to right. */
export type Columns = readonly Pick<Segment, "name" | "end">[];

const everySignal = ({ inputs, outputs }: Cover): Columns =>
  [...inputs, ...outputs].map((name) => ({ name, end: "bottom" }));

/**
 * A row for each term and a column for each signal. An output that is not listed, a term that no listed output uses,
 * and an input that no remaining term uses all take no room.
 */
export function unfolded(cover: Cover, columns = everySignal(cover)): Personality {
  const among = (names: readonly string[]) => {
    const indices = new Map(names.map((name, index) => [name, index]));
    return columns.flatMap(({ name, end }) =>
      indices.has(name) ? { name, end, at: indices.get(name) as number } : [],
    );
  };
  const wanted = among(cover.outputs);
  const terms = cover.terms.filter(({ outputs }) => wanted.some(({ at }) => outputs[at] === "1"));
  const having = (plane: "inputs" | "outputs", at: number, value: string): number[] =>
    terms.flatMap((term, index) => (term[plane][at] === value ? index : []));
  return {
    terms: terms.map((_, row) => ({ row })),
    inputs: among(cover.inputs)
      .map(({ name, end, at }) => ({ name, end, ones: having("inputs", at, "1"), zeros: having("inputs", at, "0") }))
      .filter(({ ones, zeros }) => ones.length + zeros.length > 0)
      .map((segment, column) => ({ ...segment, column })),
    outputs: wanted.map(({ name, end, at }, column) => ({
      name,
      end,
      column,
      terms: having("outputs", at, "1"),
      inverted: cover.inverted[at],
    })),
  };
}

export const rowsOf = ({ terms }: Personality): number => terms.reduce((rows, { row }) => Math.max(rows, row + 1), 0);

export const columnsOf = (segments: readonly Segment[]): number => (segments.at(-1)?.column ?? -1) + 1;
