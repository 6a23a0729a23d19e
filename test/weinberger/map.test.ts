import { DesignError } from "claywire";
import { evaluateNetwork, type Network, readLogic } from "claywire/logic";
import { equations, type WeinbergerLogic, type WeinbergerOptions } from "claywire/weinberger";
import { describe, expect, test } from "vitest";
import { type Circuit, depthOf, type InvertingGate, leavesOf, type Tree } from "../../lib/weinberger/circuit.js";
import { networkOf } from "../../lib/weinberger/input/network.js";
import { mapToGates } from "../../lib/weinberger/map/index.js";
import { FULL_ADDER, lay, randomBlif, randomOptions, read } from "./support.js";

const map = (logic: WeinbergerLogic, options?: WeinbergerOptions, isCmos = false): Circuit =>
  mapToGates(networkOf(logic), isCmos, options);
const treesOf = ({ gates }: Circuit): Tree[] =>
  gates.filter((gate): gate is InvertingGate => gate.kind === "inverting").map(({ tree }) => tree);
const dual = (tree: Tree): Tree =>
  typeof tree === "number" ? tree : { isSeries: !tree.isSeries, parts: tree.parts.map(dual) };
/** The transistors of each gate, in rising order. */
const sizes = (text: string, options?: WeinbergerOptions): number[] =>
  treesOf(map(read(text), options))
    .map((tree) => leavesOf(tree).length)
    .sort((one, other) => one - other);

function expectSame(circuit: Circuit, network: Network): void {
  const netOf = (name: string): number => circuit.terminals.get(name)?.net as number;
  for (let vector = 0; vector < 2 ** network.inputs.length; vector++) {
    const given = network.inputs.map((name, bit) => [name, Boolean((vector >> bit) & 1)] as const);
    const levels = new Map(given.map(([name, level]) => [netOf(name), level]));
    const conducts = (tree: Tree): boolean | undefined =>
      typeof tree === "number" ? levels.get(tree) : tree.parts[tree.isSeries ? "every" : "some"](conducts);
    for (const gate of circuit.gates)
      levels.set(gate.output, gate.kind === "inverting" ? !conducts(gate.tree) : gate.kind === "tie" && gate.isHigh);
    const values = evaluateNetwork(network, Object.fromEntries(given));
    const wrong = network.outputs.filter((name) => levels.get(netOf(name)) !== values.get(name));
    if (wrong.length > 0) expect.fail(`${wrong} of ${network.name} at ${vector}`);
  }
}

test("random logic keeps its function, its bound on series and a net for each pin", () => {
  for (let seed = 0; seed < 150; seed++) {
    const network = read(randomBlif(seed));
    const [options, isCmos] = [randomOptions(network, seed), seed % 2 === 0];
    const circuit = map(network, options, isCmos);
    expectSame(circuit, network);
    expect(new Set([...circuit.terminals.values()].map(({ net }) => net)).size).toBe(circuit.terminals.size);
    const halves = treesOf(circuit).flatMap((tree) => (isCmos ? [tree, dual(tree)] : [tree]));
    if (options.mapping !== "written")
      expect(Math.max(...halves.map(depthOf))).toBeLessThanOrEqual(options.series as number);
    if (options.mapping === "simple")
      for (const tree of halves) expect(leavesOf(tree)).toEqual(typeof tree === "number" ? [tree] : tree.parts);
  }
});

test.each<[string, string, WeinbergerOptions, number[]]>([
  ["WAG's example is factored into one gate and an inverter", "> y = (A+C)*(D+E) + ((A+C)*B)", {}, [1, 5]],
  ["a sum of products is factored", "y = a&d | a&e | b&d | b&e;", {}, [1, 4]],
  ["or is not", "y = a&d | a&e | b&d | b&e;", { factor: false }, [1, 8]],
  ["double inversions go", "x = ~a; > y = ~~(~x $ b)", {}, [2]],
  ["a subexpression is shared", "> x = (a # b # c) # d; > y = (c # a # b) # e", { mapping: "simple" }, [2, 2, 3]],
  ["an XOR takes two gates", "y = a&!b | !a&b;", {}, [2, 3]],
  ["a wide NAND is split", "> y = a $ b $ c $ d $ e $ f", { mapping: "simple" }, [1, 2, 3, 3]],
  ["a phrase is one gate, past any bound", "> y = ~[(a * b * c * d) + (a * e)]", { mapping: "simple" }, [6]],
  ["each operator is a gate as written", "> y = (a $ b) # (a $ b)", { mapping: "written" }, [2, 2, 2]],
  ["a critical signal keeps its own gate", "x = a # b; > y = x + c", { critical: ["x"] }, [1, 2, 2]],
])("%s", (_, text, options, expected) => {
  expect(sizes(text, options)).toEqual(expected);
  expectSame(map(read(text), options), read(text));
});

