import { describe, expect, test } from "vitest";
import type { Intent, LayoutCell } from "../../../src/geometry/index.js";
import { nmos, scmos, type Technology } from "../../../src/technology/index.js";
import { compareWithIntent, extract, type Mismatch } from "../../../src/verify/circuit/index.js";
import {
  cmosInverter,
  cmosNets,
  cmosTransistors,
  type Drawing,
  draw,
  GND,
  IN,
  intend,
  layoutOf,
  nmosInverter,
  nmosNets,
  nmosTransistors,
  OUT,
  PITCH,
  plus,
  put,
  VDD,
} from "./fixtures.js";

type Stated = [LayoutCell, Intent];

/** The first cell is the top. */
function compare(technology: Technology, ...cells: Stated[]): Mismatch[] {
  return compareWithIntent(extract(layoutOf(cells[0][0], technology), technology), new Map(cells));
}

function summary(mismatches: Mismatch[]): string[] {
  return mismatches.map(({ kind, cell, wires, transistors }) =>
    [`${kind} in ${cell.name}`, ...[...wires, ...transistors].map((one) => `${one.cell.name}:${one.tag}`)].join(" "),
  );
}

const nmosStage = (drawing = nmosInverter, transistors = nmosTransistors): Stated => [
  draw("inv", drawing),
  intend(nmosNets, [], transistors),
];
const cmosStage = (drawing = cmosInverter): Stated => [draw("inv", drawing), intend(cmosNets, [], cmosTransistors)];

/** Two stages that abut. Nets: the rails, the input, the output, and the one between. */
function pair([stage]: Stated, drawing: Drawing = {}, pitch = PITCH): Stated {
  const nets = [
    [GND, VDD, IN, 4],
    [GND, VDD, 4, OUT],
  ];
  const pins = nets.flatMap((outer, i) => outer.map((net, inner) => [i, inner, net]));
  return [
    draw("pair", drawing, [put(stage), put(stage, pitch)]),
    intend([[["metal", PITCH, 2]], [], [], [], []], pins),
  ];
}

describe("one cell", () => {
  test("masks that are what was stated have no mismatch", () => {
    expect(compare(nmos, nmosStage())).toEqual([]);
    expect(compare(scmos, cmosStage())).toEqual([]);
  });

  test("a short names a wire of each net", () => {
    const stage = cmosStage(plus(cmosInverter, { metal: [[16, 4, 20, 10]] }));
    expect(summary(compare(scmos, stage))).toEqual(["short in inv inv:0 inv:31"]);
  });

  test("an open names a wire on each side", () => {
    const stage = cmosStage({ ...cmosInverter, polyCut: [] });
    expect(summary(compare(scmos, stage))).toEqual(["open in inv inv:31 inv:30"]);
  });

  test("a wire that was not drawn is missing", () => {
    const intent = intend([[["metal", 0, 0]], [["metal", 9, 9]]]);
    const found = compare(nmos, [draw("chip", { metal: [[0, 0, 4, 4]] }), intent]);
    expect(found).toMatchObject([{ kind: "missing wire", x: 9, y: 9, wires: [{ tag: 10 }] }]);
  });

  test.each([
    [{ model: "dfet" }, "is of model efet, not dfet"],
    [{ width: 4 }, "is 6 wide and 2 long, not 4 wide and 2 long"],
    [{ length: 3 }, "not 6 wide and 3 long"],
    [{ gate: VDD }, "gate on another net"],
    [{ drain: VDD }, "source or drain on another net"],
  ])("a transistor stated with %o is wrong", (change, message) => {
    const found = compare(nmos, nmosStage(nmosInverter, [{ ...nmosTransistors[0], ...change }, nmosTransistors[1]]));
    expect(summary(found)).toEqual(["wrong transistor in inv inv:100"]);
    expect(found[0].message).toContain(message);
  });

  test("a transistor stated in the wrong place is missing there and unstated where it is", () => {
    const found = compare(nmos, nmosStage(nmosInverter, [{ ...nmosTransistors[0], x: 2 }, nmosTransistors[1]]));
    expect(summary(found)).toEqual([
      "missing transistor in inv inv:100",
      "unstated transistor in inv inv:20 inv:0 inv:31",
    ]);
  });
});

