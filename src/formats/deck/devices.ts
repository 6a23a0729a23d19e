// The model and the sizes of the device that an element stands for.
import { DesignError, nearest } from "../../diagnostics/index.js";
import type { ExtractedTransistor, Passive } from "../../verify/circuit/index.js";
import { type Card, letterOf, refusal } from "./cards.js";
import { calleeOf, type Deck, type Definition, modelOf } from "./deck.js";
import { channelOf, deviceCalled } from "./models.js";
import { Parameters } from "./parameters.js";

/** What SPICE takes for a missing width or length, in metres. */
const DEFAULT_SIZE = 100e-6;
const PASSIVES: Readonly<Record<string, Passive["kind"]>> = { r: "resistor", c: "capacitor", d: "diode" };

/** One use of a definition. */
export interface Use {
  readonly definition: Definition;
  readonly parameters: Parameters;
  /** How many there are in parallel. */
  readonly copies: number;
}

/** Its nets are in the order of the card. A passive's third is its bulk. */
export type Device = { readonly nets: readonly string[] } & (
  | { readonly transistor: Omit<ExtractedTransistor, "drain" | "gate" | "source" | "bulk"> }
  | { readonly passive: Omit<Passive, "ends"> }
);

/** Looks up a parameter of a device. */
type Given = (name: string) => number | undefined;

const tidy = (value: number): number => Number(value.toPrecision(10));

export function positive(value: number | undefined, name: string, card: Card): number | undefined {
  if (value === undefined || (value > 0 && value < Infinity)) return value;
  throw refusal(card, `${name}=${card.params.get(name) ?? ""} is ${value}.`, "It must be above 0.");
}

export function givenOn(card: Card, parameters: Parameters): Given {
  return (name) => (card.params.has(name) ? parameters.evaluate(card.params.get(name) as string, card) : undefined);
}

export class Devices {
  private readonly scale?: number;
  private readonly defaults: Readonly<Record<string, number | undefined>>;

  constructor(
    private readonly deck: Deck,
    private readonly warn: (card: Card, summary: string) => void,
    private readonly withJunctions = false,
  ) {
    const [scale, w, l, m] = ["scale", "defw", "defl", "defm"].map((name) => {
      const card = deck.options.get(name);
      return card && positive(givenOn(card, deck.parameters)(name), name, card);
    });
    [this.scale, this.defaults] = [scale, { w, l, m }];
  }

  of(card: Card, use: Use): Device {
    const letter = letterOf(card);
    if (letter === "x") return this.call(card, use);
    if (letter === "m") return this.transistor(card, use);
    if (letter in PASSIVES) return this.passive(card, PASSIVES[letter], use);
    throw refusal(card, `"${card.words[0]}" is no transistor or subcircuit.`, "Only MOS circuits can be read.");
  }

  private transistor(card: Card, { definition, parameters, copies }: Use): Device {
    const { words } = card;
    const count = words.filter((word, k) => k < 6 || word.toLowerCase() !== "off").length;
    // The second and third of ic=VDS,VGS,VBS are words.
    if (count < 6 || count > (card.params.has("ic") ? 8 : 6)) {
      const summary = `${words[0]} has ${words.length - 1} words besides its parameters, and not 5.`;
      throw refusal(card, summary, "Write Mname drain gate source bulk model w=4u l=2u.");
    }
    const channel = channelOf(modelOf(card), this.deck.model(modelOf(card), definition));
    if (!channel) {
      throw refusal(card, `The model "${words[5]}" could be n or p.`, `Add ".model ${words[5]} nmos", or pmos.`);
    }
    const model = definition.isWrapper ? definition.name : words[5];
    const sizes = this.channelSizes(card, givenOn(card, parameters), copies, !definition.isWrapper);
    return { nets: words.slice(1, 5), transistor: { model, ...channel, ...sizes } };
  }

  /** A device that is called as a subcircuit, whether or not its model library is there. */
  private call(card: Card, { definition, parameters: outer, copies }: Use): Device {
    const [model, nets] = [calleeOf(card), card.words.slice(1, -1)];
    const name = model.toLowerCase();
    const kind = deviceCalled(name, nets.length, this.deck.model(name, definition));
    const library = this.deck.subcircuit(name, definition);
    if (!kind && library) {
      throw refusal(card, `"${model}" is no MOS transistor, resistor, capacitor or diode.`, "Only those can be read.");
    }
    if (!kind) {
      const guess = nearest(name, this.deck.subcircuits.keys());
      const advice = guess ? `Did you mean "${guess}"?` : "Define it, or .include the file that does.";
      throw refusal(card, `There is no subcircuit "${model}".`, advice);
    }
    const parameters = new Parameters(outer);
    if (!card.params.has("w") || !card.params.has("l"))
      for (const defaults of library?.params ?? []) parameters.bind(defaults);
    parameters.bind(card);
    const given: Given = (key) => parameters.own(key);
    if (typeof kind === "string") {
      const stated: Given = (key) => (card.params.has(key) ? given(key) : undefined);
      return { nets, passive: this.passiveOf(card, kind, model, stated, copies) };
    }
    return { nets, transistor: { model, ...kind, ...this.channelSizes(card, given, copies, false) } };
  }

