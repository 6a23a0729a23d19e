export { DesignError, type Diagnostic, decodeFile, readTable, type Site, suggest } from "./diagnostics/index.js";
export { type Frame, type FramePin, type FrameStripe, readFrame } from "./formats/index.js";
export {
  activeTechnology,
  align,
  alike,
  type Box,
  block,
  cell,
  connect,
  type Direction,
  drop,
  type Edge,
  evenly,
  type Footprint,
  type Item,
  keepOff,
  type LabelOptions,
  type Layer,
  type LayoutSymbol,
  label,
  type Orientation,
  type OutlineOptions,
  ordered,
  orient,
  outline,
  place,
  position,
  pullup,
  rigid,
  type Sides,
  type Size,
  separate,
  symbol,
  symmetric,
  transistor,
  um,
  type Wire,
  wire,
} from "./language/index.js";
export {
  type BuildOptions,
  build,
  type Chip,
  type FrameOptions,
  type FramePart,
  inFrame,
  type Pin,
  type Report,
  type Shape,
  staticCurrent,
  timing,
} from "./pipeline/index.js";
export { defineTechnology, lambdas, type Roles, rolesOf, type Technology } from "./technology/index.js";
export type { Netlist, Passive, Transistor } from "./verify/circuit/index.js";
export { busBit, type NetlistEdge, type NetlistNode, netlistGraph, supplyLevel } from "./verify/circuit/index.js";
export { type CircuitDifference, type CompareOptions, type Comparison, compare } from "./verify/compare/index.js";
export { type SimulateOptions, type Simulation, type SimulationProblem, simulate } from "./verify/simulate/index.js";
export type { NetTiming, Timing, TimingOptions, TimingPath, TimingStage } from "./verify/timing/index.js";