test("a truth table is minimised and factored", () => {
  const { design } = readLogic(".i 3\n.o 2\n.ilb a b c\n.ob y z\n011 10\n101 10\n110 11\n111 11\n.e");
  expectSame(map(design), read("INORDER = a b c; y = a&b | a&c | b&c; z = a&b;"));
});

test("equations in TypeScript share values, however long the chain", () => {
  const network = equations(["a", "b", "c"], ({ a, b, c }, { and, nand, nor, not, or, phrase, xor }) => {
    let chain = a;
    for (let step = 0; step < 300; step++) chain = nand(nor(chain, b), or(chain, c));
    return { chain, a, odd: xor(a, b, c), kept: phrase(not(or(and(a, b), and(a, c), and(b, c)))), high: true };
  });
  expectSame(map(network), network);
  expect(treesOf(map(network)).filter((tree) => leavesOf(tree).length === 6).length).toBeGreaterThan(0);
});

describe("refusals", () => {
  test.each([
    ["(o x (s a b));\n(o x a);", '"x" is defined twice', 2],
    ["(o y x);\n(o x (s a z));\n(o z x);", 'loop runs through "x", "z"', 2],
    ["(inputs a);\n\n(o x (s a b));", '"b" is used by "x"', 3],
    ["(o x a);\n(o y (s a b);", '";" is out of place', 2],
    ["(o x a);\n(o y (s a", "never closed", 2],
    ["(o x a));", '")" is out of place', 1],
    ["(o x a); stray", '"stray" is out of place', 1],
    ["(o x\n(q a b));", "neither series nor parallel", 2],
    ["(o x (s a (k b c)));", "pass transistor is inside a gate", 1],
    ["(o x (k a));", "a source and a gate", 1],
    ["(o x (p));", "no transistors", 1],
    ["(o x a b);", "one network", 1],
    ["(o x (k a b));\n(o y (k a x));", "comes through another", 2],
    [`(o x ${"(s a ".repeat(200)}`, "nests more than 100", 1],
    ["x = y * a;\n> y = ~x", "loop runs through", 1],
    [".model m\n.inputs d\n.outputs q\n.latch d q as NIL 2\n.end", "asynchronous", 4],
  ])("%j", (text, message, line) => {
    const diagnostic = { summary: expect.stringContaining(message), site: { file: "bad", line } };
    expect(() => map(read(text, "bad"))).toThrow(
      expect.objectContaining({ diagnostic: expect.objectContaining(diagnostic) }),
    );
  });

  test.each([
    [{ rows: 0 }, '"rows" is 0'],
    [{ rows: 50 }, "cannot fill 50 rows"],
    [{ aspect: Number.NaN }, '"aspect" is NaN'],
    [{ rows: 2, aspect: 1 }, "Both"],
    [{ series: 1 }, "from 2 to 8"],
    [{ row: 2 }, 'no option "row"'],
    [{ critical: ["q"] }, 'no signal "q"'],
    [{ left: ["k"] }, 'no pin "k"'],
    [{ left: ["a"], top: ["a"] }, "listed twice"],
  ])("%o", (options, message) => {
    expect(() => lay(read(FULL_ADDER), "nmos", options)).toThrow(message);
  });

  test("logic that is missing, unsound or too large", () => {
    expect(() => map(undefined as never)).toThrow(DesignError);
    expect(() => equations(["a"], (inputs, { not }) => ({ y: not((inputs as never as { b: boolean }).b) }))).toThrow(
      "not() is given undefined",
    );
    expect(() => map({ name: "n", inputs: [], outputs: ["y"], nodes: [], latches: [] })).toThrow("never defined");
    const chain = Array.from({ length: 5001 }, (_, at) => `(o n${at + 1} n${at});`).join("\n");
    expect(() => map(read(chain))).toThrow("needs 5001 gates");
  });
});
