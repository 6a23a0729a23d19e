import { Codec } from "../cubes/codec.js";
import { complement, subtract } from "../cubes/complement.js";
import type { Cubes } from "../cubes/cubes.js";
import { LIMITS, TRY_MULTILEVEL } from "../limits.js";
import type { Logic, Term } from "../types.js";
import { type Header, symbolicParts, valueName } from "./header.js";

/** For each value of a group of outputs, where they have it; and where none of them is specified. */
function decodeGroup(logic: Logic, codec: Codec, group: readonly number[]): { values: Cubes[]; free: Cubes } {
  const setOf = (terms: readonly Term[] = [], output: number): Cubes => {
    const own = terms.filter(({ outputs }) => outputs[output] === "1").map((term) => ({ ...term, outputs: "1" }));
    return codec.pack(own, "rows").withoutEmpty();
  };
  const everything = complement(codec.pack([], "rows"));
  let values = [everything];
  let free = everything;
  for (const output of group) {
    const dontCare = setOf(logic.dontCare, output);
    const ones = subtract(setOf(logic.on, output), dontCare);
    const zeros = complement(ones);
    values = values.flatMap((points) => [subtract(points, ones), subtract(points, zeros)]);
    free = subtract(free, logic.off ? setOf(logic.off, output).addAll(ones) : complement(dontCare));
  }
  return { values: values.map((points) => subtract(points, free)), free };
}

/** Replaces each `.symbolic-output` group of k outputs by 2^k, one for each value, which follow the other outputs. */
export function withSymbolicOutputs(logic: Logic, header: Header): Logic {
  const directives = header.all(".symbolic-output");
  if (directives.length === 0) return logic;
  const taken = new Set<number>();
  const codec = new Codec({ inputs: logic.inputs, variables: logic.variables, outputs: ["value"] });
  const added = directives.flatMap((directive) => {
    const { signals, labels } = symbolicParts(directive);
    const group = header.group(directive, signals, logic.outputs, taken);
    if (group.some((output) => logic.inverted?.[output])) {
      header.fail(directive.line, ".phase inverts an output that .symbolic-output replaces.", "Give it the phase 1.");
    }
    const bits = group.map((output) => logic.outputs[output]);
    const named = labels.length > 0 ? { ...directive, words: labels } : undefined;
    const names = header.names(named, 2 ** group.length, (value) => valueName(bits, value));
    const outputs = codec.space.budget.attempt(LIMITS.inversionWork, () => {
      const { values, free } = decodeGroup(logic, codec, group);
      return values.map((on, value) => {
        const off = logic.off ? complement(on.copy().addAll(free)) : undefined;
        return { name: names[value], on, dontCare: free, off };
      });
    });
    return outputs ?? header.fail(directive.line, "These outputs are too large to decode.", TRY_MULTILEVEL);
  });
  const kept = <T>(all: Iterable<T>): T[] => [...all].filter((_, output) => !taken.has(output));
  const before = "0".repeat(logic.outputs.length - taken.size);
  const set = (name: "on" | "dontCare" | "off"): Term[] => [
    ...(logic[name] ?? [])
      .map((term) => ({ ...term, outputs: kept(term.outputs).join("") + "0".repeat(added.length) }))
      .filter(({ outputs }) => outputs.includes("1")),
    ...added.flatMap(({ [name]: cubes }, index) => {
      const outputs = before + "1".padStart(index + 1, "0").padEnd(added.length, "0");
      return cubes ? codec.unpack(cubes).map((term) => ({ ...term, outputs })) : [];
    }),
  ];
  return {
    ...logic,
    outputs: [...kept(logic.outputs), ...added.map(({ name }) => name)],
    on: set("on"),
    dontCare: set("dontCare"),
    ...(logic.off && { off: set("off") }),
    ...(logic.inverted && { inverted: [...kept(logic.inverted), ...added.map(() => false)] }),
  };
}
