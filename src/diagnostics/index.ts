export { DesignError, type Diagnostic, formatDiagnostic, formatSite, type Note, type Site } from "./error.js";
export { readSource } from "./source-text.js";
export { nearest, suggest } from "./suggest.js";
