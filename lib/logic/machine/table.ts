import type { Logic, Term } from "../types.js";
import type { StateMachine } from "./machine.js";

/** A 1 wherever `values` has `value`. */
export const marks = (values: string, value: "0" | "1"): string =>
  value === "1" ? values.replaceAll("-", "0") : values.replace(/./g, (bit) => (bit === "0" ? "1" : "0"));

/** The ON and OFF sets of rows whose outputs are `0`, `1` or `-`. */
export function onAndOff(rows: readonly Term[]): { on: Term[]; off: Term[] } {
  const set = (value: "0" | "1"): Term[] =>
    rows
      .filter(({ outputs }) => outputs.includes(value))
      .map((row) => ({ ...row, outputs: marks(row.outputs, value) }));
  return { on: set("1"), off: set("0") };
}

/** `name`, or `name_2` and so on if that is taken. Case is ignored, as it is in netlists. The result is then taken. */
export function freshName(name: string, taken: Set<string>): string {
  let fresh = name;
  for (let copy = 2; taken.has(fresh.toLowerCase()); copy++) fresh = `${name}_${copy}`;
  taken.add(fresh.toLowerCase());
  return fresh;
}

export const namesTaken = (...lists: (readonly string[])[]): Set<string> =>
  new Set(lists.flat().map((name) => name.toLowerCase()));

/** The state table with a code for each state, in order. Unused codes are in neither the ON nor the OFF set. */
export function encodedTable({ inputs, outputs, states, transitions }: StateMachine, codes: readonly string[]): Logic {
  const codeOf = new Map<string | undefined, string>(states.map((state, at) => [state, codes[at]]));
  const any = "-".repeat(codes[0].length);
  const rows = transitions.flatMap(({ when, from, to, outputs: values }) => {
    const next = values + (codeOf.get(to) ?? any);
    return (from === undefined ? codes : [codeOf.get(from)]).map((code) => ({ inputs: when + code, outputs: next }));
  });
  const taken = namesTaken(inputs, outputs);
  const bits = (prefix: string): string[] => [...any].map((_, at) => freshName(`${prefix}${at}`, taken));
  return { inputs: [...inputs, ...bits("state")], outputs: [...outputs, ...bits("next")], ...onAndOff(rows) };
}

export const oneHot = (count: number): string[] =>
  Array.from({ length: count }, (_, at) => `${"0".repeat(at)}1`.padEnd(count, "0"));
