export { type BuildOptions, build } from "./build.js";
export type { Chip, Pin, Report, Shape } from "./chip.js";
