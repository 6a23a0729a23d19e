import {
  type BuildOptions,
  build,
  type Chip,
  DesignError,
  defineTechnology,
  inFrame,
  rolesOf,
  staticCurrent,
  supplyLevel,
} from "claywire";
import { refuse } from "../../kit/index.js";
import { type TileInfo, writeInfo } from "./info.js";
import { innerNet, interfaceRow } from "./interface-row.js";
import { withPortsOnMetal } from "./on-metal.js";
import { markConstants, pinoutOf, requireDirections, type TilePins } from "./pinout.js";
import { ANALOG_PINS, INPUTS, shuttleFrame, sizesOf } from "./shuttle.js";

/** What a chip directory may export as `tile`. */
export interface TileSettings extends TileInfo {
  /** It begins with `tt_um_`. */
  readonly name?: string;
  /** Such as "2x2". By default the smallest: "1x1", or "1x2" with analogue pins. */
  readonly tiles?: string;
  /** By default, whether the core has a port on `ua`. */
  readonly analog?: boolean;
  readonly pins?: TilePins;
  /** Milliamps that the supplies must carry, if that is more than the static loads draw. */
  readonly current?: number;
}

export interface Tile extends Chip {
  /** The shuttle's `info.yaml`. */
  info(): string;
}

const PREFIX = "tt_um_";
/** A stripe carries this many times its current. */
const STRIPE_MARGIN = 2;

/** A program as a whole Tiny Tapeout tile for sky130. An antenna violation is an error here. */
export function tile<Parameters>(
  program: (params: Parameters) => void,
  options: BuildOptions<Parameters> & TileSettings = {},
): Tile {
  const { name = PREFIX + (program?.name || "chip"), pins = {}, current = 0, flat, check } = options;
  if (!/^tt_um_\w+$/.test(name))
    refuse(`A tile cannot be called "${name}".`, `Its name is ${PREFIX} and then letters, digits and _.`);
  const technology = defineTechnology(options.technology ?? "sky130", {});
  if (!technology.levels || !("met4" in technology.masks))
    refuse(`A tile cannot be made in ${technology.name}.`, "The shuttle's process is sky130.");

  const settings = { ...options, technology, name: "core", flat: false, pinAccess: false };
  let core = build(program, settings);
  const metals = technology.levels.map(({ mask }) => mask);
  const lowest = metals.indexOf(technology.materials[rolesOf(technology).rail].mask as string);
  const { ports, transistors, passives = [], supplies = {}, aliases = {} } = core.netlist;
  if (core.labels.some(({ mask }) => metals.indexOf(mask) < lowest)) {
    core = build((params: Parameters) => withPortsOnMetal("design", () => program(params)), settings);
    const lost = ports.find((port) => !core.netlist.ports.includes(port));
    if (lost) refuse(`The port "${lost}" does not reach an edge of the core.`, "Run its wire out with position().");
  }
  if (core.shapes().some(({ mask }) => mask === "met5"))
    refuse("The core has met5.", "The shuttle keeps met5 for its own power grid.");

  const signals = [...new Set(core.labels.map(({ text }) => text))].filter(
    (port) => (supplies[port] ?? supplyLevel(port)) === undefined,
  );
  const pinout = pinoutOf(signals, pins);
  const wired = new Set([
    ...transistors.flatMap(({ gate, source, drain }) => [gate, source, drain]),
    ...passives.flatMap(({ ends }) => ends),
    ...Object.entries(aliases).flat(),
  ]);
  for (const pin of INPUTS) if (!wired.has(pinout.get(pin)?.port as string)) pinout.delete(pin);
  requireDirections(core, pinout);
  markConstants(core.netlist, pinout);
  const analog = ANALOG_PINS.some((pin) => pinout.has(pin));
  if ((options.analog ?? analog) !== analog) {
    refuse(
      `The core has ${analog ? "" : "no "}ports on the analogue pins ua.`,
      "A tile has the analogue frame exactly if it uses ua[0].",
    );
  }
  const { tiles = sizesOf(analog)[0] } = options;

  const nets: Record<string, string | null> = Object.fromEntries(signals.map((port) => [port, null]));
  for (const [pin, { port, isHigh }] of pinout)
    if (isHigh === undefined) nets[port] = ANALOG_PINS.includes(pin) ? pin : innerNet(pin);
  const row = build(() => interfaceRow(pinout), { technology, name: "interface", pinAccess: false, check });
  const drawn = Math.max(current, staticCurrent(core) / 1000);
  const stripe = Math.ceil((STRIPE_MARGIN * drawn) / (technology.electrical?.metalCurrent ?? Infinity));
  const parts = [{ chip: row }, { chip: core, nets }];
  const chip = inFrame(shuttleFrame(tiles, analog, stripe), parts, { name, current, flat, check });
  const antennas = chip.warnings.find(({ summary }) => summary.includes("antenna rules"));
  if (antennas) throw new DesignError(antennas);
  return Object.assign(chip, { info: () => writeInfo(name, tiles, pinout, options) });
}
