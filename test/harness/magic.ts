import { writeGds } from "../../src/formats/index.js";
import { type Box, bounds, flatten, type Layout, Region } from "../../src/geometry/index.js";
import type { Technology } from "../../src/technology/index.js";
import { maskViolations, type Place } from "./klayout.js";
import { NMOS_STEP, nmosTech } from "./nmos-tech.js";
import type { Packed } from "./pack.js";
import { runTool } from "./tools.js";

/** How Magic is to see a technology. One derived from nmos or scmos goes with its base. */
function setupFor(technology: Technology) {
  if ("nwell" in technology.masks) {
    const paint = { poly: "polysilicon", metal: "metal1", metal2: "metal2", metal3: "metal3" };
    // On a whole-lambda grid, Magic would round half-lambda contacts outwards.
    const start = (style: string) => `cif istyle lambda=1.0(${style})\nscalegrid 1 2`;
    return {
      family: "scmos",
      lambda: 1000,
      tech: "scmos",
      files: {},
      paint,
      check: start("nwell"),
      extract: start("gen"),
    };
  }
  const paint = { diff: "ndiff", poly: "npoly", metal: "nmetal" };
  const files = { "own.tech": nmosTech(technology) };
  return {
    family: "nmos",
    lambda: NMOS_STEP / technology.grid,
    tech: "own.tech",
    files,
    paint,
    check: "",
    extract: "",
  };
}

type Setup = ReturnType<typeof setupFor>;

/** A flat copy at Magic's lambda: Magic finds contacts and transistors only within one cell. */
function flatCopy(layout: Layout, technology: Technology, setup: Setup): Layout {
  const { top, masks, unit } = flatten(layout);
  return { unit: (unit * setup.lambda) / (technology.lambda * 1000), masks, top: { ...top, name: "flat", labels: [] } };
}

/** Loads the layout, runs `commands`, and returns what they wrote to the channel `$out`. */
function runMagic(setup: Setup, gds: Uint8Array, start: string, commands: string): string {
  const body = [
    "drc off",
    start,
    "gds read flat.gds",
    "load flat",
    "snap internal",
    "set out [open partial w]",
    commands,
    "close $out",
    "file rename partial result",
  ];
  const script = `if {[catch {\n${body.join("\n")}\n} problem]} {puts "Error: $problem"}\nquit -noprompt\n`;
  const args = ["-dnull", "-noconsole", "-norcfile", "-T", setup.tech, "script.tcl"];
  const { text, log } = runTool("magic", args, { ...setup.files, "flat.gds": gds, "script.tcl": script }, "result");
  if (/^Error|line \d+:|Unknown layer|Could not find/im.test(log))
    throw new Error(`Magic complained: ${log.slice(-2000)}`);
  return text;
}

/** What Magic finds, and what KLayout finds on the masks that Magic drops. Boxes are in the layout's units. */
export function magicDrc(layout: Layout, technology: Technology): Place[] {
  const setup = setupFor(technology);
  const flat = flatCopy(layout, technology, setup);
  const gds = writeGds(flat);
  const text = runMagic(
    setup,
    gds,
    setup.check,
    `
    drc on
    select top cell
    box grow c 100
    drc check
    drc catchup
    puts $out [cif scale out]
    foreach {why boxes} [drc listall why] { foreach box $boxes { puts $out "$box $why" } }`,
  );
  const [microns, ...lines] = text.trim().split("\n");
  const step = Math.round(Number(microns) * 1e4) / 10;
  const places = lines.map((line) => {
    const words = line.split(" ");
    return { rule: words.slice(4).join(" "), box: words.slice(0, 4).map((word) => Number(word) * step) };
  });
  return [...places, ...maskViolations(gds, technology, setup.family, setup.lambda)].map(({ rule, box }) => ({
    rule,
    box: box.map((edge) => edge / flat.unit) as unknown as Box,
  }));
}

export interface Extracted {
  /** Nets are Magic's names for them. Sizes are in lambda. */
  readonly transistors: readonly {
    readonly model: string;
    readonly gate: string;
    readonly source: string;
    readonly drain: string;
    readonly bulk: string;
    readonly width: number;
    readonly length: number;
  }[];
  /** The top cell's labels, in order. One text on two nets is an open; two texts on one net are a short. */
  readonly labels: readonly { readonly text: string; readonly net: string }[];
}

/** Under each packed layout, a p-well stands for its own substrate, so that taps join only that. */
function withSubstrate(flat: Layout, places: readonly Box[]): Layout {
  const well = Region.of(flat.top.boxes.get("nwell") ?? new Int32Array());
  const boxes = new Map(flat.top.boxes).set("pwell", Region.of(Int32Array.from(places.flat())).subtract(well).boxes());
  return { ...flat, masks: new Map(flat.masks).set("pwell", { gds: [41, 0] }), top: { ...flat.top, boxes } };
}

export function magicExtract(layout: Layout | Packed, technology: Technology): Extracted {
  const setup = setupFor(technology);
  let flat = flatCopy(layout, technology, setup);
  if (setup.family === "scmos") {
    const margin = Math.ceil((12 * setup.lambda) / flat.unit);
    const whole = bounds(flat.top)?.map((edge, side) => edge + (side < 2 ? -margin : margin)) as unknown as Box;
    flat = withSubstrate(flat, "places" in layout ? layout.places : [whole]);
  }
  // Magic joins nets that share a label, so each gets a name of its own.
  const labelling = layout.top.labels.map(({ text, mask, x, y }, i) => {
    const paint = (setup.paint as Record<string, string | undefined>)[mask];
    if (!paint) throw new Error(`the harness cannot follow label ${text} on ${mask}`);
    return `mark label${i} ${paint} ${(x * flat.unit) / 1000} ${(y * flat.unit) / 1000}`;
  });
  const text = runMagic(
    setup,
    writeGds(flat),
    setup.extract,
    `
    proc mark {name paint x y} {
      set point [list [expr {round($x / [cif scale in])}] [expr {round($y / [cif scale in])}]]
      box values {*}$point {*}$point
      label $name center $paint
    }
    ${labelling.join("\n")}
    extract no all
    extract all
    ext2spice format ngspice
    ext2spice scale off
    ext2spice cthresh infinite
    ext2spice rthresh infinite
    ext2spice -o flat.spice
    foreach name {flat.ext flat.spice} { puts $out [read [open $name]] }`,
  ).replaceAll("\n+", " ");

  const alias = new Map([...text.matchAll(/^equiv "(.*)" "(.*)"/gm)].map(([, node, other]) => [other, node]));
  const netOf = (name: string): string => alias.get(name) ?? name;
  const nodes = new Set([...text.matchAll(/^(?:node|substrate) "(.*?)"/gm)].map((match) => match[1]));
  const transistors = [...text.matchAll(/^M\S* (\S+) (\S+) (\S+) (\S+) (\S+) +w=(\S+)u l=(\S+)u/gm)].map((match) => {
    const [drain, gate, source, bulk] = match.slice(1, 5).map(netOf);
    const [width, length] = match.slice(6).map((microns) => (Number(microns) * 1000) / setup.lambda);
    return { model: match[5], gate, source, drain, bulk, width, length };
  });
  const labels = layout.top.labels.map((label, i) => {
    const net = netOf(`label${i}`);
    if (!nodes.has(net)) throw new Error(`label ${label.text} is on no ${label.mask}`);
    return { text: label.text, net };
  });
  return { transistors, labels };
}
