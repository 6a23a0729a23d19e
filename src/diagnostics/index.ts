export { decodeFile, decodeText, readSource } from "./decode.js";
export { DesignError, type Diagnostic, formatDiagnostic, formatSite, type Note, type Site } from "./error.js";
export { parseJson } from "./json.js";
export { nearest, suggest } from "./suggest.js";
export { readTable } from "./table.js";
