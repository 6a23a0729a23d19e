export { type Characterisation, type Constraint, characterise, type DelayArc, type Table } from "./characterise.js";
export { conductingLoads } from "./current.js";
export { Sizes } from "./loads.js";
export {
  analyse,
  type Locate,
  type NetTiming,
  staticCurrentOf,
  type Timing,
  type TimingOptions,
  type TimingPath,
  type TimingStage,
} from "./report.js";
export { type Conditions, cornerOf, Timer } from "./timer.js";
