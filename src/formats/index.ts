export { writeCif } from "./cif/write.js";
export { convertLayout, writeWarnings } from "./convert.js";
export { readSpice, type SpiceCircuit } from "./deck/read.js";
export { writeGds } from "./gds/write.js";
export { readLayout } from "./read.js";
export { writeSpice } from "./spice.js";
export { type SvgOptions, writeSvg } from "./svg/write.js";
export { writeVcd } from "./vcd.js";
export { readVectors, writeVectors } from "./vectors.js";
