// The row between a tile's pins and its core.
import { connect, label, ordered, position, type Wire } from "claywire";
import { buffer, type CellSides, inverter, port, type Rails } from "../../../cells/index.js";
import { metal, nDiffusion, poly, SUPPLIES, SUPPLY_LABELS } from "../../kit/index.js";
import type { Connection } from "./pinout.js";
import { INPUTS, OUTPUTS } from "./shuttle.js";

/** In lambda. */
const RAIL_WIDTH = 10;
/** Of the last inverter, in minimum ones: enough for the shuttle's multiplexer, or for a clock. */
const DRIVE = 4;

/** The net between a pin's buffer and the core. */
export const innerNet = (pin: string): string => `core_${pin.replace(/\[(\d)\]/, "$1")}`;

function driver(sides: CellSides, isInverted: boolean): void {
  if (isInverted) inverter(sides, { n: 2 * DRIVE * nDiffusion().width });
  else buffer(sides, { drive: DRIVE });
}

function input(pin: string, { isInverted }: Connection, rails: Rails): void {
  const [a, island] = [port(pin, "top"), nDiffusion()];
  const sides = { left: rails, right: rails, top: { a }, bottom: { a, y: port(innerNet(pin), "bottom") } };
  ordered("TB", () => {
    driver(sides, isInverted);
    // A diode to the substrate takes the charge that the shuttle's long wire gathers.
    ordered("LR", () => {
      connect({ right: island });
      connect({ top: a, left: island });
    });
  });
}

function output(pin: string, { isInverted }: Connection, rails: Rails): void {
  const sides = {
    left: rails,
    right: rails,
    top: { y: port(pin, "top") },
    bottom: { a: port(innerNet(pin), "bottom") },
  };
  driver(sides, isInverted);
}

/** An inverter with its input on a rail, so that no pin is on a supply's own net. */
function tie(pin: string, isHigh: boolean, rails: Rails): void {
  const [link, a]: Wire[] = [metal(), poly()];
  const [rail, near, far] = isHigh ? [rails.gnd, "top", "bottom"] : [rails.vdd, "bottom", "top"];
  ordered(isHigh ? "BT" : "TB", () => {
    connect({ left: rail, right: rail, [near]: link });
    connect({ [far]: link, right: a });
  });
  inverter({ left: { vdd: rails.vdd, a, gnd: rails.gnd }, right: rails, top: { y: port(pin, "top") } });
}

/** Buffers each pin that the core uses, ties its constants, and ties the other outputs low. A driven `uio_out` is enabled unless the core says when. */
export function interfaceRow(pinout: ReadonlyMap<string, Connection>): void {
  const rails = { vdd: metal(RAIL_WIDTH), gnd: metal(RAIL_WIDTH) };
  ordered("LR", () => {
    for (const pin of [...INPUTS, ...OUTPUTS].reverse()) {
      const connection = pinout.get(pin);
      if (connection?.isHigh !== undefined) tie(pin, connection.isHigh, rails);
      else if (connection) (INPUTS.includes(pin) ? input : output)(pin, connection, rails);
      else if (OUTPUTS.includes(pin)) tie(pin, pinout.has(pin.replace("uio_oe", "uio_out")), rails);
    }
  });
  for (const supply of SUPPLIES) {
    position(rails[supply], "left", "right");
    label(rails[supply], SUPPLY_LABELS[supply]);
  }
}
