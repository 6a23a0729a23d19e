// SPICE numbers, and the arithmetic of .param.
import { type Card, refusal } from "./cards.js";

const SCALES: Readonly<Record<string, number>> = {
  ...{ t: 1e12, g: 1e9, meg: 1e6, k: 1e3, mil: 25.4e-6, m: 1e-3 },
  ...{ u: 1e-6, µ: 1e-6, μ: 1e-6, n: 1e-9, p: 1e-12, f: 1e-15, a: 1e-18 },
};
const NUMBER = /^((?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)(meg|mil|[tgkmuµμnpfa])?[a-z]*$/;
const TOKEN = /[\d.]+(?:e[+-]?\d+)?[a-zµμ]*|[a-z_]\w*|\*\*|\S/g;
const BINDING = new Map(Object.entries({ "+": 1, "-": 1, "*": 2, "/": 2, "**": 3, "^": 3 }));
const MOST_NESTED = 200;

function literal(word: string): number | undefined {
  const match = NUMBER.exec(word);
  return match ? Number(match[1]) * (match[2] ? SCALES[match[2]] : 1) : undefined;
}

interface Binding {
  readonly text: string;
  readonly card: Card;
  /** Where the names in the text are looked up. */
  readonly scope: Parameters;
  value?: number;
}

/** The parameters in force. Each is worked out only if a size depends on it. */
export class Parameters {
  private readonly bindings = new Map<string, Binding>();

  constructor(private readonly outer?: Parameters) {}

  bind(card: Card, scope: Parameters = this): void {
    for (const [name, text] of card.params) this.bindings.set(name, { text, card, scope });
  }

  evaluate(text: string, card: Card, depth = 0): number {
    const lower = text.toLowerCase();
    const plain = literal(lower);
    if (plain !== undefined) return plain;
    const tokens = lower.replace(/[{}'"]/g, " ").match(TOKEN) ?? [];
    const unreadable = (): Error =>
      refusal(card, `Cannot work out "${text}".`, "Use numbers, parameters, + - * / ** and brackets.");
    let at = 0;
    const operand = (level: number): number => {
      if (level > MOST_NESTED) {
        throw refusal(card, `"${text}" depends on itself, or is nested over ${MOST_NESTED} deep.`, "Give it a number.");
      }
      const token = tokens[at++] ?? "";
      if (token === "-" || token === "+") return (token === "-" ? -1 : 1) * expression(2, level + 1);
      if (/^[a-z_]/.test(token) && tokens[at] !== "(") return this.valueOf(token, card, level + 1);
      const value = token === "(" ? expression(0, level + 1) : literal(token);
      if (value === undefined || (token === "(" && tokens[at++] !== ")")) throw unreadable();
      return value;
    };
    const expression = (floor: number, level: number): number => {
      let left = operand(level);
      while ((BINDING.get(tokens[at]) ?? 0) > floor) {
        const sign = tokens[at++];
        const right = expression(Math.min(BINDING.get(sign) as number, 2), level + 1);
        left = { "+": left + right, "-": left - right, "*": left * right, "/": left / right }[sign] ?? left ** right;
      }
      return left;
    };
    const value = expression(0, depth);
    if (at < tokens.length) throw unreadable();
    return value;
  }

  private valueOf(name: string, card: Card, depth: number): number {
    let scope: Parameters | undefined = this;
    while (scope && !scope.bindings.has(name)) scope = scope.outer;
    const binding = scope?.bindings.get(name);
    if (!binding) throw refusal(card, `There is no parameter "${name}".`, "Define it with .param.");
    binding.value ??= binding.scope.evaluate(binding.text, binding.card, depth);
    return binding.value;
  }
}
