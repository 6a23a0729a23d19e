import { build, cell, connect, defineTechnology, ordered, orient, position, transistor, wire } from "claywire";
import { inverter, port } from "claywire/cells";
import { describe, expect, test } from "vitest";
import { stickProgram } from "../harness/stick-program.js";

const TECHNOLOGIES = ["nmos", "scmos", "sky130"];

function finger({ left, right, top, bottom }) {
  ordered("LR", () => {
    transistor({ left, right, bottom });
    connect({ left: right, right, top });
  });
}

const comb = (put, count) => () => {
  const runs = Array.from({ length: count + 1 }, () => wire("diff", { width: 8 }));
  ordered("LR", () => {
    connect({ right: runs[0] });
    for (let i = 0; i < count; i++) {
      const [top, bottom] = [wire("metal"), wire("poly")];
      put({ left: runs[i], right: runs[i + 1], top, bottom });
      position(top, "top");
      position(bottom, "bottom");
    }
    connect({ left: runs[count] });
  });
};

const mirroredRows = (isMirrored) => () => {
  const rails = Array.from({ length: isMirrored ? 3 : 2 }, () => wire("metal", { width: 6 }));
  const row = (vdd, gnd, name) => inverter({ left: { vdd, gnd }, right: { vdd, gnd }, top: { a: port(name, "top") } });
  ordered("TB", () => {
    row(rails[0], rails[1], "a");
    if (isMirrored) orient("MX", () => row(rails[2], rails[1], "b"));
  });
  for (const rail of rails) position(rail, "left", "right");
};

describe.each(TECHNOLOGIES)("in %s", (technology) => {
  test("fingers as cells are as small as fingers written inline", () => {
    const [cells, inline] = [cell("finger", finger), finger].map((put) => build(comb(put, 10), { technology }));
    expect(cells.area).toBeLessThanOrEqual(1.02 * inline.area);
    expect(cells.report.compaction.opened).toBe(true);
    expect(cells.transistors).toBe(10);
  });

  test("mirrored rows share a rail", () => {
    const [two, one] = [true, false].map((isMirrored) => build(mirroredRows(isMirrored), { technology }));
    // An nMOS inverter alone tucks its ground rail inside itself, which a shared rail cannot be.
    expect(two.height).toBeLessThanOrEqual(technology === "nmos" ? 48 : 2 * one.height - 6);
    expect(two.transistors).toBe(2 * one.transistors);
  });
});

test("cells that overlap are still written once", () => {
  const cellsIn = (count) =>
    build(comb(cell("finger", finger), count), { technology: "scmos" })
      .cif()
      .match(/^DS/gm).length;
  expect(cellsIn(60)).toBe(cellsIn(10));
});

test("a wire crosses a cell where the cell leaves room on its layer", () => {
  const underpass = cell("underpass", ({ top, bottom }) => {
    const run = wire("poly");
    ordered("TB", () => [connect({ top, bottom: run }), connect({ top: run, bottom })], { gap: 20 });
  });
  const program = (isCrossed) => () => {
    const [top, bottom, over] = [wire("metal"), wire("metal"), wire("metal")];
    const box = underpass({ top, bottom });
    position(top, "top");
    position(bottom, "bottom");
    if (isCrossed) position(over, "left", "right");
    return box;
  };
  const [crossed, alone] = [true, false].map((isCrossed) => build(program(isCrossed), { technology: "scmos" }));
  expect([crossed.width, crossed.height]).toEqual([alone.width, alone.height]);
  expect(crossed.shapes().filter(({ mask }) => mask === "metal").length).toBeGreaterThan(
    alone.shapes().filter(({ mask }) => mask === "metal").length,
  );
});

test.each([
  ["scmos", 41],
  ["scmos", 49],
  ["sky130", 12],
])("a cell's well keeps off what its neighbour puts on their rail (%s, seed %i)", (name, seed) => {
  const technology = defineTechnology(name, {});
  expect(build(stickProgram(seed, technology, 20, "shared rail"), { technology }).report.compaction.opened).toBe(true);
});

test.each([
  ["nmos", 1926, 20, "cells"],
  ["scmos", 126, 160, "cells"],
  ["sky130", 1751, 20, "outline"],
])("LVS finds each piece of a wire that overlapping cells draw (%s, seed %i)", (name, seed, joints, style) => {
  const technology = defineTechnology(name, {});
  expect(build(stickProgram(seed, technology, joints, style), { technology }).report.compaction.opened).toBe(true);
});
