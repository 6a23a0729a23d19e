import { basename } from "node:path";
import { expect, test } from "vitest";
import { DesignError } from "../../src/diagnostics/index.js";
import { readSpice } from "../../src/formats/index.js";

function read(main: string | Uint8Array, others: Record<string, string> = {}, cell?: string) {
  const files: Record<string, string | Uint8Array> = { "main.sp": main, ...others };
  const open = (file: string): Uint8Array => {
    if (!(basename(file) in files)) throw new DesignError({ summary: `Cannot read ${basename(file)}.` });
    return Buffer.from(files[basename(file)]);
  };
  const { netlist, warnings } = readSpice("main.sp", open, cell);
  const lines = netlist.transistors.map(
    (t) => `${t.depletion ? "d" : t.polarity} ${t.drain} ${t.gate} ${t.source} ${t.bulk} ${t.width}/${t.length}`,
  );
  return { ports: netlist.ports, lines, warnings: warnings.map(({ summary }) => summary) };
}

const INVERTER =
  ".subckt inv a y wide=4u\nMn y a 0 0 nfet w={wide} l=2u\nMp Y A vdd VDD pfet W = '2 * wide' L=2E-6\n.ends\n";

test("hierarchy, parameters, globals, includes and case", () => {
  const main = `My buffer of two inverters\n.INCLUDE "inv.sp"\n.global Vdd\n.param base = 1u + 2u\n.SUBCKT buf In Out ; ports
X1 in mid INV $ first\nX2 mid\n* between\n+ out inv PARAMS: wide={base*(1+1)} m=2\nC1 out 0 1fF **FLOATING\n.ENDS buf\n.end`;
  expect(read(main, { "inv.sp": INVERTER })).toEqual({
    ports: ["In", "Out"],
    lines: ["n mid In 0 0 4/2", "p mid In vdd vdd 8/2", "n Out mid 0 0 12/2", "p Out mid vdd vdd 24/2"],
    warnings: ["Capacitors, such as this one, are left out."],
  });
});

test("scale, models, devices as calls, fingers, sections and small resistors", () => {
  const models = ".lib slow\n.model load pmos\n.endl\n.lib fast\n.model load nmos (level=1 vto=-3)\n.endl\n";
  const main =
    "M1 a b c d load w=4 l=2 m=3\n.option scale=0.5u\n.lib models.lib fast\nX1 e b c d some__pfet_01v8 w=8 l=2 nf=2\nR1 a e 100";
  expect(read(main, { "models.lib": models }).lines).toEqual(["d a b c d 6/1", "p a b c d 4/1"]);
});

test("files read the same however they were saved", () => {
  const windows = `\ufeff${INVERTER.replaceAll("\n", " \r\n").replaceAll(" a ", "\ta ")}\x1a`;
  for (const saved of [windows, Buffer.from(windows, "utf16le"), INVERTER.replaceAll("\n", "\r")]) {
    expect(read(saved)).toEqual(read(INVERTER));
  }
});

const doubling = Array.from({ length: 40 }, (_, k) => `.subckt c${k + 1} a\nX1 a c${k}\nX2 a c${k}\n.ends\n`).join("");

test.each([
  ["", /holds no circuit/],
  ["*\nM1 a b c nfet w=1u l=1u", /main.sp:2: M1 has 4 words/],
  ["*\nM1 a b c d odd w=1u l=1u", /could be n or p/],
  ["*\nM1 a b c d nfet w=big l=1u", /no parameter "big"/],
  ["*\nM1 a b c d nfet w=0 l=1u", /must be above 0/],
  ["*\nM1 a b c d nfet w=1,5u l=1u", /has 6 words/],
  [".param a=b b=a\nM1 a b c d nfet w=a l=1u", /depends on itself/],
  [`${INVERTER}X1 a inv`, /main.sp:5: "inv" has 2 ports, and is given 1/],
  [`${INVERTER}X1 a b imv`, /Did you mean "inv"/],
  [`${INVERTER}${INVERTER}`, /defined twice/],
  [`${INVERTER}.subckt other\n.ends`, /2 top circuits/],
  [`${INVERTER}.end\n.subckt other\n.ends`, /goes on after .end/],
  [".subckt a\nX1 a\n.ends", /calls itself/],
  [".subckt a\n", /never ended/],
  [".subckt a\nQ1 c b e npn\n.ends", /no transistor or subcircuit/],
  [".include gone.sp", /main.sp:1: Cannot read gone.sp/],
  [`.subckt c0 a\n.ends\n${doubling}`, /over 2000000 elements/],
])("a mistake gets its cause (case %#)", (text, cause) => {
  expect(() => read(text)).toThrow(cause);
});
