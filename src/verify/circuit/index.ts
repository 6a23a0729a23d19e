export { compareWithIntent } from "./compare.js";
export { countTransistors, type Extraction, extract } from "./extract.js";
export { bulkFaults, labelFaults, labelRemarks } from "./faults.js";
export { type NetlistEdge, type NetlistNode, netlistGraph } from "./graph.js";
export { busBit, supplyLevel } from "./net-names.js";
export {
  type ExtractedNetlist,
  type ExtractedPassive,
  type ExtractedTransistor,
  netlistOf,
  type Subcircuit,
  subcircuitsOf,
  substrateName,
} from "./netlist.js";
export type { BulkFault, Fault, LabelFault, Mismatch, Netlist, Passive, Tagged, Transistor } from "./types.js";
