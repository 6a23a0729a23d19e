export { criticalPath } from "./critical-path.js";
export { type Assets, type Snapshot, writeDocument } from "./document.js";
export type * from "./model.js";
export { netsOf } from "./nets.js";
export { Origins } from "./origins.js";
export { pack } from "./pack.js";
export { Depiction } from "./picture.js";
export { Quotations } from "./quotations.js";
export { type Subject, ViewServer } from "./server.js";
