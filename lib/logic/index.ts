export { readPla } from "./berkeley/read.js";
export { writePla } from "./berkeley/write.js";
export { equivalent } from "./equivalent.js";
export { type Minimized, type MinimizeOptions, minimize } from "./minimize/index.js";
export type { Cover, Logic, Signals, Term, Variable } from "./types.js";
