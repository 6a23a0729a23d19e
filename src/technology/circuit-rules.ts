export type CircuitRules = object;
