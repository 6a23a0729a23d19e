export { NO_ACCESS, type PinAccess, pinAccess, withAdded, withShapes } from "./access.js";
export type { MaskBox } from "./additions.js";
export { edgePin } from "./edge-pins.js";
export { Layers, type RoutingLayer } from "./layers.js";
export { type Extents, splitAt, straightRun, survey, within } from "./survey.js";
