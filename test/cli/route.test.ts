import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { claywire, folderWith } from "./run.js";

test.concurrent("a channel becomes a chip, with its tracks beside their bound", async () => {
  const folder = folderWith({ "bus.txt": "1 2 3 4 5 6 7 8 0 9\n0 1 2 3 4 5 6 7 8 0\n" });
  const { status, stdout, stderr } = await claywire(folder, "route", "bus.txt", "--lengthen", "9", "--tech", "scmos");
  const read = (name: string): string => readFileSync(join(folder, "out", name), "utf8");
  expect([status, stderr]).toEqual([0, expect.stringContaining("Net 9 has only one pin")]);
  expect(stdout).toContain("2 tracks, with 6 columns added; the lower bound is 2");
  expect(JSON.parse(read("report.json")).channel).toMatchObject({ density: 2, tracks: 2 });
  expect(read("bus.spice")).toContain(".subckt bus n1 n2 n3 n4 n5 n6 n7 n8 n9\n");
});

test.concurrent("a bad file gets its line and the cause", async () => {
  const { status, stderr } = await claywire(folderWith({ "bad.txt": "1 2\n2 one\n" }), "route", "bad.txt");
  expect([status, stderr]).toEqual([1, expect.stringMatching(/bad\.txt:2.*"one"|"one".*bad\.txt:2/s)]);
});
