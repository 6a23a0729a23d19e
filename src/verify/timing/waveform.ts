// Edges as piecewise-linear waves. Times are in picoseconds.
import { digest } from "../digest.js";

/** The parts of its own swing at which a shape keeps its times. */
export const PARTS = [0, 0.05, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 0.96, 1];
const LAST = PARTS.length - 1;
/** Shapes are rounded to this many steps in a factor of e, so that stages which are nearly alike are simulated once. */
const STEPS = 25;

export interface Shape {
  readonly id: number;
  /** In volts. A ratioed gate or a pass transistor stops short of a supply. */
  readonly from: number;
  readonly to: number;
  /** At each of `PARTS`, from the time at which it crosses half the supply. */
  readonly times: Float64Array;
}

export interface Wave {
  readonly time: number;
  readonly shape: Shape;
}

export const toSteps = (value: number, steps: number): number => Math.round(steps * Math.log(Math.max(value, 1e-6)));
export const fromSteps = (count: number, steps: number): number => Math.exp(count / steps);

/** When an edge has made a fifth of its swing, and four fifths. */
export const startOf = ({ time, shape }: Wave): number => time + shape.times[2];
export const endOf = ({ time, shape }: Wave): number => time + shape.times[6];

/** When a gate that the edge turns off has lost about half its drive. */
export const weakeningOf = ({ time, shape }: Wave): number => time + shape.times[3];

/** The length of a straight edge that is as steep between those two. */
export const slewOf = (wave: Wave): number => (endOf(wave) - startOf(wave)) / (PARTS[6] - PARTS[2]);

/** In volts, at a time from its crossing of half the supply. */
export function voltageAt({ from, to, times }: Shape, time: number): number {
  if (time <= times[0]) return from;
  if (time >= times[LAST]) return to;
  let k = 1;
  while (times[k] < time) k++;
  const part = PARTS[k - 1] + ((PARTS[k] - PARTS[k - 1]) * (time - times[k - 1])) / (times[k] - times[k - 1]);
  return from + (to - from) * part;
}

/** Makes each distinct shape once. */
export class Shapes {
  private readonly known = new Map<number, Shape>();

  constructor(readonly volts: number) {}

  /** @param times At each of `PARTS` but the first and the last, which are extrapolated. */
  of(from: number, to: number, times: ArrayLike<number>): Shape {
    const recipe = [from, to].map((level) => Math.round((100 * level) / this.volts));
    for (let k = 1; k < times.length; k++) recipe.push(toSteps(times[k] - times[k - 1], STEPS));
    const key = digest(recipe);
    const known = this.known.get(key);
    if (known) return known;
    const all = new Float64Array(PARTS.length);
    for (let k = 2; k < LAST; k++) all[k] = all[k - 1] + fromSteps(recipe[k], STEPS);
    const beyond = (end: number, near: number, far: number): number =>
      all[near] + ((all[near] - all[far]) * (PARTS[end] - PARTS[near])) / (PARTS[near] - PARTS[far]);
    [all[0], all[LAST]] = [beyond(0, 1, 2), beyond(LAST, LAST - 1, LAST - 2)];
    const part = halfPart(recipe[0] / 100, recipe[1] / 100);
    const k = PARTS.findIndex((each) => each >= part);
    const half = all[k - 1] + ((all[k] - all[k - 1]) * (part - PARTS[k - 1])) / (PARTS[k] - PARTS[k - 1]);
    const [low, high] = recipe.slice(0, 2).map((level) => (level * this.volts) / 100);
    const shape = { id: this.known.size, from: low, to: high, times: all.map((time) => time - half) };
    this.known.set(key, shape);
    return shape;
  }

  ramp(edge: number, slew: number): Shape {
    return this.of(
      (1 - edge) * this.volts,
      edge * this.volts,
      PARTS.slice(1, LAST).map((part) => part * slew),
    );
  }

  /** The same edge in the other direction. */
  inverse({ from, to, times }: Shape): Shape {
    return this.of(this.volts - from, this.volts - to, times.subarray(1, LAST));
  }

  /** A wave that is nowhere earlier than either, or with a `sign` of -1 nowhere later. */
  envelope(one: Wave, other: Wave, sign: number): Wave {
    const [main, second] = sign * (one.time - other.time) >= 0 ? [one, other] : [other, one];
    const excess = (k: number): number =>
      sign * (second.time + second.shape.times[k] - main.time - main.shape.times[k]);
    if (excess(2) <= 0 && excess(6) <= 0) return main;
    const times = main.shape.times.map((time, k) => time + sign * Math.max(0, excess(k)));
    return { time: main.time, shape: this.of(main.shape.from, main.shape.to, times.subarray(1, LAST)) };
  }
}

/** The part of a swing at which it crosses half the supply. One that hardly does is timed near its end. */
export const halfPart = (from: number, to: number): number =>
  Math.min(0.96, Math.max(0.05, (0.5 - from) / (to - from)));
