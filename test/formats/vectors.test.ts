import { expect, test } from "vitest";
import { readVectors, writeVcd, writeVectors } from "../../src/formats/index.js";
import { Bench, runVectors, truthTable } from "../../src/verify/simulate/index.js";
import { prefixAdder, Schematic } from "../verify/simulate/circuits.js";

function run(text: string, bench = new Bench(prefixAdder(4), {}, false)) {
  const { failures, ...counts } = runVectors(bench, readVectors(Buffer.from(text), "v"));
  return { ...counts, failures: failures.map(({ site, summary }) => `${site?.line}: ${summary}`) };
}

const HEAD = "vectors 1\ncolumns a b | s\n";

test("values in every base, with don't-cares, and mismatches at their lines", () => {
  const text = `${HEAD}3 4 | 7 # sum\n0xF, -1, 0b1_1110\n- 1 | 0x1-\n0b000x 0 | 0b0000X\n\n2 2 | 0x5\nrepeat 2 1 1 | -`;
  expect(run(text)).toEqual({ vectors: 7, checks: 5, mismatches: 1, failures: ["8: s is 0x4, and should be 0x5."] });
});

test("clocks run before outputs are checked, and the waves show each edge", () => {
  const bench = new Bench(new Schematic().flipFlop("ck", "d", "q").netlist("ck", "d", "q"), {}, true);
  expect(run("vectors 1\ncolumns d | q\nclock ck\n1 1\nclock -\n0 1", bench).failures).toEqual([]);
  const vcd = writeVcd("a chip", bench.waves).replaceAll("\n", " ");
  expect(vcd).toContain(
    "$scope module a_chip $end $var wire 1 q GND $end $var wire 1 r Vdd $end $var wire 1 s ck $end",
  );
  expect(vcd).toContain("#0 0q 1r 0s 1t xu #10 1s 1u #20 0s #30 0t #40");
});

test("a truth table finds its inputs, shows what floats, and reads back as vectors", () => {
  const s = new Schematic();
  const netlist = s.pass("en", s.not("en"), "data, raw", "out").netlist("data, raw", "en", "out");
  const table = truthTable(new Bench(netlist, {}, false));
  expect(table.rows.map((row) => row.join(""))).toEqual(["00Z", "010", "10Z", "111"]);
  expect(run(writeVectors(table, table.rows), new Bench(netlist, {}, false))).toMatchObject({
    checks: 4,
    mismatches: 0,
  });
  expect(() => truthTable(new Bench(prefixAdder(9), {}, false))).toThrow(/18 input bits \(a, b\)/);
});

test.each([
  ["columns a | s", /v:1: .*\n.*"vectors 1"/],
  ["vectors 2", /version 2/],
  [HEAD, /no vectors/],
  ["vectors 1\n1 1", /before its columns/],
  ["vectors 1\ncolumns a sum |\n1 1", /v:2: There is no net or bus "sum"/],
  ["vectors 1\ncolumns a a0 |\n1 1", /"a0" is driven twice/],
  [`${HEAD}1 | 2 3`, /v:3: .*does not match/],
  [`${HEAD}16 0 | 0`, /v:3: 16 does not fit in "a"/],
  [`${HEAD}0x10 0 | 0`, /does not fit/],
  [`${HEAD}0011 0 | 0`, /binary or decimal/],
  [`${HEAD}clok a`, /Did you mean "clock"/],
  [`${HEAD}repeat 9999999999 0 0 | 0`, /over 1000000/],
])("a mistake gets its cause (case %#)", (text, cause) => {
  expect(() => run(text)).toThrow(cause);
});
