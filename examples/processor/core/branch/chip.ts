// Decides from the accumulator whether the program counter jumps or counts. It is a Weinberger array.
import { equations, weinbergerChip } from "claywire/weinberger";
import { word } from "../word.js";

export default function branch({
  /** The width of a word, from 4 to 32. */
  bits = 8,
} = {}) {
  const acc = word("acc", bits);
  const inputs = ["run", "ifZero", "ifPositive", "ifNegative", ...acc];
  const logic = equations(inputs, (pin, { and, or, nor, not }) => {
    const zero = nor(...acc.map((bit) => pin[bit]));
    const negative = pin[acc[bits - 1]];
    const jump = or(and(pin.ifZero, zero), and(pin.ifNegative, negative), and(pin.ifPositive, nor(zero, negative)));
    return { jump, count: and(pin.run, not(jump)) };
  });
  weinbergerChip(logic, { bottom: ["count", "jump", ...inputs] });
}
