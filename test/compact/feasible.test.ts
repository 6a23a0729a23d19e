import {
  build,
  cell,
  connect,
  defineTechnology,
  label,
  ordered,
  orient,
  outline,
  place,
  position,
  separate,
  symbol,
  wire,
} from "claywire";
import { inverter, port, powered, xor } from "claywire/cells";
import { describe, expect, test } from "vitest";
import { STYLES, stickProgram } from "../harness/stick-program.js";

const built = async (name, options = {}) => {
  const { default: program, technology } = await import(`./cases/${name}.ts`);
  return build(program, { technology, ...options });
};
const sizesOf = ({ netlist }) => netlist.transistors.map(({ width, length }) => [width, length]);

describe("programs that have a layout", () => {
  test.each([
    "li-area-through-cell",
    "maxlength-already-met",
    "maxlength-zero-ordered",
    "metal2-notch",
    "n-and-p-cross",
    "nmos-metal-notch",
    "outline-own-size",
    "ring-across-cells",
    "ring-becomes-wide",
    "rule-diff-overhang",
    "rule-select-cut",
    "unordered-refused",
  ])("%s builds, checked", async (name) => {
    expect((await built(name)).rectangles).toBeGreaterThan(0);
  });

  test.each(["ring-across-cells", "ring-becomes-wide"])("%s is the same unchecked", async (name) => {
    expect((await built(name, { check: false })).cif()).toBe((await built(name)).cif());
  });

  test("a transistor keeps its stated size under a changed rule", async () => {
    expect(sizesOf(await built("rule-gate-lengthened"))).toEqual([[3, 2]]);
    expect(sizesOf(await built("rule-narrow-gate"))).toEqual([[6, 4]]);
  });

  test.each([
    [776, 20, "turned", "a shape beside a cell closes no cycle"],
    [186, 20, "cells", "a thin well passes n-type diffusion on both sides"],
    [19, 160, "unordered cells", "a small hole in an implant is filled"],
    [26, 160, "columns", "a well's fill keeps clear of a joint of both diffusions"],
  ])("stick diagram %i of %i joints, in the style %s, builds: %s", (seed, joints, style) => {
    const technology = defineTechnology("sky130", {});
    expect(build(stickProgram(seed, technology, joints, style), { technology }).area).toBeGreaterThan(0);
  });

  test.each(["nmos", "scmos", "sky130"])("a stick diagram in each style builds in %s", (name) => {
    const technology = defineTechnology(name, {});
    for (const seed of STYLES.keys())
      expect(build(stickProgram(seed, technology, 20), { technology }).area).toBeGreaterThan(0);
  });
});

describe("rules", () => {
  test.each([
    ["nmos", "cut.size", 2.5],
    ["scmos", "via.enclosure", 5],
    ["scmos", "gate.polyOverhang", 6],
    ["sky130", "tap.area", 20],
  ])("%s follows %s at %d", (name, rule, value) => {
    const technology = defineTechnology(name, { rules: { [rule]: value } });
    for (const seed of [1, 2, 3, 6])
      expect(build(stickProgram(seed, technology, 20), { technology }).area).toBeGreaterThan(0);
  });

  test("a cut that is off the grid is refused with its technology", () => {
    expect(() => defineTechnology("nmos", { rules: { "cut.size": 2.2 } })).toThrow(/exact size.*multiple of the grid/);
  });

  test("a build does not depend on an earlier one in another technology", () => {
    const program = () =>
      powered(1, ([r]) =>
        xor({
          left: r,
          right: r,
          top: { a: port("a", "top"), b: port("b", "top") },
          bottom: { y: port("y", "bottom") },
        }),
      );
    const changed = () =>
      defineTechnology("sky130", { spacings: [...defineTechnology("sky130", {}).spacings, ["via", "poly", 4]] });
    const cold = build(program, { technology: changed(), check: false }).cif();
    build(program, { technology: "sky130", check: false });
    expect(build(program, { technology: changed(), check: false }).cif()).toBe(cold);
  });
});

