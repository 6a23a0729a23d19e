// The result of timing a circuit. Times are in nanoseconds here, and in picoseconds everywhere inside.
import { DesignError, type Site, suggest } from "../../diagnostics/index.js";
import type { Pin } from "./arcs.js";
import type { Arrival } from "./arrivals.js";
import { bothEdges, type Check, Clocking, Launch, worst } from "./checks.js";
import { conductingLoads } from "./current.js";
import type { Delays } from "./delays.js";
import { notesOf } from "./notes.js";
import { findRings } from "./rings.js";
import { FREE } from "./switches.js";
import type { Conditions, Port, Timer } from "./timer.js";
import { slewOf } from "./waveform.js";

/** Rises when a field is removed or changes its meaning. */
const VERSION = 1;
const DEFAULTS = { slew: 0.1, load: 5, paths: 3 };
const LEAST = { slew: 0.001, load: 0, paths: 0 };
const LARGEST = { slew: 1e4, load: 1e7, paths: 1e5 };

type ByPort = number | Readonly<Record<string, number>>;

export interface TimingOptions extends Conditions {
  /** How long an input's edge takes from one supply to the other, in nanoseconds: 0.1 by default. It may be given by port. */
  readonly slew?: ByPort;
  /** The femtofarads on each output: 5 by default. They may be given by port. */
  readonly load?: ByPort;
  /** How many of the slowest outputs have their paths given: 3 by default. */
  readonly paths?: number;
}

/** One edge on a path. */
export interface TimingStage {
  readonly net: string;
  /** For a net with no label: the program's name for its wire, or for the cell's port, at the next stage's gate. */
  readonly wire?: string;
  readonly edge: "rise" | "fall";
  /** When it crosses half the supply, at the next stage's gate. */
  readonly time: number;
  readonly slew: number;
  /** Of the whole net, in femtofarads. */
  readonly capacitance: number;
  /** The transistor that starts it, in microns from the layout's origin, and the line that made that. */
  readonly at?: { readonly x: number; readonly y: number };
  readonly site?: Site;
}

export interface TimingPath {
  /** Which figure of the timing it is a path of. A race is that of `holdSlack`. */
  readonly kind: "delay" | "period" | "setup" | "hold" | "race";
  readonly from: string;
  readonly to: string;
  readonly delay: number;
  /** The edge of a clock that it is checked against. */
  readonly clock?: { readonly name: string; readonly edge: "rise" | "fall" };
  readonly stages: readonly TimingStage[];
}

export interface NetTiming {
  /** In femtofarads: all that is on it, and the part that is its wires'. */
  readonly capacitance: number;
  readonly wire: number;
  /** In ohms, from its driver to its furthest point. */
  readonly resistance: number;
  /** Its latest edge from any input or clock. */
  readonly time?: number;
}

/** Times are in nanoseconds, between crossings of half the supply. */
export interface Timing {
  readonly version: number;
  readonly name: string;
  readonly corner: string;
  readonly volts: number;
  readonly celsius: number;
  /** The worst from any input or clock to any output; 0 if there is no such path. */
  readonly delay: number;
  /** The shortest clock period. */
  readonly period?: number;
  /** How long inputs must be steady before the clock's edge, and after it. */
  readonly setup?: number;
  readonly hold?: number;
  /** The least time to spare in a race from one latch to the next. Below 0, the circuit may fail at any speed. */
  readonly holdSlack?: number;
  /** Rings of gates that oscillate, each with one of its nets. */
  readonly oscillators: readonly { readonly net: string; readonly period: number }[];
  /** In microamps, with every load conducting that can. */
  readonly staticCurrent: number;
  /** In picojoules: what the supply gives for every net to rise and fall once. */
  readonly energy: number;
  /** Those of the slowest outputs, slowest first, and then one for each other figure. */
  readonly paths: readonly TimingPath[];
  /** Whatever was cut or guessed. */
  readonly notes: readonly string[];
  /** By its name in the netlist. */
  net(name: string): NetTiming | undefined;
}

/** Where some transistors are, by their indexes in the netlist, and the name of the wire on each one's gate. */
export type Locate = (
  transistors: readonly number[],
) => (Pick<TimingStage, "at" | "site"> & { readonly gate?: string })[];

const nanoseconds = (picoseconds: number): number => Math.round(10 * picoseconds) / 1e4;
const tidy = (value: number): number => Number(value.toPrecision(4));
const EDGES = ["fall", "rise"] as const;

