// A core inside its pads. Each side is drawn as if it were the top, with its pads from left to right.

import { type Box, block, type Edge, label, ordered, orient, position, separate, type Wire } from "claywire";
import { inputPad, outputPad, padCorner, padRules, port, supplyPad } from "../../cells/index.js";
import { checkOptions, metal, refuse, supplyPair } from "../kit/index.js";
import { type ChannelPin, lengthOf, naturalWidth } from "./arrange.js";
import { Core, drawChannel, type PadSlot, placePorts } from "./core.js";
import { expand, GND, VDD } from "./names.js";
import { assignNets, type Edges, type Plan, readPlan } from "./netlist.js";

/** The direction of each net or bus that leaves the plan. */
export interface Pads {
  readonly inputs?: readonly string[];
  readonly outputs?: readonly string[];
  /** Lets pads that would make the chip wider than its core go round the corners, to the left and right. */
  readonly spill?: boolean;
  /** By port or bus: the femtofarads that its pad is sized to drive. */
  readonly loads?: Readonly<Record<string, number | undefined>>;
}

type Pad = (sides: Parameters<typeof inputPad>[0], sizes?: { load?: number }) => Box;

const FRAMES = { left: "MYR90", top: "R0", bottom: "MX", right: "R270" } as const;
const MIN_RING = 12;
/** The share of a side's spare length that is put evenly between its pads. The rest lets them face their pins. */
const EVENNESS = 0.75;

function padsByNet(edges: Edges, pads: Pads): Map<string, Pad> {
  checkOptions("pad ring", pads, ["inputs", "outputs", "spill", "loads"]);
  const ports = new Set(Object.values(edges).flat());
  const found = new Map<string, Pad>();
  for (const [names = [], pad] of [
    [pads.inputs, inputPad],
    [pads.outputs, outputPad],
  ] as const) {
    for (const { name: net } of [names].flat().flatMap((name) => expand(name, ports, "The plan", "port"))) {
      if (found.has(net)) refuse(`The port "${net}" is given two pads.`, "List it once, in inputs or in outputs.");
      found.set(net, pad);
    }
  }
  const missing = [...ports].find((net) => !found.has(net));
  if (missing) refuse(`The port "${missing}" has no pad.`, "List it in inputs or in outputs.");
  for (const [name, load] of Object.entries(pads.loads ?? {})) {
    for (const { name: net } of load === undefined ? [] : expand(name, ports, "The plan", "port")) {
      const pad = found.get(net) as Pad;
      found.set(net, (sides) => pad(sides, { load }));
    }
  }
  return found;
}

function slotOf(pad: Pad): PadSlot {
  const { width, ports } = block("pad", () => {
    const ring = supplyPair(MIN_RING);
    pad({ left: ring, right: ring, bottom: port("core", "bottom") });
    for (const rail of Object.values(ring)) position(rail, "left", "right");
  }).footprint();
  const { size, metalSpace, activeSpace } = padRules();
  return { width: Math.max(width + activeSpace, size + metalSpace), offset: ports[0].x };
}

/** Gives each slot its share of the spare length. */
function padded(slots: readonly PadSlot[], length: number): { slots: PadSlot[]; gap: number } {
  const gap = Math.floor((EVENNESS * Math.max(0, length - lengthOf(slots))) / (slots.length + 1));
  return { slots: slots.map(({ width, offset }) => ({ width: width + gap, offset: offset + gap / 2 })), gap };
}

/** Moves pads from the ends of the top and bottom to the sides, while the sides have room and those do not. */
function spill(edges: Edges, room: Record<Edge, number>, widthOf: (net: string) => number): void {
  const spare = (edge: Edge): number => edges[edge].reduce((rest, net) => rest - widthOf(net), room[edge]);
  for (;;) {
    const from = spare("top") < spare("bottom") ? "top" : "bottom";
    const to = spare("left") > spare("right") ? "left" : "right";
    const net = edges[from].at(to === "left" ? 0 : -1);
    if (net === undefined || spare(from) >= 0 || spare(to) < widthOf(net)) return;
    edges[from].splice(to === "left" ? 0 : -1, 1);
    edges[to].splice(from === "top" ? 0 : edges[to].length, 0, net);
  }
}

