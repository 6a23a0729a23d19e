import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { connect, label, ordered, position, simulate, transistor, wire } from "claywire";
import { inverter, port, powered } from "claywire/cells";
import { readLogic } from "claywire/logic";
import { plaChip } from "claywire/pla";
import { tile } from "claywire/route";
import { readGates, weinbergerChip } from "claywire/weinberger";
import { afterAll, expect, test } from "vitest";
import { execute, ROOT } from "../../cli/run.js";
import { lefPins } from "../macro/support.js";

const HALF_ADDER = "s = a & !b | !a & b; c = a & b;";

const inverters =
  (...pairs: string[][]) =>
  () =>
    powered(1, ([rails]) => {
      for (const [a, y] of pairs)
        inverter({ left: rails, right: rails, top: { a: port(a, "top"), y: port(y, "top") } });
    });

test("a PLA works through mapped and inverted pins, and the rest are tied", () => {
  const pins = { a: "ui_in[0]", b: "!ui_in[1]", s: "!uo_out[1]", c: "uio_out[2]" };
  const chip = tile(() => void plaChip(readLogic(HALF_ADDER, "half.eqn").design), { name: "tt_um_half", pins });
  const sim = simulate(chip);
  const outputs = [0, 1, 2, 3].map((ui_in) =>
    ["uo_out", "uio_out", "uio_oe"].map((bus) => sim.set({ ui_in }).read(bus)),
  );
  expect(outputs).toEqual([
    [0, 0, 4],
    [2, 4, 4],
    [2, 0, 4],
    [0, 0, 4],
  ]);
  expect(chip.warnings).toEqual([]);
  expect(chip.report.supply?.staticCurrent).toBeGreaterThan(0);
  expect(chip.report.supply?.drop).toBeGreaterThan(0);
  const inLef = lefPins(chip);
  expect(Object.keys(inLef)).toHaveLength(45);
  expect(inLef.ena).toEqual({ role: "input", boxes: { met4: [[146590, 110520, 146890, 111520]] } });
  expect(inLef["uio_oe[7]"].boxes).toEqual({ met4: [[30670, 110520, 30970, 111520]] });
  expect(chip.info()).toContain('  ui[1]: "not b"');
});

test("constant outputs are tied at their pins, with no buffer", () => {
  const { design } = readGates("y = !a; one = 1; zero = 0; other = 0;", "constants.eqn");
  const pins = { a: "ui_in[0]", y: "uo_out[0]", one: "uo_out[1]", zero: "uo_out[2]", other: "!uo_out[3]" };
  const chip = tile(() => void weinbergerChip(design), { name: "tt_um_constants", pins });
  const sim = simulate(chip);
  expect([0, 1].map((ui_in) => sim.set({ ui_in }).read("uo_out"))).toEqual([0b1011, 0b1010]);
  // The core's four inverters, two buffers, and a tie for each other output.
  expect(chip.netlist.transistors).toHaveLength(4 * 2 + 2 * 4 + 23 * 2);
  expect(chip.info()).toContain('  uo[1]: "one"');
});

test("analogue pins choose the analogue frame, and reach the core with no buffer", () => {
  const title = 'An "amp": #1\n';
  const chip = tile(inverters(["ua[1]", "ua[0]"]), { name: "tt_um_amp", tiles: "2x2", title, current: 4 });
  expect(chip.report.microns).toMatchObject({ width: 334.88, height: 225.76 });
  expect(
    chip.netlist.transistors.filter(({ gate, source, drain }) => gate === "ua[1]" && [source, drain].includes("ua[0]")),
  ).toHaveLength(2);
  expect(lefPins(chip).VDPWR.boxes.met4).toEqual([[1000, 5000, 4000, 220760]]);
  expect(chip.warnings[0].summary).toMatch(/The core's wire for "VDPWR" is .* must be 1.43 µm wide for 4 mA/);
  expect(chip.info()).toContain('  title: "An \\"amp\\": #1\\n"');
  expect(chip.info()).toContain("  analog_pins: 2");
});

test("ports on poly are brought up to metal, and a long poly wire is an error", () => {
  const pullDown = (width?: number) => () => {
    const [gate, drain, source] = [wire("poly"), wire("diff"), wire("diff")];
    const [ground, out] = [wire("metal"), wire("metal")];
    ordered("LR", () => {
      const obstacle = wire("metal", { width });
      connect({ top: obstacle, bottom: obstacle });
      position(obstacle, "top", "bottom");
      ordered("TB", () => {
        connect({ right: out, bottom: drain });
        transistor({ top: drain, bottom: source, left: gate });
        connect({ right: ground, top: source });
      });
    });
    position(gate, "left");
    position(out, "right");
    position(ground, "right");
    for (const [name, net] of Object.entries({ "ui_in[0]": gate, "ua[0]": out, GND: ground })) label(net, name);
  };
  expect(
    simulate(tile(pullDown(), { name: "tt_um_pull" }))
      .set("ui_in[0]", 1)
      .read("ua[0]"),
  ).toBe(0);
  expect(() => tile(pullDown(400), { name: "tt_um_pull" })).toThrow("antenna rules");
});

test.each([
  [["a", "y"], {}, "no pin for these ports of the core"],
  [["a", "y"], { pins: { a: "ui_in[8]", y: null } }, 'no pin "ui_in[8]"'],
  [["a", "y"], { pins: { a: "clk", y: "clk" } }, "both on the pin clk"],
  [["clk", "ua[1]"], {}, "uses the analogue pins"],
  [["clk", "uo_out[0]"], { analog: true }, "no ports on the analogue pins"],
  [["clk", "uo_out[0]"], { tiles: "2x1" }, "no digital tile of 2x1"],
  [["clk", "uo_out[0]"], { name: "mine" }, 'cannot be called "mine"'],
  [["clk", "uo_out[0]"], { technology: "scmos" }, "cannot be made in scmos"],
  [["uo_out[0]", "clk"], {}, "is an input of the core"],
  [["a", "clk"], { pins: { a: "ena" } }, "is an output of the core"],
])("refuses %j with %j", (ports, options, message) =>
  expect(() => tile(inverters(ports), { name: "tt_um_x", ...options })).toThrow(message),
);

const folder = mkdtempSync(join(tmpdir(), "claywire-tile-"));
afterAll(() => rmSync(folder, { recursive: true }));

test("--submit writes what the shuttle takes, and loses nothing", async () => {
  const run = (...words: string[]) =>
    execute(folder, "node", join(ROOT, "bin/claywire.js"), "tile", ...words, "--submit", ".");
  const read = (path: string) => readFileSync(join(folder, path), "utf8");
  mkdirSync(join(folder, "src"));
  const module = "module tt_um_not(input clk, output [7:0] uo_out); assign uo_out = !clk; endmodule\n";
  writeFileSync(join(folder, "src/project.v"), module);
  expect((await run("src/project.v")).stderr).toContain("would replace the source");
  writeFileSync(join(folder, "not.eqn"), "y = !a;");
  expect((await run("not.eqn", "--pin", "a=clk", "--pin", "y=uo_out[0]", "--author", "A. N.")).status).toBe(0);
  expect(read("src/project.v.orig")).toBe(module);
  expect(read("src/project.v")).toContain("module tt_um_not");
  expect(read("info.yaml")).toContain('author: "A. N."');
  expect(["gds", "lef"].flatMap((name) => readdirSync(join(folder, name)))).toEqual(["tt_um_not.gds", "tt_um_not.lef"]);
});
