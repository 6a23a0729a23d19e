export type { SimulationProblem } from "./problems.js";
export { type SimulateOptions, type Simulation, simulate } from "./simulation.js";
