import {
  align,
  alike,
  build,
  cell,
  connect,
  evenly,
  keepOff,
  label,
  ordered,
  orient,
  position,
  separate,
  symmetric,
  transistor,
  wire,
} from "claywire";
import { describe, expect, test } from "vitest";
import { notesOf, ORIENTATIONS, refusal } from "./support.js";

const technology = "scmos";

/** Metal wires of these widths from top to bottom, labelled a, b, c and so on, and ordered from the left. */
function lines(widths) {
  const wires = widths.map((width) => wire("metal", { width }));
  for (const [at, each] of wires.entries()) {
    position(each, "top", "bottom");
    label(each, String.fromCharCode(97 + at));
  }
  separate("LR", wires);
  return wires;
}

const places = ({ labels }, axis = "x") =>
  labels.toSorted((a, b) => a.text.localeCompare(b.text)).map((each) => each[axis]);
const steps = (values) => values.slice(1).map((value, at) => Math.abs(value - values[at]));
const on = (chip, mask) => chip.shapes().filter((shape) => shape.mask === mask);

describe("evenly", () => {
  test.each(ORIENTATIONS)("takes the least pitch that all fit at, turned by %s", (orientation) => {
    const chip = build(() => orient(orientation, () => evenly("LR", lines([4, 4, 10, 4]))), { technology });
    expect(steps(places(chip, orientation.includes("90") || orientation === "R270" ? "y" : "x"))).toEqual([10, 10, 10]);
  });

  test("takes a stated pitch", () => {
    expect(steps(places(build(() => evenly("LR", lines([4, 4, 6]), { pitch: 13 }), { technology })))).toEqual([13, 13]);
  });

  test("holds in a cell that its parent stretches", () => {
    const bus = cell("bus", ({ top }) => {
      ordered("LR", () => top.map((each) => connect({ top: each })));
      evenly("LR", top);
    });
    const chip = build(
      () => {
        const top = ["a", "b", "c", "d"].map((name) => wire("metal", { name }));
        bus({ top });
        for (const each of top) [position(each, "top"), label(each, each.name)];
        separate("LR", top.slice(1, 3), { gap: 20 });
      },
      { technology },
    );
    expect(steps(places(chip))).toEqual([23, 23, 23]);
  });

  test("refuses a pitch that the rules do not allow, at its own line", () => {
    const fault = refusal(() => evenly("LR", lines([4, 10]), { pitch: 8 }), { technology });
    expect(
      notesOf(fault)
        .map(([, text]) => text)
        .join(),
    ).toContain("evenly");
  });

  test("is named among the calls that fix the size", () => {
    const chip = build(() => evenly("LR", lines([4, 4, 4]), { pitch: 30 }), { technology });
    expect(JSON.stringify(chip.explain())).toContain("evenly");
  });
});

test("symmetric centres a pair over its tail", () => {
  const chip = build(
    () => {
      const [a, b, c, d, e] = lines([4, 12, 4, 4, 20]);
      symmetric(
        "x",
        [
          [a, e],
          [b, d],
        ],
        { on: [c] },
      );
    },
    { technology },
  );
  expect(steps(places(chip))).toEqual([15, 11, 11, 15]);
});

describe("align", () => {
  const pair = (line) => () => {
    const [a, b] = [4, 12].map((width) => wire("metal", { width }));
    ordered("TB", () => [connect({ top: a }), connect({ bottom: b })]);
    for (const [each, edge, text] of [
      [a, "top", "a"],
      [b, "bottom", "b"],
    ])
      [position(each, edge), label(each, text)];
    align(line, [a, b]);
  };

  test.each([
    ["left", 4],
    ["x", 0],
    ["right", -4],
  ])("puts wires on their %s line", (line, offset) => {
    const [a, b] = places(build(pair(line), { technology }));
    expect(b - a).toBe(offset);
  });

  test("is shown with the order that contradicts it", () => {
    const texts = notesOf(refusal(() => align("x", lines([4, 4])), { technology })).map(([, text]) => text);
    expect(texts.some((text) => text.includes("align"))).toBe(true);
    expect(texts.some((text) => text.includes("separate"))).toBe(true);
  });
});

describe("alike", () => {
  const fork = cell("fork", ({ top: [a, b] }) => {
    const bar = wire("metal");
    ordered("LR", () => [connect({ top: a, right: bar }), connect({ left: bar, top: b })]);
  });
  const forks = (match, turn) => () => {
    const pins = ["a", "b", "c", "d"].map(() => wire("metal"));
    const boxes = [];
    ordered("LR", () =>
      boxes.push(
        fork({ top: pins.slice(0, 2) }),
        orient(turn, () => fork({ top: pins.slice(2) })),
      ),
    );
    for (const each of pins) position(each, "top");
    separate("LR", pins.slice(0, 2), { gap: 30 });
    if (match) alike(boxes);
  };

  test.each(["R0", "MY"])("stretches an instance turned by %s as its fellow", (turn) => {
    expect(build(forks(true, turn), { technology }).width).toBe(36 + 3 + 36);
    expect(build(forks(false, turn), { technology }).width).toBeLessThan(55);
  });

  test("refuses what is not an instance", () => {
    expect(refusal(() => alike(lines([4, 4])), { technology }).summary).toContain("instances of a cell");
  });
});

describe("keepOff", () => {
  const crossed = (keep) => () => {
    const [left, right, top, over] = [
      wire("diff", { width: 12 }),
      wire("diff", { width: 12 }),
      wire("poly"),
      wire("metal"),
    ];
    const gate = transistor({ left, right, top });
    for (const [each, edges] of [
      [left, ["left"]],
      [right, ["right"]],
      [top, ["top"]],
      [over, ["left", "right"]],
    ])
      position(each, ...edges);
    keep?.(gate);
  };
  const clearance = (keep) => {
    const chip = build(crossed(keep), { technology });
    const [[metal], [diffusion]] = [on(chip, "metal"), on(chip, "active")];
    return Math.max(metal.bottom - diffusion.top, diffusion.bottom - metal.top);
  };

  test("keeps metal off a gate that it would lie over", () => {
    expect(clearance()).toBeLessThan(0);
    expect(clearance((gate) => keepOff("metal", gate))).toBe(0);
    expect(clearance((gate) => keepOff("metal", gate, { gap: 5 }))).toBe(5);
  });

  test("leaves other layers, and the device's own wires, alone", () => {
    expect(clearance((gate) => keepOff(["metal2", "poly", "diff"], gate))).toBeLessThan(0);
  });
});

test("a chain of symmetries about different lines gives sixteen wires two steps", () => {
  const program = () => {
    const wires = lines(Array.from({ length: 16 }, (_, at) => [4, 7, 5, 10, 6][at % 5]));
    for (let at = 0; at + 3 < wires.length; at++)
      symmetric("x", [
        [wires[at & 1], wires[at + 3]],
        [wires[1 + (at & 1)], wires[at + 2]],
      ]);
  };
  const found = steps(places(build(program, { technology: "sky130" })));
  for (const [at, step] of found.entries()) expect(step).toBeCloseTo(found[at & 1], 6);
});