describe("wells", () => {
  test("of two supplies are a well space apart", async () => {
    const wells = (await built("two-supplies-scmos")).shapes().filter(({ mask }) => mask === "nwell");
    expect(wells.map(({ left, right }) => [left, right])).toEqual([
      [0, 10],
      [19, 29],
    ]);
  });

  test.each(["scmos", "sky130"])(
    "of like cells on two supplies each keep their own transistors in %s",
    (technology) => {
      const { netlist } = build(
        () => {
          const rails = () => ({ vdd: wire("metal", { width: 4 }), gnd: wire("metal", { width: 4 }) });
          const [upper, lower, spine] = [rails(), rails(), wire("metal2")];
          ordered("LR", () => {
            ordered("TB", () => [
              connect({ right: upper.gnd, bottom: spine }),
              connect({ right: lower.gnd, top: spine }),
            ]);
            ordered("TB", () => {
              orient("MX", () => inverter({ left: upper, right: upper, bottom: { a: port("a", "bottom") } }));
              inverter({ left: lower, right: lower, bottom: { a: port("b", "bottom") } });
            });
          });
          for (const [name, { vdd, gnd }] of Object.entries({ VddA: upper, VddB: lower })) {
            position(vdd, "left", "right");
            position(gnd, "right");
            label(vdd, name);
          }
        },
        { technology },
      );
      const bulks = netlist.transistors
        .filter(({ polarity }) => polarity === "p")
        .map(({ gate, bulk }) => `${gate} ${bulk}`);
      expect(bulks.sort()).toEqual(["a VddA", "b VddB"]);
    },
  );

  test("two grounds are the designer's mistake, and no fault of ours", async () => {
    const { message } = await built("two-grounds").catch((error) => error);
    expect(message).toMatch(/all substrate taps, are one net/);
    expect(message).not.toMatch(/fault in Claywire/);
  });
});

describe("bounds", () => {
  /** Contacts in no order, which the draft puts in a line. */
  const heap = (size) => () => {
    for (let i = 0; i < 6; i++) place(symbol("metal-poly"));
    outline(size);
  };

  test("a search finds the arrangement that an outline needs", () => {
    const { width, height, report } = build(heap({ width: 4, height: 39 }));
    expect([width, height, report.compaction.searched]).toEqual([4, 39, true]);
  });

  test("an outline that no arrangement meets is refused without a doubt", () => {
    expect(() => build(heap({ width: 4, height: 24 }))).toThrow(/its outline only \d+ λ\.\n/);
  });

  test("a search that gives up says so, and names the bound", () => {
    const bar = cell("bar", () => place(symbol("metal-poly")));
    const program = () => {
      for (let i = 0; i < 3; i++) bar({});
      outline({ width: 4, height: 12 });
    };
    expect(() => build(program)).toThrow(/its outline only \d+ λ\. The search for another arrangement gave up/);
  });

  test("a maximum length that the program's own gap exceeds is a contradiction", () => {
    const program = () => {
      const link = wire("metal", { maxLength: 5 });
      ordered("LR", () => [connect({ right: link }), connect({ left: link })], { gap: 10 });
    };
    expect(() => build(program)).toThrow(/contradict one another/);
  });

  test("a wire moves out from between the ends of one that must be short", () => {
    const program = () => {
      const [link, other, a, b] = [wire("metal", { maxLength: 7 }), wire("poly"), wire("poly"), wire("poly")];
      ordered("LR", () => [connect({ right: link, top: a }), connect({ left: link, top: b })]);
      for (const each of [a, b]) position(each, "top");
      position(other, "top", "bottom");
      separate("LR", [a, other]);
    };
    expect(build(program, { technology: "scmos" }).width).toBeLessThan(20);
  });
});

describe("effort", () => {
  test("the height does not jump with the number of columns", async () => {
    const heights = [];
    for (const columns of [10, 39, 40, 200])
      heights.push((await built("size-cliffs", { params: { columns }, check: false })).height);
    expect(new Set(heights).size).toBe(1);
  });

  test("more never gives more area, and the report says what was done", () => {
    const technology = defineTechnology("scmos", {});
    const chips = ["low", "normal", "high"].map((effort) =>
      build(stickProgram(1, technology, 60), { technology, effort }),
    );
    expect(chips.map(({ report }) => report.compaction.effort)).toEqual(["low", "normal", "high"]);
    expect(chips[0].area).toBeGreaterThan(chips[1].area);
    expect(chips[1].area).toBeGreaterThanOrEqual(chips[2].area);
    expect(chips[0].report.compaction.passes).toBeLessThan(chips[2].report.compaction.passes);
  });
});
