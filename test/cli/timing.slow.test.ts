import { expect, test } from "vitest";
import { CIRCUITS } from "../verify/timing/circuits.js";
import { claywire, folderWith, INVERTERS } from "./run.js";

test("a program, its masks and its SPICE have one delay, and a limit fails the run at the slowest stage's line", async () => {
  const folder = folderWith({ "chip.ts": INVERTERS });
  const made = await claywire(folder, "layout", "--parasitics", "--format", "gds,spice,liberty");
  expect(made).toMatchObject({ status: 0, stderr: "" });
  const timed = async (source: string) => JSON.parse((await claywire(folder, "timing", source, "--json")).stdout);
  const [program, masks, spice] = [await timed("."), await timed("out/chip.gds"), await timed("out/chip.spice")];
  expect(program).toMatchObject({ version: 1, delay: masks.delay, staticCurrent: spice.staticCurrent, notes: [] });
  expect(spice.delay / program.delay).toBeCloseTo(1, 1);

  const within = await claywire(folder, "timing", "--max-delay", `${program.delay}ns`);
  expect(within).toMatchObject({ status: 0, stdout: expect.stringMatching(/Worst delay[\s\S]* y +chip.ts:\d+/) });
  const over = await claywire(folder, "timing", "--max-delay", "100ps", "--paths", "0");
  expect(over).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/over the limit of 0.1 ns[\s\S]*chip.ts:\d+/),
  });
}, 60_000);

test.each([
  [["--period", "1us"], 0, ""],
  [["--period", "1ns"], 1, "The clock's period must be"],
  [["--period", "1us", "--no-clock"], 1, "it has no period"],
  [["--slew", "5"], 2, "Give a number and its unit"],
])(
  "a domino gate with %j ends with %d",
  async (flags, status, message) => {
    const outcome = await claywire(folderWith({ "gate.sp": CIRCUITS.domino }), "timing", "gate.sp", ...flags);
    expect(outcome).toMatchObject({ status, stderr: expect.stringContaining(message) });
  },
  60_000,
);
