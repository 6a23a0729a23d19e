import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { claywire, folderWith, INVERTERS } from "./run.js";

const FILES = { "and.eqn": "y = a & b | c;\n", "chip.ts": INVERTERS };

test.each([
  [["pla", "and.eqn"], ["--fastest"], "and"],
  [["weinberger", "and.eqn"], ["--fastest", "--load", "1pF"], "and"],
])(
  "%j saves sizes that give the same masks again",
  async (command, flags, name) => {
    const folder = folderWith(FILES);
    const sized = await claywire(folder, ...command, ...flags, "--trials", "3");
    expect(sized).toMatchObject({ status: 0, stderr: expect.stringMatching(/^trial 1: .* ns, .* λ², .* µW\ntrial/) });
    expect(await claywire(folder, ...command, "--sizes", "out/sizes.json", "--out", "again")).toMatchObject({
      status: 0,
    });
    const [first, second] = ["out", "again"].map((out) => readFileSync(join(folder, out, `${name}.cif`), "utf8"));
    expect(second).toBe(first);
  },
  60_000,
);

test("tune saves a program's parameters and a plot, and layout reads them", async () => {
  const folder = folderWith(FILES);
  const tuned = await claywire(folder, "tune", "--vary", "count=2..6:2");
  const [sizes, plot] = ["json", "svg"].map((ending) => readFileSync(join(folder, `out/sizes.${ending}`), "utf8"));
  expect(JSON.parse(sizes)).toEqual({ version: 1, sizes: { count: 2 } });
  expect(plot).toMatch(/Area, λ²[\s\S]*Delay, ns[\s\S]*chosen/);
  for (const { stdout } of [tuned, await claywire(folder, "layout", "--sizes", "out/sizes.json")])
    expect(stdout).toContain(" 4 transistors");
}, 60_000);

test.each([
  [["pla", "and.eqn", "--max-delay", "1ps", "--trials", "2"], 1, "The best of 2 trials has"],
  [["pla", "and.eqn", "--fastest", "--smallest"], 2, "cannot be used with"],
  [["tune", "--vary", "cuont=1,2"], 2, 'no parameter "cuont"'],
  [["tune", "--vary", "count=4..1"], 2, "rising range"],
])(
  "%j fails clearly",
  async (args, status, message) => {
    expect(await claywire(folderWith(FILES), ...args)).toMatchObject({
      status,
      stderr: expect.stringContaining(message),
    });
  },
  60_000,
);
