import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import {
  build,
  type Chip,
  type Edge,
  label,
  ordered,
  orient,
  position,
  rigid,
  simulate,
  type Wire,
  wire,
} from "claywire";
import { inverter, port, powered } from "claywire/cells";
import { channel } from "claywire/route";
import { afterAll, describe, expect, test } from "vitest";
import { cellsUnder } from "../../src/geometry/index.js";
import { sky130 } from "../../src/technology/index.js";
import { seeded } from "../harness/index.js";
import { coverage, layoutOf, ORIENTATIONS, refusal, sourceOf } from "../language/support.js";
import { cif, writeStandardCells } from "./standard-cells.js";

const directory = mkdtempSync(join(tmpdir(), "claywire cells "));
afterAll(() => rmSync(directory, { recursive: true }));
writeStandardCells(directory);
const FILES = {
  tall: cif("tall", [["abutment", 0, 0, 460, 3330]]),
  // Two pins that only one track can serve, a pin under the cell's own met2, and one too thin for a cut.
  odd: cif(
    "odd",
    [
      ["li1", 0, 0, 170, 400],
      ["li1", 0, 800, 170, 1200],
      ["li1", 1000, 0, 1170, 400],
      ["met2", 700, 900, 1500, 1200],
      ["li1", 2000, 0, 2150, 400],
    ],
    [
      ["low", 85, 200, "li1"],
      ["high", 85, 1000, "li1"],
      ["under", 1085, 200, "li1"],
      ["thin", 2075, 200, "li1"],
    ],
  ),
  // A hairpin of met1 at its minimum width and space, which is too narrow to hold a via.
  hairpin: cif(
    "hairpin",
    [
      ["met1", 0, 0, 2000, 140],
      ["met1", 0, 280, 1000, 420],
      ["met1", 0, 0, 140, 420],
    ],
    [["p", 70, 70, "met1"]],
  ),
  // In scmos a lambda is 100 CIF units.
  plate: "DS 1; 9 plate; L CMF; B 1200 1200 600 600; 94 p 600 600 CMF; DF; C 1; E",
};
for (const [name, text] of Object.entries(FILES)) writeFileSync(join(directory, `${name}.cif`), text);

const options = { directory, name: "top", technology: "sky130" };
const made = (program: () => unknown): Chip => build(program, options);
const pin = (layer: string, text: string, edge: Edge, width?: number): Wire => {
  const each = wire(layer, { width });
  position(each, edge);
  label(each, text);
  return each;
};
const rails = () => {
  const [VPWR, VGND] = [pin("metal", "Vdd", "left", 6), pin("metal", "GND", "left", 6)];
  for (const rail of [VPWR, VGND]) position(rail, "right");
  return { left: { VPWR, VGND }, right: { VPWR, VGND } };
};
const truth = (chip: Chip): string => {
  const sim = simulate(chip);
  return [0, 1, 2, 3]
    .map((n) =>
      sim
        .set("a", n & 1)
        .set("b", n >> 1)
        .read("y"),
    )
    .join("");
};
const gates = rigid({ t: "tap.cif", g: "nand.cif", i: { file: "inv.cif", mirrored: true } });

