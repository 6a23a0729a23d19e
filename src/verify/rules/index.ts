export { checkRules, type Violation } from "./check.js";
