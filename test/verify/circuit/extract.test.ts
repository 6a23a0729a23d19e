import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { flatten, type Layout, type LayoutCell } from "../../../src/geometry/index.js";
import { nmos, scmos, type Technology } from "../../../src/technology/index.js";
import {
  bulkFaults,
  countTransistors,
  type Extraction,
  extract,
  labelFaults,
  type Netlist,
  netlistOf,
} from "../../../src/verify/circuit/index.js";
import {
  cmosInverter,
  cmosNets,
  type Drawing,
  doubled,
  draw,
  layoutOf,
  nmosInverter,
  nmosNets,
  PITCH,
  type Point,
  plus,
  portsOf,
  put,
} from "./fixtures.js";

const extracted = (top: LayoutCell, technology: Technology): Extraction =>
  extract(layoutOf(top, technology), technology);
const lines = (extraction: Extraction): string[] =>
  netlistOf(extraction, "chip").transistors.map(
    (t) => `${t.model} ${t.gate} ${t.source} ${t.drain} ${t.bulk} ${t.width}/${t.length}`,
  );
const nmosChip = (drawing: Drawing): Extraction => extracted(draw("chip", drawing, [], portsOf(nmosNets)), nmos);
const cmosChip = (drawing: Drawing): Extraction => extracted(draw("chip", drawing, [], portsOf(cmosNets)), scmos);
const without = (drawing: Drawing, mask: string, index: number): Drawing => ({
  ...drawing,
  [mask]: drawing[mask].toSpliced(index, 1),
});

describe("one cell", () => {
  test("an nMOS inverter has its sizes in microns, and ground as its bulk", () => {
    const common = { polarity: "n", bulk: "GND" };
    expect(netlistOf(nmosChip(nmosInverter), "chip")).toEqual({
      name: "chip",
      ports: ["GND", "Vdd", "in", "out"],
      transistors: [
        { ...common, model: "efet", depletion: false, gate: "in", source: "GND", drain: "out", width: 12, length: 4 },
        { ...common, model: "dfet", depletion: true, gate: "out", source: "out", drain: "Vdd", width: 4, length: 24 },
      ],
    });
  });

  test("a CMOS inverter's bulks are what its taps connect", () => {
    const chip = cmosChip(cmosInverter);
    expect(lines(chip)).toEqual(["nfet in GND out GND 5/2", "pfet in Vdd out Vdd 10/2"]);
    expect([...labelFaults(chip), ...bulkFaults(chip)]).toEqual([]);
  });

  test("a load with no implant is an enhancement transistor", () => {
    expect(lines(nmosChip({ ...nmosInverter, implant: [] }))[1]).toBe("efet out out Vdd GND 4/24");
  });

  test("a missing tap, or a tap with no contact, leaves a bulk floating", () => {
    const noTap = cmosChip(without(cmosInverter, "active", 3));
    expect(lines(noTap)[0]).toBe("nfet in GND out substrate 5/2");
    expect(bulkFaults(noTap)).toMatchObject([{ x: 13, y: 12, message: "the substrate under this nfet has no tap" }]);
    expect(bulkFaults(cmosChip(without(cmosInverter, "activeCut", 4)))).toMatchObject([{ x: 13, y: 35 }]);
  });

  test("a cut wire leaves the drains apart", () => {
    const open = plus(without(cmosInverter, "metal", 4), { metal: [[16, 10, 20, 24]] });
    expect(lines(cmosChip(open))[1]).toBe("pfet in Vdd n1 Vdd 10/2");
  });

  test("shapes that share an edge join, and those that share a corner do not", () => {
    const shorted = cmosChip(plus(cmosInverter, { metal: [[16, 4, 20, 10]] }));
    expect(labelFaults(shorted)).toMatchObject([{ kind: "short", labels: [0, 3] }]);
    expect(labelFaults(cmosChip(plus(cmosInverter, { metal: [[20, 4, 24, 10]] })))).toEqual([]);
  });

  test("a label on two nets is an open, and one on nothing is stray", () => {
    const twice: Point[] = [nmosNets[0][0], nmosNets[0][1], nmosNets[1][0]];
    const chip = extracted(draw("chip", nmosInverter, [], { a: twice, b: ["metal", 9, 9], c: ["cut", 12, 2] }), nmos);
    expect(labelFaults(chip).map(({ kind, labels }) => [kind, ...labels])).toEqual([
      ["open", 0, 2],
      ["stray label", 3],
      ["stray label", 4],
    ]);
    expect(netlistOf(chip, "chip").ports).toEqual(["a", "a_2"]);
  });

  test("a bent gate is as wide as its centre line", () => {
    const poly = [
      [-2, 4, 6, 6],
      [4, -2, 6, 6],
    ];
    expect(lines(extracted(draw("bent", { diff: [[0, 0, 10, 10]], poly }), nmos))).toEqual(["efet n1 n2 n3 Gnd 20/4"]);
  });

  test("a channel between three nets is refused, unless a parent joins two of them", () => {
    const diff = [
      [0, 4, 12, 6],
      [5, 0, 7, 6],
    ];
    const tee = draw("tee", { diff, poly: [[3, 2, 9, 8]] });
    const chip = extracted(tee, nmos);
    expect(() => netlistOf(chip, "tee")).toThrow(/"tee" at \(12, 6\) µm.*more than two nets/);
    const strapped = draw(
      "chip",
      {
        diff: [
          [0, -2, 2, 4],
          [0, -2, 7, 0],
        ],
      },
      [put(tee)],
    );
    expect(lines(extracted(strapped, nmos))).toEqual([expect.stringMatching("efet n2 n1 n3")]);
  });

  test("an empty layout has an empty netlist", () => {
    const chip = extracted(draw("chip", {}, [put(draw("empty", {}))]), scmos);
    expect(netlistOf(chip, "chip")).toEqual({ name: "chip", ports: [], transistors: [] });
  });
});

