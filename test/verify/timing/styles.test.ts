import { describe, expect, test } from "vitest";
import type { TimingOptions } from "../../../src/index.js";
import { CIRCUITS, n, not, ratioed, subcircuit } from "./circuits.js";
import { edgesOf, timed } from "./support.js";

const INVERTER = subcircuit("a y", not("a", "y"));

describe("static gates", () => {
  test("delay grows in step with the load, and with the input's slew", () => {
    const [light, middle, heavy] = [100, 200, 300].map((load) => timed(INVERTER, { load }).delay);
    expect((heavy - middle) / (middle - light)).toBeCloseTo(1, 1);
    expect(timed(INVERTER, { load: { y: 100 }, slew: { a: 3 } }).delay).toBeGreaterThan(1.1 * light);
  });

  test("a three-state bus is timed through either driver, and not through one that is off", () => {
    expect(edgesOf(timed(CIRCUITS.bus, { set: { ea: 1, eb: 0 } }))).toBe("a- bus+ y-");
    expect(edgesOf(timed(CIRCUITS.bus, { set: { ea: 0, eb: 1 } }))).toBe("b- bus+ y-");
    expect(edgesOf(timed(CIRCUITS.bus, { set: { a: 0, b: 0, eb: 0 } }))).toBe("ea+ ea_- bus+ y-");
  });

  test("ratioed gates draw their loads' current, but for those that a held input keeps high", () => {
    const [free, low, high] = [{}, { a: 0 }, { a: 1 }].map(
      (set) => timed(CIRCUITS.ratioedChain, { set }).staticCurrent,
    );
    expect([low / free, high / free].map((part) => Math.round(300 * part))).toEqual([100, 200]);
    expect(timed(INVERTER).staticCurrent).toBe(0);
  });
});

test("a neighbour that can fall slows a net that a load raises", () => {
  const pair = (other: string, value: string) =>
    subcircuit("a b c y", ratioed("a", "y"), ratioed("b", "x"), ratioed("x", "z"), `C y ${other} ${value}`);
  const delayOf = (spice: string, set = {}): number => timed(spice, { set }).delay;
  expect(delayOf(pair("x", "100f")) / delayOf(pair("GND", "250f"))).toBeCloseTo(1, 1);
  expect(delayOf(pair("x", "100f"), { b: 0 })).toBe(delayOf(pair("GND", "100f")));
});

test("a load draws its current through a wire's resistance", () => {
  const spice = CIRCUITS.ratioedChain.replace(" r a GND ", " r:2 a GND ").replace(".ends", "R r r:2 10\n.ends");
  expect(timed(spice).staticCurrent).toBe(timed(CIRCUITS.ratioedChain).staticCurrent);
});

describe("clocked logic", () => {
  test("a domino gate evaluates on its clock, later if a keeper fights it", () => {
    const [plain, kept] = [timed(CIRCUITS.domino), timed(CIRCUITS.keptDomino)];
    expect([edgesOf(plain), edgesOf(kept)]).toEqual(["clk+ x- y+", "clk+ x- y+"]);
    expect(kept.delay).toBeGreaterThan(1.2 * plain.delay);
    expect(kept.notes).toEqual(["These inputs were taken as clocks, by their names: clk."]);
  });

  test("a Manchester chain is slowest from end to end, and must discharge in half a period", () => {
    const [whole, cut] = [{}, { p1: 0 }].map((set) => timed(CIRCUITS.manchester, { set }));
    expect(edgesOf(whole)).toBe("clk+ c4- y+");
    expect(cut.delay).toBeLessThan(0.7 * whole.delay);
    expect(whole.period).toBeGreaterThan(2 * whole.paths[0].stages[1].time);
  });

  test("a jam latch is written against its feedback, and checked against the edge that closes it", () => {
    const timing = timed(CIRCUITS.jamLatch, { clocks: ["clk"] });
    expect(edgesOf(timing)).toBe("d- x+ y-");
    expect(timing.paths.find(({ kind }) => kind === "setup")?.clock).toEqual({ name: "clk", edge: "fall" });
    expect(timing.notes).toEqual([]);
  });

  test("a slow clock begins to close a latch before it crosses the middle", () => {
    const latch = subcircuit("clk d y", not("d", "in"), n("x", "clk", "in"), not("x", "y"));
    const [quick, slow] = [0.1, 10].map((clk) => timed(latch, { slew: { clk } }).setup as number);
    expect(slow - quick).toBeCloseTo(0.15 * 9.9, 1);
  });

  test("data races through a latch whose clock is late", () => {
    const latches = (load: string) =>
      subcircuit("clk d y", [not("clk", "k1"), `C k1 GND ${load}`, not("k1", "k2")], not("clk", "bar"), [
        not("d", "a"),
        n("b", "bar", "a"),
        not("b", "c"),
        n("x", "k2", "c"),
        not("x", "y"),
      ]);
    expect(timed(latches("1p")).holdSlack).toBeLessThan(0);
    expect(timed(latches("1f")).holdSlack).toBeGreaterThan(0);
  });
});

