export { levelOf, type WiredCircuit, wiredLayout, wiredNetlist } from "./circuit.js";
export { extractWiring, type Wiring } from "./hierarchy.js";
export { cellSubcircuits, flatSubcircuit } from "./subcircuits.js";
