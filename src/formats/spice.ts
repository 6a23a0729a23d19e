import {
  countTransistors,
  type ExtractedPassive,
  type ExtractedTransistor,
  type Extraction,
  type Netlist,
  netlistOf,
  type Subcircuit,
  subcircuitsOf,
  substrateName,
} from "../verify/circuit/index.js";
import { cellSubcircuits, extractWiring, flatSubcircuit, wiredLayout } from "../verify/parasitics/index.js";
import { innerName } from "./names.js";

/** Up to this many transistors are written as one subcircuit. */
const FLAT_LIMIT = 20_000;
const LINE_LENGTH = 120;

/** What SPICE readers take as a separator, a quote, a comment or an expression. */
const UNSAFE_IN_NET = /[^!-~]|[=,(){}*;$'"\\]|(?<=\/)\//g;

/**
 * Gives each name a spelling that is legal and, since SPICE ignores case, distinct in lower case too.
 * Names that need no change are served first, in the order given.
 */
function spellings(names: readonly string[], legal: (name: string) => string): string[] {
  const taken = new Set<string>();
  const tries = new Map<string, number>();
  const claim = (name: string): boolean => taken.size < taken.add(name.toLowerCase()).size;
  const kept = names.map((name) => legal(name) === name && claim(name));
  return names.map((name, i) => {
    if (kept[i]) return name;
    const stem = legal(name);
    let [spelling, count] = [stem, tries.get(stem) ?? 1];
    while (!claim(spelling)) spelling = `${stem}_${++count}`;
    tries.set(stem, count);
    return spelling;
  });
}

/** Node 0 is ground in every subcircuit, so no other net may be called that. */
function legalNet(name: string): string {
  return /^0*$|^params:/i.test(name) ? `_${name}`.replace(/\W/g, "_") : name.replace(UNSAFE_IN_NET, "_");
}

/** One statement, continued over as many lines as it needs. */
function statement(head: string, words: readonly string[]): string {
  const lines = [head];
  for (const word of words) {
    if (lines[lines.length - 1].length + word.length >= LINE_LENGTH) lines.push(`+ ${word}`);
    else lines[lines.length - 1] += ` ${word}`;
  }
  return lines.join("\n");
}

/** The one spelling of each of a chip's ports, sorted, that every file of a hand-over can hold. */
export function portSpellings(ports: readonly string[]): Map<string, string> {
  return new Map(spellings(ports, legalNet).map((spelling, i) => [ports[i], spelling]));
}

function transistorLine(
  transistor: ExtractedTransistor,
  number: number,
  spell: (net: string) => string,
  isCall: boolean,
): string {
  const { drain, gate, source, bulk, model, width, length, junctions } = transistor;
  const [letters, u, p] = isCall ? ["XM", "", ""] : ["M", "u", "p"];
  const line = `${letters}${number} ${spell(drain)} ${spell(gate)} ${spell(source)} ${spell(bulk)} ${model} w=${width}${u} l=${length}${u}`;
  if (!junctions) return line;
  return `${line} ad=${junctions[2]}${p} pd=${junctions[3]}${u} as=${junctions[0]}${p} ps=${junctions[1]}${u}`;
}

/** A resistor that has a bulk is a call of its model. */
function passiveLine(
  passive: ExtractedPassive,
  number: number,
  spell: (net: string) => string,
  inMicrons: boolean,
): string {
  const { kind, model, ends, bulk, width, length, area = 0, perimeter = 0 } = passive;
  const nets = [...ends, ...(bulk === undefined ? [] : [bulk])].map(spell).join(" ");
  if (model === "") return `${kind === "resistor" ? "R" : "C"}${number} ${nets} ${passive.value}`;
  if (kind === "diode") {
    // Under a scale of 1e-6 the foundry's diode models want sizes that much larger, as its cells' netlists have them.
    const [square, linear] = inMicrons ? ["e12", "e6"] : ["p", "u"];
    return `D${number} ${nets} ${model} area=${area}${square} pj=${perimeter}${linear}`;
  }
  const unit = inMicrons ? "" : "u";
  return `${bulk === undefined ? "R" : "XR"}${number} ${nets} ${model} w=${width}${unit} l=${length}${unit}`;
}

function writeSubcircuit(
  { ports: own, aliases = {}, transistors, passives = [], calls }: Subcircuit,
  index: number,
  titles: string[],
  subcircuitModels: boolean,
): string {
  const tied = Object.entries(aliases);
  const ports = tied.length > 0 ? [...own, ...Object.keys(aliases)].sort() : own;
  const nets = new Set(ports);
  for (const { drain, gate, source, bulk } of transistors) nets.add(drain).add(gate).add(source).add(bulk);
  for (const { ends, bulk = ends[0] } of passives) nets.add(ends[0]).add(ends[1]).add(bulk);
  for (const call of calls) for (const net of call.nets) nets.add(net);
  const names = [...nets];
  // ngspice takes "gnd" for node 0 everywhere, which a cell's own label is no reason for.
  const isTop = index === titles.length - 1;
  const legal = (name: string): string => (!isTop && /^gnd$/i.test(name) ? `${name}_` : legalNet(name));
  const fixed = portSpellings(isTop ? ports : []);
  const wishes = names.map((name) => fixed.get(name) ?? name);
  const spelled = new Map(spellings(wishes, legal).map((spelling, i) => [names[i], spelling]));
  const spell = (net: string): string => spelled.get(net) as string;
  return [
    statement(`.subckt ${titles[index]}`, ports.map(spell)),
    ...transistors.map((transistor, i) => transistorLine(transistor, i + 1, spell, subcircuitModels)),
    ...passives.map((passive, i) => passiveLine(passive, i + 1, spell, subcircuitModels)),
    ...tied.map(([port, net], i) => `Rtie${i + 1} ${spell(net)} ${spell(port)} 0`),
    ...calls.map((call, i) => statement(`X${i + 1}`, [...call.nets.map(spell), titles[call.subcircuit]])),
    ".ends\n",
  ].join("\n");
}

interface SpiceOptions {
  readonly flatLimit?: number;
  readonly subcircuitModels?: boolean;
  readonly isMacro?: boolean;
  /** Add the wires' resistors and capacitors. A flat netlist gives the supplies no resistance. */
  readonly parasitics?: boolean;
  readonly supplies?: Netlist["supplies"];
}

function circuitsOf(extraction: Extraction, name: string, options: SpiceOptions): Subcircuit[] {
  const { flatLimit = FLAT_LIMIT, parasitics, supplies } = options;
  const isFlat = extraction.top.elements <= flatLimit;
  if (!parasitics)
    return isFlat ? [{ ...netlistOf(extraction, name, true), calls: [] }] : subcircuitsOf(extraction, name);
  const wiring = extractWiring(extraction.layout, extraction.technology);
  return isFlat
    ? [flatSubcircuit(wiredLayout(wiring, name, supplies), substrateName(wiring.extraction))]
    : cellSubcircuits(wiring, name);
}

/**
 * The extracted circuit as SPICE. The last subcircuit is the chip, and its ports are the top cell's labels, sorted.
 * Those that share a net are joined by resistors of 0 ohms.
 * It is the only one unless there are more than `flatLimit` transistors; then each distinct cell has its own.
 */
export function writeSpice(extraction: Extraction, name: string, options: SpiceOptions = {}): string {
  const { subcircuitModels = false, isMacro = false } = options;
  const count = countTransistors(extraction);
  const subcircuits = circuitsOf(extraction, name, options);
  // The chip has the first choice of name.
  const plain = (text: string): string => text.replace(/\W/g, "_") || "_";
  const wishes = subcircuits
    .toReversed()
    .map((own, at) => (isMacro && at > 0 ? innerName(plain(name), plain(own.name)) : plain(own.name)));
  const titles = spellings(wishes, (wish) => wish).reverse();
  const header = `* ${titles.at(-1)}: ${count} transistors, extracted by Claywire\n`;
  return (
    header +
    subcircuits.map((subcircuit, index) => writeSubcircuit(subcircuit, index, titles, subcircuitModels)).join("\n")
  );
}