describe("hierarchy", () => {
  test("abutting instances join, and inner labels name nets by their path", () => {
    const stage = draw("inv", nmosInverter, [], { y: nmosNets[3][0] });
    const chip = extracted(draw("chip", {}, [put(doubled(stage, 1))], portsOf(nmosNets, 2)), nmos);
    expect(lines(chip).filter((line) => line.startsWith("efet"))).toEqual([
      "efet in GND pair[0]/inv[0]/y GND 12/4",
      "efet pair[0]/inv[0]/y GND out GND 12/4",
    ]);
  });

  test("millions of stages are counted and joined without being flattened", () => {
    const row = doubled(draw("inv", cmosInverter), 24);
    const labels = { Vdd: [cmosNets[1][0], ["metal", PITCH * 2 ** 24, 48]] as Point[] };
    const chip = extracted(draw("chip", { metal: [[0, 0, PITCH * 2 ** 24, 4]] }, [put(row)], labels), scmos);
    expect(countTransistors(chip)).toBe(2 ** 25);
    expect([...labelFaults(chip), ...bulkFaults(chip)]).toEqual([]);
    expect(() => netlistOf(chip, "chip")).toThrow(/33554432 transistors.*at most 1000000/);
  });

  test("cells may be nested a thousand deep, and meet there", () => {
    let cell = draw("inv", nmosInverter);
    for (let depth = 0; depth < 998; depth++) cell = draw("shell", {}, [put(cell)]);
    const chip = extracted(draw("chip", {}, [put(cell), put(cell, PITCH)], portsOf(nmosNets, 2)), nmos);
    expect(lines(chip)[2]).toBe("efet n1 GND out GND 12/4");
  });

  test("two hierarchies a thousand deep may be opened in turn", () => {
    let cell = draw("inv", nmosInverter);
    for (let depth = 0; depth < 998; depth++) cell = draw("shell", { glass: [[0, 50, 1, 51 + depth]] }, [put(cell)]);
    const chip = extracted(draw("chip", {}, [put(cell), put(cell, PITCH)], portsOf(nmosNets, 2)), nmos);
    expect(lines(chip)[2]).toBe("efet n1 GND out GND 12/4");
  });

  test("a well is tapped by a neighbour only where the wells join", () => {
    const [tapped, bare] = [draw("tapped", cmosInverter), draw("bare", without(cmosInverter, "active", 2))];
    const apart = [put(tapped), put(bare, 2 * PITCH)];
    expect(bulkFaults(extracted(draw("chip", {}, apart), scmos))).toMatchObject([{ cell: bare }]);
    expect(bulkFaults(extracted(draw("chip", { nwell: [[30, 24, 60, 54]] }, apart), scmos))).toEqual([]);
  });

  test("a transistor formed across cells is found", () => {
    const strip = draw("shell", {}, [put(draw("strip", { diff: [[0, 0, 20, 3]] }))]);
    const chip = draw("chip", { poly: [[9, -2, 11, 5]] }, [put(strip)], { a: ["diff", 0, 1], b: ["diff", 20, 1] });
    expect(lines(extracted(chip, nmos))).toEqual(["efet n1 a b Gnd 6/4"]);
  });

  test("flattening too much is refused", () => {
    const diff = Array.from({ length: 5000 }, (_, i) => [0, 5 * i, 20, 5 * i + 2]);
    const comb = draw("comb", { diff });
    const combs = Array.from({ length: 1000 }, (_, i) => put(comb, PITCH * i));
    const chip = draw("chip", { poly: [[0, 0, PITCH * 1000, 2]] }, combs);
    expect(() => extracted(chip, nmos)).toThrow(/comb\[0\].*more than 4000000 shapes/);
  });
});

