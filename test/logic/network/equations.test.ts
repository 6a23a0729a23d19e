import { type Expression, minimize, twoLevel } from "claywire/logic";
import { describe, expect, it } from "vitest";
import { network, truthTable } from "./support.js";

function shape(expression: Expression): string {
  if (expression.kind === "signal") return expression.name;
  if (expression.kind === "constant") return String(expression.value);
  const operands = "operand" in expression ? [expression.operand] : expression.operands;
  return `${expression.kind}(${operands.map(shape).join(" ")})`;
}

describe("equations", () => {
  it.each([
    ["y = a | b & !c;", "or(a and(b not(c)))"],
    ["y = a + b * c' ^ d", "or(a xor(and(b not(c)) d))"],
    ["y = a[0] && ONE || [7] & 0;", "or(and(a[0] true) and([7] false))"],
    ["# y = 1; > z\ny = a /* > */ &\n# not this;\n b; // end", "and(a b)"],
    ["> y = a + b * c $ ~d", "nand(and(or(a b) c) not(d))"],
    ["> y = a $ b $ c", "nand(a b c)"],
    ["> y = (a $ b) $ c", "nand(nand(a b) c)"],
    ["# note\n> y = a\n # b # c; # note", "nor(a b c)"],
    ["> y = [~(a[1] * b + c)] * d", "and(phrase(not(or(and(a[1] b) c))) d)"],
  ])("keeps the structure of %j", (text, expected) => {
    expect(shape(network(text).nodes[0].expression)).toBe(expected);
  });

  it("takes its ports from INORDER and OUTORDER, and allows a name before its definition", () => {
    const adder = network("NAME = add;\nINORDER = a b c;\nOUTORDER = k s;\ns = h ^ c;\nk = a&b | h&c;\nh = a ^ b;");
    expect(adder).toMatchObject({ name: "add", inputs: ["a", "b", "c"], outputs: ["k", "s"] });
    expect(adder.nodes.map(({ name, site }) => `${name}:${site?.line}`)).toEqual(["h:6", "s:4", "k:5"]);
    expect(truthTable(adder)).toBe("00 01 01 10 01 10 10 11");
  });

  it("makes outputs of only the marked names in WAG syntax", () => {
    expect(network("m = b # a; > y = ~m")).toMatchObject({ inputs: ["b", "a"], outputs: ["y"] });
  });

  it("frees an output wherever it depends on ?", () => {
    const { logic } = twoLevel(network("OUTORDER = y; m = !b & ?; y = a & (b | m);"));
    expect(logic.inputs).toEqual(["b", "a"]);
    expect(minimize(logic).terms).toEqual([{ inputs: "-1", outputs: "1" }]);
  });

  it.each([
    ["INORDER = carry;\ny = cary;", /e:2: "cary" is used by "y" but is never defined.*Did you mean "carry"/s],
    ["OUTORDER = y\n z;\ny = a;", /e:2: "z" is an output but/],
    ["y = a;\n\ny = b;", /e:3: "y" is defined twice.*e:1:/s],
    ["y = p;\np = q & a;\nq = !p;", /e:2: A combinational loop runs through "p", "q".*e:3: "q" uses "p"/s],
    ["y = a\nz = b;", /e:2: .*End the equation before/s],
    ["y = a # b;", /put ">" before each output/],
    ["> y = a | b & c;", /found "\|".*WAG syntax/s],
    ["y = (a & b;", /Expected an operator or "\)"/],
    ["y = a;\n/* z = b;", /e:2: This comment is never closed/],
    ["#define m a\ny = m;", /cpp/],
    [`y = ${"(".repeat(50_000)}a`, /nests more than 500 deep/],
    [`> y = a${" + a * b".repeat(50_000)}`, /nests more than 500 deep/],
  ])("refuses bad equations (%#)", (text, message) => {
    expect(() => network(text, "e")).toThrow(message);
  });

  it("reads the deepest expression that it allows", () => {
    expect(truthTable(network(`y = ${"!(".repeat(500)}a${")".repeat(500)};`))).toBe("0 1");
  });
});
