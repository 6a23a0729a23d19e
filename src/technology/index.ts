export * from "./checks.js";
export * from "./circuit-rules.js";
export { BUILT_IN, defineTechnology, findTechnology } from "./define.js";
export * from "./mask-rules.js";
export { nmos } from "./nmos/index.js";
export { FREE, Process } from "./process.js";
export { scmos } from "./scmos/index.js";
export * from "./templates/index.js";
export * from "./types.js";
