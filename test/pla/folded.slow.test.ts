import { build, type Chip, type Edge, simulate } from "claywire";
import { type Cover, stateMachine, twoLevel } from "claywire/logic";
import { foldPlan, type PlaLogic, plaChip, plaPins } from "claywire/pla";
import { describe, expect, test } from "vitest";
import { segmentsOf, unfold } from "../../lib/fold/array.js";
import type { FoldedArray } from "../../lib/fold/model.js";
import { BUILT_IN } from "../../src/technology/index.js";
import { magicDrc, needTools, pack, seeded } from "../harness/index.js";
import { layoutOf, refusal } from "../language/support.js";
import { randomArray } from "./arrays.js";
import { type Plan, withSides } from "./sides.js";
import { coverOf, evaluate, expectComputes, FULL_ADDER, TECHNOLOGIES, vectorsOf } from "./support.js";

const lay = (logic: PlaLogic, technology = "nmos"): Chip =>
  build(() => void plaChip(logic), { technology, strict: true });

const edgeOf = (chip: Chip, name: string): Edge => {
  const [{ x, y }] = chip.labels.filter(({ text }) => text === name);
  const distances = { left: x, right: chip.width - x, bottom: y, top: chip.height - y };
  return Object.entries(distances).sort((a, b) => a[1] - b[1])[0][0] as Edge;
};

/** One column in each plane, fed from all four sides. */
const STACK: FoldedArray = {
  inputs: ["a", "b", "c", "d"],
  outputs: ["x", "y", "z"],
  planes: [
    {
      kind: "and",
      columns: [
        [
          { signals: ["a"], lines: [[0], []], feed: "top" },
          { signals: ["b"], lines: [[1], [2]], feed: "left", connection: 1 },
          { signals: ["c"], lines: [[], [3]], feed: "left", connection: 4 },
          { signals: ["d"], lines: [[4], []], feed: "bottom" },
        ],
      ],
    },
    {
      kind: "or",
      columns: [
        [
          { signals: ["x"], lines: [[0, 1]], feed: "top" },
          { signals: ["y"], lines: [[2, 3]], feed: "right", connection: 3, inverted: true },
          { signals: ["z"], lines: [[4]], feed: "bottom" },
        ],
      ],
    },
  ],
  rows: [[0], [1], [2], [3], [4]],
};

/** Three inputs on each side, with both their lines in use. */
function flanked(): FoldedArray {
  const and = (feed: "left" | "right", names: string[]) => ({
    kind: "and" as const,
    columns: [
      names.map((name, at) => ({ signals: [name], lines: [[2 * at], [2 * at + 1]], feed, connection: 2 * at })),
    ],
  });
  const outputs = [
    [0, 3, 4],
    [1, 2, 5],
  ].map((terms, at) => [{ signals: ["xy"[at]], lines: [terms], feed: "bottom" as const }]);
  return {
    inputs: [..."abcdef"],
    outputs: ["x", "y"],
    planes: [and("left", [..."abc"]), { kind: "or", columns: outputs }, and("right", [..."def"])],
    rows: [[0], [1], [2], [3], [4], [5]],
  };
}

const RUNS = ["and-or", "or-and", "and-or-and", "or-and-or", "or-and-or-and-or"];

