export { type BuildOptions, build, type InnerOptions, type Workings } from "./build.js";
export { type Chip, type Pin, type Report, type Shape, timing } from "./chip.js";
export { staticCurrent } from "./frame/current.js";
export { type FrameOptions, type FramePart, inFrame } from "./frame/index.js";
export { BUS_STYLES } from "./ports.js";
export { timeLayout } from "./timing.js";
export {
  type ChosenSizes,
  GOALS,
  readSizes,
  type Trial,
  type TuneOptions,
  type Tuning,
  tune,
  writeSizes,
} from "./tune/index.js";
