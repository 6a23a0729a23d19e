export type { BulkFault, Fault, LabelFault, Mismatch, Netlist, Tagged, Transistor } from "./types.js";
