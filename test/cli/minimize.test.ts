import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { BIN, claywire, folderWith } from "./run.js";

const TABLE = ".i 2\n.o 1\n.p 9\n10 1\n11 1\n";
const COVER = ".i 2\n.o 1\n.p 1\n1- 1\n.e\n";

it.each([[["-"]], [[]]])("works in a pipe, with warnings kept out of it", (args) => {
  const run = spawnSync(process.execPath, [BIN, "minimize", ...args], { input: TABLE, encoding: "utf8" });
  expect(run).toMatchObject({ status: 0, stdout: COVER, stderr: expect.stringContaining(".p gives 9 rows") });
});

it("writes a file, and says that the cover is the minimum", async () => {
  const folder = folderWith({ "in.pla": TABLE });
  const { stdout } = await claywire(folder, "minimize", "in.pla", "--exact", "-o", "out.pla");
  expect(stdout).toBe("wrote out.pla, 1 term, the minimum\n");
  expect(readFileSync(join(folder, "out.pla"), "utf8")).toBe(COVER);
});

it("says so when the exact search gives up", async () => {
  // 12 outputs, each a ring of 6 primes over inputs of its own: together they have some 7^12 primes.
  const rows = [...Array(12).keys()].flatMap((k) =>
    ["01-", "-01", "1-0"].map(
      (ring) => `${("---".repeat(k) + ring).padEnd(36, "-")} ${"1".padStart(k + 1, "0").padEnd(12, "0")}`,
    ),
  );
  const folder = folderWith({ "in.pla": [".i 36", ".o 12", ...rows].join("\n") });
  const { status, stdout, stderr } = await claywire(folder, "minimize", "in.pla", "--exact");
  expect([status, stdout.includes(".p 36\n")]).toEqual([0, true]);
  expect(stderr).toContain("gave up at its limit of work: 36 terms may not be the minimum");
});

it("gives the line of a bad row, and writes nothing", async () => {
  const outcome = await claywire(folderWith({ "in.pla": `${TABLE}1? 1\n` }), "minimize", "in.pla");
  expect(outcome).toMatchObject({ status: 1, stdout: "", stderr: expect.stringContaining("in.pla:6") });
});
