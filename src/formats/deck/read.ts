import { basename } from "node:path";
import { DesignError, type Diagnostic, type Site } from "../../diagnostics/index.js";
import type { Netlist, Passive, Transistor } from "../../verify/circuit/index.js";
import { type Card, letterOf, refusal } from "./cards.js";
import { type Branch, Deck, type Definition } from "./deck.js";
import { Devices, givenOn, positive, type Use } from "./devices.js";
import { literal } from "./expression.js";
import { Includes, type ReadFile } from "./includes.js";
import { Parameters } from "./parameters.js";

/** Elements and calls together, once flattened. */
const MOST_ELEMENTS = 2_000_000;
const MOST_NESTED = 1000;

export interface SpiceCircuit {
  readonly netlist: Netlist;
  readonly sites: ReadonlyMap<Transistor | Passive, Site>;
  readonly warnings: readonly Diagnostic[];
  /** What the deck has and the netlist lacks, each as a noun phrase. */
  readonly omitted: readonly string[];
}

/** The flat circuit of a SPICE file, or of one of its subcircuits. Transistors have their junctions only if asked. */
export function readSpice(file: string, read: ReadFile, cell?: string, withJunctions = false): SpiceCircuit {
  const { cards, missing } = new Includes(file, read);
  const warnings = new Map(missing);
  const warn = (warning: Diagnostic): void => {
    if (!warnings.has(warning.summary)) warnings.set(warning.summary, warning);
  };
  try {
    const deck = new Deck(cards, file, basename(file).replace(/(?<=.)(\.[^.]*)(\.gz)?$/i, ""), warn);
    const top = deck.top(cell);
    const { netlist, sites, omitted } = new Flattening(deck, warn, withJunctions).of(top);
    // A file outside all subcircuits can add no element to one.
    if (top === deck.outside) for (const path of missing.keys()) omitted.add(`the file ${path}`);
    return { netlist, sites, warnings: [...warnings.values()], omitted: [...omitted] };
  } catch (error) {
    if (!(error instanceof DesignError) || missing.size === 0) throw error;
    const notes = [...missing.values()].map(({ summary, site }) => ({ text: summary, site }));
    throw new DesignError({ ...error.diagnostic, notes });
  }
}

interface Scope extends Use {
  readonly path: string;
  /** By name in lower case. */
  readonly nets: Map<string, string>;
}

class Flattening {
  private readonly transistors: Transistor[] = [];
  private readonly passives: Passive[] = [];
  private readonly sites = new Map<Transistor | Passive, Site>();
  private readonly omitted = new Set<string>();
  private readonly taken = new Set<string>();
  private readonly counts = new Map<Definition, number>();
  private readonly topNets = new Map<string, string>();
  private readonly devices: Devices;

  constructor(
    private readonly deck: Deck,
    private readonly report: (warning: Diagnostic) => void,
    withJunctions: boolean,
  ) {
    this.devices = new Devices(deck, (card, summary) => this.warn(card, summary), withJunctions);
  }

  of(definition: Definition) {
    this.count(definition, 0);
    const parameters = new Parameters(this.deck.parameters);
    const top = { definition, path: "", nets: this.topNets, parameters, copies: 1 };
    const ports = [...new Set(definition.ports.map((port) => this.net(port, top)))].sort();
    if (definition !== this.deck.outside) for (const card of definition.params) parameters.bind(card);
    this.expand(top);
    const { transistors, passives, sites, omitted } = this;
    const netlist: Netlist = { name: definition.name, ports, transistors, ...(passives.length > 0 && { passives }) };
    return { netlist, sites, omitted };
  }

  /** Refuses a circuit that is too large or endless before any of it is made. */
  private count(definition: Definition, depth: number): number {
    let total = this.counts.get(definition);
    if (total !== undefined) return total;
    total = 0;
    for (const { card } of definition.elements) {
      const callee = this.deck.callee(card, definition);
      if (callee && depth === MOST_NESTED) {
        throw refusal(
          card,
          `"${callee.name}" calls itself, or lies over ${MOST_NESTED} calls deep.`,
          "Break the chain.",
        );
      }
      total += 1 + (callee ? this.count(callee, depth + 1) : 0);
      if (total > MOST_ELEMENTS) {
        const summary = `"${definition.name}" has over ${MOST_ELEMENTS} elements when it is flattened.`;
        throw refusal(card, summary, "Name a smaller part as FILE:CELL.");
      }
    }
    this.counts.set(definition, total);
    return total;
  }

  private expand(scope: Scope): void {
    const isTaken = conditions(scope.parameters);
    for (const { card, branch } of scope.definition.elements) {
      if (!isTaken(branch)) continue;
      const callee = this.deck.callee(card, scope.definition);
      if (callee) this.expand(this.enter(card, callee, scope));
      else if (card.keyword === ".connect" || isAmmeter(card)) {
        const [first, ...others] = card.words.slice(1, card.keyword === ".connect" ? undefined : 3);
        for (const other of others) this.short(this.net(first, scope), this.net(other, scope), card);
      } else if ("vi".includes(letterOf(card))) this.omit(card, "sources");
      else this.device(card, scope);
    }
  }

