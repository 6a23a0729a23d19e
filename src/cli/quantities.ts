// Times and capacitances on the command line.
import { InvalidArgumentError } from "./dependencies.js";

function parse(text: string, units: Readonly<Record<string, number>>, examples: string): number {
  const [, number, unit = ""] = /^(\d+\.?\d*(?:e[-+]?\d+)?|\.\d+)\s*(\S+)$/i.exec(text.trim()) ?? [];
  const key = unit.toLowerCase().replace(/[µμ]/, "u");
  if (!Object.hasOwn(units, key)) throw new InvalidArgumentError(`Give a number and its unit, as in ${examples}.`);
  return Number((Number(number) * units[key]).toPrecision(12));
}

/** In nanoseconds. */
export function parseTime(text: string): number {
  const time = parse(text, { ps: 1e-3, p: 1e-3, ns: 1, n: 1, us: 1e3, u: 1e3 }, "2ns or 150ps");
  if (time > 0) return time;
  throw new InvalidArgumentError("A time must be above 0.");
}

/** In femtofarads. */
export const parseCapacitance = (text: string): number => parse(text, { ff: 1, f: 1, pf: 1e3, p: 1e3 }, "5fF or 1.5pF");
