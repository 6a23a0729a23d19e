import { label, ordered, position } from "claywire";
import * as cells from "claywire/cells";
import { blocks, wireOn } from "./blocks.js";

const library = { ...cells };
const EDGES = ["top", "bottom", "left", "right"];

/**
 * A program that puts a cell down alone, with its pins labelled at the chip's edges. `pins` lists each side's, as in
 * `{ top: "a b:crossing" }`; a pin is poly unless it names a role or a layer. A pin on opposite sides is one wire, unless
 * the second has a mark, as in `a'`. With `copies`, it is a row of them, and only the first has its pins labelled.
 */
export function specimen(name, pins, parameters = [], copies = 1) {
  return () => {
    const [vdd, gnd] = [wireOn("rail", 4), wireOn("rail", 4)];
    ordered("LR", () => {
      for (let copy = 0; copy < copies; copy++) {
        const wires = new Map();
        const [top, bottom, left, right] = EDGES.map((edge, i) => {
          const entries = (pins[edge]?.match(/\S+/g) ?? []).map((text) => {
            const [net, layer = "gate"] = text.replace("'", "").split(":");
            const key = `${text} ${i >> 1}`;
            if (!wires.has(key)) wires.set(key, wireOn(layer));
            position(wires.get(key), edge);
            if (copy === 0) label(wires.get(key), net);
            return [net, wires.get(key)];
          });
          return Object.fromEntries(entries);
        });
        library[name]({ left: { vdd, ...left, gnd }, right: { vdd, ...right, gnd }, top, bottom }, ...parameters);
      }
    });
    for (const [text, rail] of Object.entries({ Vdd: vdd, GND: gnd })) {
      position(rail, "left", "right");
      label(rail, text);
    }
  };
}

const logic = (name, pins, ...parameters) => ({ name, parameters, program: specimen(name, pins, parameters) });

/** A two-way selector of pass transistors, which is the same circuit in every technology. */
const selector = [
  { kind: "n", gate: "s", source: "a", drain: "y" },
  { kind: "n", gate: "t", source: "b", drain: "y" },
];

/**
 * What the catalogue shows: for each export of claywire/cells, its `name`, a `program` that puts it down, and the
 * `parameters` that this gives it. `technologies` limits a sample to some.
 */
export const samples = [
  logic("inverter", { top: "a", bottom: "y" }),
  logic("buffer", { top: "a", bottom: "y" }),
  logic("superBuffer", { top: "a", bottom: "y" }),
  logic("driver", { top: "a", bottom: "y" }, { load: 500 }),
  logic("repeaters", { left: "a", right: "y" }, { length: 1500 }),
  logic("nand", { top: "a b", bottom: "y" }),
  logic("nor", { top: "a b", bottom: "y" }),
  logic("gate", { top: "a b c d", bottom: "y" }, "!(a & b | c & d)"),
  logic("xor", { top: "a b", bottom: "y" }),
  logic("xnor", { top: "a b", bottom: "y" }),
  logic("multiplexer", { top: "a select b", bottom: "y" }),
  logic("passGate", { top: "enable", bottom: "a y" }),
  logic("fullAdder", { top: "a b c", bottom: "carry sum" }),
  logic("latch", { top: "clock d", bottom: "q" }),
  logic("flipFlop", { top: "clock d", bottom: "q" }),
  logic("shiftRegister", { left: "phi1:rail d phi2:rail", right: "phi1:rail q phi2:rail" }, { stages: 2 }),
  logic("tap", { top: "across", bottom: "across" }),
  logic("customCell", { top: "s t", bottom: "a y b" }, selector),
  ...blocks,
];
