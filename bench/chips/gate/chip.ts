// One cell, from its equations.
import { gate, port, powered } from "claywire/cells";

export default function oneGate({ logic = "y = !(a & b | c & d)" } = {}) {
  const inputs = [...new Set(logic.match(/\b[a-x]\b/g))];
  const top = Object.fromEntries(inputs.map((name) => [name, port(name, "top")]));
  powered(1, ([rails]) => gate({ left: rails, right: rails, top, bottom: { y: port("y", "bottom") } }, logic));
}
