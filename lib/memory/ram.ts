import { cell, connect, ordered, type Wire } from "claywire";
import { checkRails, inverter } from "../../cells/index.js";
import { count, gateCapacitance, metal, poly, riser, roles, type Supplies, wireFigures } from "../kit/index.js";
import { memoryArray } from "./array.js";
import { bitSizes, type MemorySizes } from "./bit.js";
import { rowDecoder } from "./decoder.js";
import { type Complementary, checkLayer, leftEnd, MAX_BITS, MAX_WORDS, rightEnd, wires } from "./parts.js";

/** Every signal is a riser, and the least significant bit of each bus comes first. */
export interface RamSides {
  readonly left: Supplies;
  readonly right: Supplies;
  /** The word that is read. */
  readonly top: readonly Wire[];
  readonly bottom: {
    readonly enable: Wire;
    readonly address: readonly Wire[];
    readonly write: Wire;
    readonly data: readonly Wire[];
  };
}

interface RamSizes extends MemorySizes {
  /** Whether the word lines have drivers that are sized for the width of a word. */
  readonly wordDrivers?: boolean;
}

/** About the width of a bit, in gate lengths. */
const BIT_WIDTH = 20;

/** The femtofarads that each bit puts on its word line. */
const bitLoad = (sizes: MemorySizes): number =>
  2 * gateCapacitance(bitSizes(sizes).access) + BIT_WIDTH * poly().width * wireFigures(poly()).capacitance;

/**
 * A static RAM with a word for every address. While `enable` is high, the addressed word is at the top, and takes
 * `data` if `write` is high. Change the address only while `enable` is low.
 */
export const ram = cell("ram", (sides: RamSides, { wordDrivers, ...sizes }: RamSizes = {}) => {
  checkRails({ left: sides.left, right: sides.right });
  const {
    left: { vdd, gnd },
    top = [],
    bottom: { enable, address = [], write, data = [] } = {} as never,
  } = sides;
  count("The number of address wires", address.length, 1, Math.log2(MAX_WORDS));
  count("The number of wires at the top", top.length, 1, MAX_BITS);
  count("The number of data wires", data.length, top.length, top.length);
  checkLayer("A signal of the RAM", [...top, enable, ...address, write, ...data], roles().crossing);

  const rail = (): Wire => metal(vdd.width);
  const [output, core, input] = [
    { vdd, gnd: rail() },
    { vdd: rail(), gnd: rail() },
    { vdd: rail(), gnd },
  ];
  const pair = (): Complementary => [poly(), poly()];
  const select = { enable: pair(), address: address.map(pair) };
  const [word, written, read] = [wires(poly, 2 ** address.length), data.map(pair), top.map(riser)];
  const complement = (own: Wire, [a, y]: Complementary) =>
    inverter({ left: input, right: input, top: { a, y }, bottom: { a: own } });
  ordered("LR", () => {
    leftEnd(vdd, [core.vdd, input.vdd], [output.gnd, core.gnd]);
    ordered("TB", () => {
      ordered("LR", () => {
        for (const [i, y] of top.entries())
          inverter({ left: output, right: output, top: { y }, bottom: { a: read[i] } });
      });
      ordered("LR", () => {
        const between = { vdd: core.vdd, word, gnd: core.gnd };
        rowDecoder(
          { left: core, right: between, bottom: select },
          wordDrivers ? { load: top.length * bitLoad(sizes) } : {},
        );
        memoryArray({ left: between, right: core, top: read, bottom: { write, data: written } }, sizes);
      });
      ordered("LR", () => {
        complement(enable, select.enable);
        for (const [i, own] of address.entries()) complement(own, select.address[i]);
        connect({ top: write, bottom: write });
        for (const [i, own] of data.entries()) complement(own, written[i]);
      });
    });
    rightEnd(gnd, [output.gnd, core.gnd], [core.vdd, input.vdd]);
  });
});
