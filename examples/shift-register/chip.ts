// A two-phase dynamic shift register in nMOS, defined by recursion as in Mata and Vijayan, "ALI2: A VLSI Layout
// System". Each stage is two inverters, and each inverter drives the next through a clocked pass transistor.
import { cell, connect, label, ordered, position, pullup, transistor, type Wire, wire } from "claywire";

/** From top to bottom. All but the data pass straight through every cell. */
type Bus = { phi1: Wire; Vdd: Wire; data: Wire; GND: Wire; phi2: Wire };
type Ends = { left: Bus; right: Bus };

const further = (bus: Bus): Bus => ({ ...bus, data: wire("poly") });

const halfStage = cell("half_stage", ({ left, right }: Ends, phase: 1 | 2) => {
  const [supply, load, drain, source] = [wire("diff"), wire("diff"), wire("diff"), wire("diff", { width: 4 })];
  const [output, stored] = [wire("diff"), wire("diff")];
  const [clock, jog] = [wire("poly"), wire("poly")];
  ordered("LR", () => {
    ordered("TB", () => {
      connect({ left: left.Vdd, right: right.Vdd, bottom: supply });
      pullup({ top: supply, bottom: load });
      connect({ top: load, right: output, bottom: drain });
      // Twice the least width makes the ratio 8, as an input that has come through a pass transistor needs.
      transistor({ left: left.data, top: drain, bottom: source });
      connect({ left: left.GND, right: right.GND, top: source });
    });
    ordered("NONE", () => {
      if (phase === 1) connect({ left: left.phi1, right: right.phi1, bottom: clock });
      else connect({ left: left.phi2, right: right.phi2, top: clock });
      transistor({ left: output, right: stored, [phase === 1 ? "top" : "bottom"]: clock });
    });
    ordered("TB", () => {
      connect({ left: stored, bottom: jog });
      connect({ top: jog, right: right.data });
    });
  });
});

const register = cell("register", ({ left, right }: Ends, stages: number) => {
  const middle = further(left);
  const half = Math.floor(stages / 2);
  ordered("LR", () => {
    if (stages === 1) {
      halfStage({ left, right: middle }, 1);
      halfStage({ left: middle, right }, 2);
    } else {
      register({ left, right: middle }, half);
      register({ left: middle, right }, stages - half);
    }
  });
});

export default function shiftRegister({
  /** How many bits it holds. */
  stages = 3,
} = {}) {
  if (!Number.isInteger(stages) || stages < 1)
    throw new RangeError(`stages is ${stages}, but must be a whole number from 1 up.`);
  const rail = (): Wire => wire("metal", { width: 4 });
  const left: Bus = { phi1: wire("poly"), Vdd: rail(), data: wire("poly"), GND: rail(), phi2: wire("poly") };
  const right = further(left);
  register({ left, right }, stages);
  for (const name of ["phi1", "Vdd", "GND", "phi2"] as const) {
    position(left[name], "left", "right");
    label(left[name], name);
  }
  position(left.data, "left");
  position(right.data, "right");
  label(left.data, "in");
  label(right.data, "out");
}
