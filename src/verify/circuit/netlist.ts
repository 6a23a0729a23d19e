import { DesignError } from "../../diagnostics/index.js";
import { errorAt } from "../../geometry/index.js";
import { lambdas } from "../../technology/index.js";
import { NO_NET, type Span } from "./bodies.js";
import type { Device } from "./devices.js";
import type { Extraction } from "./extract.js";
import { type Junctions, junctionsOf } from "./junctions.js";
import { type Outline, outlines, substrateOf } from "./outline.js";
import type { Diode, Resistor } from "./passives.js";
import { SUBSTRATE } from "./shapes.js";
import type { Netlist, Passive, Transistor } from "./types.js";

/** The most devices that a flat netlist may hold. */
const NETLIST_LIMIT = 1_000_000;

/** A passive, with what else its SPICE model takes. */
export interface ExtractedPassive extends Passive {
  /** The net of a resistor's third terminal, if its model has one. */
  readonly bulk?: string;
  /** A diode's, in microns. */
  readonly perimeter?: number;
}

/** A transistor, with its diffusions if those were asked for. */
export interface ExtractedTransistor extends Transistor {
  readonly junctions?: Junctions;
}

export interface ExtractedNetlist extends Netlist {
  readonly transistors: readonly ExtractedTransistor[];
  readonly passives?: readonly ExtractedPassive[];
}

/** One cell of a hierarchical netlist. Its net names are its own. */
export interface Subcircuit extends ExtractedNetlist {
  /** Each is an earlier subcircuit's index, and the net here for each of its ports. */
  readonly calls: readonly { readonly subcircuit: number; readonly nets: readonly string[] }[];
}

/** Hands out distinct names. */
export class Names {
  private readonly taken = new Set<string>();
  private readonly tries = new Map<string, number>();
  private numbered = 0;

  /** No name that is made up will be one of `reserved`. */
  constructor(private readonly reserved: ReadonlySet<string>) {}

  take(wish: string | undefined): string {
    let name = wish ?? `n${++this.numbered}`;
    while (this.taken.has(name) || (name !== wish && this.reserved.has(name))) {
      if (wish === undefined) name = `n${++this.numbered}`;
      else {
        const count = (this.tries.get(wish) ?? 1) + 1;
        this.tries.set(wish, count);
        name = `${wish}_${count}`;
      }
    }
    this.taken.add(name);
    return name;
  }
}

/** The nets of one use of a cell, each named when it is first asked for. */
class Scope {
  readonly known: (string | undefined)[] = [];

  constructor(
    readonly outline: Outline,
    readonly names: Names,
    readonly path: string,
  ) {}

  nameOf(net: number): string {
    if (net === NO_NET) return this.names.take(undefined);
    let name = this.known[net];
    if (name === undefined) {
      const label = this.outline.labelOf(net);
      name = this.names.take(label === undefined ? undefined : this.path + label);
      this.known[net] = name;
    }
    return name;
  }
}

/** A scope for a cell taken alone, and the names of its ports. */
function enter(extraction: Extraction, outline: Outline): [Scope, string[]] {
  const { cell } = outline;
  const scope = new Scope(outline, new Names(new Set(cell.source.labels.map(({ text }) => text))), "");
  const ports = outline.ports.map((net) => scope.nameOf(net));
  if (cell !== extraction.top) return [scope, ports];
  const substrate = substrateOf(extraction);
  const isNamed = outline.labelOf(substrate) !== undefined;
  scope.known[SUBSTRATE] = isNamed ? scope.nameOf(substrate) : scope.names.take(extraction.model.rules.substrate.name);
  return [scope, ports.sort()];
}

/** What a netlist calls the substrate if no device but its own bulk is on it. */
export function substrateName(extraction: Extraction): string {
  return enter(extraction, outlines(extraction).at(-1) as Outline)[0].nameOf(SUBSTRATE);
}

/** The top cell's labels that name no net, because another on the same net does. */
function aliasesIn({ top, innerLabels }: Extraction, scope: Scope, ports: readonly string[]): Pick<Netlist, "aliases"> {
  const named = new Set(ports);
  const others = top.source.labels.flatMap(({ text }, i) =>
    top.labelNets[i] < 0 || innerLabels.has(i) || named.has(text) ? [] : [[text, scope.nameOf(top.labelNets[i])]],
  );
  return others.length > 0 ? { aliases: Object.fromEntries(others) } : {};
}

/** Collects the devices of the scopes that it is given. */
class Elements {
  private readonly transistors: ExtractedTransistor[] = [];
  private readonly passives: ExtractedPassive[] = [];

  constructor(
    private readonly extraction: Extraction,
    private readonly withJunctions: boolean,
  ) {}

  get lists(): Pick<ExtractedNetlist, "transistors" | "passives"> {
    const { transistors, passives } = this;
    return { transistors, ...(passives.length > 0 && { passives }) };
  }