function byPort(
  option: keyof typeof DEFAULTS,
  given: ByPort | undefined,
  ports: readonly Port[],
): (port: string) => number {
  const values = typeof given === "object" && given !== null ? new Map(Object.entries(given)) : undefined;
  for (const [port, value] of values ?? [[undefined, given ?? DEFAULTS[option]] as const]) {
    if (port !== undefined && !ports.some(({ name }) => name === port))
      throw new DesignError({
        summary: `The ${option} is given for "${port}", which is no ${option === "load" ? "output" : "input"}.`,
        advice: suggest(
          port,
          ports.map(({ name }) => name),
        ),
      });
    if (typeof value !== "number" || !(value >= LEAST[option] && value <= LARGEST[option]))
      throw new DesignError({
        summary: `The option "${option}" is ${typeof value === "string" ? `the text "${value}"` : value}.`,
        advice: `Give a number from ${LEAST[option]} to ${LARGEST[option]}.`,
      });
  }
  return (port) =>
    values ? (values.get(port) ?? DEFAULTS[option]) : ((given as number | undefined) ?? DEFAULTS[option]);
}

/** The end of a path, and the figure that it gives. */
type Ending = Omit<Check, "edge"> & {
  readonly kind: TimingPath["kind"];
  readonly edge?: number;
  readonly port?: string;
};

function pathsOf(timer: Timer, delays: Delays, endings: readonly Ending[], locate?: Locate): TimingPath[] {
  const { names, trees, terminals } = timer.circuit;
  const chains = endings.map(({ arrival: last, node: end }) => {
    const chain: { arrival: Arrival; node: number }[] = [];
    for (
      let [arrival, node]: [Arrival | undefined, number] = [last, end];
      arrival;
      [arrival, node] = [arrival.from, (arrival.pin as Pin)?.node]
    )
      chain.push({ arrival, node });
    return chain.reverse();
  });
  const transistorOf = ({ arc }: Arrival): number | undefined =>
    (arc?.trigger ?? arc?.path.switches[0])?.transistors[0];
  const transistors = [...new Set(chains.flat().flatMap(({ arrival }) => transistorOf(arrival) ?? []))];
  const places = new Map(locate?.(transistors).map((place, at) => [transistors[at], place]));
  return endings.map(({ kind, time, edge, port }, at) => {
    const stages = chains[at].map(({ arrival, node }, k, chain): TimingStage => {
      const place = places.get(transistorOf(arrival) as number);
      const reader = chain[k + 1]?.arrival.arc?.trigger?.transistors[0] as number;
      const isRead = trees.netOf[terminals[3 * reader]] === arrival.net;
      const isNumbered = /^n\d+$/.test(names[arrival.net] as string);
      const wire = isRead && isNumbered ? places.get(reader)?.gate : undefined;
      const wave = arrival.waves[node - trees.first[arrival.net]];
      return {
        net: names[arrival.net] as string,
        ...(wire && { wire }),
        edge: EDGES[arrival.edge],
        time: nanoseconds(wave.time),
        slew: nanoseconds(slewOf(wave)),
        capacitance: tidy(delays.capacitanceOf(arrival.net)),
        ...(place?.at && { at: place.at }),
        ...(place?.site && { site: place.site }),
      };
    });
    const clock = edge === undefined ? {} : { clock: { name: timer.clocks[edge >> 1].name, edge: EDGES[edge & 1] } };
    return {
      kind,
      from: stages[0].net,
      to: port ?? stages[stages.length - 1].net,
      delay: nanoseconds(kind === "race" ? -time : time),
      ...clock,
      stages,
    };
  });
}

/** In microamps. */
export function staticCurrentOf({ circuit, arcs, sizes }: Timer): number {
  const { level, gates } = arcs.drive;
  const constants = new Map(circuit.names.flatMap((name, net) => (level[net] === FREE ? [] : [[name, net] as const])));
  const levelOf = (net: string): number | undefined => level[constants.get(net) as number];
  const isSupply = (net: string): boolean => gates.switches.supply[constants.get(net) as number] >= 0;
  const { netlist, names, terminals, trees } = circuit;
  if (!gates.switches.list.some((each) => gates.switches.isLoad(each))) return 0;
  // A netlist with parasitics gives one net's nodes names of their own.
  const nameAt = (terminal: number): string => names[trees.netOf[terminals[terminal]]] as string;
  const transistors = netlist.transistors.map((each, i) =>
    each.gate === nameAt(3 * i) && each.source === nameAt(3 * i + 1) && each.drain === nameAt(3 * i + 2)
      ? each
      : { ...each, gate: nameAt(3 * i), source: nameAt(3 * i + 1), drain: nameAt(3 * i + 2) },
  );
  return 1000 * conductingLoads(transistors, levelOf, isSupply).reduce((sum, each) => sum + sizes.loadCurrent(each), 0);
}

