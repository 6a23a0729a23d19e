import { DesignError, suggest } from "../../diagnostics/index.js";
import type { Transistor } from "../../verify/circuit/index.js";
import { type Card, refusal } from "./cards.js";
import { Parameters } from "./values.js";

/** Analyses, outputs and conditions, which say nothing of what is joined to what. */
const IGNORED =
  /^\.(ac|dc|op|tran|noise|tf|pz|sens|disto|four|meas(ure)?|print|plot|probe|save|ic|nodeset|temp|title|width|func|(un)?prot(ect)?|backanno)$/;

const KINDS: readonly [RegExp, Kind][] = [
  [/dfet|(^|[_n])dep/, { polarity: "n", depletion: true }],
  [/pfet|pmos|pch|mosp|penh|^[tm]?p$/, { polarity: "p", depletion: false }],
  [/[ne]fet|nmos|nch|mosn|^n?enh|^[tm]?n$/, { polarity: "n", depletion: false }],
];

type Kind = Pick<Transistor, "polarity" | "depletion">;

/** A subcircuit, or what lies outside all of them. */
export interface Definition {
  readonly name: string;
  readonly ports: readonly string[];
  readonly elements: Card[];
  /** Its own .subckt card, then its .param cards. */
  readonly params: Card[];
}

export const letterOf = (card: Card): string => card.words[0][0].toLowerCase();
export const calleeOf = (card: Card): string => card.words[card.words.length - 1].toLowerCase();

/** The definitions of a SPICE file. Names are keyed in lower case. */
export class Deck {
  readonly outside: Definition;
  readonly subcircuits = new Map<string, Definition>();
  readonly globals = new Set(["0", "gnd"]);
  readonly parameters = new Parameters();
  /** From .option scale. */
  scale?: Card;
  private readonly models = new Map<string, Card>();
  private readonly kinds = new Map<string, Kind | undefined>();

  constructor(
    cards: readonly Card[],
    private readonly file: string,
    name: string,
  ) {
    this.outside = { name, ports: [], elements: [], params: [] };
    const open = [this.outside];
    for (const card of cards) {
      if (letterOf(card) === ".") this.obey(card, open);
      else open[open.length - 1].elements.push(card);
    }
    if (open.length > 1) throw refusal(open[1].params[0], `"${open[1].name}" is never ended.`, "End it with .ends.");
    for (const card of this.outside.params) this.parameters.bind(card);
    const [first] = this.outside.elements;
    if (first && first === cards[0] && first.site.file === file && this.isTitle(first)) this.outside.elements.shift();
  }

  /** By its .model card, or else by its name. */
  kindOf(model: string): Kind | undefined {
    if (this.kinds.has(model)) return this.kinds.get(model);
    const card = this.models.get(model);
    const polarity = /^([np])mos$/i.exec(card?.words[2] ?? "")?.[1].toLowerCase() as "n" | "p" | undefined;
    let kind = KINDS.find(([pattern]) => pattern.test(model))?.[1];
    if (card && polarity) {
      const threshold = card.params.get("vto") ?? card.params.get("vt0") ?? card.params.get("vth0");
      const isNegative = threshold === undefined ? kind?.depletion : threshold.startsWith("-");
      kind = { polarity, depletion: polarity === "n" && isNegative === true };
    }
    return this.kinds.set(model, kind).get(model);
  }

  /** The subcircuit of that name; or else what lies outside them, or the one that no other calls. */
  top(name?: string): Definition {
    const all = [...this.subcircuits.values()];
    const site = { file: this.file };
    if (name !== undefined) {
      const named = this.subcircuits.get(name.toLowerCase());
      if (named) return named;
      const advice = suggest(
        name,
        all.map((definition) => definition.name),
      );
      throw new DesignError({ summary: `There is no subcircuit "${name}".`, site, advice });
    }
    if (this.outside.elements.some((card) => "mx".includes(letterOf(card)))) return this.outside;
    const called = new Set(
      all.flatMap(({ elements }) => elements.filter((card) => letterOf(card) === "x").map(calleeOf)),
    );
    const uncalled = all.filter((definition) => !called.has(definition.name.toLowerCase()));
    const own = uncalled.filter(({ params }) => params[0].site.file === this.file);
    const tops = [own, uncalled, all].find((list) => list.length > 0) ?? [];
    if (tops.length === 1) return tops[0];
    if (tops.length === 0) throw refusal({ site }, "The file holds no circuit.", "Is it a SPICE netlist?");
    const names = tops.slice(0, 40).map((definition) => definition.name);
    throw refusal(
      { site },
      `The file has ${tops.length} top circuits.`,
      `Name one as FILE:CELL, such as ${names.join(", ")}.`,
    );
  }

  /** The first line of a deck is its title, but that of a library is not. */
  private isTitle(card: Card): boolean {
    const [letter, { words, params }] = [letterOf(card), card];
    if (letter === "x") return !this.subcircuits.has(calleeOf(card)) && !params.has("w");
    if (letter === "m") return !params.has("w") && !(words.length === 6 && this.kindOf(calleeOf(card)));
    return !(letter === "r" && words.length === 4 && /^\d/.test(words[3]));
  }

  private obey(card: Card, open: Definition[]): void {
    const [keyword, name] = card.words.slice(0, 2).map((word) => word.toLowerCase());
    if (keyword === ".subckt") {
      if (name === undefined) throw refusal(card, "A .subckt needs a name.", "Write .subckt NAME PORTS.");
      if (this.subcircuits.has(name)) throw refusal(card, `"${card.words[1]}" is defined twice.`, "Rename one.");
      open.push({ name: card.words[1], ports: card.words.slice(2), elements: [], params: [card] });
      this.subcircuits.set(name, open[open.length - 1]);
    } else if (keyword === ".ends") {
      if (open.pop() === this.outside) throw refusal(card, "This .ends ends nothing.", "Is a .subckt missing?");
    } else if (/^\.param(eter)?s?$/.test(keyword)) open[open.length - 1].params.push(card);
    else if (keyword === ".global") for (const net of card.words.slice(1)) this.globals.add(net.toLowerCase());
    else if (keyword === ".model") this.models.set(name?.replace(/\.\d+$/, ""), card);
    else if (/^\.opt(ions?)?$/.test(keyword)) this.scale = card.params.has("scale") ? card : this.scale;
    else if (!IGNORED.test(keyword)) {
      throw refusal(
        card,
        `The statement ${card.words[0]} is not understood.`,
        "Remove it, or make it a comment with *.",
      );
    }
  }
}
