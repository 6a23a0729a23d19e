import { DesignError, suggest } from "../diagnostics/index.js";
import type { Area } from "./checks.js";
import { endsOf, rolesOf } from "./roles.js";
import { type Distance, lambdas, type Technology } from "./types.js";

const LAYER_ROLES = ["gate", "nDiffusion", "pDiffusion", "local", "rail", "crossing"];
const SYMBOL_ROLES = ["wellTap", "substrateTap", "pad"];
const FIGURES = ["loadRatio", "loadCurrent", "diffusionResistance", "metalCurrent", "groundRise"];

export function refuse(technology: Technology, fault: string, advice?: string): never {
  throw new DesignError({ summary: `The technology ${technology.name} ${fault}.`, advice });
}

const MASK_ADVICE = 'Each mask needs layers of its own, as in { cif: "NM", gds: [3, 0] }.';

const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) < 1e-6;

/** Checks every number and cross-reference, and returns the rules that are referred to. */
export function validate(technology: Technology): Set<string> {
  const { rules, masks, materials, layers, contacts, transistors, load, lambda, grid } = technology;
  const used = new Set<string>();
  const known = (what: string, table: object, name: string | undefined): void => {
    if (name === undefined || Object.hasOwn(table, name)) return;
    refuse(technology, `refers to a ${what} "${name}" that it does not define`, suggest(name, Object.keys(table)));
  };
  const material = (...names: (string | undefined)[]): void => {
    for (const name of names) known("material", materials, name);
  };
  const distance = (...distances: (Distance | undefined)[]): void => {
    for (const term of distances.flat()) {
      if (typeof term !== "string") continue;
      known("rule", rules, term);
      used.add(term);
    }
  };

  if (!(lambda > 0 && grid > 0 && isWhole(lambda * grid * 1000))) {
    refuse(technology, `has a lambda of ${lambda} µm and a grid of ${grid}`, "A grid step must be whole nanometres.");
  }
  for (const [name, value] of Object.entries(rules)) {
    if (Number.isFinite(value) && value >= 0 && value <= 10_000) continue;
    refuse(technology, `sets the rule "${name}" to ${value}`, "A rule is a number of lambda from 0 to 10000.");
  }
  const figures: Record<string, number> | undefined = technology.electrical && { ...technology.electrical };
  for (const name of figures ? [...Object.keys(figures), ...FIGURES] : []) {
    if (!FIGURES.includes(name)) refuse(technology, `has no electrical figure "${name}"`, suggest(name, FIGURES));
    const value = figures?.[name] as number;
    if (Number.isFinite(value) && value > 0) continue;
    refuse(technology, `sets the electrical figure "${name}" to ${value}`, "It must be a number above 0.");
  }
  for (const { mask, like, from, width, area, hole } of Object.values(materials)) {
    distance(from, width, area, hole);
    known("mask", masks, mask);
    known("layer", layers, like);
  }
  for (const mask of technology.abutment ?? []) known("mask", masks, mask);
  const owners = new Map<string, string>();
  known("mask", masks, technology.handover?.boundary);
  for (const [name, { cif, gds, labels, pins }] of Object.entries(masks)) {
    known("mask", masks, pins);
    for (const layer of [cif ?? [], gds?.join("/") ?? [], labels?.join("/") ?? []].flat()) {
      if (owners.has(layer))
        refuse(technology, `puts "${owners.get(layer)}" and "${name}" on layer ${layer}`, MASK_ADVICE);
      owners.set(layer, name);
    }
  }
  const size = (what: string, value: Distance): void => {
    distance(value);
    if (!(lambdas(technology, value ?? 0) > 0)) refuse(technology, `gives ${what} no size`, "It must be above 0.");
  };
  const { tracks = [], pinDepth, straps } = technology.handover ?? {};
  if (!Array.isArray(tracks)) refuse(technology, "has tracks that are no list", "Give { layer, x, y } for each layer.");
  for (const { layer, x, y } of tracks) {
    known("layer", layers, layer);
    for (const pitch of [x, y]) size(`the tracks of "${layer}"`, pitch);
  }
  distance(pinDepth);
  known("layer", layers, straps?.layer);
  if (straps) size("the straps", straps.width);
  for (const [name, { width, cost }] of Object.entries(layers)) {
    material(name);
    size(`the layer "${name}"`, width);
    if (materials[name].mask === undefined)
      refuse(technology, `gives the layer "${name}" no mask`, "Name one in its material.");
    if (Number.isInteger(cost) && cost >= 1 && cost <= 100) continue;
    refuse(technology, `gives the layer "${name}" a cost of ${cost}`, "A cost is a whole number from 1 to 100.");
  }
  for (const [a, b, apart] of technology.spacings) {
    material(a, b);
    distance(apart);
  }
  const cuts = Object.fromEntries(Object.entries(contacts).filter(([, other]) => "cut" in other));
  for (const [name, contact] of Object.entries(contacts)) {
    if ("cut" in contact) {
      material(contact.cut, contact.lower.material, contact.upper.material);
      size(`the cuts of "${name}"`, contact.size);
      if (!isWhole(lambdas(technology, contact.size) / grid)) {
        const fault = `makes the cuts of "${name}" ${lambdas(technology, contact.size)} lambda across`;
        refuse(technology, fault, `A cut has an exact size, which must be a multiple of the grid, ${grid} lambda.`);
      }
      distance(contact.space, ...[contact.lower, contact.upper].flatMap(({ enclosure, ends }) => [enclosure, ends]));
    } else if ("stack" in contact) {
      for (const part of contact.stack) known("contact", cuts, part);
    } else if ("opening" in contact) {
      known("mask", masks, contact.opening);
      known("layer", layers, contact.layer);
      material(...Object.keys(contact.avoid));
      size(`the pad "${name}"`, contact.size);
      distance(contact.enclosure, ...Object.values(contact.avoid));
      for (const via of contact.vias) known("via", cuts, via);
      if (lambdas(technology, contact.size) <= 2 * lambdas(technology, contact.enclosure))
        refuse(technology, `leaves no opening in the pad "${name}"`, "Its size must be over twice its enclosure.");
    } else {
      material(contact.poly, contact.diffusion, contact.overlap, contact.window);
      distance(contact.width, contact.enclosure, contact.diffusionEnclosure);
    }
  }
  for (const kind of Object.values(transistors)) {
    material(kind.poly, kind.diffusion, kind.gate, kind.implant?.material);
    distance(kind.leastWidth, kind.polyOverhang, kind.diffusionOverhang, kind.implant?.enclosure);
  }
  known("transistor", transistors, load?.transistor);
  known("contact", contacts, load?.contact);
  distance(load?.leastLength, load?.contactLength);
  for (const { mask, width, space, hole, around, avoid, tap } of technology.derived) {
    known("mask", masks, mask);
    material(tap, ...Object.keys(around), ...Object.keys(avoid));
    distance(width, space, hole, ...Object.values(around), ...Object.values(avoid));
  }
  for (const [at, { mask, thickness, resistance, antenna }] of (technology.levels ?? []).entries()) {
    known("mask", masks, mask);
    const figures = [resistance, at % 2 === 0 ? thickness : 1, antenna?.ratio ?? 1];
    if (figures.every((value) => Number.isFinite(value) && (value as number) > 0)) continue;
    const advice =
      "Levels are conductors and cuts in turn. Each has a resistance, and a conductor a thickness, above 0.";
    refuse(technology, `lacks a figure for the level "${mask}"`, advice);
  }
  validateElectrical(technology);
  distance(technology.roles?.tapReach);
  validateRoles(technology);

  const { regions, checks, circuit } = technology.maskRules;
  if (!regions || !checks || !circuit)
    refuse(technology, "lacks some of its maskRules", "They are { regions, checks, circuit }.");
  const areas = { ...masks, ...regions };
  const area = (...given: (Area | undefined)[]): void => {
    for (const part of given) {
      if (typeof part !== "object") known("mask or region", areas, part);
      else if ("grow" in part) {
        area(part.grow);
        distance(part.by);
      } else if ("wide" in part) {
        area(part.wide);
        size("a wide area", part.from);
      } else if ("reachOf" in part) {
        area(part.reachOf, part.within);
        distance(part.size, part.by);
        size("the step of a reach", part.step);
      } else area(...(part.all ?? []), ...(part.none ?? []));
    }
  };
  area(...Object.values(regions));
  for (const check of checks) {
    const parts = check as unknown as Record<string, Area | undefined>;
    area(...["of", "from", "by", "facing", "never", "corner", "unlessTouching"].map((field) => parts[field]));
    distance(check.distance, check.kind === "edge" ? check.cornerDistance : undefined);
    if (check.kind === "area" || check.kind === "hole") size(`the width in "${check.message}"`, check.width);
    if (check.kind !== "ends") continue;
    size(`the cuts in "${check.message}"`, check.size);
    distance(check.margin);
  }
  area(...circuit.conductors, ...circuit.active, ...Object.entries(circuit.joins).flat(2));
  area(...Object.entries(circuit.labels).flat(2), ...circuit.substrate.taps, ...(circuit.substrate.labels ?? []));
  for (const { channel, gate, diffusion, well } of circuit.devices) area(channel, gate, diffusion, well);
  for (const passive of circuit.passives ?? []) {
    known("mask", masks, passive.marker);
    area(passive.body, passive.conductor, passive.well);
    if (passive.kind === "resistor") distance(passive.headOverlap);
  }
  for (const layer of Object.keys(layers)) {
    const mask = materials[layer].mask as string;
    if (Object.hasOwn(circuit.labels, mask)) continue;
    refuse(
      technology,
      `has wires on "${mask}", which the extractor does not know`,
      "Add the mask to the conductors and the labels of maskRules.circuit.",
    );
  }
  return used;
}

