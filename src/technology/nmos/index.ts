import { between } from "../spacings.js";
import type { Contact, Technology } from "../types.js";
import { checks } from "./checks.js";
import { circuit } from "./circuit.js";
import corners from "./corners.json" with { type: "json" };
import { parasitics } from "./parasitics.js";
import { regions } from "./regions.js";
import { rules } from "./rules.js";

const cutTo = (material: string): Contact => ({
  cut: "cut",
  size: "cut.size",
  space: "cut.space",
  lower: { material, enclosure: "cut.enclosure" },
  upper: { material: "metal", enclosure: "cut.enclosure" },
});

const gates = ["enhancement gate", "depletion gate"];
const channel = {
  poly: "poly",
  diffusion: "diff",
  polyOverhang: "gate.polyOverhang",
  diffusionOverhang: "gate.diffOverhang",
};

/** Single-metal nMOS with depletion loads and buried contacts. */
export const nmos: Technology = {
  name: "nmos",
  lambda: 2,
  grid: 0.5,
  rules,
  masks: {
    implant: { cif: "NI", gds: [4, 0], colour: "#e0b400" },
    diff: { cif: "ND", gds: [2, 0], colour: "#1f9d3f" },
    buried: { cif: "NB", gds: [7, 0], colour: "#8a5a2b" },
    poly: { cif: "NP", gds: [1, 0], colour: "#e03131" },
    metal: { cif: "NM", gds: [3, 0], colour: "#3b6fe0" },
    cut: { cif: "NC", gds: [5, 0], colour: "#111111" },
    glass: { cif: "NG", gds: [6, 0], colour: "#868e96" },
  },
  materials: {
    diff: { mask: "diff" },
    poly: { mask: "poly" },
    metal: { mask: "metal" },
    cut: { mask: "cut" },
    implant: { mask: "implant" },
    "buried window": { mask: "buried" },
    "buried contact": {},
    "enhancement gate": {},
    "depletion gate": {},
  },
  layers: {
    diff: { width: "diff.width", cost: 16 },
    poly: { width: "poly.width", cost: 8 },
    metal: { width: "metal.width", cost: 1 },
  },
  spacings: [
    ["diff", "diff", "diff.space"],
    ["poly", "poly", "poly.space"],
    ["metal", "metal", "metal.space"],
    ["poly", "diff", "poly.diff"],
    ["cut", "cut", "cut.space"],
    // Pads of separate contacts never touch, so they need not line up.
    ["cut", "cut", ["cut.enclosure", "cut.enclosure", 1]],
    ["cut", "enhancement gate", "cut.gate"],
    ["cut", "depletion gate", "cut.gate"],
    ["cut", "buried contact", "cut.buried"],
    ["enhancement gate", "depletion gate", "gate.depletion"],
    // What runs past a gate ends where another gate or a buried contact begins.
    ...["gate.diffOverhang", "gate.polyOverhang"].flatMap((rule) => between(gates, [...gates, "buried contact"], rule)),
    ["enhancement gate", "implant", "implant.gate"],
    ["buried contact", "enhancement gate", "buried.gate"],
    ["buried contact", "depletion gate", "buried.gate"],
    ["buried window", "enhancement gate", "buried.windowGate"],
    ["buried window", "depletion gate", "buried.windowGate"],
  ],
  contacts: {
    "metal-poly": cutTo("poly"),
    "metal-diff": cutTo("diff"),
    "poly-diff": {
      poly: "poly",
      diffusion: "diff",
      overlap: "buried contact",
      window: "buried window",
      width: "buried.width",
      enclosure: "buried.enclosure",
      diffusionEnclosure: "buried.diffEnclosure",
    },
    pad: {
      opening: "glass",
      size: "pad.size",
      enclosure: "pad.enclosure",
      layer: "metal",
      vias: [],
      avoid: { metal: "pad.metal", poly: "pad.active", diff: "pad.active" },
    },
  },
  transistors: {
    enhancement: { ...channel, model: "efet", gate: "enhancement gate" },
    depletion: {
      ...channel,
      model: "dfet",
      gate: "depletion gate",
      implant: { material: "implant", enclosure: "implant.enclosure" },
    },
  },
  load: {
    transistor: "depletion",
    contact: "poly-diff",
    leastLength: "load.length",
    contactLength: "load.buriedLength",
  },
  electrical: { loadRatio: 4, loadCurrent: 0.4, diffusionResistance: 10, metalCurrent: 1, groundRise: 0.3 },
  parasitics,
  corners,
  derived: [],
  maskRules: { regions, checks, circuit },
};