  private enter(card: Card, callee: Definition, outer: Scope): Scope {
    const path = `${outer.path}${card.words[0]}/`;
    const nets = new Map<string, string>();
    for (const [port, given] of connections(card, callee)) {
      const [key, net] = [keyOf(port), this.net(given, outer)];
      if (key !== "gnd" && this.deck.globals.has(key) && net !== this.net(port, outer)) {
        this.warn(card, `As in ngspice, the global net ${port} is used in place of what a port of that name is given.`);
      } else if (nets.has(key)) this.short(nets.get(key) as string, net, card);
      else nets.set(key, net);
    }
    const parameters = new Parameters(outer.parameters);
    for (const defaults of callee.params) parameters.bind(defaults);
    parameters.override(card);
    // A subcircuit that declares m applies it itself.
    const m = callee.params[0].params.has("m") ? 1 : positive(givenOn(card, outer.parameters)("m"), "m", card);
    return { definition: callee, path, nets, parameters, copies: (m ?? 1) * outer.copies };
  }

  private device(card: Card, scope: Scope): void {
    const device = this.devices.of(card, scope);
    const nets = device.nets.map((net) => this.net(net, scope));
    if ("transistor" in device) {
      const [drain, gate, source, bulk] = nets;
      const transistor = { ...device.transistor, drain, gate, source, bulk };
      this.transistors.push(transistor);
      this.sites.set(transistor, card.site);
      return;
    }
    const { kind, model } = device.passive;
    if (nets.length > 2 && model !== "short") this.omit(card, `bulk terminals of ${kind}s`);
    this.add({ ...device.passive, ends: [nets[0], nets[1]] }, card);
  }

  private short(a: string, b: string, card: Card): void {
    if (a !== b) this.add({ kind: "resistor", model: "short", ends: [a, b], value: 0 }, card);
  }

  private add(passive: Passive, { site }: Card): void {
    this.passives.push(passive);
    this.sites.set(passive, site);
  }

  private net(name: string, { nets, path }: Pick<Scope, "nets" | "path">): string {
    const key = keyOf(name);
    let net = nets.get(key);
    if (net !== undefined) return net;
    const isGlobal = key === "gnd" || this.deck.globals.has(key);
    if (isGlobal && nets !== this.topNets) return this.net(name, { nets: this.topNets, path: "" });
    net = path + name;
    for (let count = 2; this.taken.has(net); count++) net = `${path}${name}_${count}`;
    this.taken.add(net);
    nets.set(key, net);
    return net;
  }

  private omit(card: Card, things: string): void {
    this.omitted.add(things);
    this.warn(card, `${things[0].toUpperCase()}${things.slice(1)}, such as this one, are left out.`);
  }

  private warn({ site }: Card, summary: string): void {
    this.report({ summary, site });
  }
}

const keyOf = (net: string): string => (net === "0" ? "gnd" : net.toLowerCase());

/** A source of 0 V between two nets, other than ground, is a wire. */
function isAmmeter(card: Card): boolean {
  if (letterOf(card) !== "v" || card.words.slice(1, 3).some((net) => keyOf(net) === "gnd")) return false;
  const values = [...card.words.slice(3), ...card.params.values()].filter((word) => word.toLowerCase() !== "dc");
  return values.length === 1 && literal(values[0].toLowerCase()) === 0;
}

/** Each port of a subcircuit that a call gives a net, with that net. */
function connections(card: Card, { name, ports }: Definition): (readonly [string, string])[] {
  const advice = `Its ports are ${ports.join(", ")}.`;
  if (card.pins) {
    const known = new Set(ports.map((port) => port.toLowerCase()));
    const stray = [...card.pins.keys()].find((pin) => !known.has(pin));
    if (stray === undefined) return [...card.pins];
    throw refusal(card, `"${name}" has no port "${stray}".`, advice);
  }
  const given = card.words.slice(1, -1);
  if (given.length === ports.length) return ports.map((port, k) => [port, given[k]]);
  throw refusal(card, `"${name}" has ${ports.length} ports, and is given ${given.length} nets.`, advice);
}

/** Tells which arms of the conditions in one use of a subcircuit are taken. */
function conditions(parameters: Parameters): (branch?: Branch) => boolean {
  /** By arm: the first up to it whose condition holds. */
  const chosen = new Map<Branch, Branch | undefined>();
  const holds = ({ card }: Branch): boolean =>
    card.keyword === ".else" || parameters.evaluate(card.words[1], card) !== 0;
  const choose = (arm: Branch): Branch | undefined => {
    if (!chosen.has(arm)) chosen.set(arm, (arm.earlier && choose(arm.earlier)) ?? (holds(arm) ? arm : undefined));
    return chosen.get(arm);
  };
  const isTaken = (arm?: Branch): boolean => !arm || (isTaken(arm.outer) && choose(arm) === arm);
  return isTaken;
}