function validateElectrical(technology: Technology): void {
  const { parasitics, corners = {} } = technology;
  const need = (what: string, isWhole: boolean): void => {
    if (!isWhole)
      refuse(
        technology,
        `lacks a figure for ${what}`,
        "See the type Technology. Each is a number, and none is negative.",
      );
  };
  const areSizes = (...values: unknown[]): boolean =>
    values.every((value) => Number.isFinite(value) && (value as number) >= 0);
  const isList = (list: unknown, length: number): boolean =>
    Array.isArray(list) && list.length === length && list.every(Number.isFinite);
  if (parasitics) need("its parasitics", Boolean(parasitics.wires && parasitics.cuts) && areSizes(parasitics.reach));
  for (const [name, wire] of Object.entries(parasitics?.wires ?? {})) {
    const { resistance, area = 0, edge = 0, side = 0, over = {} } = wire ?? {};
    need(
      `the wire "${name}"`,
      areSizes(resistance, area, edge, side) && Object.values(over).every((each) => isList(each, 3)),
    );
  }
  for (const [name, ohms] of Object.entries(parasitics?.cuts ?? {}))
    need(`the cut "${name}"`, areSizes(ohms) && ohms > 0);
  for (const [name, corner] of Object.entries(corners)) {
    need(`the corner "${name}"`, corner?.volts > 0 && Number.isFinite(corner.celsius) && Boolean(corner.transistors));
    for (const [model, each] of Object.entries(corner.transistors)) {
      const { gateOn, gateOff, overlap, shortening, junctionArea, junctionEdge, junctionGate, currents } = each ?? {};
      const areLists =
        [junctionArea, junctionEdge, junctionGate].every((list) => isList(list, 2)) && Array.isArray(currents);
      const hasCurrents = areLists && currents.length > 0 && currents.every((fit) => isList(fit, 11));
      need(
        `"${model}" at the corner "${name}"`,
        hasCurrents && areSizes(gateOn, gateOff, overlap) && Number.isFinite(shortening),
      );
    }
  }
}

