import type { ts as TS } from "ts-morph";
import type { Site } from "../../diagnostics/index.js";
import { loadTsMorph } from "../dependencies.js";
import { compile, siteAt } from "../typescript.js";
import type { Field, ValueType } from "./value-type.js";

export interface Parameter extends Field {
  /** As the source spells it. */
  readonly default?: string;
  readonly comment?: string;
  readonly site?: Site;
}

/** What the first argument of a program's function may hold. */
export interface Signature {
  readonly parameters: ReadonlyMap<string, Parameter>;
  /** The type of every name that is not listed, if the program takes any name. */
  readonly others?: ValueType;
  readonly site?: Site;
}

/** Types nested deeper than this, recursive ones among them, take any value from there down. */
const DEEPEST_TYPE = 6;

/** The parameters of the default export of `file`, from the type checker. */
export function declaredParameters(file: string): Signature {
  const { ts } = loadTsMorph();
  const { program, source } = compile(file, []);
  const checker = program.getTypeChecker();
  const module = checker.getSymbolAtLocation(source);
  const exported = module && checker.tryGetMemberInModuleExports("default", module);
  const [call] = exported ? checker.getTypeOfSymbol(exported).getCallSignatures() : [];
  const declaration = call?.declaration?.getSourceFile().isDeclarationFile ? undefined : call?.declaration;
  const siteOf = (node?: TS.Node): Site | undefined =>
    node && siteAt(node.getSourceFile(), (ts.getNameOfDeclaration(node as TS.Declaration) ?? node).getStart());
  const site = siteOf(declaration ?? exported?.declarations?.[0]) ?? { file };
  if (!call?.parameters.length) return { parameters: new Map(), site };

  const type = checker.getNonNullableType(checker.getTypeOfSymbol(call.parameters[0]));
  const pattern = declaration?.parameters[0]?.name;
  const elements = pattern && ts.isObjectBindingPattern(pattern) ? [...pattern.elements] : [];
  const tags = call.getJsDocTags().map(({ text }) => ts.displayPartsToString(text));
  const parameters = new Map<string, Parameter>();
  for (const property of type.getProperties()) {
    const { name } = property;
    const member = property.declarations?.[0];
    const element = elements.find(({ propertyName, name: local }) => textOf(propertyName ?? local) === name);
    const initializer =
      element?.initializer ?? (member && ts.isPropertyAssignment(member) ? member.initializer : undefined);
    const { type, optional } = fieldOf(checker, property, 0);
    const tag = tags.map((text) => /^(?:\w+\.)?(\w+)\s+(?:- )?(.*)/s.exec(text)).find((match) => match?.[1] === name);
    parameters.set(name, {
      type,
      optional: optional || element?.initializer !== undefined,
      default: initializer && oneLine(initializer.getText()),
      comment: oneLine(commentOn(element) || commentOn(member) || tag?.[2] || "") || undefined,
      site: siteOf(element ?? member),
    });
  }
  const open = type.flags & ts.TypeFlags.Any ? type : type.getStringIndexType();
  return { parameters, others: open && valueTypeOf(checker, open, 0), site };
}

const textOf = (name: TS.Node): string => name.getText().replace(/^["']|["']$/g, "");
const oneLine = (text: string): string => text.replace(/\s+/g, " ").trim();

/** The comments above a declaration or just before it, or else one that ends its line. */
function commentOn(node?: TS.Node): string {
  if (!node) return "";
  const { ts } = loadTsMorph();
  const { text } = node.getSourceFile();
  const sameLine = (ts.getTrailingCommentRanges(text, node.pos) ?? []).filter(
    ({ end }) => !text.slice(end, node.getStart()).includes("\n"),
  );
  const before = [...(ts.getLeadingCommentRanges(text, node.pos) ?? []), ...sameLine];
  const after = (ts.getTrailingCommentRanges(text, node.end + Number(/[,;]/.test(text[node.end]))) ?? []).filter(
    ({ end }) => /^[ \t]*[\r\n}]/.test(text.slice(end, end + 80)),
  );
  const comments = (before.length > 0 ? before : after).map(({ pos, end }) => text.slice(pos, end));
  return comments.map((comment) => comment.replace(/^\/\/+|^\/\*+|\*+\/$|^\s*\*(?!\/)/gm, "")).join(" ");
}

function fieldOf(checker: TS.TypeChecker, property: TS.Symbol, depth: number): Field {
  const optional = (property.flags & loadTsMorph().ts.SymbolFlags.Optional) !== 0;
  return { type: valueTypeOf(checker, checker.getTypeOfSymbol(property), depth), optional };
}

function valueTypeOf(checker: TS.TypeChecker, type: TS.Type, depth: number): ValueType {
  const { TypeFlags: Flags } = loadTsMorph().ts;
  const inner = (part: TS.Type): ValueType => valueTypeOf(checker, part, depth + 1);
  if (type.flags & (Flags.Any | Flags.Unknown | Flags.Never) || depth > DEEPEST_TYPE) return { kind: "any" };
  if (type.isStringLiteral() || type.isNumberLiteral()) return { kind: "literal", value: type.value };
  if (type.flags & Flags.BooleanLiteral) return { kind: "literal", value: checker.typeToString(type) === "true" };
  if (type.flags & Flags.Null) return { kind: "literal", value: null };
  if (type.isUnion()) {
    const truths = type.types.filter(({ flags }) => flags & Flags.BooleanLiteral);
    const dropped = Flags.Undefined | (truths.length === 2 ? Flags.BooleanLiteral : 0);
    const members = type.types
      .filter(({ flags }) => !(flags & dropped))
      .map((part) => valueTypeOf(checker, part, depth));
    if (truths.length === 2) members.push({ kind: "boolean" });
    return members.length === 1 ? members[0] : { kind: "union", members };
  }
  // A branded number is an intersection with number.
  const flags = (type.isIntersection() ? type.types : [type]).reduce((all, part) => all | part.flags, 0);
  if (flags & Flags.NumberLike) return { kind: "number" };
  if (flags & Flags.StringLike) return { kind: "string" };
  if (flags & Flags.BigIntLike) return { kind: "bigint" };
  const elements = (): readonly TS.Type[] => checker.getTypeArguments(type as TS.TypeReference);
  if (checker.isArrayType(type)) return { kind: "array", element: inner(elements()[0]) };
  if (checker.isTupleType(type)) return { kind: "tuple", members: elements().map(inner) };
  const isCode = (part: TS.Type): boolean => part.getCallSignatures().length > 0;
  const properties = type.getProperties();
  if (isCode(type) || properties.some((property) => isCode(checker.getTypeOfSymbol(property))))
    return { kind: "opaque" };
  const fields = new Map(properties.map((property) => [property.name, fieldOf(checker, property, depth + 1)]));
  const others = type.getStringIndexType() ?? type.getNumberIndexType();
  return { kind: "record", fields, others: others && inner(others) };
}
