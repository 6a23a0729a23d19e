export { riser } from "../lib/kit/index.js";
export { customCell, type Device } from "./custom.js";
export { driver, driverRailWidth, repeaters, unitLoad } from "./driver.js";
export * from "./gates.js";
export { inputPad, outputPad, padCorner, padRules, supplyPad } from "./pads/index.js";
export { type CellSides, checkRails, type Rails } from "./ports.js";
export { channelWidth, RATIO, Schematic, type Sizes } from "./schematic.js";
export { flipFlop, latch, shiftRegister } from "./storage.js";
export { mirroredRows, port, powered } from "./wiring.js";
