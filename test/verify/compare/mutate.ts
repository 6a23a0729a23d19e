import type { Netlist, Transistor } from "../../../src/index.js";

type Random = (bound: number) => number;

/** The same circuit in another order, with other inner names, and with sources and drains swapped at random. */
export function disguise(netlist: Netlist, random: Random): Netlist {
  const ports = new Set(netlist.ports);
  const rename = (net: string): string => (ports.has(net) ? net : `other_${net}`);
  const transistors = netlist.transistors.map((transistor): Transistor => {
    const ends = [rename(transistor.source), rename(transistor.drain)];
    const [source, drain] = random(2) ? ends : ends.reverse();
    return { ...transistor, gate: rename(transistor.gate), source, drain };
  });
  for (let i = transistors.length - 1; i > 0; i--) {
    const j = random(i + 1);
    [transistors[i], transistors[j]] = [transistors[j], transistors[i]];
  }
  return { ...netlist, transistors };
}

export const MUTATIONS = ["remove", "add", "gate", "drain", "model", "width"] as const;

/** One transistor changed. `before` is absent if it is new, and `after` if it is gone. */
export function mutate(netlist: Netlist, how: (typeof MUTATIONS)[number], random: Random) {
  const pick = (): Transistor => netlist.transistors[random(netlist.transistors.length)];
  const victim = pick();
  let net = pick().gate;
  while ([victim.gate, victim.source, victim.drain].includes(net)) net = pick().gate;
  const after: Transistor | undefined = {
    remove: undefined,
    add: { ...victim, gate: net },
    gate: { ...victim, gate: net },
    drain: { ...victim, drain: net },
    model: { ...victim, depletion: true, model: "dfet" },
    width: { ...victim, width: victim.width * 1.5 },
  }[how];
  const before = how === "add" ? undefined : victim;
  const transistors = [...netlist.transistors.filter((other) => other !== before), ...(after ? [after] : [])];
  return { netlist: { ...netlist, transistors }, before, after };
}
