// Pads, as they lie along the top of a chip: the bonding pad, the `vdd` ring, the transistors, the `gnd` ring, the core.

import {
  activeTechnology,
  type Box,
  cell,
  connect,
  ordered,
  orient,
  place,
  type Size,
  separate,
  symbol,
  type Wire,
  wire,
} from "claywire";
import {
  checkedLoad,
  distance,
  hasSecondMetal,
  isCmos,
  metal,
  minSpace,
  nDiffusion,
  poly,
  refuse,
  role,
  roles,
  SUPPLIES,
  type Supplies,
  taper,
} from "../../lib/kit/index.js";
import { driver, unitLoad } from "../driver.js";
import { fingers, fork, gateLine, MAX_FINGER, withPins } from "../fingers.js";
import { buffer, inverter, superBuffer } from "../gates.js";
import { checkRails } from "../ports.js";
import { Schematic, type Sizes } from "../schematic.js";

export interface PadSides {
  readonly left: Supplies;
  readonly right: Supplies;
  /** Metal on the bonding pad's net, for the chip to `position` at its edge and `label` as a port. */
  readonly top?: Wire;
  /** To the core: poly or metal2 for a signal, and metal for a supply. */
  readonly bottom?: Wire;
}

interface InputSizes extends Sizes {
  /** The whole width of each clamp. */
  readonly clamp?: Size;
  /** The femtofarads in the core, as of a clock. With this, the buffer is a `driver` that is sized for them. */
  readonly load?: number;
}

interface OutputSizes {
  /** What the pad drives, in femtofarads. It is then sized for the least delay. */
  readonly load?: number;
  /** The whole width of the last pull-down. By default it is 120 λ, or what suits `load`. */
  readonly n?: Size;
  /** That of the last pull-up. By default it is `n`, and twice that in CMOS. */
  readonly p?: Size;
}

interface SupplySizes {
  /** The width of the leads. By default, twice the ring's. */
  readonly width?: Size;
}

/** In lambda: the width of what carries a signal pad's current, and the widest transistor. */
const [LEAD_WIDTH, MAX_WIDTH] = [12, 2000];

/** Squares of poly between the clamps and the gates that they protect. */
const RESISTOR_SQUARES = 10;

/** A wire that passes the rings: over them if it can, or else under them. */
const underpass = (width: number): Wire => (hasSecondMetal() ? wire(roles().crossing, { width }) : nDiffusion(width));

/** In lambda: the side of the bonding pad, and its spacing to the rails' metal and to transistors. */
export function padRules(): { size: number; metalSpace: number; activeSpace: number } {
  const { name, contacts } = activeTechnology();
  const { pad, rail, gate, nDiffusion: diffusion } = roles();
  const data = pad === undefined ? undefined : contacts[pad];
  if (!data || !("opening" in data)) {
    refuse(
      `The technology ${name} has no bonding pad, so a chip can have no pads.`,
      "Bring the core's pins to its edges with port() or floorplan(), and hand it over as a macro for the foundry's pad frame.",
    );
  }
  const activeSpace = Math.max(distance(data.avoid[gate]), distance(data.avoid[diffusion]));
  return { size: distance(data.size), metalSpace: distance(data.avoid[rail]), activeSpace };
}

function checkRing(sides: PadSides): Supplies {
  padRules();
  checkRails({ left: sides.left, right: sides.right });
  const { left, right } = sides;
  if (left.vdd === right.vdd && left.gnd === right.gnd && Object.keys({ ...left, ...right }).length === 2) return left;
  return refuse("The rings do not pass through the pad.", "Give the same { vdd, gnd } on the left and the right.");
}

function checkedWidth(what: string, size: Size): number {
  const { width } = nDiffusion(size);
  return width <= MAX_WIDTH ? width : refuse(`${what} is ${width} λ.`, `The limit is ${MAX_WIDTH}. Use several pads.`);
}

