import { connect, ordered, position, pullup, transistor, type Wire, wire } from "claywire";

/** An inverter between two rails that run past it. */
export function invert(vdd: Wire, gnd: Wire, input: Wire, output: Wire, ratio: number): void {
  const [supply, drain, source] = [wire("diff"), wire("diff"), wire("diff")];
  ordered("TB", () => {
    connect({ left: vdd, right: vdd, bottom: supply });
    pullup({ top: supply, right: output, bottom: drain }, { ratio });
    transistor({ left: input, top: drain, bottom: source });
    connect({ left: gnd, right: gnd, top: source });
  });
}

/** Steps poly down from a load's output to the level of the next gate. */
export function stepDown(from: Wire, to: Wire): void {
  const jog = wire("poly");
  ordered("TB", () => {
    connect({ left: from, bottom: jog });
    connect({ top: jog, right: to });
  });
}

export function runOut(left: Record<string, Wire>, right: Record<string, Wire>): void {
  for (const port of Object.values(left)) position(port, "left");
  for (const port of Object.values(right)) position(port, "right");
}
