import { type Chip, type Netlist, suggest, supplyLevel } from "claywire";
import { bitsOf, listed, refuse, spellingOf } from "../../kit/index.js";
import { ANALOG_PINS, INPUTS, OUTPUTS, USABLE_ANALOG_PINS } from "./shuttle.js";

/** The shuttle's pin or bus for a port or bus of the core. A leading `!` inverts it, and null leaves it open. */
export type TilePins = Readonly<Record<string, string | null>>;

export interface Connection {
  readonly port: string;
  readonly isInverted: boolean;
  /** Of an output that the core holds constant: the level of the pin. */
  readonly isHigh?: boolean;
}

const PINS = new Set([...INPUTS, ...OUTPUTS, ...ANALOG_PINS]);

/** By the shuttle's pin, the port of the core that it has. */
export function pinoutOf(ports: readonly string[], given: TilePins): Map<string, Connection> {
  const targets = new Map<string, string | null>();
  const known = new Set(ports);
  // Buses come first, so that one bit may go elsewhere than the rest.
  const isPort = (name: string): number => Number(spellingOf(name, known) !== undefined);
  for (const [name, target] of Object.entries(given).sort(([a], [b]) => isPort(a) - isPort(b))) {
    const [port, bits] = [spellingOf(name, known), bitsOf(name, ports)];
    if (target !== null && typeof target !== "string")
      refuse(`The port "${name}" is given no pin.`, 'Name one, such as "ui_in[0]", or give null.');
    if (port === undefined && bits.length === 0) refuse(`The core has no port "${name}".`, suggest(name, ports));
    if (port !== undefined) targets.set(port, target);
    else for (const bit of bits) targets.set(bit.name, target && `${target}[${bit.index}]`);
  }
  const strangers = ports.filter((port) => !targets.has(port) && !spellingOf(port, PINS));
  if (strangers.length > 0) {
    refuse(
      `The shuttle has no pin for these ports of the core: ${listed(strangers)}.`,
      `Its pins are ena, clk, rst_n, ui_in, uo_out, uio_in, uio_out, uio_oe and ua. Rename the ports, or map them, as in --pin ${strangers[0]}=ui_in[0].`,
    );
  }
  const pinout = new Map<string, Connection>();
  for (const port of ports) {
    const target = targets.has(port) ? targets.get(port) : port;
    if (!target) continue;
    const [isInverted, name] = [target.startsWith("!"), target.replace(/^!/, "")];
    const pin =
      spellingOf(name, PINS) ??
      refuse(`The shuttle has no pin "${name}", for the port "${port}".`, suggest(name, [...PINS]));
    const other = pinout.get(pin)?.port;
    if (other) refuse(`The ports "${other}" and "${port}" are both on the pin ${pin}.`, "Give each a pin of its own.");
    if (isInverted && ANALOG_PINS.includes(pin))
      refuse(`The analogue pin ${pin} cannot be inverted.`, 'Leave out the "!".');
    pinout.set(pin, { port, isInverted });
  }
  const analog = ANALOG_PINS.filter((pin) => pinout.has(pin));
  if (analog.some((pin, at) => pin !== USABLE_ANALOG_PINS[at]))
    refuse(
      `The core uses the analogue pins ${listed(analog)}.`,
      "The shuttle connects them in order from ua[0], up to ua[5]. Leave no gap.",
    );
  return pinout;
}

/** The level of a port that is on a supply, or that only transistors with their gates on supplies join to one. */
function constantLevel(netlist: Netlist, port: string): 0 | 1 | undefined {
  const { transistors, passives = [], supplies = {}, aliases = {} } = netlist;
  const levelOf = (net: string): 0 | 1 | undefined =>
    [net, ...Object.keys(aliases).filter((name) => aliases[name] === net)]
      .map((name) => supplies[name] ?? supplyLevel(name))
      .find((level) => level !== undefined);
  const net = aliases[port] ?? port;
  if (levelOf(net) !== undefined || passives.some(({ ends }) => ends.includes(net))) return levelOf(net);
  const levels = new Set<0 | 1 | undefined>();
  for (const { polarity, depletion, gate, source, drain } of transistors) {
    if (source !== net && drain !== net) continue;
    if (levelOf(gate) === undefined) return undefined;
    if (depletion || levelOf(gate) === Number(polarity === "n")) levels.add(levelOf(source === net ? drain : source));
  }
  return levels.size === 1 ? [...levels][0] : undefined;
}

/** Notes the outputs that are constant. They are tied at their pins, and need no wire to the core. */
export function markConstants(netlist: Netlist, pinout: Map<string, Connection>): void {
  for (const [pin, { port, isInverted }] of pinout) {
    const level = OUTPUTS.includes(pin) ? constantLevel(netlist, port) : undefined;
    if (level !== undefined) pinout.set(pin, { port, isInverted, isHigh: (level === 1) !== isInverted });
  }
}

/** A pin's buffer must not fight the core, nor have a floating input. */
export function requireDirections(core: Chip, pinout: ReadonlyMap<string, Connection>): void {
  const directions = core.directions();
  for (const [pin, { port }] of pinout) {
    if (INPUTS.includes(pin) && directions.get(port) === "output")
      refuse(
        `The port "${port}" is an output of the core, and ${pin} is an input of the tile.`,
        "Give it one of uo_out or uio_out.",
      );
    if (OUTPUTS.includes(pin) && directions.get(port) === "input")
      refuse(
        `The port "${port}" is an input of the core, and ${pin} is an output of the tile.`,
        "Give it one of ui_in or uio_in.",
      );
  }
}