function validateRoles(technology: Technology): void {
  const { layers, contacts, roles: given = {} } = technology;
  const tables = { ...each(LAYER_ROLES, layers), ...each(SYMBOL_ROLES, contacts) };
  const names = [...Object.keys(tables), "tapReach"];
  for (const [role, name] of Object.entries(given)) {
    if (!names.includes(role)) refuse(technology, `has no role "${role}"`, suggest(role, names));
    if (role === "tapReach" || name === undefined || Object.hasOwn(tables[role], name as string)) continue;
    const what = tables[role] === layers ? "layer" : "symbol";
    const fault = `gives the role "${role}" to "${name}", which is no ${what} of its own`;
    refuse(technology, fault, suggest(String(name), Object.keys(tables[role])));
  }
  const { rail, crossing } = rolesOf(technology);
  if (rail !== undefined && rail === crossing) {
    refuse(
      technology,
      `has "${rail}" as both its rail and its crossing layer`,
      "Signals cross rails on another layer.",
    );
  }
  for (const role of ["wellTap", "substrateTap"] as const) {
    const name = given[role];
    if (name === undefined || endsOf(technology, name)[1] === rail) continue;
    refuse(technology, `has a ${role} "${name}" that does not reach "${rail}"`, "A tap is a contact up to the rail.");
  }
  if (given.pad !== undefined && !("opening" in contacts[given.pad])) {
    refuse(technology, `gives the role "pad" to "${given.pad}", which has no opening`, "Name a bonding pad.");
  }
}

const each = (roles: readonly string[], table: object): Record<string, object> =>
  Object.fromEntries(roles.map((role) => [role, table]));
