/** The part of a TypeScript type that can be written on a command line. `opaque` is the rest, such as functions. */
export type ValueType =
  | { readonly kind: "number" | "bigint" | "string" | "boolean" | "any" | "opaque" }
  | { readonly kind: "literal"; readonly value: string | number | boolean | null }
  | { readonly kind: "array"; readonly element: ValueType }
  | { readonly kind: "union" | "tuple"; readonly members: readonly ValueType[] }
  | { readonly kind: "record"; readonly fields: ReadonlyMap<string, Field>; readonly others?: ValueType };

export interface Field {
  readonly type: ValueType;
  readonly optional: boolean;
}

const NUMBER = /^([+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?|0x[\da-f]+|0b[01]+|0o[0-7]+)$/i;
const INTEGER = /^([+-]?\d+|0x[\da-f]+|0b[01]+|0o[0-7]+)$/i;

/** The value of `type` that `text` spells, or undefined if there is none. */
export function parseValue(text: string, type: ValueType): unknown {
  return readings(text, type).find((value) => value !== undefined && holds(type, value));
}

/** What `text` could mean, best first: a string is the last resort. */
function readings(text: string, type: ValueType): unknown[] {
  const digits = text.trim().replace(/(?<=[\da-f])_(?=[\da-f])/gi, "");
  // An integer that a double cannot hold would be rounded in silence.
  const isNumber = NUMBER.test(digits) && (!INTEGER.test(digits) || Number.isSafeInteger(Number(digits)));
  const json = /^\s*([[{]|(true|false|null)\s*$)/.test(text) ? parseJson(text) : undefined;
  const lists = (type.kind === "union" ? type.members : [type]).map((member) => parseList(text, member));
  const big = INTEGER.test(digits) ? BigInt(digits) : undefined;
  const scalars = [isNumber ? Number(digits) : undefined, big, json];
  return json === undefined && text.startsWith("[") ? [text, ...lists] : [...scalars, text, ...lists];
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Items between commas, with or without brackets: a shell takes the quotes out of ["a","b"]. */
function parseList(text: string, type: ValueType): unknown[] | undefined {
  if (type.kind !== "array" && type.kind !== "tuple") return undefined;
  const inside = text.trim().replace(/^\[(.*)\]$/s, "$1");
  if (/^\s*\[|\]\s*$/.test(inside) && inside !== text.trim()) return undefined;
  const items = inside === "" ? [] : inside.split(",");
  const values = items.map((item, index) => {
    const itemType = type.kind === "array" ? type.element : type.members[index];
    return itemType && itemType.kind !== "array" ? parseValue(item.trim(), itemType) : undefined;
  });
  return values.includes(undefined) ? undefined : values;
}

function holds(type: ValueType, value: unknown): boolean {
  switch (type.kind) {
    case "any":
      return true;
    case "opaque":
      return false;
    case "number":
      return Number.isFinite(value);
    case "literal":
      return value === type.value;
    case "union":
      return type.members.some((member) => holds(member, value));
    case "array":
      return Array.isArray(value) && value.every((item) => holds(type.element, item));
    case "tuple":
      return (
        Array.isArray(value) &&
        value.length === type.members.length &&
        type.members.every((member, index) => holds(member, value[index]))
      );
    case "record": {
      if (typeof value !== "object" || value === null || Array.isArray(value)) return false;
      const complete = [...type.fields].every(([name, { optional }]) => optional || Object.hasOwn(value, name));
      const fits = ([name, item]: [string, unknown]): boolean =>
        holds(type.fields.get(name)?.type ?? type.others ?? { kind: "opaque" }, item);
      return complete && Object.entries(value).every(fits);
    }
    default:
      return typeof value === type.kind;
  }
}

/** As TypeScript would write it. */
export function typeText(type: ValueType): string {
  switch (type.kind) {
    case "literal":
      return JSON.stringify(type.value);
    case "union":
      return type.members.map(typeText).join(" | ");
    case "array":
      return type.element.kind === "union" ? `(${typeText(type.element)})[]` : `${typeText(type.element)}[]`;
    case "tuple":
      return `[${type.members.map(typeText).join(", ")}]`;
    case "record": {
      const fields = [...type.fields].map(
        ([name, field]) => `${name}${field.optional ? "?" : ""}: ${typeText(field.type)}`,
      );
      return `{ ${[...fields, ...(type.others ? [`[key: string]: ${typeText(type.others)}`] : [])].join("; ")} }`;
    }
    case "opaque":
      return "(code)";
    default:
      return type.kind;
  }
}
