import { describe, expect, test } from "vitest";
import nand from "../../examples/nand/chip.js";
import { convertLayout, readLayout, readSpice } from "../../src/formats/index.js";
import {
  type BuildOptions,
  build,
  type Chip,
  cell,
  compare,
  connect,
  label,
  ordered,
  orient,
  position,
  um,
  type Wire,
  wire,
} from "../../src/index.js";
import { rolesOf } from "../../src/pipeline/directions.js";
import { findTechnology } from "../../src/technology/index.js";
import { needTools, sameGeometry } from "../harness/index.js";
import { runTool } from "../harness/tools.js";

const sky130 = (program: () => void, options: BuildOptions = {}): Chip =>
  build(program, { technology: "sky130", name: "top", ...options });
const masks = new Map(Object.entries(findTechnology("sky130").masks));

function across(layer: string, name?: string): void {
  const rail = wire(layer);
  connect({ left: rail, right: rail });
  position(rail, "left", "right");
  if (name !== undefined) label(rail, name);
}

const rails = (names: string[]) => () =>
  ordered("TB", () => {
    for (const name of names) across("metal", name);
  });

const crossing = cell("crossing", (sides: { left: Wire; right: Wire; top: Wire; bottom: Wire }) => {
  connect({ left: sides.left, right: sides.right });
  connect({ top: sides.top, bottom: sides.bottom });
});

/** Pins on three layers, and a turned cell whose unlabelled metal3 runs over them. */
function mixed(): void {
  ordered("TB", () => {
    across("metal", "Vdd");
    across("li", "d[0]");
    across("metal2", "d[1]");
    const [signal, over] = [wire("metal"), wire("metal3")];
    orient("R90", () => crossing({ left: over, right: over, top: signal, bottom: signal }));
    position(signal, "left", "right");
    position(over, "top", "bottom");
    label(signal, "e[7]");
    across("metal", "GND");
  });
}

/** Reads the LEF and the GDSII, and measures one against the other, in square nanometres. */
const MEASURE = `
import json, pya
def read(layout, path):
    options = pya.LoadLayoutOptions()
    options.lefdef_config.dbu = 0.001
    layout.read(path, options)
    cell = layout.cell("top")
    parts = {}
    for i in layout.layer_indexes():
        info = layout.get_info(i)
        texts = [s.text for s in cell.shapes(i).each() if s.is_text()]
        parts[info.name or f"{info.layer}/{info.datatype}"] = (pya.Region(cell.begin_shapes_rec(i)).merged(), texts)
    return lambda key: parts.get(key, (pya.Region(), []))
layouts = pya.Layout(), pya.Layout()
lef, gds = map(read, layouts, ("top.lef", "top.gds"))
found = {"outline": [gds("235/4")[0].area(), (lef("OUTLINE")[0] ^ gds("235/4")[0]).area()]}
below = pya.Region()
for name, number in ("li1", 67), ("met1", 68), ("met2", 69), ("met3", 70):
    pins, blocked, drawn = lef(name + ".PIN")[0], lef(name + ".OBS")[0], gds(f"{number}/20")[0]
    texts = lef(name + ".LABEL")[1]
    at = lambda text: pins.interacting(pya.Region(pya.Box(text.x - 1, text.y - 1, text.x + 1, text.y + 1))).bbox()
    below += pins
    found[name] = {
        "lef": sorted(f"{t.string} {at(t)}" for t in texts),
        "gds": sorted(f"{t.string} {at(t)}" for t in gds(f"{number}/5")[1]),
        "faults": [r.area() for r in (
            pins ^ gds(f"{number}/16")[0], pins - drawn, drawn - pins - blocked, blocked & pins, blocked & below.sized(140) - drawn)],
    }
json.dump(found, open("found.json", "w"))
`;

