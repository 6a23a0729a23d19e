// The array is always drawn with the supply along its top and ground along its bottom, and is turned to suit its caller.
import type { Edge, Orientation, Wire } from "claywire";
import type { PlaSides } from "claywire/pla";
import { type Circuit, refuse } from "./circuit.js";
import type { Feed, Ports } from "./draw/index.js";
import type { Pinout } from "./place/order.js";

/** Wires by the names of their signals, with `vdd` and `gnd`, as for a PLA. */
export type WeinbergerSides = PlaSides;

type Entry = readonly [name: string, wire: Wire];

export const EDGES = ["left", "right", "top", "bottom"] as const;
export const SUPPLIES = ["vdd", "gnd"];

/** For each of the array's own edges, the caller's; and whether the first two, and the last two, run backwards there. */
const FRAMES: readonly (readonly [Orientation, readonly Edge[], readonly boolean[]])[] = [
  ["R0", EDGES, [false, false]],
  ["MX", ["left", "right", "bottom", "top"], [true, false]],
  ["R90", ["bottom", "top", "left", "right"], [false, true]],
  ["R270", ["top", "bottom", "right", "left"], [true, false]],
];

const isWire = (value: unknown): value is Wire =>
  typeof value === "object" && value !== null && "layer" in value && typeof value.layer === "string";

export function refuseName(name: string, known: Iterable<string>): never {
  const names = [...known];
  const listed = names.length > 40 ? [...names.slice(0, 40), "..."] : names;
  return refuse(`The array has no pin "${name}".`, `Its pins are ${listed.join(", ")}.`);
}

function entriesOf(side: WeinbergerSides[Edge], known: ReadonlySet<string>): Entry[] {
  const entries: Entry[] = [];
  const add = (value: unknown, ...spellings: string[]): void => {
    if (!value) return;
    const name = spellings.find((each) => known.has(each)) ?? refuseName(spellings[0], known);
    entries.push([
      name,
      isWire(value) ? value : refuse(`The pin "${name}" is given no wire.`, "Make one with wire()."),
    ]);
  };
  for (const record of [side ?? []].flat()) {
    if (isWire(record)) refuse("A wire of the array has no name.", "Write a side as { a: first, b: second }.");
    for (const [name, value] of Object.entries(record)) {
      if (!Array.isArray(value)) add(value, name);
      else for (const [bit, each] of value.entries()) add(each, `${name}${bit}`, `${name}[${bit}]`, `${name}_${bit}`);
    }
  }
  return entries;
}

function checkEntries(sides: readonly Entry[][], { terminals }: Circuit): void {
  const [names, owners] = [new Set<string>(), new Map<Wire, string>()];
  for (const [name, wire] of sides.flat()) {
    const isSupply = SUPPLIES.includes(name);
    const owner = owners.get(wire) ?? name;
    if (owner !== name) refuse(`"${owner}" and "${name}" are given the same wire.`, "Each pin needs its own.");
    if (isSupply && wire.layer !== "metal") refuse(`The supply ${name} is given in ${wire.layer}.`, "Make it metal.");
    if (!isSupply && names.has(name)) refuse(`The signal "${name}" has two pins.`, "Give it once, on one side.");
    names.add(name);
    owners.set(wire, name);
  }
  const inputs = [...terminals].flatMap(([name, { isInput }]) => (isInput ? name : []));
  const missing = [...SUPPLIES, ...inputs].find((name) => !names.has(name));
  if (missing) refuse(`The array has no wire for "${missing}".`, "Give both supplies and every input on its sides.");
}

/** The orientation in which to draw, and the caller's wires as they lie there. `ends` are those on the left and right. */
export function readSides(
  sides: WeinbergerSides,
  circuit: Circuit,
): { orientation: Orientation; pinout: Pinout; ports: Ports; ends: Wire[][] } {
  const clash = SUPPLIES.find((name) => circuit.terminals.has(name));
  if (clash) refuse(`A signal is called "${clash}", as a supply is.`, "Rename it in the logic.");
  const known = new Set([...circuit.terminals.keys(), ...SUPPLIES]);
  const given = EDGES.map((edge) => entriesOf(sides[edge], known));
  checkEntries(given, circuit);
  const suppliesOn = (side: readonly Entry[]): string =>
    side.flatMap(([name]) => (SUPPLIES.includes(name) ? name : [])).join();
  const frames = FRAMES.map(([orientation, edges, isReversed]) => {
    const own = edges.map((edge) => given[EDGES.indexOf(edge)]);
    return { orientation, own: own.map((side, at) => (isReversed[at >> 1] ? side.toReversed() : side)) };
  });
  const { orientation, own } =
    frames.find(({ own }) =>
      own.map(suppliesOn).every((list, at) => !list || (at < 2 && [...SUPPLIES, "vdd,gnd"].includes(list))),
    ) ??
    refuse(
      "The array's supplies cannot be parallel rails.",
      "Give vdd and gnd on one side, or on two opposite sides in the same order.",
    );
  const [pins, beyond] = [new Map<number, Wire>(), new Map<number, "top" | "bottom">()];
  const [left, right, top, bottom] = own.map((side) => {
    const [vdd, gnd] = SUPPLIES.map((supply) => side.findIndex(([name]) => name === supply));
    return side.flatMap(([name, wire], at) => {
      const net = circuit.terminals.get(name)?.net;
      if (net === undefined) return [];
      if (at < vdd || (gnd >= 0 && at > gnd)) beyond.set(net, at < vdd ? "top" : "bottom");
      pins.set(net, wire);
      return net;
    });
  });
  const feeds = SUPPLIES.map((supply): Feed => [new Map(own[0]).get(supply), new Map(own[1]).get(supply)]);
  const ends = own.slice(0, 2).map((side) => side.map(([, wire]) => wire));
  return { ends, orientation, pinout: { left, right, top, bottom, free: [], beyond }, ports: { feeds, pins, beyond } };
}
