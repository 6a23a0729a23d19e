import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { declaredParameters, type Signature } from "../../src/cli/parameters/declared.js";
import { describeParameters } from "../../src/cli/parameters/index.js";
import { plainParameters } from "../../src/cli/parameters/plain.js";
import { parseValue } from "../../src/cli/parameters/value-type.js";
import { claywire, folderWith, RAILS } from "./run.js";

const folder = folderWith({
  "options.ts": `export interface Options {
    /** Bits in a word. */
    bits: number;
    side: "left" | "right"; // where the pins go
    fold: boolean;
    title: string;
    taps: number[];
    names: readonly string[];
    grid: number[][];
    size: [number, "x" | "y"];
    gap: number | "auto";
    word: bigint;
    pad: { width: number; layer?: string };
    logic: (a: boolean) => boolean;
  }`,
  "chip.ts": `${RAILS} import type { Options } from "./options.js";
    export default function ({ bits = 2 ** 3, ...rest }: Partial<Options> = {}) {
      console.log(JSON.stringify({ bits, ...rest }));
      rails(1);
    }`,
});

describe("values are read by the parameter's own type", () => {
  const { parameters } = declaredParameters(join(folder, "chip.ts"));
  test.each<[string, string, unknown]>([
    ["bits", "-1.5e2", -150],
    ["bits", "0xff", 255],
    ["bits", "1_000", 1000],
    ...["", "4px", "NaN", "Infinity", "1e999", "9007199254740993", "true"].map<[string, string, unknown]>((text) => [
      "bits",
      text,
      undefined,
    ]),
    ["side", "right", "right"],
    ["side", "top", undefined],
    ["fold", "false", false],
    ["fold", "0", undefined],
    ["title", "007", "007"],
    ["title", "[a,b]", "[a,b]"],
    ["taps", "1, 2,3", [1, 2, 3]],
    ["taps", "[1,2]", [1, 2]],
    ["taps", "5", [5]],
    ["taps", "", []],
    ["taps", "1,,2", undefined],
    ["names", "[a,1]", ["a", "1"]],
    ["names", "d[0],d[1]", ["d[0]", "d[1]"]],
    ["names", '["a,b"]', ["a,b"]],
    ["grid", "[[1],[2,3]]", [[1], [2, 3]]],
    ["grid", "1,2", undefined],
    ["size", "3,y", [3, "y"]],
    ["size", "3", undefined],
    ["gap", "auto", "auto"],
    ["gap", "4", 4],
    ["word", "9007199254740993", 9007199254740993n],
    ["pad", '{"width":4}', { width: 4 }],
    ["pad", '{"width":4,"lyer":"poly"}', undefined],
    ["pad", "{}", undefined],
    ["logic", "true", undefined],
  ])("%s=%s", (name, text, value) => {
    const parameter = parameters.get(name);
    expect(parameter && [parseValue(text, parameter.type)]).toEqual([value]);
  });
});

describe.concurrent("through the command", () => {
  test("imported types reach the program", async () => {
    const { stdout } = await claywire(folder, "layout", "--param", "taps=1,2", "--param", "title=a=1");
    expect(JSON.parse(stdout.split("\n")[0])).toEqual({ bits: 8, taps: [1, 2], title: "a=1" });
  });

  test("--help lists types, defaults and comments", async () => {
    const { status, stdout } = await claywire(folder, "layout", ".", "--help");
    expect(status).toBe(0);
    expect(stdout).toMatch(/--no-check.*Parameters of chip\.ts:/s);
    expect(stdout).toMatch(/\n {2}bits: number = 2 \*\* 3 +Bits in a word\.\n/);
    expect(stdout).toMatch(/\n {2}side: "left" \| "right" +where the pins go\n {2}fold: boolean\n/);
  });
});

const signatureOf = (source: string): Signature =>
  declaredParameters(join(folderWith({ "chip.ts": source }), "chip.ts"));

test("comments are found above, before and after a parameter, and in @param", () => {
  const signature = signatureOf(`/** @param options.d fourth */
    const chip = ({
      // first
      a = 1,
      b = "x", // second
      /** third */ c = [1], d = false, e = 0 } = {}) => {};
    export default chip;`);
  expect(describeParameters("chip.ts", signature).replace(/ +/g, " ").split("\n ").slice(1)).toEqual([
    "a: number = 1 first",
    'b: string = "x" second',
    "c: number[] = [1] third",
    "d: boolean = false fourth",
    "e: number = 0",
  ]);
});

describe("the quick reader", () => {
  test.each([
    "({ a = -1.5, /* b = 2, */ c = 'x,}', d = true, } = {})",
    '({ a, b = "l" }: { a: number; b?: "l" | "r", c?: string[] })',
  ])("agrees with the type checker on %s", (list) => {
    const source = `export default function chip${list} {}`;
    const types = (signature?: Signature) =>
      [...(signature?.parameters ?? [])].map(([name, { type, optional }]) => ({ name, type, optional }));
    expect(types(plainParameters(source))).toEqual(types(signatureOf(source)));
  });

  test.each([
    "export default function ({ a = 1 }: Options = {}) {}",
    "export default function ({ a = 1 as 1 | 2 } = {}) {}",
    "export default function ({ a = 1 } = {} as Options) {}",
    "export default function ({ a = 1 }: { a?: number } & More = {}) {}",
    "export default function ({ a = 1, ...rest } = {}) {}",
    "export default function ({ a = 1",
    "/*\nexport default function ({ a = 1 } = {}) {}\n*/ export default chip;",
  ])("leaves %j to the type checker", (source) => {
    expect(plainParameters(source)).toBeUndefined();
  });
});
