import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { DesignError } from "../../src/diagnostics/index.js";
import { convertLayout, writeCif, writeGds } from "../../src/formats/index.js";
import { type Layout, manhattan } from "../../src/geometry/index.js";
import { cell, coverage, flatBoxes, layoutOf, place, read } from "./fixtures.js";

const PLAIN = "(a (nested) comment; µ);\nDS 1 1 1;\n9 pad;\nL CMF;\nB 4 2 2 1;\n94 in 1 1;\nDF;\nC 1;\nE\n";
const warnings = (layout: Pick<Layout, "warnings">) => (layout.warnings ?? []).map((each) => each.summary).join("\n");

describe("CIF", () => {
  test.each([
    ["CRLF", Buffer.from(PLAIN.replaceAll("\n", "\r\n"))],
    ["a byte-order mark", Buffer.from(`\ufeff${PLAIN}`)],
    ["UTF-16", Buffer.from(`\ufeff${PLAIN}`, "utf16le")],
    ["big-endian UTF-16 with no mark", Buffer.from(PLAIN, "utf16le").swap16()],
    ["a code page", Buffer.from(PLAIN, "latin1")],
    ["gzip", gzipSync(PLAIN)],
    ["no top-level call", Buffer.from(PLAIN.replace("C 1;", ""))],
    ["terse commands", Buffer.from("DS#1 2/2;9 pad;LCMF;(note)B4,2 2,1;94 in 1,1 0;DF;C#1;E")],
    ["lower case", Buffer.from("ds 1;9 pad;l CMF;b 2 4 2 1 0 1;94 in 1 1;df;c 1 m x m x;end")],
    [
      "words",
      Buffer.from("Definition Start 1;9 pad;Layer CMF;Box Length 4 Width 2 Center 2,1;94 in 1 1;DF;Call 1;End"),
    ],
  ])("reads the same with %s", (_, bytes) => {
    const layout = read(bytes, "in.cif");
    expect(flatBoxes(layout)).toEqual(["metal 0 0 40 20"]);
    expect([layout.top.name, layout.top.labels[0].text, warnings(layout)]).toEqual(["pad", "in", ""]);
  });

  test("scales each symbol, follows forward calls, and applies moves in order", () => {
    const layout = read("DS 1 100 4; C 2 T 1 0 R 0 1 M X; DF; DS 2 1 3; L CPG; B 3 6 0 3; DF; C 1 T 1 0; E");
    expect(flatBoxes(layout)).toEqual(["poly 10 245 30 255"]);
  });

  test("keeps half units exact", () => {
    expect(flatBoxes(read("DS 1 1 10; L CPG; B 1 3 0 0; DF; E"))).toEqual(["poly -0.5 -1.5 0.5 1.5"]);
  });

  test("reads every dialect of label", () => {
    const { top } = read(`94 bare 0 0; L CMF; 94 a 1 2 CPG; 94 b 1,2 0.5; 94 "c; d" 1 2 3 CPG; 95 e 8 8 1 2 CPG;
      4N f 1 2; 2A "g" T 1 2; 94 two words 1 2; E`);
    expect(top.labels.map(({ text, mask, x, y }) => [text, mask, x, y].join())).toEqual([
      "bare,TEXT,0,0",
      "a,poly,1,2",
      "b,metal,1,2",
      "c; d,poly,1,2",
      "e,poly,1,2",
      "f,metal,1,2",
      "g,metal,1,2",
      "two words,metal,1,2",
    ]);
  });

  test("reads wire ends, arrays and deleted definitions", () => {
    expect(flatBoxes(read("L CMF; W 2 0 0 5 0; 98 0; W 2 0 9 5 9; E"))).toEqual([
      "metal -10 -10 60 10",
      "metal 0 80 50 100",
    ]);
    const layout = read("DS 1; L CMF; B 2 2 1 1; DF; 93 2 5 1 0; C 1; DD 1; DS 1; L CPG; B 2 2 1 1; DF; C 1; E");
    expect(flatBoxes(layout)).toEqual(["metal 0 0 20 20", "metal 50 0 70 20", "poly 0 0 20 20"]);
  });

  test("says what it leaves out or assumes", () => {
    expect(warnings(read("L CMF; B 2 2 0 0; 4A 0 0 1 1; E\nDS 1; DF;"))).toMatch(/Extension 4A.*\n.*follows the end/);
    expect(warnings(read(Buffer.from("L CMF; 94 Zähler 0 0; E", "latin1"), "in.cif"))).toMatch(/1252.*"Zähler"/);
  });

  const chain = Array.from({ length: 1500 }, (_, i) => `DS ${i + 1}; C ${i}; DF;`).join("");
  test.each([
    ["L CMF;\nB 2 2 0", /in.cif:2: The file ends before/],
    ["L CMF;\r\r(open", /in.cif:3: This comment is never closed/],
    ["L CMF;\nB 2 2 0 0\nB 2 2 0 0; E", /in.cif:2: Cannot read the command "B 2 2 0 0 B/],
    ["L CMF;\nB 2 2 0.5 0; E", /in.cif:2: .*\n.*numbers are whole/],
    ["L CMF;\nB 2 2 −5 0; E", /in.cif:2: CIF has no character "−"/],
    ["L CMF;\nB 2 2 4294967296 0; E", /in.cif:2: .*\n.*32 bits/],
    ["DS 1 1 9; L CMF; B 1 1 0 0; DF;\nDS 2 900 1; L CMF; B 2 2 99999999 0; DF; E", /in.cif:2: .*too large/],
    ["\nB 2 2 0 0; E", /in.cif:2: .*\nName a layer/],
    ["DS 1;\nC 2; DF;\nDS 2; C 1; DF; E", /in.cif:3: Cell "symbol_1" is recursive.*\n {2}in.cif:2/],
    ["DS 1; DF;\nC 7; E", /in.cif:2: .*"symbol_7", which the file does not define/],
    ["DS 1; DF;\nDS 1; DF; E", /in.cif:2: Symbol 1 is already defined, on line 1/],
    ["DS 1; 9 open;\nE", /in.cif:2: Symbol "open" is never finished/],
    ["DS 1 1 0; DF; E", /in.cif:1: Cannot read/],
    ["DS 1; DF; 93 2000000 1 2 1; C 1; E", /1 to 1000000 of each/],
    ["L CMF;\n94 lost; E", /in.cif:2: .*\nA label is written/],
    ["0 pads.cif; E", /includes a file/],
    [`DS 0; DF; ${chain} E`, /nested more than 1000 deep/],
    ["", /in.cif: The file is empty/],
  ])("refuses bad file %#, with its place", (text, message) => {
    expect(() => read(text)).toThrow(message);
  });
});

const leaf = cell("leaf", { metal: [0, 0, 4, 2] });
const upright = { mirrored: false, magnification: 1, angle: 0 };
const foreign = layoutOf(
  cell(
    "foreign",
    {},
    {
      polygons: [{ mask: "poly", points: Int32Array.of(0, 0, 9, 0, 4, 7) }],
      paths: [
        { mask: "metal", width: 4, ends: "round", points: Int32Array.of(0, 0, 9, 9) },
        { mask: "metal", width: 3, ends: [1, 5], points: Int32Array.of(0, 0, 0, 9, 7, 9) },
      ],
      labels: [{ text: "t", mask: "poly", x: 1, y: 1, presentation: 5, transform: { ...upright, magnification: 0.1 } }],
      calls: [
        { cell: leaf, mirrored: true, magnification: 1.5, angle: 30, x: 5, y: 6 },
        { cell: leaf, ...upright, x: 0, y: 0, repeat: { columns: 2, rows: 3, columnStep: [9, 1], rowStep: [2, 8] } },
      ],
    },
  ),
  1,
);

describe("GDSII", () => {
  const bytes = writeGds(foreign);

  test("passes foreign shapes through unchanged", () => {
    const { polygons, paths, labels, calls } = foreign.top;
    expect(read(bytes).top).toMatchObject({ polygons, paths, labels, calls });
    expect(writeGds(read(bytes, "misnamed.cif"))).toEqual(bytes);
  });

  test("refuses every truncation, with the byte", () => {
    for (let length = 4; length < bytes.length; length++) {
      expect(() => read(bytes.subarray(0, length))).toThrow(/in.gds: At byte \d+.* the file ends before/);
    }
  });

  test("refuses a recursive cell and a missing one", () => {
    const text = Buffer.from(writeGds(layoutOf(cell("tops", {}, { instances: [place(leaf, 0, 0)] })))).toString(
      "latin1",
    );
    const calling = (name: string) => Buffer.from(text.replace("\x12\x06leaf", `\x12\x06${name}`), "latin1");
    expect(() => read(calling("tops"))).toThrow('Cell "tops" is recursive');
    expect(() => read(calling("gone"))).toThrow('calls "gone", which the file does not define');
  });
});

test.each([
  ["in.gds", writeGds(foreign)],
  ["in.cif", Buffer.from(writeCif(foreign))],
])("a damaged %s is converted or refused, and never crashes", (file, bytes) => {
  const damage = fc.tuple(fc.nat(bytes.length - 1), fc.nat(255), fc.constantFrom("o.cif", "o.gds", "o.svg"));
  const property = fc.property(damage, ([at, value, to]) => {
    try {
      expect(convertLayout(Uint8Array.from(bytes).with(at, value), file, to).data.length).toBeGreaterThan(0);
    } catch (error) {
      if (!(error instanceof DesignError)) throw error;
    }
  });
  fc.assert(property, { seed: 3, numRuns: 400 });
});

describe("convert", () => {
  const convert = (data: string | Uint8Array, from: string, to: string) => convertLayout(Buffer.from(data), from, to);

  test("maps known layers, spelled numbers and free numbers", () => {
    const gds = convert("L NP; B 2 2 0 0; L L68D20; B 2 2 0 0; L ODD; B 2 2 0 0; E", "a.cif", "a.gds");
    expect(warnings(gds)).toContain("ODD=100/0");
    expect(String(convert(gds.data, "a.gds", "a.cif").data).match(/^L \w+/gm)).toEqual([
      "L NP",
      "L L68D20",
      "L L100D0",
    ]);
    expect(convert("L L1D0; B 2 2 0 0; E", "a.cif", "b.CIF").data).toContain("L L1D0;");
  });

  test("keeps several top cells, and draws them all", () => {
    const two = "DS 1; 9 big; L CMF; B 2 2 0 0; B 2 2 9 0; DF; DS 2; 9 small; L CPG; B 2 2 0 0; DF; E";
    const { top, others } = read(convert(two, "a.cif", "a.gds").data);
    expect([top.name, others?.map((other) => other.name)]).toEqual(["big", ["small"]]);
    expect(convert(two, "a.cif", "a.svg").data).toMatch(/>small<\/text>.*>big<\/text>/s);
  });

  test("gives CIF the magnified cells and flush paths that it has no words for", () => {
    const calls = [{ cell: leaf, mirrored: true, magnification: 1.25, angle: 90, x: 5, y: 6 }];
    const layout = layoutOf(cell("top", {}, { calls, paths: foreign.top.paths?.slice(1) }), 40);
    expect(coverage(read(writeCif(layout)), 10)).toEqual(coverage(manhattan(layout), 10));
  });

  test("refuses a name that says no format, and a file that is no layout", () => {
    expect(() => convert(PLAIN, "a.cif", "a.png")).toThrow(/a.png: .*\nEnd it in .cif, .gds or .svg/);
    expect(() => convert("version 1\noid 12\n", "a.gds", "a.cif")).toThrow("does not start with a GDSII header");
  });
});
