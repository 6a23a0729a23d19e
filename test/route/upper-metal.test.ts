import { build, simulate } from "claywire";
import { inverter } from "claywire/cells";
import { cellPart, chipPart, floorplan } from "claywire/route";
import { expect, test } from "vitest";

const not = cellPart("not", inverter, { top: ["a"], bottom: ["y"] });
const bits = [0, 1, 2, 3];

/** Each input but the first must cross the first row to reach its inverter. */
const crossed = () =>
  floorplan({
    rows: [[not({ a: "a0", y: "m" })], bits.map((bit) => not({ a: bit ? `a${bit}` : "m", y: `y${bit}` }))],
    top: bits.map((bit) => `a${bit}`),
    bottom: bits.map((bit) => `y${bit}`),
  });

const expectInverts = (chip, mask) => {
  const sim = simulate(chip);
  const [inputs, outputs] = ["a", "y"].map((name) => bits.map((bit) => `${name}${bit}`));
  for (const value of [0, 5, 10, 15]) expect(sim.set(inputs, value).read(outputs)).toBe(value ^ mask);
  expect(chip.warnings).toEqual([]);
};
const onMetal3 = (chip) => chip.shapes().filter(({ mask }) => mask === "metal3");

test("nets cross a row on the upper metal", () => {
  const chip = build(crossed, { technology: "scmos" });
  expect(onMetal3(chip).length).toBeGreaterThan(0);
  expectInverts(chip, 14);
});

test("a net passes beside a part that uses the upper metal itself", () => {
  const inner = chipPart("inner", crossed);
  const chip = build(
    () =>
      floorplan({
        rows: [[inner()], [not({ a: "b", y: "z" })]],
        top: ["a", "b"],
        bottom: ["y", "z"],
      }),
    { technology: "scmos" },
  );
  expectInverts(chip, 14);
  expect(simulate(chip).set(["b"], 0).read(["z"])).toBe(1);
});

test("rows too low for a macro's supply straps leave their layer to them", () => {
  const chip = build(crossed, { technology: "sky130" });
  expect(
    chip
      .macroWarnings()
      .map(({ summary }) => summary)
      .join(),
  ).not.toMatch(/suppl|strap/);
  expect(chip.lef().match(/USE (POWER|GROUND) ;\s+PORT\s+LAYER met1 ;\s+RECT.*\s+LAYER met3/g)).toHaveLength(2);
});
