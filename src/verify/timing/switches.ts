// A circuit as a graph of switches between nets, whatever its corner.
import { DesignError } from "../../diagnostics/index.js";
import { KeyTable } from "../../geometry/index.js";
import { type Groups, groupBy } from "../groups.js";
import { levelOf, type WiredCircuit } from "../parasitics/index.js";

/** The level of a net that is not held at 0 or 1. */
export const FREE = -1;

/** Transistors of one kind in parallel, with one net on their gates; or a resistor. */
export interface Switch {
  readonly id: number;
  readonly ends: readonly [number, number];
  /** -1 if it always conducts. */
  readonly gate: number;
  /** The level at its gate that turns it on. */
  readonly on: number;
  /** By level: whether it passes that without losing a threshold. */
  readonly passes: readonly [boolean, boolean];
  /** Indexes into the netlist's transistors. A resistor has none. */
  readonly transistors: number[];
  /** The index of a resistor among the netlist's passives. */
  readonly passive?: number;
  /** Width over length. */
  aspect: number;
}

const PASSES = { n: [true, false], p: [false, true], both: [true, true] } as const;

export const farEnd = ({ ends }: Switch, net: number): number => (ends[0] === net ? ends[1] : ends[0]);

export class Switches {
  readonly nets: number;
  readonly list: Switch[] = [];
  /** By net: 0 or 1 for a supply, or else `FREE`. */
  readonly supply: Int8Array;
  /** By net: it is a port, or it turns a switch on and off. */
  readonly isVisible: Uint8Array;
  private readonly halves: Groups;

  constructor(readonly circuit: WiredCircuit) {
    const { netlist, names, terminals, ends, ports, trees } = circuit;
    const { netOf } = trees;
    this.nets = names.length;
    this.supply = Int8Array.from(names, (name) => (name === undefined ? FREE : (levelOf(netlist, name) ?? FREE)));
    for (const [port, node] of ports) this.supply[netOf[node]] = levelOf(netlist, port) ?? this.supply[netOf[node]];
    if (netlist.transistors.length > 0 && !this.supply.includes(0) && !this.supply.includes(1)) {
      throw new DesignError({ summary: `"${netlist.name}" has no supplies.`, advice: 'Label them "Vdd" and "GND".' });
    }
    this.isVisible = new Uint8Array(this.nets);
    for (const node of ports.values()) this.isVisible[netOf[node]] = 1;
    const keys = new KeyTable(5, netlist.transistors.length);
    for (const [i, { polarity, depletion, width, length }] of netlist.transistors.entries()) {
      const [gate, a, b] = [netOf[terminals[3 * i]], netOf[terminals[3 * i + 1]], netOf[terminals[3 * i + 2]]];
      const on = Number(polarity === "n");
      const isAlwaysOn = depletion || this.supply[gate] === on;
      if (a === b || (!isAlwaysOn && this.supply[gate] !== FREE)) continue;
      const id = keys.add(Math.min(a, b), Math.max(a, b), gate, on, Number(depletion));
      const passes = PASSES[depletion ? "both" : polarity];
      this.list[id] ??= { id, ends: [a, b], gate: isAlwaysOn ? -1 : gate, on, passes, transistors: [], aspect: 0 };
      this.list[id].transistors.push(i);
      this.list[id].aspect += width / length;
      if (!isAlwaysOn) this.isVisible[gate] = 1;
    }
    for (const [passive, { kind, value }] of (netlist.passives ?? []).entries()) {
      const [a, b] = [netOf[ends[2 * passive]], netOf[ends[2 * passive + 1]]];
      if (kind !== "resistor" || value === undefined || a === b) continue;
      this.list.push({
        id: this.list.length,
        ends: [a, b],
        gate: -1,
        on: 1,
        passes: PASSES.both,
        transistors: [],
        passive,
        aspect: 0,
      });
    }
    this.halves = groupBy(this.nets, 2 * this.list.length, (half) => {
      const net = this.list[half >> 1].ends[half & 1];
      return this.supply[net] === FREE ? net : -1;
    });
  }

  /** How many switches end on a net. None ends on a supply, for no path leads through one. */
  degree(net: number): number {
    return this.halves.first[net + 1] - this.halves.first[net];
  }

  at(net: number, k: number): Switch {
    return this.list[this.halves.members[this.halves.first[net] + k] >> 1];
  }

  of(net: number): Switch[] {
    const found: Switch[] = [];
    for (let k = this.degree(net) - 1; k >= 0; k--) found[k] = this.at(net, k);
    return found;
  }

  /** Always on, and from a supply: it is there to be overpowered. */
  isLoad({ gate, ends }: Switch): boolean {
    return gate < 0 && (this.supply[ends[0]] !== FREE || this.supply[ends[1]] !== FREE);
  }

  nameOf(net: number): string {
    return this.circuit.names[net] as string;
  }
}
