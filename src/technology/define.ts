import { DesignError, suggest } from "../diagnostics/index.js";
import { nmos } from "./nmos/index.js";
import { scmos } from "./scmos/index.js";
import type { Distance, Technology } from "./types.js";

export const BUILT_IN: Readonly<Record<string, Technology>> = { nmos, scmos };

export function findTechnology(name: string): Technology {
  if (Object.hasOwn(BUILT_IN, name)) return BUILT_IN[name];
  throw new DesignError({ summary: `There is no technology "${name}".`, advice: suggest(name, Object.keys(BUILT_IN)) });
}

/** Checks a technology written out whole. */
export function defineTechnology(whole: Technology): Technology;
/** Derives a technology. The tables among `changes` are merged into the base's; anything else replaces. */
export function defineTechnology(base: string | Technology, changes: Partial<Technology>): Technology;
export function defineTechnology(base: string | Technology, changes: Partial<Technology> = {}): Technology {
  const start = typeof base === "string" ? findTechnology(base) : base;
  const merged: Record<string, unknown> = { ...start, ...changes };
  for (const key of Object.keys(changes)) {
    if (!(key in FIELDS)) refuse(start, `has no field "${key}"`, suggest(key, Object.keys(FIELDS)));
  }
  for (const [key, kind] of Object.entries(FIELDS) as [keyof Technology, string][]) {
    if (kind === "table" && start[key]) merged[key] = { ...(start[key] as object), ...(changes[key] as object) };
    if (merged[key] === undefined && kind !== "optional") refuse(start, `lacks its "${key}"`);
  }
  const technology = merged as unknown as Technology;
  const used = validate(technology);
  for (const rule of Object.keys(changes.rules ?? {})) {
    if (rule in start.rules || used.has(rule)) continue;
    refuse(technology, `has no use for a rule "${rule}"`, suggest(rule, Object.keys(start.rules)));
  }
  return technology;
}

const FIELDS: Record<keyof Technology, "value" | "table" | "optional"> = {
  name: "value",
  lambda: "value",
  grid: "value",
  rules: "table",
  masks: "table",
  materials: "table",
  layers: "table",
  spacings: "value",
  contacts: "table",
  transistors: "table",
  load: "optional",
  derived: "value",
  maskRules: "value",
};

function refuse(technology: Technology, fault: string, advice?: string): never {
  throw new DesignError({ summary: `The technology ${technology.name} ${fault}.`, advice });
}

const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) < 1e-6;

/** Checks every number and cross-reference, and returns the rules that are referred to. */
function validate(technology: Technology): Set<string> {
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
  for (const { mask, like } of Object.values(materials)) {
    known("mask", masks, mask);
    known("layer", layers, like);
  }
  for (const [name, { width }] of Object.entries(layers)) {
    material(name);
    distance(width);
  }
  for (const [a, b, apart] of technology.spacings) {
    material(a, b);
    distance(apart);
  }
  for (const contact of Object.values(contacts)) {
    if ("cut" in contact) {
      material(contact.cut, contact.lower.material, contact.upper.material);
      distance(contact.size, contact.space, contact.lower.enclosure, contact.upper.enclosure);
    } else {
      material(contact.poly, contact.diffusion, contact.overlap, contact.window);
      distance(contact.enclosure, contact.diffusionEnclosure);
    }
  }
  for (const kind of Object.values(transistors)) {
    material(kind.poly, kind.diffusion, kind.gate, kind.implant?.material);
    distance(kind.polyOverhang, kind.diffusionOverhang, kind.implant?.enclosure);
  }
  known("transistor", transistors, load?.transistor);
  known("contact", contacts, load?.contact);
  distance(load?.leastLength, load?.contactLength);
  for (const { mask, width, space, around, avoid } of technology.derived) {
    known("mask", masks, mask);
    material(...Object.keys(around), ...Object.keys(avoid));
    distance(width, space, ...Object.values(around), ...Object.values(avoid));
  }
  return used;
}
