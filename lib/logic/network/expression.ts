import type { Expression } from "./network.js";

export const signal = (name: string): Expression => ({ kind: "signal", name });
export const constant = (value: boolean): Expression => ({ kind: "constant", value });
export const not = (operand: Expression): Expression => ({ kind: "not", operand });

/** An AND or an OR; of one operand it is that operand, and of none a constant. */
export function gate(kind: "and" | "or", operands: readonly Expression[]): Expression {
  if (operands.length === 0) return constant(kind === "and");
  return operands.length === 1 ? operands[0] : { kind, operands };
}

/** What the operators mean for values of one type: bits, decision diagrams. */
export interface Algebra<T> {
  readonly zero: T;
  not(value: T): T;
  and(left: T, right: T): T;
  or(left: T, right: T): T;
  xor(left: T, right: T): T;
}

export function interpret<T>(expression: Expression, algebra: Algebra<T>, lookUp: (name: string) => T): T {
  switch (expression.kind) {
    case "signal":
      return lookUp(expression.name);
    case "constant":
      return expression.value ? algebra.not(algebra.zero) : algebra.zero;
    case "phrase":
      return interpret(expression.operand, algebra, lookUp);
    case "not":
      return algebra.not(interpret(expression.operand, algebra, lookUp));
    default: {
      const { kind, operands } = expression;
      const operator = kind === "nand" ? "and" : kind === "nor" ? "or" : kind;
      // From the right: in a decision diagram the earlier operands lie higher, and so are cheap to add last.
      const value = operands.reduceRight(
        (rest, operand) => algebra[operator](interpret(operand, algebra, lookUp), rest),
        operator === "and" ? algebra.not(algebra.zero) : algebra.zero,
      );
      return operator === kind ? value : algebra.not(value);
    }
  }
}

/** The signals that an expression reads, in order of first use. */
export function signalsOf(expression: Expression, found = new Set<string>()): Set<string> {
  if (expression.kind === "signal") found.add(expression.name);
  else if ("operand" in expression) signalsOf(expression.operand, found);
  else if ("operands" in expression) for (const operand of expression.operands) signalsOf(operand, found);
  return found;
}

export function renamed(expression: Expression, rename: (name: string) => string): Expression {
  if (expression.kind === "signal") return signal(rename(expression.name));
  if (expression.kind === "constant") return expression;
  if ("operand" in expression) return { kind: expression.kind, operand: renamed(expression.operand, rename) };
  return { kind: expression.kind, operands: expression.operands.map((operand) => renamed(operand, rename)) };
}