describe("a row of standard cells", () => {
  test.each(ORIENTATIONS)("is wired by a channel into an AND gate, turned %s", (orientation) => {
    const chip = made(() =>
      orient(orientation, () =>
        ordered("TB", () => {
          const [a, b, n, y, m] = Array.from({ length: 5 }, () => wire("metal2"));
          channel({
            left: { a: pin("metal", "a", "left"), b: pin("metal", "b", "left") },
            bottom: [{ a, b, n, y }, { n: m }],
            right: { y: pin("metal", "y", "right") },
          });
          gates({ ...rails(), top: { "g.A": a, B: b, "g.Y": n, "i.Y": y, "i.A": m } });
        }),
      ),
    );
    expect([truth(chip), chip.warnings]).toEqual(["0001", []]);
    const bulks = chip.netlist.transistors.map(({ model, bulk }) => `${model.slice(14)} ${bulk}`);
    expect(new Set(bulks)).toEqual(new Set(["nfet_01v8 GND", "pfet_01v8_hvt Vdd"]));
  });

  test.each([0, 1, 2, 3, 4, 5])("faces another across a channel, though neither stretches (seed %i)", (seed) => {
    const chip = made(() => {
      const random = seeded(seed);
      const [upper, lower] = ["bottom", "top"].map((edge) => {
        const members = [0, 1, 2, 3].flatMap((i) => [
          [`t${i}`, "tap.cif"],
          [`g${i}`, { file: "nand.cif", mirrored: random(2) === 1 }],
        ]);
        const row = rigid(Object.fromEntries(members));
        const ports = [0, 1, 2, 3].flatMap((i) => ["A", "B", "Y"].map((name) => [`g${i}.${name}`, wire("metal2")]));
        const tracks = row.tracks({ [edge]: Object.fromEntries(ports) })[edge];
        return {
          put: () => row({ [edge]: Object.fromEntries(tracks.map(({ port, wire }) => [port, wire])) }),
          pins: tracks.map(({ wire }) => ({ [`n${random(8)}`]: wire })),
          at: tracks.map(({ at }) => at),
        };
      });
      ordered("TB", () => {
        upper.put();
        channel({ top: upper.pins, bottom: lower.pins }, { at: { top: upper.at, bottom: lower.at } });
        lower.put();
      });
    });
    expect(chip.transistors).toBe(32);
  });

  test("drives a row of the library's cells", () => {
    const chip = made(() =>
      powered(2, ([{ vdd, gnd }, own]) =>
        ordered("TB", () => {
          const [Y, a, left] = [wire("metal2"), wire("metal2"), { VPWR: vdd, VGND: gnd }];
          const top = { A: port("a", "top"), B: port("b", "top") };
          rigid(["tap.cif", "nand.cif"])({ left, right: left, top, bottom: { Y } });
          channel({ top: { n: Y }, bottom: { n: a } });
          inverter({ left: own, right: own, top: { a }, bottom: { y: port("y", "bottom") } });
        }),
      ),
    );
    expect([truth(chip), chip.warnings]).toEqual(["0001", []]);
  });

  test("abuts by the boundaries, and leaves each file as it is and written once", () => {
    const row = rigid(["tap.cif", "inv.cif", "inv.cif"]);
    const chip = made(() => row({ ...rails(), top: { "1.A": pin("metal2", "a", "top") } }));
    expect(chip.width * sky130.lambda).toBeCloseTo(0.46 + 2 * 1.38 + 2 * 0.19);
    const cells = cellsUnder([layoutOf(chip, sky130).top]);
    expect(cells.map(({ name }) => name)).toEqual(["tap", "inv", "top__row", "top__row_wired", "top"]);
    expect([...cells[3].boxes.keys()].sort()).toEqual(["mcon", "met1", "met2", "via"]);
    const bare = coverage(made(() => row(rails())));
    for (const mask of ["diff", "poly", "li1", "hvtp"]) expect(coverage(chip)[mask]).toEqual(bare[mask]);
  });

  test.each(["LR", "TB"] as const)("keeps its hvtp 0.38 µm from that of another, placed %s", (direction) => {
    const row = rigid(["tap.cif", "inv.cif"]);
    for (const orientation of ORIENTATIONS) {
      const chip = made(() => ordered(direction, () => [row(), orient(orientation, () => row())]));
      const [a, b] = chip.shapes().filter(({ mask }) => mask === "hvtp");
      const gap = Math.max(a.left - b.right, b.left - a.right, a.bottom - b.top, b.bottom - a.top);
      expect(gap * sky130.lambda).toBeGreaterThanOrEqual(0.38);
    }
  });

  test("tracks() gives an order that fits, on the routing grid, and wires then lie there", () => {
    let said: [string, number][] = [];
    const chip = made(() => {
      const names = ["i.A", "g.Y", "g.A", "i.Y", "g.B"];
      const { top } = gates.tracks({
        top: Object.fromEntries(names.map((name) => [name, pin("metal2", name, "top")])),
      });
      said = top.map(({ port, at }) => [port, at]);
      gates({ top: Object.fromEntries(top.map(({ port, wire }) => [port, wire])) });
    });
    expect(chip.labels.toSorted((a, b) => a.x - b.x).map(({ text, x }) => [text, x])).toEqual(said);
    for (const [, at] of said) expect(Math.round(at * 80 - 190) % 460).toBe(230);
  });

  test("faces another across a channel", () => {
    const chip = made(() => {
      const wires = (names: string[]) => Object.fromEntries(names.map((name) => [name, wire("metal2")]));
      const [upper, lower] = [rigid(["tap.cif", "nand.cif"]), rigid(["inv.cif", "tap.cif"])];
      const [bottom, top] = [wires(["Y"]), wires(["A"])];
      const at = {
        top: upper.tracks({ bottom }).bottom.map(({ at }) => at),
        bottom: lower.tracks({ top }).top.map(({ at }) => at),
      };
      powered(2, (rows) => {
        const [first, second] = rows.map(({ vdd, gnd }) => ({ VPWR: vdd, VGND: gnd }));
        ordered("TB", () => {
          upper({ left: first, right: first, bottom, top: { A: port("a", "top"), B: port("b", "top") } });
          channel({ top: { n: bottom.Y }, bottom: { n: top.A } }, { at });
          lower({ left: second, right: second, top, bottom: { Y: port("y", "bottom") } });
        });
      });
    });
    expect(truth(chip)).toBe("0001");
  });
});