describe("hierarchy", () => {
  test("instances join by abutting, or under a parent's wire", () => {
    for (const [technology, stage] of [[nmos, nmosStage()] as const, [scmos, cmosStage()] as const]) {
      expect(compare(technology, pair(stage), stage)).toEqual([]);
      expect(compare(technology, pair(stage, { metal: [[0, 0, 60, 4]] }), stage)).toEqual([]);
    }
  });

  test("a gap between instances opens every net that crosses it", () => {
    const stage = nmosStage();
    expect(compare(nmos, pair(stage, {}, PITCH + 1), stage).map(({ kind }) => kind)).toEqual(["open", "open", "open"]);
  });

  test("a fault in a cell is reported once, however often the cell is used", () => {
    const stage = nmosStage({ ...nmosInverter, implant: [] });
    expect(summary(compare(nmos, pair(stage), stage))).toEqual(["wrong transistor in inv inv:101"]);
  });

  test("a wire that touches a net two cells down is a short with that cell's wire", () => {
    const stage = nmosStage();
    const inner = pair(stage);
    const chip = draw("chip", { poly: [[-10, 26, -8, 40]] }, [put(inner[0], 0, 0, 1)]);
    const found = compare(nmos, [chip, intend([[["poly", -9, 26]]])], inner, stage);
    // The wire also runs along the gate's poly, which changes no transistor.
    expect(summary(found)).toEqual(["short in chip chip:0 inv:31"]);
    expect(found[0]).toMatchObject({ x: -10, y: 12 });
  });

  test("nets tapped to one substrate are shorted, unless a cell above states that they are one", () => {
    const stage = cmosStage();
    const rows: Stated = [
      draw("rows", {}, [put(stage[0]), put(stage[0], 0, 80)]),
      intend(
        [[], []],
        [0, 1].map((i) => [i, GND, i]),
      ),
    ];
    expect(compare(scmos, rows, stage)).toMatchObject([{ kind: "short", message: expect.stringMatching("substrate") }]);
    const chip = draw(
      "chip",
      {
        metal: [
          [-4, 0, 0, 44],
          [-4, 44, -2, 80],
          [-4, 80, 0, 84],
        ],
      },
      [put(rows[0])],
    );
    const joined = intend(
      [[["metal", -2, 2]]],
      [0, 1].map((net) => [0, net, 0]),
    );
    expect(compare(scmos, [chip, joined], rows, stage)).toEqual([]);
  });

  test("a parent's poly over a child's diffusion is an unstated transistor", () => {
    const strip: Stated = [draw("strip", { diff: [[0, 0, 20, 2]] }), intend([[["diff", 0, 1]]])];
    const chip = draw("chip", { poly: [[9, -2, 11, 5]] }, [put(strip[0])]);
    const found = compare(nmos, [chip, intend([[["poly", 10, 5]]])], strip);
    expect(summary(found)).toEqual(["unstated transistor in chip chip:0 strip:0"]);
    expect(found[0]).toMatchObject({ x: 10, y: 1 });
  });

  test("a parent's copies of two wires may cross on a child's buried contact", () => {
    const stage = nmosStage();
    const inner = pair(stage);
    const chip = draw("chip", { poly: [[9, 18, 24, 20]], diff: [[11, 12, 13, 20]] }, [put(inner[0])]);
    const intent = intend(
      [
        [
          ["poly", 20, 19],
          ["diff", 12, 13],
        ],
      ],
      [[0, 4, 0]],
    );
    expect(compare(nmos, [chip, intent], inner, stage)).toEqual([]);
  });
});

describe("cells from files", () => {
  const bridge = draw("bridge", { metal: [[0, 0, 10, 4]] });
  const leads = [
    [-9, 0, 0, 4],
    [10, 0, 19, 4],
  ];
  const ends = intend([[["metal", -9, 2]], [["metal", 19, 2]]]);

  test("may join the wires that touch them, seen from any level", () => {
    const inner: Stated = [draw("inner", { metal: leads }, [put(bridge)]), ends];
    expect(compare(nmos, inner)).toEqual([]);
    const outer = intend(
      [[["metal", -9, 2]], [["metal", 19, 2]]],
      [0, 1].map((net) => [0, net, net]),
    );
    expect(compare(nmos, [draw("chip", { metal: leads }, [put(inner[0])]), outer], inner)).toEqual([]);
  });

  test("do not hide a short between wires that touch different ones", () => {
    const metal = [
      [-9, 0, 0, 4],
      [-9, 10, 0, 14],
      [-9, 4, -5, 10],
    ];
    const chip = draw("chip", { metal }, [put(bridge), put(bridge, 0, 10)]);
    const found = compare(nmos, [chip, intend([[["metal", -1, 2]], [["metal", -1, 12]]])]);
    expect(summary(found)).toEqual(["short in chip chip:0 chip:10"]);
  });

  test("keep their own transistors, but not one that a wire adds", () => {
    const file = put(draw("file", nmosInverter));
    expect(compare(nmos, [draw("chip", {}, [file]), intend([])])).toEqual([]);
    const found = compare(nmos, [draw("chip", { poly: [[0, 36, 20, 38]] }, [file]), intend([[["poly", 0, 37]]])]);
    expect(found).toMatchObject([{ kind: "unstated transistor", x: 12, y: 37 }]);
  });
});
