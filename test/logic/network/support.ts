import { evaluateNetwork, type Network, readLogic, type Term } from "claywire/logic";

export const network = (text: string, file = "test"): Network => readLogic(text, file).design as Network;

/** Every combination of `width` bits, counting up. */
export const vectors = (width: number): string[] =>
  Array.from({ length: 2 ** width }, (_, value) => (2 ** width + value).toString(2).slice(1));

export const matches = (pattern: string, bits: string): boolean =>
  [...pattern].every((value, at) => value === "-" || value === bits[at]);

export function sumOfTerms(terms: readonly Term[], width: number, bits: string): string {
  const active = terms.filter(({ inputs }) => matches(inputs, bits));
  return Array.from({ length: width }, (_, at) => Number(active.some(({ outputs }) => outputs[at] === "1"))).join("");
}

export function outputsOf(logic: Network, bits: string): string {
  const values = evaluateNetwork(logic, Object.fromEntries(logic.inputs.map((name, at) => [name, bits[at] === "1"])));
  return logic.outputs.map((name) => Number(values.get(name))).join("");
}

/** The outputs for every combination of the inputs, with spaces between. */
export const truthTable = (logic: Network): string =>
  vectors(logic.inputs.length)
    .map((bits) => outputsOf(logic, bits))
    .join(" ");
