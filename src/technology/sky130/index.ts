import { between } from "../spacings.js";
import type { Contact, DerivedMask, Pad, Technology } from "../types.js";
import { checks } from "./checks.js";
import { circuit } from "./circuit.js";
import corners from "./corners.json" with { type: "json" };
import { levels } from "./levels.js";
import { masks } from "./masks.js";
import { parasitics } from "./parasitics.js";
import { regions } from "./regions.js";
import { LAMBDA, rules } from "./rules.js";

const cut = (name: string, lower: Pad, upper: Pad, material = name): Contact => ({
  cut: material,
  size: `${name}.size`,
  space: `${name}.space`,
  lower,
  upper,
});

const licon = (lower: Pad, material: string): Contact =>
  cut("licon", lower, { material: "li", enclosure: 0, ends: "licon.liEnds" }, material);
const onDiffusion = (material: string): Contact =>
  licon({ material, enclosure: "licon.diffEnclosure", ends: "licon.diffEnds" }, "active licon");
const onTap = (material: string): Contact => licon({ material, enclosure: 0, ends: "licon.tapEnds" }, "active licon");
const round = (material: string, rule: string): Pad => ({
  material,
  enclosure: `${rule}.enclosure`,
  ends: `${rule}.ends`,
});

const metals = ["metal", "metal2", "metal3", "metal4"];
const taps = ["well tap", "substrate tap"];
const actives = ["diff", "pdiff", ...taps];
const [nType, pType] = [
  ["diff", "well tap"],
  ["pdiff", "substrate tap"],
];
const licons = ["active licon", "poly licon"];
const channel = {
  poly: "poly",
  leastWidth: "gate.width",
  polyOverhang: "gate.polyOverhang",
  diffusionOverhang: "gate.diffOverhang",
};

const each = (materials: string[], rule: string): Record<string, string> =>
  Object.fromEntries(materials.map((material) => [material, rule]));
const implant = (mask: string, own: string[], avoid: DerivedMask["avoid"]): DerivedMask => ({
  mask,
  width: "implant.width",
  space: "implant.space",
  hole: "implant.hole",
  around: each(own, "implant.enclosure"),
  avoid,
});

const um = (microns: number): number => Number((microns / LAMBDA).toFixed(6));