describe("a landing", () => {
  test("from any side on any metal keeps the rules and the nets, or is refused", () => {
    const random = seeded(1);
    const pick = <Item>(items: readonly Item[]): Item => items[random(items.length)];
    const outcomes = Array.from({ length: 16 }, () => {
      const plan = ["g.A", "g.B", "g.Y", "i.Y", "i.A"].map((name) => {
        const edge = pick(["left", "right", "top", "top", "top", "bottom", "bottom", "bottom"] as const);
        const layer = pick(edge === "left" || edge === "right" ? ["metal", "metal3"] : ["metal2", "metal2", "metal3"]);
        return { name, edge, layer };
      });
      try {
        const chip = made(() => {
          const sides: Record<string, Record<string, Wire>> = { ...rails(), top: {}, bottom: {} };
          for (const { name, edge, layer } of plan) sides[edge] = { ...sides[edge], [name]: pin(layer, name, edge) };
          const tracks = Object.entries(gates.tracks(sides));
          gates(
            Object.fromEntries(
              tracks.map(([edge, row]) => [edge, Object.fromEntries(row.map(({ port, wire }) => [port, wire]))]),
            ),
          );
        });
        const sim = simulate(chip).set("g.A", 1).set("g.B", 1).set("i.A", 0);
        return `${sim.read("g.Y")}${sim.read("i.Y")}`;
      } catch (error) {
        expect(String(error)).toContain("leave no room");
        return "refused";
      }
    });
    expect(new Set(outcomes)).toEqual(new Set(["01", "refused"]));
    expect(outcomes.filter((each) => each === "01").length).toBeGreaterThanOrEqual(8);
  });

  test("serves a wire that passes right over the cell", () => {
    const program = (): void => {
      const A = pin("metal2", "a", "top");
      position(A, "bottom");
      rigid(["tap.cif", "inv.cif"])({ ...rails(), top: { A, Y: pin("metal2", "y", "top") }, bottom: { A } });
    };
    const chip = build(program, { ...options, pinAccess: false });
    expect(simulate(chip).set("a", 0).read("y")).toBe(1);
    expect(chip.shapes().filter(({ mask }) => mask === "via")).toHaveLength(2);
  });

  test("of a wide wire has several cuts", () => {
    const chip = made(() => gates({ top: { VPWR: pin("metal2", "Vdd", "top", 12) } }));
    expect(chip.shapes().filter(({ mask }) => mask === "via")).toHaveLength(3);
  });

  test.each(["top", "bottom", "left", "right"] as const)(
    "from the %s widens a narrow pin, and leaves no notch",
    (edge) => {
      const chip = made(() => rigid("hairpin.cif")({ [edge]: { p: pin("metal2", "p", edge) } }));
      expect(chip.shapes().filter(({ mask }) => mask === "met1")).toHaveLength(4);
    },
  );

  test("is made of any technology's contacts", () => {
    const chip = build(() => rigid("plate.cif")({ top: { p: pin("metal2", "p", "top") } }), {
      directory,
      technology: "scmos",
    });
    expect(Object.keys(coverage(chip)).sort()).toEqual(["metal", "metal2", "via"]);
  });
});