function bondWire(net: string): Wire {
  const lead = metal();
  position(lead, "top");
  label(lead, net);
  return lead;
}

/** A whole chip: the plan's core, a pad for each of its ports on that edge, and supply pads at the ends of the top. */
export function padRing(plan: Plan, pads: Pads): void {
  const bondingPad = padRules();
  const { instances, edges } = readPlan(plan);
  let nets = assignNets(instances, edges);
  const padOf = padsByNet(edges, pads ?? {});
  const sizes = new Map([...new Set(padOf.values())].map((pad) => [pad, slotOf(pad)]));
  const slot = (net: string) => sizes.get(padOf.get(net) as Pad) as PadSlot;
  const slots = (edge: Edge): PadSlot[] => edges[edge].map(slot);
  const supply = bondingPad.size + bondingPad.metalSpace;
  if (pads?.spill) {
    const across = naturalWidth(nets);
    const down = new Core(nets, across, { top: slots("top"), bottom: slots("bottom") }).height;
    spill(edges, { top: across - supply, bottom: across, left: down, right: down }, (net) => slot(net).width);
    nets = assignNets(instances, edges);
  }
  const width = Math.max(naturalWidth(nets), lengthOf(slots("top")) + supply, lengthOf(slots("bottom")));
  const [top, bottom] = [padded(slots("top"), width - supply), padded(slots("bottom"), width)];
  const core = new Core(nets, width, { top: top.slots, bottom: bottom.slots });
  const ringWidth = Math.max(MIN_RING, core.spines.vdd.width, core.spines.gnd.width);
  const rings = Object.fromEntries(Object.keys(FRAMES).map((edge) => [edge, supplyPair(ringWidth)]));

  const drawPads = (edge: Edge, pins: readonly ChannelPin[], gap: number): Box => {
    const ring = { left: rings[edge], right: rings[edge] };
    const { vdd, gnd } = core.spines;
    const body = (): void => {
      if (edge === "top") supplyPad({ ...ring, top: bondWire(VDD), bottom: vdd }, "vdd");
      for (const { net, wire: own } of pins) padOf.get(net)?.({ ...ring, top: bondWire(net), bottom: own });
      if (edge === "top") supplyPad({ ...ring, top: bondWire(GND), bottom: gnd }, "gnd");
    };
    return orient(FRAMES[edge], () => ordered("LR", body, { gap }));
  };
  const drawSide = (edge: "left" | "right"): Box => {
    const side = padded(slots(edge), core.height);
    const inner = core.ports[edge];
    const outer = placePorts(
      inner.map(({ net }) => net),
      side.slots,
      inner,
      Math.max(core.height, lengthOf(side.slots)),
    );
    return ordered(edge === "left" ? "LR" : "RL", () => {
      drawPads(edge, outer, side.gap);
      orient(FRAMES[edge], () => drawChannel({ top: outer, bottom: inner }));
    });
  };
  const corner = (across: Edge, down: Edge, frame: "R0" | "MX" | "MY" | "R180"): void => {
    const { vdd, gnd } = rings[down];
    orient(frame, () => padCorner({ left: rings[across], bottom: { gnd, vdd } }));
  };

  ordered("TB", () => {
    ordered("LR", () => {
      corner("top", "left", "MY");
      drawPads("top", core.ports.top, top.gap);
      corner("top", "right", "R0");
    });
    ordered("LR", () => {
      drawSide("left");
      const inside = ordered("NONE", () => core.draw());
      drawSide("right");
      separate("LR", [rings.left.gnd, inside, rings.right.gnd]);
    });
    ordered("LR", () => {
      corner("bottom", "left", "R180");
      drawPads("bottom", core.ports.bottom, bottom.gap);
      corner("bottom", "right", "MX");
    });
  });
}
