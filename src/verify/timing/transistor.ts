// A compact model of a transistor. Voltages are those of an n-type one; a p-type one sees them from the supply down.
// Volts, milliamps, femtofarads and picoseconds make a consistent set, with resistances in kilohms.
import type { CurrentFit, TransistorModel } from "../../technology/index.js";

/** Volts: the least at which the drain saturates. */
const LEAST_KNEE = 0.05;

/** Filled by `drainCurrent`: the current's derivatives by the gate's, the drain's and the source's voltages. */
export const slopes = new Float64Array(3);

/** The current in a square of channel, for a drain that is no lower than the source. */
export function drainCurrent(fit: ArrayLike<number>, gate: number, drain: number, source: number): number {
  const across = drain - source;
  const excess = gate - source - fit[3] - fit[4] * source + fit[5] * across;
  const growth = Math.exp(Math.min(40, excess / fit[6]));
  const overdrive = growth > 1e4 ? excess : fit[6] * Math.log1p(growth);
  const slowing = 1 / (1 + fit[7] * overdrive);
  const saturated = fit[2] * overdrive * overdrive * slowing;
  const modulation = 1 + fit[8] * across;
  const bend = 1 / (1 + fit[10] * overdrive);
  const knee = LEAST_KNEE + fit[9] * overdrive * bend;
  const part = Math.min(1, across / knee);
  const share = part * (2 - part);
  const shareByAcross = (2 * (1 - part)) / knee;
  const byOverdrive =
    modulation *
    (fit[2] * overdrive * slowing * (1 + slowing) * share - saturated * shareByAcross * part * fit[9] * bend * bend);
  const byExcess = (byOverdrive * growth) / (1 + growth);
  slopes[0] = byExcess;
  slopes[1] = byExcess * fit[5] + saturated * (fit[8] * share + modulation * shareByAcross);
  slopes[2] = -byExcess * (1 + fit[4]) - slopes[1];
  return saturated * modulation * share;
}

/** Linear in the logarithm of `key`, and level past the ends. */
function interpolate(fits: readonly CurrentFit[], key: 0 | 1, value: number): CurrentFit {
  const above = fits.findIndex((fit) => fit[key] >= value);
  if (above <= 0) return fits.at(above) as CurrentFit;
  const [low, high] = [fits[above - 1], fits[above]];
  const part = Math.log(value / low[key]) / Math.log(high[key] / low[key]);
  return low.map((each, at) => (at === key ? value : each + part * (high[at] - each)));
}

/** A model at one size. */
export class SizedTransistor {
  /** Its gain is that of the whole channel. */
  readonly fit: Float64Array;
  /** Between the gate and each end, always. */
  readonly overlap: number;
  /** Between the gate and the channel when there is one, and between the gate and the bulk when there is not. */
  readonly channel: number;
  readonly bulk: number;

  /** `id` is distinct among the sizes in use. */
  constructor(
    readonly id: number,
    readonly model: TransistorModel,
    readonly isP: boolean,
    readonly width: number,
    length: number,
  ) {
    const lengths = [...new Set(model.currents.map((fit) => fit[0]))];
    const atLength = (own: number): CurrentFit[] => model.currents.filter((fit) => fit[0] === own);
    const atWidth = lengths.map((own) => interpolate(atLength(own), 1, width));
    this.fit = Float64Array.from(interpolate(atWidth, 0, length));
    this.fit[2] *= width / length;
    const area = width * Math.max(length / 2, length - model.shortening);
    this.overlap = model.overlap * width;
    this.channel = model.gateOn * area;
    this.bulk = model.gateOff * area;
  }

  get threshold(): number {
    return this.fit[3];
  }

  /** How near to its gate's voltage it can pull its source in the time that matters. */
  reach(gate: number): number {
    return (gate - this.fit[3] + 2 * this.fit[6]) / (1 + this.fit[4]);
  }
}