/** Every kind of pad leaves the same room above the ring, enough for a lead to turn, so that a row of them is level. */
function bondingPad({ top, left }: PadSides, lead: Wire): void {
  const pad = ordered("NONE", () => place(symbol(role("pad")), { top, bottom: lead }));
  separate("TB", [pad, left.vdd], { gap: padRules().metalSpace + LEAD_WIDTH + minSpace(roles().rail) });
}

/** The bonding pad, above what `body` puts between the rings from left to right. It is given the pad's net to end. */
function signalPad(sides: PadSides, body: (ring: Supplies, core: Wire, drains: Wire) => void): void {
  const ring = checkRing(sides);
  const core = sides.bottom ?? refuse("The pad has no wire to the core.", `Give it ${roles().crossing} at the bottom.`);
  const [lead, jog, drains] = [0, 1, 2].map(() => metal(LEAD_WIDTH));
  const under = underpass(LEAD_WIDTH);
  ordered("TB", () => {
    bondingPad(sides, lead);
    ordered("LR", () => {
      connect({ top: lead, right: jog });
      connect({ left: jog, bottom: under });
    });
    ordered("LR", () => {
      body(ring, core, drains);
      connect({ left: drains, top: under });
    });
  });
}

/**
 * Takes a signal into the core. Transistors that are held off, each `clamp` wide, short a discharge to the rings
 * while a resistor keeps it from the gates of the buffer, whose sizes are the rest.
 */
export const inputPad = cell("input_pad", (sides: PadSides, { clamp = 120, load, ...sizes }: InputSizes = {}) => {
  signalPad(sides, (ring, y, drains) => {
    const [sense, width] = [poly(), checkedWidth("clamp", clamp)];
    if (load !== undefined && Object.keys(sizes).length > 0)
      refuse("The pad has both a load and sizes.", "Give one or the other: the load chooses the sizes.");
    const inward = withPins(ring, { a: sense });
    const receiver =
      load === undefined
        ? buffer({ left: ring, right: inward, bottom: { y } }, { drive: 2, ...sizes })
        : orient("MY", () => driver({ left: inward, right: ring, bottom: { y } }, { load }));
    const clamps = fingers({ left: withPins(ring, { sense }), right: withPins(ring, { drains }) }, width, width);
    separate("LR", [receiver, clamps], { gap: RESISTOR_SQUARES * sense.width });
  });
});

type Gates = { readonly up: Wire; readonly down: Wire };

const gatePair = (): Gates => ({ up: poly(), down: poly() });

/** Three inverters that grow by one factor from the default size towards `n` and `p`, the sizes of the fourth. */
function cmosStages(ring: Supplies, a: Wire, n: number, p: number): Gates {
  const minimum = new Schematic({});
  const grown = (from: number, to: number, stage: number): number => Math.round(from * taper(3, to / from)[stage]);
  const sizes = (stage: number) => ({ n: grown(minimum.n, n, stage), p: grown(minimum.p, p, stage) });
  const forked = (left: Wire): Gates => {
    const gates = gatePair();
    fork(left, [gates.up, gates.down]);
    return gates;
  };
  const [first, second, drains] = [poly(), poly(), metal()];
  inverter({ left: ring, right: withPins(ring, { y: first }), bottom: { a } }, sizes(0));
  inverter({ left: withPins(ring, { a: first }), right: withPins(ring, { y: second }) }, sizes(1));
  fingers({ left: withPins(ring, forked(second)), right: withPins(ring, { drains }) }, sizes(2).n, sizes(2).p);
  return forked(drains);
}