  add(scope: Scope): void {
    const { devices, passives } = scope.outline.cell;
    const junctions = this.withJunctions ? junctionsOf(scope.outline.cell, this.extraction).ofDevices : [];
    for (const [i, device] of devices.list.entries()) this.addTransistor(device, scope, junctions[i]);
    for (const resistor of passives.resistors) this.addResistor(resistor, scope);
    for (const diode of passives.diodes) this.addDiode(diode, scope);
  }

  private addTransistor(device: Device, scope: Scope, junctions?: Junctions): void {
    const { rule } = device;
    const gate = scope.nameOf(device.gate);
    const advice = "A transistor has one source and one drain: split the gate, or join the diffusions.";
    const [source, drain] = this.endsOf(device, scope, "channel", advice);
    this.transistors.push({
      model: rule.model,
      polarity: rule.polarity,
      depletion: rule.depletion ?? false,
      gate,
      source,
      drain,
      bulk: scope.nameOf(device.bulk),
      width: this.microns(device.width),
      length: this.microns(device.length),
      ...(junctions && { junctions }),
    });
  }

  private addResistor(resistor: Resistor, scope: Scope): void {
    const { technology, layout } = this.extraction;
    const { model, marker, sheetResistance, headOverlap = 0, hasBulk } = resistor.rule;
    const heads = (2 * lambdas(technology, headOverlap) * technology.lambda * 1000) / layout.unit;
    const [width, length] = [resistor.width, Math.max(0, resistor.length - heads)].map((size) => this.microns(size));
    this.passives.push({
      kind: "resistor",
      model,
      ends: this.endsOf(resistor, scope, "resistor", `A resistor has two ends: keep ${marker} off the branch.`),
      width,
      length,
      value: Number(((sheetResistance * length) / width).toPrecision(6)),
      ...(hasBulk && { bulk: scope.nameOf(resistor.bulk) }),
    });
  }

  private addDiode({ rule, diffusion, bulk, area, perimeter }: Diode, scope: Scope): void {
    const [inner, outer] = [scope.nameOf(diffusion), scope.nameOf(bulk)];
    this.passives.push({
      kind: "diode",
      model: rule.model,
      ends: rule.polarity === "p" ? [inner, outer] : [outer, inner],
      area: this.microns((area * this.extraction.layout.unit) / 1000),
      perimeter: this.microns(perimeter),
    });
  }

  private endsOf(body: Span & { x: number; y: number }, scope: Scope, what: string, advice: string): [string, string] {
    const { source, drain, others } = body;
    let ends = [scope.nameOf(source), scope.nameOf(drain)];
    if (others) ends = [...new Set([...ends, ...Array.from(others, (net) => scope.nameOf(net))])];
    if (ends.length <= 2) return [ends[0], ends[ends.length - 1]];
    const problem = `one ${what} adjoins more than two nets`;
    throw errorAt(scope.outline.cell.source, this.extraction.layout.unit, body, problem, advice);
  }

  private microns(units: number): number {
    return Math.round(units * this.extraction.layout.unit * 1000) / 1e6;
  }
}

/** The flat circuit. A net is named by its top label, else by its nearest inner label with a path, else by number. */
export function netlistOf(extraction: Extraction, name: string, withJunctions = false): ExtractedNetlist {
  const { transistors, elements: count } = extraction.top;
  if (count > NETLIST_LIMIT) {
    throw new DesignError({
      summary: `"${name}" has ${count} ${count === transistors ? "transistors" : "devices"}, and a flat netlist holds at most ${NETLIST_LIMIT}`,
      advice: "Take the netlist of a smaller part, or write the SPICE file, which keeps the hierarchy.",
    });
  }
  const [top, ports] = enter(extraction, outlines(extraction).at(-1) as Outline);
  const elements = new Elements(extraction, withJunctions);
  const add = (scope: Scope): void => {
    elements.add(scope);
    for (const { name, outline, nets } of scope.outline.calls) {
      const inner = new Scope(outline, scope.names, `${scope.path}${name}/`);
      for (const [k, port] of outline.ports.entries()) inner.known[port] = scope.nameOf(nets[k]);
      add(inner);
    }
  };
  add(top);
  return { name, ports, ...aliasesIn(extraction, top, ports), ...elements.lists };
}

/** The circuit cell by cell, each after those that it calls. The last is the top, and is called `name`. */
export function subcircuitsOf(extraction: Extraction, name: string): Subcircuit[] {
  const indexes = new Map(outlines(extraction).map((outline, index) => [outline, index]));
  return [...indexes.keys()].map((outline) => {
    const [scope, ports] = enter(extraction, outline);
    const elements = new Elements(extraction, true);
    elements.add(scope);
    const calls = outline.calls.map((call) => ({
      subcircuit: indexes.get(call.outline) as number,
      nets: Array.from(call.nets, (net) => scope.nameOf(net)),
    }));
    const own = outline.cell === extraction.top ? { name, ...aliasesIn(extraction, scope, ports) } : {};
    return { name: outline.cell.source.name, ...own, ports, ...elements.lists, calls };
  });
}
