export { type PlaSize, plaChip } from "./chip.js";
export type { PlaSides } from "./frame.js";
export { type PlaLogic, pla, supplyWidth } from "./pla.js";
export { rom } from "./rom.js";