test("a ring oscillates unless its enable is held off", () => {
  const [{ net, period }] = timed(CIRCUITS.ring).oscillators;
  const [gated] = timed(CIRCUITS.gatedRing, { set: { on: 1 } }).oscillators;
  expect([net, gated.net]).toEqual(["y", "y"]);
  expect(gated.period / period).toBeCloseTo(1.13, 1);
  expect(timed(CIRCUITS.gatedRing, { set: { on: 0 } }).oscillators).toEqual([]);
  expect(timed(CIRCUITS.gatedRing).notes).toEqual(["Feedback that no clock breaks was followed once and cut at: r1."]);
});

describe("odd circuits", () => {
  test("one with no outputs has no delay", () => {
    expect(timed(subcircuit("a", not("a", "z")))).toMatchObject({ delay: 0, paths: [] });
  });

  test("an input that is tied to an output has only its wire's delay", () => {
    const timing = timed(subcircuit("a y", "R a y 1k"), { outputs: ["y"], load: 1000, slew: 0.01 });
    expect(timing.paths[0]).toMatchObject({ from: "a", to: "y" });
    expect(timing.delay).toBeCloseTo(Math.LN2, 1);
  });

  test("two outputs on one net both load it", () => {
    const tied = timed(subcircuit("a y z", not("a", "y"), "R y z 0"), { load: 100 });
    expect(tied.delay).toBe(timed(INVERTER, { load: 200 }).delay);
  });

  test("a net goes by its own name, and not that of one of its nodes", () => {
    const spice = subcircuit("a y", not("a", "m:2"), "R m:2 m 10", not("m", "y"));
    expect(edgesOf(timed(spice))).toMatch(/^a. m. y.$/);
  });

  test("notes tell what was guessed", () => {
    const spice = subcircuit("a y", "M y a GND GND nch w=6u l=2u", "M y open Vdd Vdd pfet w=6u l=2u");
    expect(timed(spice).notes).toEqual([
      "Nothing drives these nets: open.",
      "These transistors have no model, and were taken as: nfet for nch.",
      "Junctions were given a usual size in: trial.",
    ]);
  });
});

test.each([
  [{ slew: 0 }, 'The option "slew" is 0'],
  [{ load: Number.NaN }, 'The option "load" is NaN'],
  [{ load: "5" }, 'The option "load" is the text "5"'],
  [{ load: { q: 1 } }, '"q", which is no output'],
  [{ clocks: "a" }, 'The option "clocks" is no list'],
  [{ outputs: "y" }, 'The option "outputs" is no list'],
  [{ set: "a" }, 'The option "set" is no table'],
  [{ set: { a: 2 } }, 'The input "a" is set to 2'],
  [{ set: { y: 1 } }, 'has no input "y"'],
  [{ corner: "ss" }, 'has no corner "ss"'],
])("the options %j are refused", (options, message) => {
  expect(() => timed(INVERTER, options as TimingOptions)).toThrow(message);
});
