import type { Parameter, Signature } from "./declared.js";
import type { ValueType } from "./value-type.js";

const TOKEN = /\/\/.*|\/\*[\s\S]*?\*\/|"[^"\\\n]*"|'[^'\\\n]*'|-?\d[\w.]*|[\w$]+|\S/g;
const NAME = /^[A-Za-z_$][\w$]*$/;

/**
 * Reads the commonest signatures without starting the type checker, and gives up on any other:
 *
 *     export default function name({ bits = 8, side = "left" }: { bits?: number; side?: "left" | "right" } = {})
 *
 * Defaults are literals; the annotation, if there is one, uses only primitives, literals, `|` and `[]`.
 */
export function plainParameters(source: string): Signature | undefined {
  const head = /^export\s+default\s+function\b[\s\w$]*\(/m.exec(source);
  // A second mention means that one of them is in a comment, a string or an overload.
  if (!head || source.match(/\bexport\s+default\b|\bas\s+default\b/g)?.length !== 1) return undefined;
  const words = source.slice(head.index + head[0].length).match(TOKEN) ?? [];
  const tokens = words.filter((word) => !/^\/[/*]/.test(word));
  let at = 0;
  const take = (token: string): boolean => tokens[at] === token && ++at > 0;

  const defaults = new Map<string, Parameter>();
  if (!take("{")) return undefined;
  while (!take("}")) {
    const name = tokens[at++];
    const optional = take("=");
    const literal = optional ? literalOf(tokens[at++]) : undefined;
    if (!NAME.test(name) || (optional && literal === undefined) || !(take(",") || tokens[at] === "}")) return undefined;
    const kind = optional ? (typeof literal as "number" | "string" | "boolean") : "any";
    defaults.set(name, { type: { kind }, optional });
  }
  if (!take(":")) {
    const isBare = take(")") || ["=", "{", "}", ")"].every(take);
    return isBare && [...defaults.values()].every(({ optional }) => optional) ? { parameters: defaults } : undefined;
  }

  const parameters = new Map<string, Parameter>();
  if (!take("{")) return undefined;
  while (!take("}")) {
    const name = tokens[at++];
    const optional = take("?") || defaults.get(name)?.optional === true;
    if (!NAME.test(name) || !take(":")) return undefined;
    const members: ValueType[] = [];
    do {
      const member = simpleType(tokens[at++]);
      if (!member) return undefined;
      members.push(take("[") && take("]") ? { kind: "array", element: member } : member);
    } while (take("|"));
    if (!(take(";") || take(",") || tokens[at] === "}")) return undefined;
    parameters.set(name, { type: members.length === 1 ? members[0] : { kind: "union", members }, optional });
  }
  return take(")") || take("=") ? { parameters } : undefined;
}

function literalOf(token = ""): string | number | boolean | undefined {
  if (token === "true" || token === "false") return token === "true";
  if (/^(["']).*\1$/.test(token)) return token.slice(1, -1);
  return /^-?\d/.test(token) && Number.isFinite(Number(token)) ? Number(token) : undefined;
}

function simpleType(token = ""): ValueType | undefined {
  if (token === "number" || token === "string" || token === "boolean") return { kind: token };
  const value = literalOf(token);
  return value === undefined ? undefined : { kind: "literal", value };
}