export function analyse(timer: Timer, options: TimingOptions, locate?: Locate): Timing {
  const { circuit, inputs, clocks, outputs } = timer;
  const { trees, names } = circuit;
  const delays = timer.delays(byPort("load", options.load, outputs));
  const slewAt = byPort("slew", options.slew, [...inputs, ...clocks]);
  const slews = new Map([...inputs, ...clocks].map(({ name, node }) => [node, 1000 * slewAt(name)]));
  const slewOf = (node: number): number => slews.get(node) as number;
  const count = byPort("paths", options.paths, [])("");
  const data = new Launch(delays, bothEdges(inputs), slewOf);
  const clocking = new Clocking(timer, delays, slewOf);
  const passes = [data.base, ...data.crossings, ...clocking.launches.map(({ base }) => base)];

  const slowest = outputs
    .flatMap(({ name, node }) => {
      const endings = passes.flatMap((pass) =>
        [0, 1].flatMap((edge): Ending[] => {
          const [arrival, wave] = [pass.at({ node, edge }), pass.waveAt({ node, edge })];
          return arrival && wave ? [{ kind: "delay", arrival, node, time: wave.time, port: name }] : [];
        }),
      );
      return worst(endings) ?? [];
    })
    .sort((a, b) => b.time - a.time);
  const checks = {
    period: clocking.period(),
    setup: worst(clocking.setups(data)),
    hold: worst(clocking.holds(data)),
    race: worst(clocking.launches.flatMap((launch) => clocking.holds(launch))),
  };
  const checked = Object.entries(checks).flatMap(([kind, check]) =>
    check ? { ...check, kind: kind as Ending["kind"] } : [],
  );
  const paths = pathsOf(timer, delays, [...slowest.slice(0, count), ...checked], locate);
  const figures = paths
    .filter(({ kind }) => kind !== "delay")
    .map(({ kind, delay }) => [kind === "race" ? "holdSlack" : kind, delay]);

  const { volts, celsius } = timer.sizes.corner;
  const switched = names.reduce(
    (sum, name, net) =>
      name === undefined || timer.arcs.drive.level[net] !== FREE ? sum : sum + delays.capacitanceOf(net),
    0,
  );
  const ports = new Set(outputs.map(({ node }) => trees.netOf[node]));
  const rings = findRings(delays).map(({ nets, period }) => ({
    net: names[nets.find((net) => ports.has(net)) ?? nets[0]] as string,
    period: nanoseconds(period),
  }));
  let numbers: Map<string | undefined, number> | undefined;
  return {
    version: VERSION,
    name: circuit.netlist.name,
    corner: timer.cornerName,
    volts,
    celsius,
    delay: nanoseconds(slowest[0]?.time ?? 0),
    ...Object.fromEntries(figures),
    oscillators: rings,
    staticCurrent: tidy(staticCurrentOf(timer)),
    energy: tidy((switched * volts ** 2) / 1000),
    paths,
    notes: notesOf(timer, options, delays, [...passes, ...clocking.launches.flatMap(({ crossings }) => crossings)]),
    net(name) {
      numbers ??= new Map([
        ...names.map((each, net) => [each, net] as const),
        ...[...circuit.ports].map(([port, node]) => [port, trees.netOf[node]] as const),
      ]);
      const net = numbers.get(name);
      if (net === undefined) return undefined;
      const [start, end] = trees.first.subarray(net, net + 2);
      const ohms = new Float64Array(end - start);
      for (let node = start + 1; node < end; node++)
        ohms[node - start] = ohms[trees.parent[node] - start] + trees.resistance[node];
      const times = passes.flatMap((pass) =>
        [0, 1].flatMap((edge) => pass.at({ node: start, edge })?.waves.map(({ time }) => time) ?? []),
      );
      return {
        capacitance: tidy(delays.capacitanceOf(net)),
        wire: tidy(trees.capacitance.subarray(start, end).reduce((sum, each) => sum + each)),
        resistance: tidy(Math.max(...ohms)),
        ...(times.length > 0 && { time: nanoseconds(Math.max(...times)) }),
      };
    },
  };
}