describe("mistakes", () => {
  const [m1, m2] = [() => wire("metal"), () => wire("metal2")];
  const odd = rigid("odd.cif");
  // biome-ignore format: each mistake is on the line that its message must point to
  const MISTAKES: [summary: string, advice: string, program: () => unknown][] = [
    ['The row has no port "g.C"', "g.B", () => gates({ top: { "g.C": m2() } })],
    ['The row has no port "Y"', "member.label", () => gates({ top: { Y: m2() } })],
    ['has no port "VPB"', "VPWR", () => rigid("inv.cif")({ top: { VPB: m2() } })],
    ["which is on li1", "a wire on li1", () => gates({ top: { B: wire("poly") } })],
    ["in the order given", "g.A, i.A on the top", () => gates({ top: { "i.A": m2(), "g.A": m2() } })],
    ["no clear way for metal from the top", "higher layer", () => gates({ top: { B: m1() } })],
    ["no clear way for metal2 from the top", "another side", () => odd({ top: { under: m2() } })],
    ["needs 0.17 µm by 0.17 µm of its li1", "widen", () => odd({ top: { thin: m2() } })],
    ["leave no room to land metal2", "another side", () => odd({ top: { low: m2(), high: m2() } })],
    ['"tall" is 3.33 µm high, but "tap"', "equally high", () => rigid(["tap.cif", "tall.cif"])()],
    ['"odd" has no boundary', "236/0 or 81/4 or 235/4", () => rigid(["tap.cif", "odd.cif"])()],
    ["The row has 0 cells", "from 1", () => rigid([])()],
    ['member "1" is 7', "name of a file", () => rigid(["tap.cif", 7 as never])()],
  ];
  test.each(MISTAKES)("%s", (summary, advice, program) => {
    const fault = refusal(program, options);
    expect([fault.summary, fault.advice]).toEqual([expect.stringContaining(summary), expect.stringContaining(advice)]);
    expect(sourceOf(fault)).toContain(summary);
  });

  test("a row with no tap is warned of", () => {
    const { warnings } = made(() => rigid(["inv.cif", "nand.cif"])(rails()));
    expect(warnings.map(({ summary }) => /\w+ tap/.exec(summary)?.[0])).toEqual(["substrate tap", "well tap"]);
    expect(sourceOf(warnings[0])).toContain("rigid(");
  });
});

test("stacked rows share a rail, and each is reached from its own side", () => {
  const row = { t: "tap.cif", i: "inv.cif" };
  const stack = rigid({ rows: [row, row] });
  const chip = made(() => {
    const [upper, gnd, lower] = ["Vdd", "GND", "Vdd2"].map((name) => pin("metal", name, "left", 6));
    stack({
      left: { "0.VPWR": upper, VGND: gnd, "1.VPWR": lower },
      top: { "0.i.A": pin("metal2", "a", "top"), "0.i.Y": pin("metal2", "y", "top") },
      bottom: { "1.i.A": pin("metal2", "b", "bottom"), "1.i.Y": pin("metal2", "z", "bottom") },
    });
  });
  const rails = chip.labels.filter(({ text }) => /^(Vdd|GND)/.test(text)).map(({ y }) => y * sky130.lambda);
  expect(Math.max(...rails) - Math.min(...rails)).toBeCloseTo(2 * 2.72, 6);
  const sources = chip.netlist.transistors.map(({ gate, source, drain }) => `${gate} ${[source, drain].sort()}`);
  expect(sources.sort()).toEqual(["a GND,y", "a Vdd,y", "b GND,z", "b Vdd2,z"]);
});
