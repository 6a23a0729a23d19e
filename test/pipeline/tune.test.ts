import {
  connect,
  label,
  ordered,
  position,
  pullup,
  readSizes,
  type Trial,
  transistor,
  tune,
  wire,
  writeSizes,
} from "claywire";
import { describe, expect, test } from "vitest";
import { search } from "../../src/pipeline/tune/search.js";

/** An nMOS inverter. It keeps the ratio rule while `ratio` times `n` is at least 8. */
function inverter({ n = 2, ratio = 4 }) {
  if (n > 12) throw new RangeError("n is too wide.");
  const [vdd, gnd, a, y] = [wire("metal"), wire("metal"), wire("poly"), wire("poly")];
  const [supply, drain, source] = [wire("diff"), wire("diff"), wire("diff")];
  ordered("TB", () => {
    connect({ left: vdd, right: vdd, bottom: supply });
    pullup({ top: supply, right: y, bottom: drain }, { ratio });
    transistor({ left: a, top: drain, bottom: source }, { width: n });
    connect({ left: gnd, right: gnd, top: source });
  });
  for (const own of [vdd, gnd]) position(own, "left", "right");
  position(a, "left");
  position(y, "right");
  for (const [name, own] of Object.entries({ Vdd: vdd, GND: gnd, a, y })) label(own, name);
}

const options = { ranges: { n: [2, 4, 8, 16], ratio: [2, 4, 8] }, timing: { load: 500 } };

describe("tune", () => {
  const seen: Trial[] = [];
  const fastest = () => tune(inverter, { ...options, onTrial: (trial) => seen.push(trial) });

  test("finds the fastest inverter that builds and keeps its ratio, tells of each trial, and repeats", () => {
    const { sizes, delay, trials, chip, area } = fastest();
    expect(sizes).toEqual({ n: 4, ratio: 2 });
    expect(trials[0].sizes).toEqual({});
    expect(delay).toBeLessThan(0.6 * trials[0].delay);
    expect([seen, chip.area]).toEqual([trials, area]);
    expect(fastest().trials).toEqual(trials);
  });

  test("finds the least power, and the least within a delay", () => {
    const least = tune(inverter, { ...options, goal: "power" });
    expect(least.sizes).toEqual({ n: 2, ratio: 8 });
    expect(tune(inverter, { ...options, goal: "power", maxDelay: 0.4 * least.delay }).sizes).toEqual({
      n: 4,
      ratio: 2,
    });
  });

  test("builds no more than it may, and names the best that it reached", () => {
    expect(() => tune(inverter, { ...options, maxDelay: 0.01, trials: 3 })).toThrow(
      /within 0.01 ns. The best of 3 trials has \d+\.\d+ ns/,
    );
  });

  test.each([
    [{ ranges: {} }, "no parameters to tune"],
    [{ ranges: { n: [] } }, 'The range of "n"'],
    [{ goal: "speed" }, 'no goal "speed"'],
    [{ maxDelay: -1 }, '"maxDelay" is -1'],
    [{ trials: 0.5 }, '"trials" is 0.5'],
  ])("refuses %j", (wrong, message) => {
    expect(() => tune(inverter, { ...options, ...(wrong as object) })).toThrow(message);
  });
});

test("the search follows a valley that no single change descends, and asks for each point once", () => {
  const asked: string[] = [];
  const cost = ([x, y]: readonly number[]): number[] => {
    asked.push(`${x},${y}`);
    return [10 * Math.abs(x - y) - x];
  };
  search([9, 9], [[0, 0]], cost, () => asked.includes("8,8"));
  expect(asked.at(-1)).toBe("8,8");
  expect(new Set(asked).size).toBe(asked.length);
});

describe("a file of sizes", () => {
  const sizes = { n: 7.5, style: "wide", folded: true };

  test("is read as it was written, in any usual encoding", () => {
    const text = writeSizes(sizes);
    for (const source of [text, `\uFEFF${text}\x1a`, Buffer.from(`\uFEFF${text}`, "utf16le")])
      expect(readSizes(source)).toEqual(sizes);
  });

  test.each([
    ["{ sizes }", "not JSON"],
    ["[]", 'no "sizes"'],
    ['{ "sizes": {} }', "does not give the version"],
    ['{ "version": 2, "sizes": {} }', "version is 2"],
    ['{ "version": 1, "sizes": { "n": null } }', 'The size "n" is null'],
  ])("is refused as %s", (text, message) => {
    expect(() => readSizes(text)).toThrow(message);
  });
});