/** SkyWater's 130 nm process, from the wells to met5, with its 1.8 V transistors. */
export const sky130: Technology = {
  name: "sky130",
  lambda: LAMBDA,
  grid: 1 / 16,
  inMicrons: true,
  rules,
  masks,
  materials: {
    diff: { mask: "diff", area: "diff.area" },
    pdiff: { mask: "diff", area: "diff.area" },
    poly: { mask: "poly" },
    li: { mask: "li1", area: "li.area" },
    ...Object.fromEntries(
      metals.flatMap((metal, i) => [
        [metal, { mask: `met${i + 1}`, area: `${metal}.area`, hole: `${metal}.hole` }],
        [`wide ${metal}`, { mask: `met${i + 1}`, like: metal, from: `${metal}.wide` }],
      ]),
    ),
    metal5: { mask: "met5", area: "metal5.area", coarse: true },
    "well tap": { mask: "tap", width: "diff.width", area: "diff.area" },
    "substrate tap": { mask: "tap", width: "diff.width", area: "diff.area" },
    "active licon": { mask: "licon" },
    "poly licon": { mask: "licon" },
    mcon: { mask: "mcon" },
    via: { mask: "via" },
    via2: { mask: "via2" },
    via3: { mask: "via3" },
    via4: { mask: "via4", coarse: true },
  },
  layers: {
    diff: { width: "diff.width", cost: 16 },
    pdiff: { width: "diff.width", cost: 16 },
    poly: { width: "poly.width", cost: 8 },
    li: { width: "li.width", cost: 4 },
    ...Object.fromEntries([...metals, "metal5"].map((metal) => [metal, { width: `${metal}.width`, cost: 1 }])),
  },
  spacings: [
    ...["poly", "li", ...metals, "metal5", "mcon", "via", "via2", "via3", "via4"].flatMap((name) =>
      between([name], [name], `${name}.space`),
    ),
    ...metals.flatMap((metal) => between([`wide ${metal}`], [metal], `${metal}.wideSpace`)),
    ...between(actives, actives, "diff.space"),
    ...between(["pdiff", "well tap"], ["diff"], ["well.enclosure", "well.diff"]),
    ...between(["pdiff", "well tap"], ["substrate tap"], ["well.enclosure", "well.tap"]),
    ...between(nType, pType, ["implant.enclosure", "implant.other"]),
    ...between(["poly"], ["diff", "pdiff"], "poly.diff"),
    ...between(["poly"], taps, "poly.tap"),
    ...between(licons, licons, "licon.space"),
    ["active licon", "poly", "licon.gate"],
    ...between(["poly licon"], actives, "licon.diff"),
    ...between(["poly licon"], actives, ["npc.enclosure", "npc.gate"]),
    ...between(["poly licon"], pType, ["licon.psdm", "implant.enclosure"]),
  ],
  contacts: {
    "li-poly": licon({ material: "poly", enclosure: "licon.polyEnclosure", ends: "licon.polyEnds" }, "poly licon"),
    "li-diff": onDiffusion("diff"),
    "li-pdiff": onDiffusion("pdiff"),
    "metal-li": cut("mcon", { material: "li", enclosure: 0 }, round("metal", "mcon")),
    "metal2-metal": cut("via", round("metal", "via"), round("metal2", "via")),
    "metal3-metal2": cut("via2", round("metal2", "via2"), { material: "metal3", enclosure: "metal3.enclosure" }),
    "metal4-metal3": cut("via3", round("metal3", "via3"), { material: "metal4", enclosure: "metal4.enclosure" }),
    "metal5-metal4": cut(
      "via4",
      { material: "metal4", enclosure: "via4.enclosure" },
      { material: "metal5", enclosure: "metal5.enclosure" },
    ),
    "li-well-tap": onTap("well tap"),
    "li-substrate-tap": onTap("substrate tap"),
    "metal-poly": { stack: ["li-poly", "metal-li"] },
    "metal-diff": { stack: ["li-diff", "metal-li"] },
    "metal-pdiff": { stack: ["li-pdiff", "metal-li"] },
    "well-tap": { stack: ["li-well-tap", "metal-li"] },
    "substrate-tap": { stack: ["li-substrate-tap", "metal-li"] },
  },
  transistors: {
    n: { ...channel, model: "sky130_fd_pr__nfet_01v8", diffusion: "diff" },
    p: { ...channel, model: "sky130_fd_pr__pfet_01v8", diffusion: "pdiff" },
  },
  roles: { tapReach: "tap.reach" },
  electrical: { loadRatio: 2, loadCurrent: 0.025, diffusionResistance: 120, metalCurrent: 2.8, groundRise: 0.1 },
  parasitics,
  corners,
  levels,
  handover: {
    boundary: "boundary",
    subcircuitModels: true,
    // Vertical tracks are met2's. Horizontal ones are met1's, or met3's own.
    tracks: ["li", "metal", "metal2", "metal3"].map((layer) => ({
      layer,
      x: um(0.46),
      y: um(layer === "metal3" ? 0.68 : 0.34),
    })),
    pinDepth: um(0.56),
    straps: { layer: "metal3", width: um(1.2) },
  },
  abutment: ["abutment", "stdcell", "boundary"],
  derived: [
    {
      mask: "nwell",
      width: "well.width",
      space: "well.space",
      around: each(["pdiff", "well tap"], "well.enclosure"),
      avoid: { diff: "well.diff", "substrate tap": "well.tap" },
      tap: "well tap",
    },
    implant("nsdm", nType, each(pType, "implant.other")),
    implant("psdm", pType, { ...each(nType, "implant.other"), "poly licon": "licon.psdm" }),
    {
      mask: "npc",
      width: "npc.width",
      space: "npc.space",
      around: { "poly licon": "npc.enclosure" },
      avoid: each(actives, "npc.gate"),
    },
  ],
  maskRules: { regions, checks, circuit },
};
