import { type Box, block, type Edge, type Footprint, label, position, type Size, type Wire } from "claywire";
import { port } from "../../cells/index.js";
import { checkOptions, metal, refuse, roles, type Supplies, spellingOf } from "../kit/index.js";
import { expand, GND, VDD } from "./names.js";

/** The net of each port or bus that is not on the net of its own name. `null` leaves it unconnected. */
export type Nets<Name extends string = string> = { readonly [port in Name]?: string | null };

export type Port = Footprint["ports"][number];

/** What the parts from one call of `chipPart` or `cellPart` share. */
export interface Master {
  readonly name: string;
  readonly program: () => void;
  readonly place: (sides: { [edge in Edge]?: Record<string, Wire | undefined> }) => Box;
  /** That of `place`, so that the program runs once for both. */
  readonly footprint?: () => Footprint;
}

/** One block of a row, with its nets. */
export interface Part {
  readonly kind: Master;
  readonly nets: Nets;
}

function partsOf(name: string, program: () => void): (nets?: Nets) => Part {
  const place = block(name, program);
  const kind = { name, program, place, footprint: place.footprint };
  return (nets = {}) => ({ kind, nets });
}

/** Makes parts of a whole program, such as a chip directory's. Its ports are the wires that it positions and labels. */
export function chipPart<Parameters extends object>(
  name: string,
  program: (parameters: Parameters) => void,
  parameters = {} as Parameters,
): (nets?: Nets) => Part {
  if (typeof program !== "function")
    refuse("A part needs a name and a program.", 'Write chipPart("alu", alu), where alu is a chip\'s default export.');
  return partsOf(name, () => program(parameters));
}

type RowSides = { left: Supplies; right: Supplies; top: Record<string, Wire>; bottom: Record<string, Wire> };

interface Pinout<Name> {
  /** From left to right. */
  readonly top?: readonly Name[];
  readonly bottom?: readonly Name[];
  /** The width of the supplies: 4 by default. */
  readonly rails?: Size;
}

/** Makes parts of a library cell, a PLA, or anything else that takes such sides. `parameters` follow the sides. */
export function cellPart<const Name extends string, Parameters extends unknown[]>(
  name: string,
  cell: (sides: RowSides, ...parameters: Parameters) => unknown,
  pinout: Pinout<Name>,
  ...parameters: Parameters
): (nets?: Nets<Name>) => Part {
  if (typeof cell !== "function" || !pinout)
    refuse("A part needs a name, a cell and its pins.", 'Write cellPart("not", inverter, { top: ["a", "y"] }).');
  checkOptions("pinout", pinout, ["top", "bottom", "rails"]);
  return partsOf(name, () => {
    const [vdd, gnd] = [VDD, GND].map((text) => {
      const rail = metal(pinout.rails ?? 4);
      position(rail, "left", "right");
      label(rail, text);
      return rail;
    });
    const pins = (edge: "top" | "bottom") => Object.fromEntries(pinout[edge]?.map((p) => [p, port(p, edge)]) ?? []);
    cell({ left: { vdd, gnd }, right: { vdd, gnd }, top: pins("top"), bottom: pins("bottom") }, ...parameters);
  });
}

/** A master at its natural size, and the way up that puts Vdd above ground. */
export interface PartShape {
  readonly width: number;
  readonly height: number;
  readonly isFlipped: boolean;
  /** Whether the supplies come in at the top, as with combs, and do not run through. */
  readonly hasTopSupplies: boolean;
  readonly vdd: Port;
  readonly gnd: Port;
  readonly signals: readonly Port[];
  readonly layers: readonly string[];
}

export function shapeOf({ name, program, footprint = block(name, program).footprint }: Master): PartShape {
  const { width, height, ports, layers } = footprint();
  const { rail } = roles();
  const [vdd, gnd] = [VDD, GND].map((supply) => ports.find((own) => own.name === supply && own.layer === rail));
  const isAlong = ({ edge }: Port): boolean => edge === "left" || edge === "right";
  const hasTopSupplies = vdd?.edge === "top" && gnd?.edge === "top" && vdd.x < gnd.x;
  if (!vdd || !gnd || !(hasTopSupplies || (isAlong(vdd) && isAlong(gnd)))) {
    refuse(
      `The supplies of the part "${name}" cannot be joined to its row.`,
      `Label two ${rail} wires Vdd and GND. Position both at the left and right, or both at the top with Vdd first.`,
    );
  }
  const others = ports.filter((own) => own.name !== VDD && own.name !== GND);
  const signals = others.filter((own) => !isAlong(own) && own.layer !== rail);
  const stray = others.find((own) => !signals.some((signal) => signal.name === own.name));
  if (stray) {
    refuse(
      `The port "${stray.name}" of the part "${name}" is ${stray.layer} on the ${stray.edge}.`,
      "In a row, signals leave by the top or bottom, on a layer that can cross the rails. Use port() from claywire/cells.",
    );
  }
  return { width, height, isFlipped: !hasTopSupplies && gnd.y > vdd.y, hasTopSupplies, vdd, gnd, signals, layers };
}

/** A port's net. One that is given as a bit of a bus is spelt here as the port is. */
export interface Connection {
  readonly net: string;
  readonly bit?: { readonly bus: string; readonly index: number };
}

/** The net of each port that has one. */
export function netsOf({ kind, nets }: Part, { signals }: PartShape): Map<string, Connection> {
  const names = new Set(signals.map(({ name }) => name));
  const found = new Map<string, Connection>([...names].map((name) => [name, { net: name }]));
  // Buses come first, so that one bit may be given another net than the rest.
  const isPort = (name: string): number => Number(spellingOf(name, names) !== undefined);
  const entries = Object.entries(nets).sort(([a], [b]) => isPort(a) - isPort(b));
  for (const [name, net] of entries) {
    if (net !== null && (typeof net !== "string" || net === "" || net === VDD || net === GND)) {
      refuse(
        `The port "${name}" of the part "${kind.name}" is given the net ${JSON.stringify(net)}.`,
        "Give the name of a signal, or null for none. A signal cannot be tied to a supply.",
      );
    }
    for (const { name: own, index } of expand(name, names, `The part "${kind.name}"`, "port")) {
      if (net === null) found.delete(own);
      else if (index === undefined) found.set(own, { net });
      else found.set(own, { net: net + own.slice(name.length), bit: { bus: net, index } });
    }
  }
  return found;
}
