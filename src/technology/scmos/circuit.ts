import type { CircuitRules } from "../circuit-rules.js";

export const circuit: CircuitRules = {};
