import fc from "fast-check";
import { expect, test } from "vitest";
import { flatten, type Instance, type LayoutCell, type Orientation } from "../../../src/geometry/index.js";
import { nmos, scmos } from "../../../src/technology/index.js";
import { checkRules } from "../../../src/verify/rules/index.js";
import { damage, seeded } from "../../harness/index.js";
import { cellOf, cmosInverter, layoutOf, nmosNand, STEPS } from "./fixtures.js";

const at = (cell: LayoutCell, x: number, y: number, orientation = 0): Instance => ({
  cell,
  x: x * STEPS,
  y: y * STEPS,
  orientation: orientation as Orientation,
});
const times = <T>(count: number, make: (index: number) => T): T[] => Array.from({ length: count }, (_, i) => make(i));
const checkNmos = (top: LayoutCell, limit?: number) => checkRules(layoutOf(nmos, top), nmos, { limit });

test.for([
  ["nmos", nmos, nmosNand],
  ["scmos", scmos, cmosInverter],
] as const)(
  "in %s, a hierarchy has the violations of its flat copy, however that is cut",
  ([, technology, drawing]) => {
    let violations = 0;
    const property = fc.property(fc.nat(), (seed) => {
      const random = seeded(seed);
      const leaf = cellOf("leaf", drawing);
      const leaves = [leaf, leaf, leaf, damage(layoutOf(technology, leaf), seed).top];
      const row = () =>
        cellOf(
          "row",
          { metal: `0 -6 ${random(200)} -3` },
          times(2 + random(5), (i) => at(leaves[random(4)], 36 * i + random(3) / 2, 0, random(5) ? 0 : random(8))),
        );
      const rows = times(2, row);
      const block = cellOf(
        "block",
        {},
        times(3, (i) => at(rows[random(2)], random(2) * 9, 52 * i)),
      );
      const top = cellOf(
        "top",
        { poly: `${random(99)} -20 101 200` },
        times(3, (i) => at(block, 230 * i, 0, random(8))),
      );
      const layout = layoutOf(technology, top);
      const flat = flatten(layout);
      const places = (checked: typeof layout) =>
        checkRules(checked, technology, { limit: Infinity }).map(({ rule, box }) => `${rule} ${box}`);
      const expected = places(flat);
      expect(places(layout)).toEqual(expected);
      // A harmless shape far away moves every cut.
      const far = cellOf("far", { nselect: "-700 -333 -690 -320", implant: "-700 -333 -690 -320" }, [
        at(flat.top, 0, 0),
      ]);
      expect(places(layoutOf(technology, far))).toEqual(expected);
      violations += expected.length;
    });
    fc.assert(property, { seed: 7, numRuns: 12 });
    expect(violations).toBeGreaterThan(100);
  },
);

test("a parent may mend its child, and may break two clean ones", () => {
  const thin = cellOf("thin", { metal: "0 0 2 9" });
  expect(checkNmos(cellOf("top", { metal: "2 0 3 9" }, [at(thin, 0, 0)]))).toEqual([]);
  const wire = cellOf("wire", { metal: "0 0 3 9" });
  expect(checkNmos(cellOf("top", {}, [at(wire, 0, 0), at(wire, 5, 0)]))).toMatchObject([{ rule: "metal.space" }]);
});

test("a violation names the deepest cell that holds it", () => {
  const leaf = cellOf("leaf", { ...nmosNand, implant: "2 18.5 6.5 29.5" });
  const top = cellOf("top", { metal: "-9 20 -7 22" }, [
    at(cellOf("pair", {}, [at(leaf, 0, 0, 1), at(leaf, 50, 0)]), 0, 0),
  ]);
  const cells = (rule: string) =>
    new Set(
      checkNmos(top)
        .filter((each) => each.rule === rule)
        .map(({ cell }) => cell),
    );
  expect(cells("implant.enclosure")).toEqual(new Set(["leaf"]));
  expect(cells("metal.width")).toEqual(new Set(["top"]));
});

test("a shape is excused by what it touches many windows away", () => {
  const nand = cellOf("nand", nmosNand);
  const row = times(100, (i) => at(nand, 30 * i, 0));
  expect(checkNmos(cellOf("top", { buried: "20 17 24 18, 23 -9 24 18, 23 -9 2900 -8" }, row))).toEqual([]);
  expect(checkNmos(cellOf("top", { buried: "23 -9 24 18, 23 -9 2900 -8" }, row))).toMatchObject([
    { rule: "buried.empty", box: [23, -9, 2900, 18].map((edge) => edge * STEPS) },
  ]);
});

test("four thousand million copies are checked, and only `limit` violations are listed", () => {
  const doubled = (leaf: LayoutCell): LayoutCell => {
    let cell = leaf;
    for (let pitch = 40; pitch < 40 << 16; pitch *= 2)
      cell = cellOf(
        "four",
        {},
        times(4, (i) => at(cell, pitch * (i & 1), pitch * (i >> 1))),
      );
    return cell;
  };
  expect(checkNmos(doubled(cellOf("leaf", nmosNand)))).toEqual([]);
  expect(checkNmos(doubled(cellOf("leaf", { ...nmosNand, glass: "0 10 2 12" })), 7)).toHaveLength(7);
});

test("an empty layout is clean, and one too wide for 32 bits is refused", () => {
  expect(checkNmos(cellOf("top", {}, [at(cellOf("empty", {}), 0, 0)]))).toEqual([]);
  expect(() => checkNmos(cellOf("top", { metal: "-200000000 0 200000000 3" }))).toThrow("too large");
});
