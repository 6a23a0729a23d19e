import { defineTechnology, type Technology } from "claywire";

/** Fields whose keys are names. The keys of any other object are fields of the format. */
const TABLES =
  "rules masks materials layers contacts transistors regions around avoid joins labels wires cuts over".split(" ");
/** Fields whose text names nothing in the technology, even if it is spelt like something that it has. */
const LITERALS = "name kind polarity model message warning cif ports".split(" ");

/**
 * A built-in technology with every layer, material, mask, region, symbol, transistor kind and rule renamed, to
 * capitals: "metal" is "METAL". Code that asks for roles draws the same in both; code that assumes a name fails.
 */
export function renamed(name: string): Technology {
  const original = defineTechnology(name, {});
  const { rules, masks, materials, contacts, transistors, maskRules } = original;
  const names = new Set([rules, masks, materials, contacts, transistors, maskRules.regions].flatMap(Object.keys));
  const rename = (text: string): string => (names.has(text) ? text.toUpperCase() : text);
  const copy = (value: unknown, isTable = false): unknown => {
    if (typeof value === "string") return rename(value);
    if (Array.isArray(value)) return value.map((item) => copy(item));
    if (typeof value !== "object" || value === null) return value;
    const entries = Object.entries(value).map(([key, part]) => {
      if (isTable) return [rename(key), copy(part)];
      return [key, LITERALS.includes(key) ? part : copy(part, TABLES.includes(key))];
    });
    return Object.fromEntries(entries);
  };
  return defineTechnology({ ...(copy(original) as Technology), name: `renamed-${name}` });
}
