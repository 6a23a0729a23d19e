// A net that leaves a floorplan may have no driver in it. If it has more wire on the crossing layer than the antenna
// rules allow an inverter, it reaches each part by a jumper on the next layer, which is made later.
import { connect, ordered, separate, type Wire, wire } from "claywire";
import { longestWire, minGateArea, minSpace, riser, roles } from "../kit/index.js";
import type { ChannelPin } from "./arrange.js";
import { GATES, upperLayer } from "./upper-metal.js";

export const needsJumpers = (length: number): boolean =>
  upperLayer() !== undefined && length > longestWire(roles().crossing, GATES * minGateArea());

/** The pins of one edge of a channel, with new wires for those that are cut, and what draws the jumpers to them. */
export function withJumpers(
  pins: readonly ChannelPin[],
  edge: "top" | "bottom",
  isCut: (pin: ChannelPin) => boolean,
): { pins: ChannelPin[]; draw(): void } {
  const inner = pins.map((pin) => (isCut(pin) ? { ...pin, wire: riser() } : pin));
  const jumper = (top: Wire, bottom: Wire) => {
    const bridge = wire(upperLayer() as string);
    const vias = (): void => {
      connect({ top, bottom: bridge });
      connect({ top: bridge, bottom });
    };
    return ordered("TB", vias, { gap: minSpace(roles().crossing) });
  };
  const draw = (): void => {
    if (!pins.some(isCut)) return;
    ordered("NONE", () => {
      const items = pins.map(({ wire: own }, i) => {
        if (own === inner[i].wire) return own;
        return edge === "top" ? jumper(own, inner[i].wire) : jumper(inner[i].wire, own);
      });
      separate("LR", items);
    });
  };
  return { pins: inner, draw };
}