/** A super-buffer for the signal and one for its complement, after Mead and Conway. */
function nmosStages(ring: Supplies, a: Wire, n: number, p: number): Gates {
  const drive = (width: number) => ({ drive: Math.ceil(Math.sqrt(width / new Schematic({}).n)) });
  const [weak, strong] = [gatePair(), gatePair()];
  const between = poly();
  inverter({ left: ring, right: withPins(ring, { a: weak.up, y: weak.down }), bottom: { a } });
  superBuffer(
    { left: withPins(ring, { a: weak.up, past: weak.down }), right: withPins(ring, { y: strong.up, past: between }) },
    drive(p),
  );
  const up = poly();
  superBuffer(
    { left: withPins(ring, { past: strong.up, a: between }), right: withPins(ring, { past: up, y: strong.down }) },
    drive(n),
  );
  return { up, down: strong.down };
}

/** The last pull-down of the fastest chain, which has four stages in CMOS and three in nMOS. */
function widthFor(load: number): number {
  const size = taper(isCmos() ? 4 : 3, checkedLoad(load) / unitLoad()).at(-1) as number;
  return Math.max(MAX_FINGER, Math.round(size * new Schematic({}).n));
}

/**
 * Drives the pad as the core's signal says. `n` and `p` are the widths of the last pull-down and pull-up, and the stages
 * before them are sized to suit. In nMOS that pull-up is an enhancement transistor, so it stops a threshold short.
 */
export const outputPad = cell("output_pad", (sides: PadSides, { load, n, p, ...others }: OutputSizes = {}) => {
  const [stray] = Object.keys(others);
  if (stray) refuse(`An output pad has no parameter "${stray}".`, "Its sizes are n and p, or a load.");
  const down = checkedWidth("n", n ?? (load === undefined ? 120 : widthFor(load)));
  const up = checkedWidth("p", p ?? (isCmos() ? Math.min(MAX_WIDTH, 2 * down) : down));
  signalPad(sides, (ring, a, drains) => {
    const gates = (isCmos() ? cmosStages : nmosStages)(ring, a, down, up);
    const lines = load === undefined ? gates : { up: gateLine(up), down: gateLine(down) };
    if (lines !== gates) {
      ordered("TB", () => {
        for (const half of ["up", "down"] as const) connect({ left: gates[half], right: lines[half] });
      });
    }
    fingers({ left: withPins(ring, lines), right: withPins(ring, { drains }) }, down, up);
  });
});

/** Joins two vertical wires by several rows of cuts: a contact has as many rows as a wire across it is wide. */
function viaArray(top: Wire, bottom: Wire): Box {
  const tab = metal(LEAD_WIDTH);
  return ordered("LR", () => {
    connect({ top, bottom, right: tab });
    connect({ left: tab });
  });
}

/** Feeds one ring, and the core if there is a wire to it. */
export const supplyPad = cell("supply_pad", (sides: PadSides, supply: "vdd" | "gnd", { width }: SupplySizes = {}) => {
  const { vdd, gnd } = checkRing(sides);
  if (!SUPPLIES.includes(supply))
    refuse(`The pad's supply is ${JSON.stringify(supply)}.`, 'Give "vdd" or "gnd" after its sides.');
  const { bottom } = sides;
  const lead = metal(width ?? 2 * vdd.width);
  const under = underpass(lead.width);
  ordered("TB", () => {
    bondingPad(sides, lead);
    if (supply === "gnd") {
      separate("TB", [viaArray(lead, under), vdd]);
      // A narrow wire to the core must not narrow the contact that feeds the ring.
      const foot = bottom && metal(lead.width);
      connect({ left: gnd, right: gnd, top: under, bottom: foot });
      if (foot) connect({ top: foot, bottom });
    } else {
      connect({ left: vdd, right: vdd, top: lead, bottom: bottom && under });
      if (bottom) separate("TB", [gnd, viaArray(under, bottom)]);
    }
  });
});

/** Turns the rings down the right side of a chip. At the bottom, `gnd` comes first. */
export const padCorner = cell("pad_corner", ({ left, bottom }: { left: Supplies; bottom: Supplies }) => {
  for (const supply of SUPPLIES) connect({ left: left[supply], bottom: bottom[supply] });
});
