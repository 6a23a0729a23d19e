// Logic cells for every technology. All have the same kind of sides:
//
//   const rails = { vdd: wire("metal", { width: 4 }), gnd: wire("metal", { width: 4 }) };
//   nand({ left: rails, right: rails, top: { b, a }, bottom: { b, y } }, { n: 8 });
//
// - `left` and `right` begin with `vdd` and end with `gnd`. Cells that share rails form a row.
// - A pin goes by its name on any sides: poly or metal2, and between the rails at the left and right also metal.
// - Pins lie in the order in which they are written, and any order will do: the cell is wired to suit it.
// - The same wire on opposite sides passes straight through. Different wires of one name are joined.
// - A name that is no pin, given on two or more sides, is a feed-through; so is an array of wires.
// - Every input needs a wire; an output may be left out. CMOS cells hold their own taps.

export {
  buffer,
  type CellSides,
  customCell,
  type Device,
  driver,
  flipFlop,
  fullAdder,
  gate,
  inputPad,
  inverter,
  latch,
  mirroredRows,
  multiplexer,
  nand,
  nor,
  outputPad,
  padCorner,
  passGate,
  port,
  powered,
  type Rails,
  repeaters,
  riser,
  type Sizes,
  shiftRegister,
  superBuffer,
  supplyPad,
  tap,
  xnor,
  xor,
} from "../../cells/index.js";
export { type MemorySizes, memoryArray, ram, rowDecoder } from "../memory/index.js";
