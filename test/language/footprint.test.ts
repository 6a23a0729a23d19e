import { block, build, connect, type Footprint, label, ordered, position, separate, wire } from "claywire";
import { expect, test } from "vitest";
import { refusal } from "./support.js";

/** A rail from side to side, and above it a poly wire that turns from the top to the right. */
function bend({ width = 4 } = {}): void {
  const [rail, down, out] = [wire("metal", { width }), wire("poly"), wire("poly")];
  const turn = ordered("NONE", () => connect({ top: down, right: out }));
  separate("TB", [turn, rail], { gap: 10 });
  position(rail, "left", "right");
  position(down, "top");
  position(out, "right");
  label(rail, "Vdd");
  label(down, "a");
}

/** What `ask` gives inside a build that also draws something. */
function inBuild<Value>(ask: () => Value, technology = "nmos"): Value {
  let value: Value | undefined;
  const program = (): void => {
    value = ask();
    bend();
  };
  build(program, { technology });
  return value as Value;
}

const sizeOf = ({ width, height }: { width: number; height: number }): number[] => [width, height];

test.each(["nmos", "scmos", "sky130"])("a footprint is the size of the program alone, in %s", (technology) => {
  const bar = (): void => {
    const own = wire("metal", { width: 20 });
    const ends = [{ right: own }, { left: own }].map((sides) => ordered("NONE", () => connect(sides)));
    separate("LR", ends, { gap: 50 });
  };
  const { width, height } = build(bar, { technology });
  expect(inBuild(() => block("bar", bar).footprint(), technology)).toEqual({
    width,
    height,
    ports: [],
    layers: ["metal"],
  });
});

test("a labelled net has a port on each side that it reaches, from left to right and then from the top down", () => {
  const { width, height, ports } = inBuild(() => block("bend", bend).footprint());
  const chip = build(bend);
  const drawnAt = chip.labels.find(({ text }) => text === "a")?.x;
  expect([width, height]).toEqual(sizeOf(chip));
  expect(ports).toEqual([
    { name: "Vdd", edge: "left", layer: "metal", width: 4, x: 0, y: 2 },
    { name: "a", edge: "top", layer: "poly", width: 2, x: drawnAt, y: height },
    { name: "a", edge: "right", layer: "poly", width: 2, x: width, y: 15 },
    { name: "Vdd", edge: "right", layer: "metal", width: 4, x: width, y: 2 },
  ]);
});

test("a label on an inner wire is no second port of a net that is labelled at the edge", () => {
  const program = (): void => {
    const [outer, inner] = [wire("poly"), wire("poly")];
    connect({ top: outer, right: inner });
    connect({ left: inner });
    position(outer, "top");
    label(inner, "inner");
    label(outer, "y");
  };
  expect(inBuild(() => block("stub", program).footprint()).ports.map(({ name }) => name)).toEqual(["y"]);
});

test("a footprint follows the parameters, and shares one run of the program with placements", () => {
  const runs: number[] = [];
  const counted = block("bend", (parameters: { width: number }) => {
    runs.push(parameters.width);
    bend(parameters);
  });
  let found: Footprint[] = [];
  build(() => {
    found = [4, 10, 4].map((width) => counted.footprint({ width }));
    counted({}, { width: 10 });
  });
  expect(found.map(({ ports }) => ports[0].width)).toEqual([4, 10, 4]);
  expect(found[1].height - found[0].height).toBe(6);
  expect(runs).toEqual([4, 10]);
});

test("a frozen block has the same footprint, and keeps it when it is placed", () => {
  const frozen = block("bend", bend, { frozen: true });
  const footprint = inBuild(() => frozen.footprint());
  expect(footprint).toEqual(inBuild(() => block("bend", bend).footprint()));
  expect(sizeOf(build(() => void frozen()))).toEqual(sizeOf(footprint));
});

test("asking for a footprint draws nothing", () => {
  const asking = (): void => {
    block("other", bend).footprint({ width: 20 });
    bend();
  };
  expect(build(asking, { name: "chip" }).gds()).toEqual(build(bend, { name: "chip" }).gds());
});

test("a footprint needs a build, a name and a program that can be laid out", () => {
  expect(() => block("bend", bend).footprint()).toThrow(/footprint/);
  expect(refusal(() => block("", bend).footprint()).summary).toBe("A block needs a name and a program.");
  const circular = (): void => {
    const pair = [wire("poly"), wire("poly")];
    for (const own of pair) position(own, "top", "bottom");
    separate("LR", pair);
    separate("RL", pair);
  };
  expect(refusal(() => block("circular", circular).footprint()).summary).toMatch(/contradict.* in the cell "circular"/);
});
