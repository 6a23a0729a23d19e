import {
  abutOrApart,
  apart,
  both,
  crossings,
  either,
  enclosure,
  type Named,
  outside,
  space,
  squareCuts,
  width,
  without,
} from "../check-builders.js";
import type { Area, Check } from "../checks.js";

const cut: Named = ["a cut", "cut"];
const gate: Named = ["a gate", "gate"];
const enhancement: Named = ["an enhancement gate", "enhancement"];
const depletion: Named = ["a depletion gate", "depletion"];
const buried: Named = ["a buried contact", "buriedContact"];
const pad: Area = { grow: "cut", by: "cut.enclosure" };

function overhang(own: string, other: string, distance: string): Check {
  const end = without(own, other);
  const message = `${own} must run {} past a gate`;
  return { kind: "edge", of: "gate", facing: end, never: outside(end), corner: end, distance, message };
}

function gateSize(of: Area, distance: string, sense: string): Check {
  const message = `a gate must be at least {} ${sense}`;
  return { kind: "edge", of, facing: "gate", never: outside("gate"), corner: "gate", distance, message };
}

/** In a load, the gate and the buried contact are measured from the edge that they share. */
function loadLength([otherName, of]: Named, [name, facing]: Named, distance: string): Check {
  const message = `${name} that abuts ${otherName} must be at least {} long`;
  return { kind: "edge", of, facing, never: outside(facing), distance, message };
}

export const checks: readonly Check[] = [
  ...["diff", "poly", "metal"].flatMap((mask) => [width(mask, `${mask}.width`), space(mask, `${mask}.space`)]),

  ...crossings("poly", "diff", "gate", "poly.diff"),
  overhang("poly", "diff", "gate.polyOverhang"),
  overhang("diff", "poly", "gate.diffOverhang"),
  gateSize("sourceDrain", "poly.width", "long"),
  gateSize(outside("diff"), "diff.width", "wide"),
  apart(enhancement, depletion, "gate.depletion"),
  enclosure(depletion, "implant", "implant.enclosure"),
  apart(enhancement, "implant", "implant.gate"),

  ...squareCuts(cut, "cut.size", "cut.space"),
  enclosure(cut, "metal", "cut.enclosure"),
  enclosure(["a cut", both("cut", "poly")], "poly", "cut.enclosure"),
  enclosure(["a cut", without("cut", "poly")], ["diff or poly", "diff"], "cut.enclosure"),
  ...["poly", "diff"].map(
    (mask): Check => ({
      kind: "rectangle",
      of: both(pad, mask),
      rule: "cut.aligned",
      message: "contacts that touch must form a rectangle",
    }),
  ),
  apart(cut, gate, "cut.gate"),
  apart(cut, buried, "cut.buried"),

  width(buried, "buried.width"),
  apart(buried, enhancement, "buried.gate"),
  ...abutOrApart(buried, depletion, "buried.gate"),
  loadLength(buried, depletion, "load.length"),
  loadLength(depletion, buried, "load.buriedLength"),
  enclosure(
    buried,
    ["the window", either("buried", { grow: "depletion", by: "buried.enclosure" })],
    "buried.enclosure",
  ),
  { ...apart(gate, ["a buried window", "buried"], "buried.windowGate"), unlessTouching: "buriedContact" },
  {
    kind: "forbid",
    of: "buried",
    unlessTouching: "buriedContact",
    rule: "buried.empty",
    message: "a buried window must hold poly over diffusion",
  },

  { kind: "forbid", of: without("glass", "metal"), rule: "glass.metal", message: "a glass opening must lie on metal" },
];
