import { readChannel } from "claywire/route";
import { expect, test } from "vitest";

test.each<[string, string | Uint8Array]>([
  ["plain", "1 2 0\n2 0 1"],
  ["comments and blank lines", "# pins\n\n 1  2 0 # top\n\n2\t0\t1\n\n"],
  ["a spreadsheet's", '\ufeff"1";"2";"0";\r\n2, 0, 1\r\n;;\r\n'],
  ["old line ends", "1 2 0\r2 0 1\r\x1a"],
  ["UTF-16", Buffer.from("\ufeff1 2 0\r\n2 0 1\r\n", "utf16le")],
])("reads %s", (_, source) => {
  expect(readChannel(source, "c.txt")).toEqual({ pins: { top: [1, 2, 0], bottom: [2, 0, 1] }, warnings: [] });
});

test.each([
  ["1 2 3\n\n3 2", "c.txt:3: The bottom row has 2 columns, but the top row has 3."],
  ["1 2\n2 x", 'c.txt:2: Column 2 holds "x", which is no net number.'],
  ["1 -2\n2 1", 'c.txt:1: Column 2 holds "-2"'],
  ["1,,2\n2,1,1", "c.txt:1: Column 2 is empty."],
  ["1\n1\n1", "c.txt:3: This is a third row"],
  ["1 1", "c.txt:1: The file has only one row"],
  ["", "c.txt: The file has no rows"],
  ["0\n0", "no pins"],
])("refuses %j", (source, message) => {
  expect(() => readChannel(source, "c.txt")).toThrow(message);
});

test("warns of a net with one pin", () => {
  expect(readChannel("1 0\n1 7", "c.txt").warnings).toMatchObject([
    { summary: "Net 7 has only one pin, in column 2.", site: { line: 2 } },
  ]);
});
