import { type Diagnostic, readSource, suggest } from "../../diagnostics/index.js";
import { InvalidArgumentError } from "../dependencies.js";
import { UsageError } from "../failure.js";
import { displayPath } from "../render.js";
import { declaredParameters, type Signature } from "./declared.js";
import { plainParameters } from "./plain.js";
import { parseValue, typeText, type ValueType } from "./value-type.js";

export { declaredParameters };

export type Setting = readonly [name: string, text: string];

export const PARAM_OPTION = [
  "--param <name=value>",
  "set one of the program's parameters; may be repeated",
  (setting: string, earlier: readonly Setting[] = []): Setting[] => {
    const [, name, text] = /^\s*([^=]+?)\s*=(.*)$/s.exec(setting) ?? [];
    if (!name) throw new InvalidArgumentError("Write it as name=value, with no spaces.");
    return [...earlier, [name, text]];
  },
] as const;

/**
 * The argument for the program in `file`: the settings, checked against its parameter types. With none, a function that
 * does not `needArgument` gets undefined, so that its own default applies.
 */
export function resolveParameters(
  file: string,
  settings: readonly Setting[],
  needArgument: boolean,
): object | undefined {
  if (settings.length === 0 && !needArgument) return undefined;
  // The quick reader can only accept: a refusal, with its place, comes from the type checker.
  const plain = plainParameters(readSource(file));
  let outcome = plain && apply(plain, settings);
  if (!outcome || "mistake" in outcome) outcome = apply(declaredParameters(file), settings);
  if ("mistake" in outcome) throw new UsageError(outcome.mistake);
  return outcome.values;
}

function apply(signature: Signature, settings: readonly Setting[]): { values: object } | { mistake: Diagnostic } {
  const { parameters, others } = signature;
  const values = new Map<string, unknown>();
  for (const [name, text] of settings) {
    const { type = others, site = signature.site } = parameters.get(name) ?? {};
    if (!type) {
      const advice =
        parameters.size > 0
          ? suggest(name, [...parameters.keys()])
          : `It takes none. Declare one as in "function chip({ ${name} = ... } = {})".`;
      return { mistake: { summary: `The program has no parameter "${name}".`, site, advice } };
    }
    const value = parseValue(text, type);
    if (value === undefined) {
      const summary = `The parameter "${name}" has the type ${typeText(type)}, and cannot be "${text}".`;
      return { mistake: { summary, site, advice: howToWrite(name, text, type) } };
    }
    values.set(name, value);
  }
  for (const [name, { optional, site, default: shared }] of parameters) {
    if (optional || values.has(name)) continue;
    const advice = `Add --param ${name}=VALUE, or give it a default of its own, as in "({ ${name} = ${shared ?? "..."} } = {})".`;
    return { mistake: { summary: `The parameter "${name}" needs a value.`, site, advice } };
  }
  return { values: Object.fromEntries(values) };
}

function howToWrite(name: string, text: string, type: ValueType): string {
  const members = type.kind === "union" ? type.members : [type];
  const choices = members.flatMap((member) => (member.kind === "literal" ? [String(member.value)] : []));
  if (choices.length === members.length) return suggest(text, choices);
  const forms: Partial<Record<ValueType["kind"], string>> = {
    number: `Give a finite number, as in --param ${name}=4; a whole one must be below 2^53.`,
    bigint: `Give a whole number, as in --param ${name}=4.`,
    boolean: "Give true or false.",
    array: "Give the items with commas between them, or as JSON.",
    tuple: "Give each item, with commas between them, or as JSON.",
    record: "Give it as JSON, in quotes that keep it from the shell.",
    opaque: "Only a program can supply such a value. Add a parameter that chooses it by name.",
  };
  return [...new Set(members.flatMap(({ kind }) => forms[kind] ?? []))].join(" ");
}

/** The table under `layout --help`. */
export function describeParameters(file: string, { parameters, others }: Signature): string {
  const rows = [...parameters].map(([name, parameter]) => {
    const value = parameter.default ? ` = ${parameter.default}` : parameter.optional ? "" : " (required)";
    return [`${name}: ${typeText(parameter.type)}${value}`, parameter.comment ?? ""];
  });
  if (others) rows.push([`any other name: ${typeText(others)}`, ""]);
  if (rows.length === 0) return `${displayPath(file)} has no parameters.`;
  const width = Math.min(48, Math.max(...rows.map(([declaration]) => declaration.length)));
  const lines = rows.map(([declaration, comment]) => `  ${declaration.padEnd(width)}  ${comment}`.trimEnd());
  return [`Parameters of ${displayPath(file)}:`, ...lines].join("\n");
}
