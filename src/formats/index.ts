export { writeCif } from "./cif/write.js";
export { writeGds } from "./gds/write.js";
export { type SvgOptions, writeSvg } from "./svg/write.js";
