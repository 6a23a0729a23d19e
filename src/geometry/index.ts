export * from "./int-list.js";
export * from "./intent.js";
export * from "./layout.js";
export * from "./orientation.js";
export * from "./region.js";