describe.each(TECHNOLOGIES)("in %s", (technology) => {
  const chips = new Map<string, Chip>();
  const arrayOf = (planes: string): FoldedArray =>
    randomArray(seeded(planes.length + technology.length), {
      planes,
      rows: 5,
      columns: 2,
      sides: true,
      pairs: planes.length > 6,
    });
  const chipOf = (planes: string): Chip => {
    if (!chips.has(planes)) chips.set(planes, lay(planes === "flanked" ? flanked() : arrayOf(planes), technology));
    return chips.get(planes) as Chip;
  };

  test.each(RUNS)("a random %s array computes its function, with each pin on its edge", (planes) => {
    const [array, chip] = [arrayOf(planes), chipOf(planes)];
    expectComputes(chip, unfold(array));
    for (const { signals, feed } of segmentsOf(array)) expect(edgeOf(chip, signals[0])).toBe(feed);
  });

  test("inputs on both sides use the second metal if there is one", () => {
    const chip = chipOf("flanked");
    expectComputes(chip, unfold(flanked()));
    const isRow = ({ mask, left, right }) => /^met(al)?2$/.test(mask) && right - left > 15;
    expect(chip.shapes().filter(isRow)).toHaveLength(technology === "nmos" ? 0 : 6);
  });

  if (technology === "sky130") return;
  test("Magic finds no fault in them", (context) => {
    needTools(context, "magic", "klayout");
    const layouts = [...RUNS, "flanked"].map((planes) => layoutOf(chipOf(planes), BUILT_IN[technology]));
    expect(magicDrc(pack(layouts), BUILT_IN[technology])).toEqual([]);
  });
});

test("a side buffer keeps its pin near its row, and its diffusion short", () => {
  const tall = { ...STACK, rows: Array.from({ length: 20 }, (_, term) => [term]) };
  const z = { signals: ["z"], lines: [tall.rows.slice(4).flat()], feed: "bottom" as const };
  const or = { kind: "or" as const, columns: [STACK.planes[1].columns[0].with(2, z)] };
  const chip = lay({ ...tall, planes: [STACK.planes[0], or] }, "scmos");
  const heights = ["b", "c", "y"].map((name) => chip.labels.find(({ text }) => text === name)?.y as number);
  expect(Math.max(...heights) - Math.min(...heights)).toBeLessThan(60);
});

test("the report has the folded size", () => {
  let size: unknown;
  build(() => {
    size = plaChip(STACK);
  });
  expect(size).toEqual({ terms: 5, literals: 10, rows: 5, columns: 2 });
});

describe("a state machine", () => {
  test.each([
    ["a", "x"],
    ["b", "y"],
  ])("may hold its state from %s to %s, wherever those are fed", (present, next) => {
    const cover = unfold(STACK);
    const circuit = simulate(lay({ cover, state: [{ present, next }], array: STACK } as PlaLogic));
    const [held, fed] = [cover.inputs.indexOf(present), cover.outputs.indexOf(next)];
    let state: number | undefined;
    // The first vector settles either state.
    const first = present === "a" ? [0, 1, 0, 0] : [0, 0, 0, 0];
    for (const given of [first, ...vectorsOf(cover)]) {
      const bits = given.with(held, state ?? 0);
      for (const [at, name] of cover.inputs.entries()) if (at !== held) circuit.set(name, bits[at]);
      const wanted = evaluate(cover, bits);
      for (const [at, name] of cover.outputs.entries())
        if (at !== fed && state !== undefined) expect(circuit.read(name)).toBe(wanted[at]);
      circuit.clock("clock");
      state = wanted[fed];
    }
    expect(circuit.problems).toEqual([]);
  });

  test("is folded with its state at the bottom", () => {
    const states = {
      low: { next: [{ when: { go: 1 }, to: "high" }] },
      high: { outputs: ["on"], next: [{ when: { stop: 1 }, to: "low" }] },
    };
    const { machine } = twoLevel(stateMachine({ inputs: ["go", "stop"], outputs: ["on"], states }));
    const plan = foldPlan(machine);
    const hidden = plan.state.flatMap(({ present, next }) => [present, next]);
    expect(
      segmentsOf(plan.array)
        .filter(({ signals }) => hidden.includes(signals[0]))
        .map(({ feed }) => feed),
    ).toEqual(["bottom", "bottom"]);
    const circuit = simulate(lay(plan));
    circuit.set({ go: 0, stop: 0, reset: 1 }).clock("clock").set("reset", 0);
    const steps = [{ go: 0 }, { go: 1 }, { go: 0 }, { stop: 1 }];
    expect(steps.map((inputs) => circuit.set(inputs).clock("clock").read("on"))).toEqual([0, 1, 1, 0]);
  });
});

