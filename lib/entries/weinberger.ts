export {
  supplyWidth,
  type WeinbergerSize,
  weinberger,
  weinbergerChip,
  weinbergerTest,
} from "../dft/weinberger/index.js";
export type { WeinbergerTest } from "../dft/weinberger/report.js";
export type { WeinbergerChipOptions } from "../weinberger/chip.js";
export { equations } from "../weinberger/input/equations.js";
export { readGates } from "../weinberger/input/gate-list.js";
export type { WeinbergerLogic } from "../weinberger/input/network.js";
export type { WeinbergerOptions } from "../weinberger/options.js";
export type { WeinbergerSides } from "../weinberger/sides.js";
export { sizeWeinberger } from "../weinberger/sizing/index.js";
