export { Compaction } from "./compact.js";
export type { Emitter, Scale } from "./emit.js";
export { Rooms } from "./room.js";
