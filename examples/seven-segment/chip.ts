// A ROM that turns a digit into the segments of a display that show it.
import { type Edge, label, position, type Wire, wire } from "claywire";
import { minimize } from "claywire/logic";
import { pla, rom, supplyWidth } from "claywire/pla";

const SEGMENTS = [..."abcdefg"];
/** Clockwise from the top are a to f, and g is the bar. */
const DIGITS = "abcdef bc abdeg abcdg bcfg acdfg acdefg abc abcdefg abcdfg abcefg cdefg adef bcdeg adefg aefg".split(
  " ",
);

function port(own: Wire, name: string, ...edges: Edge[]): Wire {
  position(own, ...edges);
  label(own, name);
  return own;
}

export default function sevenSegment({
  /** Whether to show A to F. If not, what they show is left to the minimiser. */
  hexadecimal = false,
} = {}) {
  const words = DIGITS.map((lit, digit) =>
    digit < 10 || hexadecimal ? [...lit].reduce((word, segment) => word | (1 << SEGMENTS.indexOf(segment)), 0) : null,
  );
  const cover = minimize(rom(words));
  const rail = (name: string): Wire => port(wire("metal", { width: supplyWidth(cover) }), name, "left", "right");
  const rails = { gnd: rail("GND"), vdd: rail("Vdd") };
  const address = [0, 1, 2, 3].map((bit) => port(wire("poly"), `digit${bit}`, "bottom"));
  const data = SEGMENTS.map((segment) => port(wire("poly"), segment, "bottom"));
  pla({ left: rails, right: rails, bottom: { address, data } }, cover);
}