describe("the cell", () => {
  const SIDES: Plan = { left: "vdd b c gnd", right: "vdd y gnd", top: "a x", bottom: "d z" };

  test("lists the pins of an array", () => {
    expect(plaPins(STACK)).toEqual({ left: ["b", "c"], right: ["y"], top: ["a", "x"], bottom: ["d", "z"] });
  });

  test.each([
    SIDES,
    { left: "gnd b:metal c vdd", right: "y", top: "a x", bottom: "d z" },
    { left: "a vdd b c z gnd", right: "x vdd y d gnd" },
  ])("takes an array's pins as %o", (sides) => {
    expectComputes(
      build(() => withSides(sides, STACK), { strict: true }),
      unfold(STACK),
    );
  });

  test.each([
    [{ left: "vdd c b gnd" }, '"c" and "b" are not in the order'],
    [{ left: "b vdd c gnd" }, '"b" is not between vdd and gnd'],
    [{ top: "x", bottom: "a d z" }, '"a" cannot reach its buffer'],
    [{ left: "vdd b d c gnd", bottom: "z" }, '"d" is among those of the buffers'],
    [{ right: "vdd gnd" }, 'output "y" has no wire'],
    [{ left: "b c", right: "y", top: "vdd a x gnd" }, "must run from left to right"],
  ])("refuses them with %o", (change, message) => {
    expect(refusal(() => withSides({ ...SIDES, ...change }, STACK)).summary).toContain(message);
  });

  test("refuses an unsound array, and an option that does not apply", () => {
    expect(refusal(() => plaChip({ ...STACK, rows: STACK.rows.toReversed() })).summary).toContain("not sound");
    expect(refusal(() => plaChip({ cover: FULL_ADDER, state: [], array: STACK })).summary).toContain(
      "different inputs",
    );
    expect(refusal(() => withSides(SIDES, STACK, { fold: "simple" })).summary).toContain("folded already");
    expect(refusal(() => withSides(SIDES, FULL_ADDER, { fold: "simpel" })).advice).toContain("simple");
  });

  const diagonal = coverOf(
    6,
    6,
    Array.from(
      { length: 6 },
      (_, at) => `${"1".padStart(at + 1, "-").padEnd(6, "-")} ${"1".padStart(at + 1, "0").padEnd(6, "0")}`,
    ),
  );

  test.each([
    ["simple", { left: "vdd gnd", top: "in2 in0 in1 out0 out2 out1", bottom: "in5 in3 in4 out3 out4 out5" }],
    ["simple", { top: "gnd vdd", left: "out0 out2 out1 in2 in0 in1", right: "out3 out4 in5 in3 in4" }],
    [
      "multiple",
      { left: "vdd in1 in2 in3 in4 gnd", right: "vdd out1 out2 out3 out4 gnd", top: "in0 out0", bottom: "in5 out5" },
    ],
  ])("folds %s to suit %o", (fold, sides) => {
    const [folded, plain] = [fold, "none"].map((own) =>
      build(() => withSides(sides, diagonal, { fold: own }), { strict: true }),
    );
    const outputs = diagonal.outputs.filter((name) => Object.values(sides).join(" ").includes(name));
    expectComputes(folded, { ...diagonal, outputs });
    if (fold === "simple") expect(folded.area).toBeLessThan(0.8 * plain.area);
    else expect(folded.labels.filter(({ text }) => edgeOf(folded, text) === "left").length).toBeGreaterThan(4);
  });

  const paired: Cover = {
    ...coverOf(3, 1, []),
    decoders: [[0, 2]],
    terms: [
      { inputs: "-1-", outputs: "1", values: ["0100"] },
      { inputs: "-0-", outputs: "1", values: ["1011"] },
    ],
  };

  test("decodes a pair whose pins are side by side, in either order", () => {
    expectComputes(lay(paired), paired);
    expectComputes(
      build(() => withSides({ left: "gnd vdd", bottom: "in1 in2 in0 out0" }, paired)),
      paired,
    );
    expect(refusal(() => withSides({ left: "gnd vdd", bottom: "in0 in1 in2 out0" }, paired)).advice).toContain(
      "side by side",
    );
  });
});