  private channelSizes(card: Card, given: Given, copies: number, expectsMetres: boolean) {
    const [w, l, m] = ["w", "l", "m"].map((name) => positive(given(name), name, card));
    const { defaults, scale = 1 } = this;
    if ((w ?? defaults.w) === undefined || (l ?? defaults.l) === undefined) {
      this.warn(card, `A missing W or L is taken as ${tidy(DEFAULT_SIZE * 1e6)} µm.`);
    }
    // As in ngspice, the defaults are not scaled.
    const sizes = [w ? w * scale : (defaults.w ?? DEFAULT_SIZE), l ? l * scale : (defaults.l ?? DEFAULT_SIZE)];
    const inMicrons = sizes.every(isMicrons);
    if (inMicrons && expectsMetres && !/\.cdl(\.gz)?$/i.test(card.site.file)) {
      this.warn(card, "Sizes that would be centimetres or more are taken as microns.");
    }
    const [width, length] = sizes.map((size) => (inMicrons || (!expectsMetres && isMicrons(size)) ? size : size * 1e6));
    // W is that of all nf fingers together.
    const count = copies * (m ?? defaults.m ?? 1);
    const channel = { width: tidy(width * count), length: tidy(length) };
    if (!this.withJunctions || !card.params.has("ad")) return channel;
    const unit = (scale * width) / sizes[0];
    const size = (name: string, power: number): number => (given(name) ?? 0) * unit ** power * count;
    return { ...channel, junctions: [size("as", 2), size("ps", 1), size("ad", 2), size("pd", 1)] as const };
  }

  private passive(card: Card, kind: Passive["kind"], { definition, parameters, copies }: Use): Device {
    const { words, params } = card;
    const rest = words.slice(3).filter((word) => word.toLowerCase() !== "off");
    if (words.length < 3 || rest.length + params.size === 0) {
      throw refusal(card, `${words[0]} has no value and no model.`, "Give it two nets, and then one of those.");
    }
    const isValue = (word: string, k: number): boolean =>
      !(kind === "diode" && k === 0) &&
      !this.deck.model(word.toLowerCase(), definition) &&
      (/^[-+\d.{'(]/.test(word) || parameters.has(word.toLowerCase()));
    const names = rest.filter((word, k) => !isValue(word, k));
    const model = params.get("model") ?? names.pop() ?? "";
    const [value, named] = [rest.find(isValue), givenOn(card, parameters)];
    const main = kind === "diode" ? "area" : kind[0];
    const given: Given = (name) => (name === main && value ? parameters.evaluate(value, card) : named(name));
    return { nets: [words[1], words[2], ...names], passive: this.passiveOf(card, kind, model, given, copies) };
  }

  /** Copies in parallel come as one device. */
  private passiveOf(card: Card, kind: Passive["kind"], model: string, given: Given, outerCopies: number) {
    const known = (name: string): number | undefined => {
      try {
        const value = given(name);
        return Number.isFinite(value) ? value : undefined;
      } catch (error) {
        if (!(error instanceof DesignError)) throw error;
        this.warn(card, `${error.diagnostic.summary} That size of a ${kind} is left out.`);
        return undefined;
      }
    };
    const { scale = 1 } = this;
    const copies = outerCopies * (known("m") || 1);
    const [w, length] = ["w", "l"].map((name) => {
      const size = (known(name) ?? 0) * scale;
      return size > 0 ? (isMicrons(size) ? size : size * 1e6) : undefined;
    });
    // sky130 puts the width of some resistors in their name.
    const width = Number(/_po_(\d+p\d+)$/i.exec(model)?.[1].replace(/p/i, ".")) || w;
    const area = kind === "resistor" ? undefined : (known("area") ?? known("a"));
    const value = kind === "diode" ? undefined : known(kind[0]);
    const sizes = Object.entries({
      width: width && width * copies,
      length,
      area: area ? squareMicrons(area * scale ** 2) * copies : undefined,
      value: value && (kind === "resistor" ? value / copies : value * copies),
    });
    const stated = sizes.flatMap(([name, size]) => (size === undefined ? [] : [[name, tidy(size)] as const]));
    return { kind, model, ...Object.fromEntries(stated) };
  }
}

/** A size that would be a centimetre or more. Foundries' subcircuits and CDL take microns by custom. */
const isMicrons = (size: number): boolean => size >= 0.01;

/** From square metres, square microns, or the square picometres that sky130's diodes take. */
const squareMicrons = (area: number): number => (area < 1e-5 ? area * 1e12 : area > 1e8 ? area / 1e12 : area);
