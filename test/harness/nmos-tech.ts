import { type Distance, lambdas, type Technology } from "../../src/technology/index.js";

/** Nanometres in one of Magic's units under `nmosTech`; that unit stands for one step of the technology's grid. */
export const NMOS_STEP = 1000;

/**
 * A Magic technology for nMOS, which Magic does not ship, with the distances of a technology's rule table.
 * Magic forgets cuts, implant and buried windows as it reads, so KLayout checks those.
 */
export function nmosTech(technology: Technology): string {
  const steps = (distance: Distance): number => Math.ceil(lambdas(technology, distance) / technology.grid);
  const rule = (name: string, text: string): string => `  ${text.replaceAll("#", String(steps(name)))} "${name}"`;
  const layer = (type: string, first: string, all: string[] = [], none: string[] = []): string =>
    [
      `  layer ${type} ${first}`,
      ...all.map((mask) => `    and ${mask}`),
      ...none.map((mask) => `    and-not ${mask}`),
    ].join("\n");
  const [green, red, blue] = ["ndiff,dcon,efet,dfet,bcon", "npoly,pcon,efet,dfet,bcon", "nmetal,dcon,pcon"];
  const wires = Object.entries({ diff: green, poly: red, metal: blue }).flatMap(([name, types]) => [
    rule(`${name}.width`, `width ${types} #`),
    rule(`${name}.space`, `spacing ${types} ${types} # touching_ok`),
  ]);
  const sections = {
    tech: ["  format 35", "  claywire-nmos"],
    planes: ["  lower", "  upper"],
    types: [
      ...["ndiff", "npoly", "efet", "dfet", "bcon", "dcon", "pcon"].map((type) => `  lower ${type}`),
      "  upper nmetal",
    ],
    contact: ["  dcon ndiff nmetal", "  pcon npoly nmetal"],
    styles: ["  styletype mos"],
    compose: [],
    connect: [blue, red, "ndiff,dcon,bcon"].map((types) => `  ${types} ${types}`),
    cifoutput: ["style masks", `  scalefactor ${NMOS_STEP / 10}`],
    cifinput: [
      "style masks",
      `  scalefactor ${NMOS_STEP / 10}`,
      layer("nmetal", "metal"),
      layer("ndiff", "diff"),
      layer("npoly", "poly"),
      layer("dcon", "cut", ["metal", "diff"], ["poly"]),
      layer("pcon", "cut", ["metal", "poly"], ["diff"]),
      layer("efet", "poly", ["diff"]),
      layer("dfet", "poly", ["diff", "implant"]),
      layer("bcon", "poly", ["diff", "buried"]),
      "  ignore glass",
      ...Object.entries(technology.masks).map(([mask, { gds }]) => `  calma ${mask} ${gds?.[0]} *`),
    ],
    mzrouter: [],
    drc: [
      ...wires,
      rule("poly.diff", "edge4way ndiff,dcon space,npoly,pcon # ~(npoly,pcon)/lower space/lower #"),
      rule("poly.diff", "edge4way npoly,pcon space,ndiff,dcon # ~(ndiff,dcon)/lower space/lower #"),
      rule("gate.polyOverhang", "edge4way efet,dfet space,npoly,pcon # npoly,pcon/lower npoly,pcon #"),
      rule("gate.diffOverhang", "edge4way efet,dfet ndiff,dcon # ndiff,dcon/lower ndiff,dcon #"),
      rule("poly.width", "edge4way ndiff,dcon,bcon efet,dfet # efet,dfet efet,dfet #"),
      rule("diff.width", "edge4way npoly,pcon efet,dfet # efet,dfet efet,dfet #"),
      rule("gate.depletion", "spacing efet dfet # touching_illegal"),
      rule("buried.width", "width bcon #"),
      rule("buried.gate", "spacing bcon efet # touching_illegal"),
      rule("buried.gate", "spacing bcon dfet # touching_ok"),
      rule("load.length", "edge4way bcon dfet # dfet 0 0"),
      rule("load.buriedLength", "edge4way dfet bcon # bcon 0 0"),
    ],
    extract: [
      "style masks",
      `  lambda ${NMOS_STEP / 10}`,
      "  planeorder lower 0",
      "  planeorder upper 1",
      ...["efet", "dfet"].map((model) => `  device mosfet ${model} ${model} ndiff,dcon,bcon None substrate`),
    ],
  };
  return Object.entries(sections)
    .map(([name, lines]) => [name, ...lines, "end\n"].join("\n"))
    .join("\n");
}
