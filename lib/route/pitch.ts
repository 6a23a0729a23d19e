import { activeTechnology, wire } from "claywire";
import { distance, minSpace, roles } from "../kit/index.js";

/** The via-to-via pitch of wires on a layer, in lambda. */
export function trackPitch(layer: string = roles().crossing): number {
  const { contacts, materials } = activeTechnology();
  const { width } = wire(layer);
  const pads = Object.values(contacts)
    .filter((contact) => "cut" in contact)
    .flatMap(({ size, lower, upper }) =>
      [lower, upper]
        .filter(({ material }) => (materials[material].like ?? material) === layer)
        .map(({ enclosure }) => distance(size) + 2 * distance(enclosure)),
    );
  return Math.max(width, pads.length > 0 ? Math.min(...pads) : 0) + minSpace(layer);
}
