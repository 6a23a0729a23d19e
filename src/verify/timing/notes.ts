// What an analysis cut or guessed, in the designer's words.
import type { Pass } from "./arrivals.js";
import type { Delays } from "./delays.js";
import { FREE } from "./switches.js";
import type { Conditions, Timer } from "./timer.js";

const MOST_NAMED = 6;

function listed(names: readonly string[]): string {
  const more = names.length > MOST_NAMED ? `, and ${names.length - MOST_NAMED} more` : "";
  return `${names.slice(0, MOST_NAMED).join(", ")}${more}`;
}

export function notesOf(timer: Timer, conditions: Conditions, delays: Delays, passes: readonly Pass[]): string[] {
  const { drive, into } = timer.arcs;
  const { gates, paths, level } = drive;
  const { switches, partner, own } = gates;
  const { transistors, passives = [] } = timer.circuit.netlist;
  const free = [...paths.keys()].filter((net) => paths[net] && level[net] === FREE);
  const named = (nets: Iterable<number>): string[] => [...new Set(nets)].map((net) => switches.nameOf(net));
  const isCell = (net: number): boolean =>
    partner[net] > net && [net, partner[net]].every((each) => gates.inputOf(each) >= 0 && !gates.isWritable(each));
  const lacks = (net: number, count: number): boolean =>
    paths[net]?.filter((half) => half.length === 0).length === count;
  const isWritten = (net: number): boolean => into[2 * net].concat(into[2 * net + 1]).some(({ latch }) => latch);
  const cut = passes
    .flatMap((pass) => [...pass.cut])
    .filter((net) => !isWritten(net) && !(partner[net] >= 0 && isWritten(partner[net])));
  const notes: [string, readonly string[]][] = [
    [
      "These inputs were taken as clocks, by their names",
      conditions.clocks ? [] : timer.clocks.map(({ name }) => name),
    ],
    ["These ports reach only pass transistors, so their names decided which are outputs", timer.guessed],
    ["Feedback that no clock breaks was followed once and cut at", named(cut)],
    ["Reading these memory cells is timed, but not writing them", named(free.filter(isCell))],
    ["Only some of the many paths into these nets were followed", named(gates.truncated)],
    ["Nothing drives these nets", named(free.filter((net) => lacks(net, 2)))],
    [
      "These gates switch only while a signal and its inverse agree, and such pulses are not timed",
      named(free.filter((net) => own[net] && lacks(net, 1))),
    ],
    ["Some paths are too weak to switch these nets, and were left out", named(delays.stuck)],
    [
      "These transistors have no model, and were taken as",
      [...timer.sizes.guessed].map(([model, like]) => `${like} for ${model}`),
    ],
    [
      "Junctions were given a usual size in",
      transistors.some(({ junctions }) => !junctions) ? [timer.circuit.netlist.name] : [],
    ],
    [
      "These devices were left out",
      [
        ...new Set(
          passives.filter(({ kind, value }) => kind === "diode" || value === undefined).map(({ model }) => model),
        ),
      ],
    ],
  ];
  return notes.flatMap(([text, names]) => (names.length > 0 ? `${text}: ${listed(names)}.` : []));
}
