export { type ChannelOptions, type ChannelSides, channel } from "./channel.js";
export { density, flux, smoothFlux } from "./plan/bounds.js";
export { type LengthenOptions, lengthening } from "./plan/lengthen.js";
export type { ChannelPins } from "./plan/problem.js";
export type { NamedPins } from "./sides.js";
