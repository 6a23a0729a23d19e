import { expect, test } from "vitest";
import { writeCif, writeGds } from "../../src/formats/index.js";
import { needTools, runTool } from "../harness/tools.js";
import { cell, coverage, flatBoxes, layoutOf, place, read } from "./fixtures.js";

// An array, a column and a single instance in each orientation, of two different cells with one name.
const [ell, bar] = [cell("part", { metal: [0, 0, 3, 9, 0, 0, 6, 3] }), cell("part", { poly: [1, 0, 4, 5] })];
const instances = Array.from({ length: 8 }, (_, turn) => [
  ...Array.from({ length: 6 }, (_, k) => place(ell, turn * 100 + (k % 3) * 25, Math.floor(k / 3) * 30, turn)),
  ...[1, 2, 3].map((k) => place(bar, turn * 100, -20 * k, turn)),
  place(bar, turn * 100 + 41, -33, turn),
]).flat();
const labels = ["a b;c", "d(3)", "µ<&)"].map((text) => ({ text, mask: "metal", x: -28, y: 1 }));
const top = cell("my chip", { metal: [-30, 0, -25, 3] }, { instances, labels });
const formats = [
  { format: "cif", write: writeCif },
  { format: "gds", write: writeGds },
];

test("KLayout reads both formats without complaint, as the same boxes", (context) => {
  needTools(context, "klayout");
  const cases = formats.flatMap(({ format, write }) =>
    [1, 500].map((unit) => ({ file: `in${unit}.${format}`, layout: layoutOf(top, unit), write })),
  );
  const script = `
import pya
numbers = {"CPG": 46, "CMF": 49}
lines = []
for name in ${JSON.stringify(cases.map(({ file }) => file))}:
    layout = pya.Layout()
    layout.read(name)
    for index in layout.layer_indexes():
        info = layout.get_info(index)
        layout.set_info(index, pya.LayerInfo(numbers.get(info.name, info.layer), 0))
    layout.top_cell().flatten(True)
    layout.write("out.gds")
    lines.append(open("out.gds", "rb").read().hex())
with open("out.hex", "w") as out:
    out.write("\\n".join(lines))
`;
  const files = Object.fromEntries(cases.map(({ file, layout, write }) => [file, write(layout)]));
  const { text, log } = runTool("klayout", ["-b", "-r", "run.py"], { ...files, "run.py": script }, "out.hex");
  expect(log).toBe("");
  const backs = text.split("\n").map((line) => read(Buffer.from(line, "hex")));
  expect(backs.map(flatBoxes)).toEqual(cases.map(({ layout }) => flatBoxes(layout)));
  for (const back of backs) expect(back.top.labels).toHaveLength(labels.length);
});

test.for(formats)("Magic reads $format without complaint, as the same area", ({ format, write }, context) => {
  needTools(context, "magic");
  const layout = layoutOf(top, 1000);
  const script = `
cif istyle lambda=1.0(nwell)
cif ostyle lambda=1.0(nwell)
${format} read in
load my_chip
flatten flat
load flat
cif write out
quit -noprompt
`;
  const files = { [`in.${format}`]: write(layout), "run.tcl": script };
  const { text, log } = runTool("magic", ["-dnull", "-noconsole", "-T", "scmos", "run.tcl"], files, "out.cif");
  expect(log).not.toMatch(/error/i);
  // Magic writes labels back as they are, semicolons and all.
  expect(coverage(read(text.replace(/^94 .*/gm, "")), 1000)).toEqual(coverage(layout, 1000));
});
