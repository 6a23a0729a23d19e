export { Adjustments } from "./adjustments.js";
export { Compaction, type CompactOptions } from "./compact.js";
export type { Emitter, Scale } from "./draw/emit.js";
export { Unsolved } from "./explain/unsolved.js";
export { searchJogs } from "./jogs/search.js";
export type { Method } from "./model/model.js";
export type { Variant } from "./model/variant.js";
export { EFFORTS, type Effort } from "./passes/pass.js";