/** Equal for netlists that differ only in order, in the names of inner nets, and in which end is the source. */
function fingerprint({ ports, transistors }: Netlist): string[] {
  let colours = new Map(ports.map((port) => [port, port]));
  let described: string[] = [];
  for (let round = 0; round < 4; round++) {
    const colour = (net: string): string => colours.get(net) ?? "";
    described = transistors.map((t) =>
      [t.model, t.width, t.length, colour(t.gate), colour(t.bulk), [colour(t.source), colour(t.drain)].sort()].join(),
    );
    const uses = new Map(ports.map((port) => [port, [port]]));
    for (const [i, t] of transistors.entries()) {
      for (const [k, net] of [t.source, t.drain, t.gate, t.bulk].entries()) {
        uses.set(net, [...(uses.get(net) ?? []), `${Math.max(k, 1)}${described[i]}`]);
      }
    }
    colours = new Map([...uses].map(([net, list]) => [net, String(fc.hash(list.sort().join()))]));
  }
  return described.sort();
}

describe.each([
  ["nmos", nmos, nmosInverter],
  ["scmos", scmos, cmosInverter],
])("random %s hierarchies", (_name, technology, inverter) => {
  const place = fc.integer({ min: -12, max: 12 }).map((v) => 2 * v);
  const size = fc.constantFrom(2, 2, 4, 6, 12, 30);
  const shape = (masks: string[]) => fc.tuple(fc.constantFrom(...masks), place, place, size, size);
  const use = fc.tuple(fc.nat(), place, place, fc.nat(7), fc.constantFrom(1, 2, 4));
  const metals = Object.keys(technology.masks).filter((mask) => /metal|via|cut/i.test(mask));
  const cells = fc.constantFrom(metals, Object.keys(technology.masks)).chain((masks) => {
    const cell = fc.tuple(fc.array(shape(masks), { maxLength: 12 }), fc.array(use, { maxLength: 3 }));
    return fc.array(cell, { minLength: 1, maxLength: 4 });
  });

  function outcome(layout: Layout): unknown {
    const extraction = extract(layout, technology);
    const common = [countTransistors(extraction), labelFaults(extraction).map(({ kind, labels }) => [kind, labels])];
    try {
      return [common, bulkFaults(extraction).length > 0, fingerprint(netlistOf(extraction, "chip"))];
    } catch (error) {
      expect(String(error)).toMatch(/more than two nets/);
      return common;
    }
  }

  test("extract as they do when flattened", () => {
    const property = fc.property(cells, (recipes) => {
      const made = [draw("inverter", inverter)];
      for (const [shapes, uses] of recipes) {
        const drawing: Drawing = {};
        for (const [mask, x, y, w, h] of shapes) drawing[mask] = [...(drawing[mask] ?? []), [x, y, x + w, y + h]];
        const instances = uses.map(([k, x, y, turn, spread]) =>
          put(made[k % made.length], spread * x, spread * y, turn),
        );
        made.push(draw("random", drawing, instances));
      }
      const top = made[made.length - 1];
      const boxes = flatten(layoutOf(top, technology)).top.boxes.get("metal") ?? new Int32Array();
      const labels = Array.from({ length: boxes.length / 4 }, (_, i) => {
        return { text: `p${i}`, mask: "metal", x: boxes[4 * i] + 1, y: boxes[4 * i + 1] + 1 };
      });
      const layout = layoutOf({ ...top, labels }, technology);
      expect(outcome(layout)).toEqual(outcome(flatten(layout)));
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});
