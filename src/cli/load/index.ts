export { PROGRAM_FILE } from "./file-names.js";
export { type Exports, Loader } from "./loader.js";