describe("a hard macro", () => {
  const outline = { width: um(8), height: um(6), pinPitch: { x: um(0.46), y: um(0.68) } };

  test("has LEF pins that KLayout finds on the GDSII pins, and obstructions over all else", (context) => {
    needTools(context, "klayout");
    const chip = sky130(mixed, { outline });
    const files = { "top.lef": chip.lef(), "top.gds": chip.gds(), "measure.py": MEASURE };
    const { text, log } = runTool("klayout", ["-b", "-r", "measure.py"], files, "found.json");
    expect(log).not.toMatch(/error|warning/i);
    const found = JSON.parse(text);
    expect(found.outline).toEqual([8000 * 6000, 0]);
    const names = { li1: ["d[0]"], met1: ["GND", "Vdd", "e[7]"], met2: ["d[1]"], met3: [] };
    for (const [layer, pins] of Object.entries(names)) {
      expect(found[layer].faults, layer).toEqual([0, 0, 0, 0, 0]);
      expect(found[layer].lef).toEqual(found[layer].gds);
      expect(found[layer].lef.map((pin: string) => pin.split(" ")[0])).toEqual(pins);
    }
  });

  test("has a supply's whole wire for its pin, and only the end of a signal's", () => {
    const lef = sky130(rails(["Vdd", "a"]), { outline: { width: um(8) } }).lef();
    expect(lef).toMatch(/PIN Vdd\s+DIRECTION INOUT ;\s+USE POWER ;\s+PORT\s+LAYER met1 ;\s+RECT 0.000 \S+ 8.000 /);
    expect(lef).toMatch(/PIN a\s+DIRECTION INOUT ;\s+USE SIGNAL ;\s+PORT\s+LAYER met1 ;\s+RECT 0.000 \S+ 0.560 /);
  });

  test("gives each pin one name in every file, which yosys reads", (context) => {
    needTools(context, "yosys");
    const given = ["A", "GND", "a", "a b", "d[0]", "d[1]", "e[0]", "e[2]", "f", "f[0]", "input", "x#/y"];
    const names = given.with(2, "a_2").with(3, "a_b");
    const chip = sky130(rails(given), { name: "my-$chip" });
    const { top } = readLayout(chip.gds(), "top.gds", masks);
    expect([top.name, ...top.labels.map(({ text }) => text)]).toEqual(["my__chip", ...names]);
    expect(chip.spice()).toContain(`.subckt my__chip ${names.join(" ")}\n`);
    const pins = Array.from(chip.lef().matchAll(/(?:MACRO|PIN) (.*)/g), ([, name]) => name);
    expect(pins.join(" ")).toBe(String.raw`my__chip A GND a_2 a_b d[0] d[1] e\[0\] e\[2\] f f\[0\] input x\#\/y`);
    expect(chip.macroWarnings()[0].summary).toContain('"a" to a_2, "a b" to a_b');
    for (const define of ["", "-DUSE_POWER_PINS"]) {
      const script = `read_verilog ${define} top.v; write_json top.json`;
      const { text } = runTool("yosys", ["-p", script], { "top.v": chip.verilog() }, "top.json");
      const { attributes, ports } = JSON.parse(text).modules.my__chip;
      expect(attributes).toHaveProperty("blackbox");
      expect(ports.d.bits).toHaveLength(2);
      const wanted = names.filter((name) => !name.startsWith("d[") && (define || name !== "GND"));
      expect(Object.keys(ports).sort()).toEqual([...wanted, "d"].sort());
    }
  });

  test("says which pins no router can reach", () => {
    const chip = sky130(() => ordered("TB", () => [across("poly", "gate"), across("metal", "fine")]));
    expect(chip.macroWarnings().map(({ summary }) => summary)).toEqual([expect.stringMatching(/No router.*: gate\.$/)]);
    expect(chip.lef()).not.toContain("poly");
  });

  test("can be made in a technology that describes no hand-over", () => {
    const chip = build(nand, { technology: "scmos" });
    expect(chip.lef()).toMatch(/PIN out\s+DIRECTION OUTPUT ;\s+USE SIGNAL ;\s+PORT\s+LAYER metal1 ;/);
    expect(chip.verilog()).toContain("module \\nand (");
    expect(chip.verilog()).toContain("input wire a,");
  });
});

test("directions are read off the transistors", () => {
  const fets = [
    ...["p in up out", "n in down out", "p out up inner", "n out down inner"],
    ...["n in bit inner", "n inner down open", "n in bit2 chosen", "p in up half", "n in down half", "n in half mux"],
  ].map((line) => {
    const [polarity, gate, source, drain] = line.split(" ") as ["n" | "p", string, string, string];
    const bulk = polarity === "p" ? "up" : "down";
    return { model: "", polarity, depletion: false, gate, source, drain, bulk, width: 1, length: 1 };
  });
  const ports = ["up", "down", "in", "out", "mux", "bit", "open", "chosen", "unused"];
  const roles = rolesOf(ports, fets).map(({ direction, use }) => (use === "signal" ? direction : use));
  expect(roles).toEqual(["power", "ground", "input", "output", "output", "inout", "inout", "inout", "inout"]);
});

describe("sky130's files", () => {
  const chip = sky130(nand);

  test("keep labels on layers of their own, and read them back onto their conductors", () => {
    const masksOf = (known?: typeof masks, data = chip.gds(), file = "top.gds") =>
      new Set(readLayout(data, file, known).top.labels.map(({ mask }) => mask));
    expect(masksOf()).toContain("68/5");
    expect(masksOf(masks)).toEqual(new Set([...chip.labels.map(({ mask }) => mask), "met3"]));
    expect(masksOf(masks, Buffer.from(chip.cif()), "top.cif")).toEqual(masksOf(masks));
    const onPinLayer = Buffer.from("DS 1; L L68D16; B 20 20 0 0; 94 a 0 0; DF; C 1; E");
    expect(masksOf(masks, onPinLayer, "pin.cif")).toEqual(new Set(["met1"]));
    expect(masksOf(undefined, convertLayout(Buffer.from(chip.cif()), "a.cif", "b.gds").data as Uint8Array)).toEqual(
      masksOf(),
    );
  });

  test("hold the same shapes in CIF and GDSII", (context) => {
    needTools(context, "klayout");
    expect(sameGeometry(chip.cif(), chip.gds(), new Map())).toBe(true);
  });

  test("call the foundry's devices in microns, and are read back without a warning", () => {
    expect(chip.spice()).toMatch(/^XM\d( \w+){4} sky130_fd_pr__nfet_01v8 w=0\.\d+ l=0\.15( (ad|pd|as|ps)=[\d.]+){4}$/m);
    const { netlist, warnings } = readSpice("top.spice", () => Buffer.from(chip.spice()));
    expect(warnings).toEqual([]);
    expect(compare(chip, netlist).differences).toEqual([]);
  });

  test("match Magic's netlist, in which a cell's substrate is $SUB", () => {
    const ours = chip
      .spice()
      .replace(".subckt top", ".subckt inner")
      .replaceAll(" GND", () => " $SUB");
    const ports = chip.netlist.ports.join(" ");
    const deck = `${ours}.subckt top ${ports}\nX0 ${ports} inner $ a comment\n.ends\n`;
    expect(compare(chip, readSpice("top.spice", () => Buffer.from(deck)).netlist).differences).toEqual([]);
  });

  test("are measured in microns", () => {
    expect(chip.report.microns?.width).toBeCloseTo(chip.width * 0.08);
    expect(chip.svg()).toMatch(/>[\d.]+ µm</);
  });
});
