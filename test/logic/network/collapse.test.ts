import { twoLevel } from "claywire/logic";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { network, outputsOf, sumOfTerms, vectors } from "./support.js";

const names = (count: number): string[] => Array.from({ length: count }, (_, at) => `x${at}`);

describe("collapsing", () => {
  it("keeps the function of random networks", () => {
    const operand = fc.tuple(fc.constantFrom("", "~"), fc.nat(), fc.constantFrom(..."*+$#"));
    const gates = fc.array(fc.array(operand, { minLength: 1, maxLength: 5 }), { minLength: 1, maxLength: 8 });
    const agrees = (nodes: [string, number, string][][]): void => {
      const equations = nodes.map((operands, at) => {
        const words = operands.flatMap(([sign, pick, operator]) => [`${sign}x${pick % (5 + at)}`, operator]);
        return `> x${5 + at} = ${words.slice(0, -1).join(" ")};`;
      });
      const written = network(equations.join("\n"));
      const { on, inputs, outputs } = twoLevel(written).logic;
      for (const bits of vectors(inputs.length)) {
        expect(sumOfTerms(on, outputs.length, bits)).toBe(outputsOf(written, bits));
      }
    };
    fc.assert(fc.property(gates, agrees), { seed: 1, numRuns: 50 });
  });

  it("handles constants, an unused input and an output that is an input", () => {
    const { on } = twoLevel(network("INORDER = a b; OUTORDER = a z o; z = a & !a; o = ONE;")).logic;
    expect(vectors(2).map((bits) => sumOfTerms(on, 3, bits))).toEqual(["001", "001", "101", "101"]);
  });

  it("passes through logic whose parts have no small sum of products", () => {
    const text = `OUTORDER = y; p = ${names(60).join("^")}; y = p & a | !p & a;`;
    expect(twoLevel(network(text)).logic.on).toEqual([{ inputs: `${"-".repeat(60)}1`, outputs: "1" }]);
  });

  it.each([
    [names(64).join("^"), /more than 20000 product terms.*weinberger/s],
    [names(1025).join("&"), /more than 1024 inputs.*weinberger/s],
  ])("refuses logic past its limits (%#)", (expression, message) => {
    expect(() => twoLevel(network(`y = ${expression};`))).toThrow(message);
  });
});
