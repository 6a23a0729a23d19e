import { between } from "../spacings.js";
import type { Contact, Distance, Technology } from "../types.js";
import { checks } from "./checks.js";
import { circuit } from "./circuit.js";
import corners from "./corners.json" with { type: "json" };
import { parasitics } from "./parasitics.js";
import { regions } from "./regions.js";
import { rules } from "./rules.js";

const cutTo = (material: string, cut: string): Contact => ({
  cut,
  size: "cut.size",
  space: "cut.space",
  lower: { material, enclosure: "cut.enclosure" },
  upper: { material: "metal", enclosure: "cut.enclosure" },
});

const via = (cut: string, lower: string, upper: string, enclosure: Distance): Contact => ({
  cut,
  size: "via.size",
  space: "via.space",
  lower: { material: lower, enclosure: "via.enclosure" },
  upper: { material: upper, enclosure },
});

const taps = ["well tap", "substrate tap"];
const actives = ["diff", "pdiff", ...taps];
const activePads = ["diff contact", "pdiff contact", ...taps];
const channel = { poly: "poly", polyOverhang: "gate.polyOverhang", diffusionOverhang: "gate.diffOverhang" };
const select = (mask: string, own: string[], other: string[]): Technology["derived"][number] => ({
  mask,
  width: "select.width",
  space: "select.space",
  around: Object.fromEntries(own.map((material) => [material, "select.enclosure"])),
  avoid: Object.fromEntries(other.map((material) => [material, "select.enclosure"])),
});

/** N-well CMOS with three metals. */
export const scmos: Technology = {
  name: "scmos",
  lambda: 1,
  grid: 0.5,
  rules,
  masks: {
    nwell: { cif: "CWN", gds: [42, 0], colour: "#c9a66b" },
    pselect: { cif: "CSP", gds: [44, 0], colour: "#e0b400" },
    nselect: { cif: "CSN", gds: [45, 0], colour: "#8fcf9f" },
    active: { cif: "CAA", gds: [43, 0], colour: "#1f9d3f" },
    poly: { cif: "CPG", gds: [46, 0], colour: "#e03131" },
    metal: { cif: "CMF", gds: [49, 0], lef: "metal1", colour: "#3b6fe0" },
    polyCut: { cif: "CCP", gds: [47, 0], colour: "#111111" },
    activeCut: { cif: "CCA", gds: [48, 0], colour: "#111111" },
    metal2: { cif: "CMS", gds: [51, 0], colour: "#a23bd1" },
    via: { cif: "CVA", gds: [50, 0], colour: "#4a2a66" },
    metal3: { cif: "CMT", gds: [62, 0], colour: "#f08c00" },
    via2: { cif: "CVS", gds: [61, 0], colour: "#7a4500" },
    glass: { cif: "COG", gds: [52, 0], colour: "#868e96" },
  },
  materials: {
    diff: { mask: "active" },
    pdiff: { mask: "active" },
    poly: { mask: "poly" },
    metal: { mask: "metal" },
    metal2: { mask: "metal2" },
    metal3: { mask: "metal3" },
    "diff contact": { mask: "active", like: "diff" },
    "pdiff contact": { mask: "active", like: "pdiff" },
    "poly contact": { mask: "poly", like: "poly" },
    "well tap": { mask: "active" },
    "substrate tap": { mask: "active" },
    "active cut": { mask: "activeCut" },
    "poly cut": { mask: "polyCut" },
    via: { mask: "via" },
    via2: { mask: "via2" },
  },
  layers: {
    diff: { width: "diff.width", cost: 16 },
    pdiff: { width: "diff.width", cost: 16 },
    poly: { width: "poly.width", cost: 8 },
    metal: { width: "metal.width", cost: 1 },
    metal2: { width: "metal2.width", cost: 1 },
    metal3: { width: "metal3.width", cost: 1 },
  },
  spacings: [
    ["poly", "poly", "poly.space"],
    ["metal", "metal", "metal.space"],
    ["metal2", "metal2", "metal2.space"],
    ["metal3", "metal3", "metal3.space"],
    ...between(actives, actives, "diff.space"),
    // The poly that runs past a gate ends where another diffusion begins.
    ...between(actives, actives, "gate.polyOverhang"),
    ["diff", "pdiff", ["well.diff", "well.diff"]],
    ["diff", "well tap", ["well.diff", "well.tap"]],
    ["pdiff", "substrate tap", ["well.diff", "well.tap"]],
    ["well tap", "substrate tap", ["well.tap", "well.tap"]],
    ...between(["diff", "pdiff"], taps, "diff.tap"),
    ...between(["diff", "pdiff"], taps, "gate.tap"),
    ...between(["diff", "well tap"], ["pdiff", "substrate tap"], ["select.enclosure", "select.enclosure"]),
    ...between(["poly"], actives, "poly.diff"),
    ["poly contact", "poly", "polyContact.poly"],
    ...between(["poly contact"], actives, "polyContact.diff"),
    ...between(activePads, actives, "diffContact.diff"),
    ...between(activePads, ["poly"], "diffContact.poly"),
    ...between(activePads, ["poly contact"], "diffContact.polyContact"),
    ...between(["via"], ["poly", ...actives], ["via.enclosure", "via.flat"]),
    // Pads of separate contacts never touch, so they need not line up.
    ...["active cut", "poly cut"].flatMap((cut) => [
      ...between([cut], [cut], "cut.space"),
      ...between([cut], [cut], ["cut.enclosure", "cut.enclosure", 1]),
    ]),
    ...between(["via", "via2"], ["via", "via2"], "via.space"),
    ...between(["via", "via2"], ["via", "via2"], ["via.enclosure", "via.enclosure", 1]),
  ],
  contacts: {
    "metal-poly": cutTo("poly contact", "poly cut"),
    "metal-diff": cutTo("diff contact", "active cut"),
    "metal-pdiff": cutTo("pdiff contact", "active cut"),
    "metal2-metal": via("via", "metal", "metal2", "via.enclosure"),
    "metal3-metal2": via("via2", "metal2", "metal3", "metal3.enclosure"),
    "well-tap": cutTo("well tap", "active cut"),
    "substrate-tap": cutTo("substrate tap", "active cut"),
    pad: {
      opening: "glass",
      size: "pad.size",
      enclosure: "pad.enclosure",
      layer: "metal",
      vias: ["metal2-metal", "metal3-metal2"],
      avoid: Object.fromEntries([
        ...["metal", "metal2", "metal3"].map((metal) => [metal, "pad.metal"]),
        ...["poly", ...actives].map((material) => [material, "pad.active"]),
      ]),
    },
  },
  transistors: {
    n: { ...channel, model: "nfet", diffusion: "diff" },
    p: { ...channel, model: "pfet", diffusion: "pdiff" },
  },
  electrical: { loadRatio: 2, loadCurrent: 0.25, diffusionResistance: 30, metalCurrent: 1, groundRise: 0.3 },
  parasitics,
  corners,
  derived: [
    {
      mask: "nwell",
      width: "well.width",
      space: "well.space",
      around: { pdiff: "well.diff", "well tap": "well.tap" },
      avoid: { diff: "well.diff", "substrate tap": "well.tap" },
      tap: "well tap",
    },
    select("nselect", ["diff", "well tap"], ["pdiff", "substrate tap"]),
    select("pselect", ["pdiff", "substrate tap"], ["diff", "well tap"]),
  ],
  maskRules: { regions, checks, circuit },
};
