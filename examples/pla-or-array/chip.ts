// One function twice: an adder as a PLA on the left, and as a Weinberger array on the right. The PLA more than doubles
// with each bit, and the array grows by the same few gates.
import { DesignError, type Edge, label, ordered, position, type Wire, wire } from "claywire";
import type { Expression, Network } from "claywire/logic";
import { pla, supplyWidth as plaSupply } from "claywire/pla";
import { supplyWidth as arraySupply, equations, weinberger } from "claywire/weinberger";

function adder(bits: number): Network {
  const places = Array.from({ length: bits }, (_, bit) => [`a${bit}`, `b${bit}`]);
  return equations(places.flat(), (inputs, { and, or, xor }) => {
    const sum: Record<string, Expression> = {};
    let carry: Expression | boolean = false;
    for (const [bit, names] of places.entries()) {
      const [a, b] = names.map((name) => inputs[name]);
      sum[`s${bit}`] = xor(a, b, carry);
      carry = or(and(a, b), and(xor(a, b), carry));
    }
    return { ...sum, [`s${bits}`]: carry };
  });
}

function port(made: Wire, name: string, ...edges: Edge[]): Wire {
  position(made, ...edges);
  label(made, name);
  return made;
}

export default function plaOrArray({
  /** The width of each operand, from 1 to 8. */
  bits = 2,
} = {}) {
  if (!Number.isInteger(bits) || bits < 1 || bits > 8)
    throw new DesignError({ summary: `bits is ${bits}.`, advice: "Give a whole number from 1 to 8." });
  const logic = adder(bits);
  const width = Math.max(plaSupply(logic), arraySupply(logic));
  const [gnd, vdd] = ["GND", "Vdd"].map((name) => port(wire("metal", { width }), name, "left", "right"));
  const sides = (prefix: string) => {
    const pins = [...logic.inputs, ...logic.outputs].map((name) => ({
      [name]: port(wire("poly"), `${prefix}_${name}`, "bottom"),
    }));
    return { left: { gnd, vdd }, right: { gnd, vdd }, bottom: pins };
  };
  ordered("LR", () => {
    pla(sides("pla"), logic);
    weinberger(sides("array"), logic, { rows: bits + 1 });
  });
}
