export * from "./checks.js";
export * from "./circuit-rules.js";
export * from "./mask-rules.js";
export { nmos } from "./nmos/index.js";
export { scmos } from "./scmos/index.js";
export * from "./types.js";
