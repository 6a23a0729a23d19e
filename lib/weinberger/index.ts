// What the other libraries use of Weinberger arrays. The public names are listed in entries/weinberger.ts.
export { arrayOptions, drawChip, type WeinbergerChipOptions } from "./chip.js";
export { type Circuit, type Gate, grouped, type InvertingGate, inputsOf, MAX_GATES, type Tree } from "./circuit.js";
export { isComplementary } from "./draw/sizes.js";
export type { GateList } from "./input/gate-list.js";
export { networkOf, type WeinbergerLogic } from "./input/network.js";
export { mapToNors, refuseSize } from "./map/index.js";
export { checkOptions, type WeinbergerOptions } from "./options.js";
export { arrange } from "./place/index.js";
export { bestPlaces } from "./place/multi-start.js";
export type { WeinbergerSides } from "./sides.js";
export { sizeWeinberger } from "./sizing/index.js";
export { drawArray, mapLogic, railWidthOf, supplyWidth, weinberger } from "./weinberger.js";
