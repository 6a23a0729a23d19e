export { type WeinbergerChipOptions, type WeinbergerSize, weinbergerChip } from "./chip.js";
export { equations } from "./input/equations.js";
export { readGates } from "./input/gate-list.js";
export type { WeinbergerLogic } from "./input/network.js";
export type { WeinbergerOptions } from "./options.js";
export type { WeinbergerSides } from "./sides.js";
export { supplyWidth, weinberger } from "./weinberger.js";
