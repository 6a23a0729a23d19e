// Sets a circuit up for timing: its inputs, outputs and clocks, and its transistors at a corner.
import { DesignError, suggest } from "../../diagnostics/index.js";
import type { Corner, Technology } from "../../technology/index.js";
import type { WiredCircuit } from "../parasitics/index.js";
import { OUTPUT_NAME } from "../simulate/pins.js";
import { Arcs } from "./arcs.js";
import { Clocks } from "./clocks.js";
import { Delays, Simulations } from "./delays.js";
import { Drive } from "./drive.js";
import { Gates } from "./gates.js";
import { Loads, Sizes } from "./loads.js";
import { FREE, farEnd, Switches } from "./switches.js";

const CLOCK_NAME = /^((.*_)?(clk|clock|ck)(_?i|_?in|\d)?|phi\d)$/i;

export interface Conditions {
  /** One of the technology's corners; by default its first, the typical one. */
  readonly corner?: string;
  /** The clocks, in the order of their phases. By default, the inputs with such names as `clk` and `phi1`. */
  readonly clocks?: readonly string[];
  /** Inputs that are held at a level. */
  readonly set?: Readonly<Record<string, 0 | 1>>;
  /** Ports that are outputs, where the circuit does not tell. */
  readonly outputs?: readonly string[];
}

export interface Port {
  readonly name: string;
  readonly node: number;
}

export function cornerOf({ name, corners = {} }: Technology, wanted?: string): [string, Corner] {
  const names = Object.keys(corners);
  if (names.length === 0) {
    throw new DesignError({
      summary: `The technology ${name} has no transistor models, which timing needs.`,
      advice: 'Give it "corners", or derive it from a technology that has them.',
    });
  }
  const chosen = wanted ?? names[0];
  if (!names.includes(chosen))
    throw new DesignError({
      summary: `The technology ${name} has no corner "${chosen}".`,
      advice: suggest(String(chosen), names),
    });
  return [chosen, corners[chosen]];
}

function checkForms({ clocks = [], outputs = [], set = {} }: Conditions): void {
  for (const [option, list] of Object.entries({ clocks, outputs }))
    if (!Array.isArray(list))
      throw new DesignError({ summary: `The option "${option}" is no list.`, advice: 'Write it as in ["a", "b"].' });
  if (typeof set !== "object" || set === null || Array.isArray(set))
    throw new DesignError({
      summary: 'The option "set" is no table of levels.',
      advice: "Write it as in { reset: 0 }.",
    });
}

export class Timer {
  readonly cornerName: string;
  readonly sizes: Sizes;
  readonly arcs: Arcs;
  /** The inputs that are neither clocks nor held. */
  readonly inputs: readonly Port[];
  readonly clocks: readonly Port[];
  readonly outputs: readonly Port[];
  /** Ports that only their names made inputs or outputs. */
  readonly guessed: string[] = [];
  private readonly loads: Loads;
  private readonly simulations: Simulations;

  /** @param stated The directions that the program gives its ports. */
  constructor(
    readonly circuit: WiredCircuit,
    technology: Technology,
    conditions: Conditions,
    stated: ReadonlyMap<string, string | undefined> = new Map(),
  ) {
    const [name, corner] = cornerOf(technology, conditions.corner);
    checkForms(conditions);
    this.cornerName = name;
    this.sizes = new Sizes(corner, technology.maskRules.circuit.devices);
    const sized = circuit.netlist.transistors.map((transistor) => {
      const size = this.sizes.of(transistor);
      if (size) return size;
      throw new DesignError({
        summary: `The technology ${technology.name} has no transistor like "${transistor.model}".`,
        advice: "Choose the technology that the circuit is for.",
      });
    });
    this.loads = new Loads(circuit, sized, corner.volts);
    this.simulations = new Simulations(corner.volts);

    const switches = new Switches(circuit);
    const netOf = ({ node }: Port): number => circuit.trees.netOf[node];
    const signals = [...circuit.ports]
      .map(([port, node]) => ({ name: port, node }))
      .filter((port) => switches.supply[netOf(port)] === FREE);
    const among =
      (ports: readonly Port[], kind: string) =>
      (wanted: string): Port => {
        const port = ports.find((each) => each.name === wanted);
        if (port) return port;
        throw new DesignError({
          summary: `"${circuit.netlist.name}" has no ${kind} "${wanted}".`,
          advice: suggest(
            String(wanted),
            ports.map((each) => each.name),
          ),
        });
      };
    const named = new Set((conditions.outputs ?? []).map(among(signals, "port")));
    const isOutput = (port: Port): boolean => {
      const direction = stated.get(port.name);
      if (named.has(port) || direction === "input" || direction === "output")
        return named.has(port) || direction === "output";
      if (switches.degree(netOf(port)) === 0) return false;
      if (reachesSupply(switches, netOf(port))) return true;
      this.guessed.push(port.name);
      return OUTPUT_NAME.test(port.name);
    };
    this.outputs = signals.filter(isOutput);
    const isOut = new Set(this.outputs);
    const inputs = signals.filter((port) => !isOut.has(port));
    const fixed = new Map(
      Object.entries(conditions.set ?? {}).map(([port, level]) => {
        if (level === 0 || level === 1) return [netOf(among(inputs, "input")(port)), level];
        throw new DesignError({ summary: `The input "${port}" is set to ${level}.`, advice: "Set it to 0 or 1." });
      }),
    );
    const clocks =
      conditions.clocks?.map(among(inputs, "input")) ?? inputs.filter((port) => CLOCK_NAME.test(port.name));
    this.clocks = [...new Set(clocks)].filter((port) => !fixed.has(netOf(port)));
    this.inputs = inputs.filter((port) => !fixed.has(netOf(port)) && !this.clocks.includes(port));
    const isInput = new Uint8Array(switches.nets);
    for (const port of inputs) isInput[netOf(port)] = 1;
    const drive = new Drive(new Gates(switches), isInput, fixed);
    this.arcs = new Arcs(drive, new Clocks(drive, this.clocks.map(netOf)));
  }

  /** @param loadOf The femtofarads on each output. */
  delays(loadOf: (output: string) => number): Delays {
    const outside = new Map<number, number>();
    for (const { name, node } of this.outputs) outside.set(node, (outside.get(node) ?? 0) + loadOf(name));
    return new Delays(this.arcs, this.loads, outside, this.simulations);
  }
}

/** Whether channels lead from a net to a supply without passing a port or a gate. */
function reachesSupply(switches: Switches, start: number): boolean {
  const seen = new Set([start]);
  for (const net of seen) {
    for (const next of switches.of(net).map((each) => farEnd(each, net))) {
      if (switches.supply[next] !== FREE) return true;
      if (!switches.isVisible[next]) seen.add(next);
    }
  }
  return false;
}
