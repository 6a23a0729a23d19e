import { DesignError, suggest } from "../diagnostics/index.js";
import { nmos } from "./nmos/index.js";
import { scmos } from "./scmos/index.js";
import { sky130 } from "./sky130/index.js";
import type { Technology } from "./types.js";
import { refuse, validate } from "./validate.js";

export const BUILT_IN: Readonly<Record<string, Technology>> = { nmos, scmos, sky130 };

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
  if (!isRecord(start) || !isRecord(changes)) {
    throw new DesignError({
      summary: "A technology is an object, or the name of one and an object of changes.",
      advice: 'Write, for example, defineTechnology("nmos", { rules: { "metal.space": 4 } }).',
    });
  }
  const merged: Record<string, unknown> = { ...start, ...changes };
  for (const key of Object.keys(merged)) {
    if (!Object.hasOwn(FIELDS, key)) refuse(start, `has no field "${key}"`, suggest(key, Object.keys(FIELDS)));
  }
  for (const [key, kind] of Object.entries(FIELDS) as [keyof Technology, keyof typeof KINDS][]) {
    const given = merged[key];
    if (given === undefined && OPTIONAL.includes(key)) continue;
    if (given === undefined) refuse(start, `lacks its "${key}"`, "Give every field, or derive it from nmos or scmos.");
    if (!KINDS[kind](given)) refuse(start, `has a field "${key}" that is no ${kind}`, "See the type Technology.");
    if (kind === "table") merged[key] = { ...(start[key] as object), ...(given as object) };
  }
  const technology = merged as unknown as Technology;
  const used = validate(technology);
  for (const rule of Object.keys(changes.rules ?? {})) {
    if (rule in start.rules || used.has(rule)) continue;
    refuse(technology, `has no use for a rule "${rule}"`, suggest(rule, Object.keys(start.rules)));
  }
  return technology;
}

const isRecord = (value: unknown): boolean => typeof value === "object" && value !== null && !Array.isArray(value);

const KINDS = {
  text: (value: unknown): boolean => typeof value === "string",
  number: Number.isFinite,
  flag: (value: unknown): boolean => typeof value === "boolean",
  list: Array.isArray,
  table: isRecord,
  object: isRecord,
};

const FIELDS: Record<keyof Technology, keyof typeof KINDS> = {
  name: "text",
  lambda: "number",
  grid: "number",
  inMicrons: "flag",
  rules: "table",
  masks: "table",
  materials: "table",
  layers: "table",
  spacings: "list",
  contacts: "table",
  transistors: "table",
  load: "object",
  roles: "table",
  electrical: "table",
  levels: "list",
  parasitics: "table",
  corners: "table",
  handover: "table",
  abutment: "list",
  derived: "list",
  maskRules: "object",
};

const OPTIONAL = [
  "abutment",
  "inMicrons",
  "load",
  "roles",
  "electrical",
  "levels",
  "parasitics",
  "corners",
  "handover",
];
