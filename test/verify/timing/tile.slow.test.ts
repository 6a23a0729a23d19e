import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { inverter, port, powered } from "../../../lib/entries/cells.js";
import { tile } from "../../../lib/entries/route.js";
import { timing } from "../../../src/index.js";

test("a tile is timed from pin to pin, and its core's stage has its line", () => {
  const core = (): void =>
    powered(1, ([rails]) => {
      const [a, y] = [port("ui_in[0]", "top"), port("uo_out[0]", "bottom")];
      inverter({ left: rails, right: rails, top: { a }, bottom: { y } });
    });
  const { paths, staticCurrent } = timing(tile(core, { name: "tt_um_trial", check: false }));
  expect([paths.map(({ from, to }) => [from, to]), staticCurrent]).toEqual([[["ui_in[0]", "uo_out[0]"]], 0]);
  const { stages } = paths[0];
  expect(stages).toHaveLength(6);
  const lines = readFileSync(new URL(import.meta.url), "utf8").split("\n");
  expect(lines[(stages[3].site?.line as number) - 1]).toContain("inverter({");
});
