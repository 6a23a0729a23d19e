// Gates that are stronger than their fan-out alone would make them: those of a clock's driver, and saved sizes.
import type { ChosenSizes } from "claywire";
import { bestChain, MAX_STRENGTH, nearestStrength, refuse, upTo } from "../kit/index.js";
import { type Circuit, inputsOf } from "./circuit.js";

/** A clock's wires are taken to load it as much as its gates do. */
const CLOCK_LOAD = 2;
/** A stage of a clock's driver that is stronger than this is folded into gates side by side. */
const STRONGEST_FINGER = 3;

/** Puts a chain of inverters, sized for the gates that it drives, between each of some inputs and its pin. */
export function withDrivers(circuit: Circuit, names: Iterable<string>): Circuit {
  const [gates, terminals, strengths] = [[...circuit.gates], new Map(circuit.terminals), new Map(circuit.strengths)];
  let { nets } = circuit;
  for (const name of new Set(names)) {
    const { net: driven, isInput } = terminals.get(name) ?? {};
    if (driven === undefined || !isInput) continue;
    const load = CLOCK_LOAD * circuit.gates.flatMap(inputsOf).filter((net) => net === driven).length;
    const chain = bestChain(load, { inverting: false });
    terminals.set(name, { net: nets, isInput });
    for (const [at, size] of chain.entries()) {
      const tree = nets++;
      const [output, fingers] = [at === chain.length - 1 ? driven : nets, Math.ceil(size / STRONGEST_FINGER)];
      gates.push(...upTo(fingers).map(() => ({ kind: "inverting" as const, output, tree })));
      strengths.set(output, nearestStrength(size / fingers));
    }
  }
  return { ...circuit, nets, gates, terminals, strengths };
}

const nameOf = (net: number): string => `gate${net}`;

export const savedStrengths = (strengths: ReadonlyMap<number, number>): ChosenSizes =>
  Object.fromEntries([...strengths].sort(([one], [other]) => one - other).map(([net, size]) => [nameOf(net), size]));

/** The circuit with saved sizes, which name either no gate or every one that may be sized. */
export function withSizes(circuit: Circuit, { series: _, ...sizes }: ChosenSizes = {}): Circuit {
  const count = Object.keys(sizes).length;
  if (count === 0) return circuit;
  const nets = circuit.gates.flatMap(({ kind, output }) =>
    kind === "inverting" && !circuit.strengths?.has(output) ? output : [],
  );
  if (count !== nets.length || nets.some((net) => !(nameOf(net) in sizes)))
    refuse("The sizes were chosen for other logic, options or technology.", "Size this array again.");
  const strengths = new Map(circuit.strengths);
  for (const net of nets) {
    const size = sizes[nameOf(net)];
    if (typeof size !== "number" || !(size >= 1 && size <= MAX_STRENGTH))
      refuse(`The size "${nameOf(net)}" is ${JSON.stringify(size)}.`, `Give a number from 1 to ${MAX_STRENGTH}.`);
    strengths.set(net, size);
  }
  return { ...circuit, strengths };
}
