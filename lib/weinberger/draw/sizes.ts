import { activeTechnology, wire } from "claywire";
import {
  distance,
  electrical,
  gateCapacitance,
  metal,
  minChannel,
  minSpace,
  nDiffusion,
  onGrid,
  poly,
  railWidth,
  roles,
  sum,
  transistorOn,
} from "../../kit/index.js";
import { type Circuit, depthOf, type Gate, type InvertingGate, inputsOf, leavesOf } from "../circuit.js";
import type { Estimates } from "../place/index.js";

const OWNER = "an array of gates";
/** No transistor or rail is narrower than this many gate lengths, which is about the width of a contact. */
const WIDTH = 2;
/** A gate is made stronger by one step for each so many transistors that it drives, up to a limit. */
const [FAN_OUT, STRONGEST] = [12, 3];
/** The share of the time for which a CMOS gate is taken to be switching. */
const DUTY = 0.04;
/** The largest pitch of the poly columns of a CMOS gate, in gate lengths. */
const WIDEST_PITCH = 10;

/** Whether the technology of the build has complementary transistors, or else loads. */
export function isComplementary(): boolean {
  electrical(OWNER);
  return !activeTechnology().load;
}

/** The spacings of a row under a latch-up rule, which keeps all diffusion within reach of a tap. */
export interface TapRules {
  /** The most poly columns from a transistor to its tap. */
  readonly columns: number;
  /** Between a strip and its rail. Strips then lie level, in one straight well with their taps. */
  readonly gap: number;
  /** How far a tap that fills the width of its rail may stand out from it. */
  readonly overhang: number;
  /** The minimum spacing of two rows, which lets the well's edge run straight between their taps. */
  readonly rows: number;
}

function tapRulesOf(length: number): TapRules | undefined {
  const { contacts, derived, layers } = activeTechnology();
  const { tapReach, nDiffusion, pDiffusion } = roles();
  const { tap: wellTap, avoid = {} } = derived.find(({ tap }) => tap !== undefined) ?? {};
  if (tapReach === Infinity || !wellTap || !pDiffusion) return undefined;
  // What the well keeps clear of is the n diffusion, which is a layer, and the substrate's tap, which is not.
  const substrateTap = Object.keys(avoid).find((material) => !(material in layers)) ?? nDiffusion;
  const onTaps = Object.values(contacts)
    .filter((contact) => "cut" in contact)
    .filter(({ lower }) => [wellTap, substrateTap].includes(lower.material));
  return {
    overhang: onGrid(Math.max(0, ...onTaps.map(({ lower }) => distance(lower.ends ?? lower.enclosure)))),
    columns: Math.floor(tapReach / (WIDEST_PITCH * length)),
    gap: onGrid(Math.max(minSpace(pDiffusion, wellTap), minSpace(nDiffusion, substrateTap))),
    rows: 2 * distance(avoid[substrateTap]),
  };
}

/** The width of the widest contact on a layer. */
function contactWidth(layer: string): number {
  const { contacts, materials } = activeTechnology();
  const cuts = Object.values(contacts).filter((contact) => "cut" in contact);
  const widths = cuts.flatMap(({ size, lower, upper }) =>
    [lower, upper]
      .filter(({ material }) => (materials[material].like ?? material) === layer)
      .map(({ enclosure }) => distance(size) + 2 * distance(enclosure)),
  );
  return Math.max(wire(layer).width, ...widths);
}

/** Sizes in lambda, for a circuit in the technology of the build. */
export class Sizes {
  readonly isCmos = isComplementary();
  private readonly figures = electrical(OWNER);
  private readonly length = poly().width;
  private readonly narrowest = nDiffusion(WIDTH * this.length).width;
  private readonly unit = Math.max(this.narrowest, minChannel(), minChannel(roles().pDiffusion));
  /** Of the tracks, from contact to contact. */
  readonly pitch = contactWidth(roles().rail) + minSpace(roles().rail);
  readonly reach = tapRulesOf(this.length);
  private readonly fanOut: Int32Array;
  /** Nets that come through a pass transistor, and so never rise all the way. */
  private readonly weak = new Set<number>();

  constructor(private readonly circuit: Circuit) {
    this.fanOut = new Int32Array(circuit.nets);
    for (const gate of circuit.gates) {
      for (const net of inputsOf(gate)) this.fanOut[net]++;
      if (gate.kind === "pass") this.weak.add(gate.output);
    }
  }

  /** Of an inverter of strength 1, in femtofarads. */
  get inputCapacitance(): number {
    return gateCapacitance((this.isCmos ? 3 : 1) * this.unit);
  }

  strength({ output }: Gate): number {
    const given = this.circuit.strengths?.get(output);
    if (given !== undefined) return given;
    const steps = Math.max(1, Math.ceil(this.fanOut[output] / FAN_OUT)) + Number(this.circuit.critical.has(output));
    return Math.min(STRONGEST, steps);
  }

  /** Of a gate's n transistors. Its p transistors are twice as wide. */
  width(gate: Gate): number {
    return onGrid(this.unit * this.strength(gate));
  }

  /** Of one p and one n transistor of a CMOS gate. */
  gateAreas(gate: Gate): number[] {
    return [2, 1].map((times) => times * this.width(gate) * this.length);
  }

  /** About the height of a CMOS row of these gates, besides its tracks. */
  besideTracks(gates: readonly Gate[]): number {
    const widest = gates.reduce((most, gate) => Math.max(most, this.width(gate)), this.unit);
    return this.estimates().margin * this.pitch + 3 * (widest - this.unit) + 2 * this.rail(gates);
  }

  /** Length over width of the load of an nMOS gate, for the longest path to ground. */
  load(gate: InvertingGate): number {
    const ratio = this.figures.loadRatio * (leavesOf(gate.tree).some((net) => this.weak.has(net)) ? 2 : 1);
    return (ratio * depthOf(gate.tree) * this.length) / this.width(gate);
  }

  /** The diffusion by which an nMOS gate reaches ground across so many tracks, with no more than the allowed rise. */
  line(gate: InvertingGate, tracks: number): number {
    const { diffusionResistance, groundRise } = this.figures;
    const length = tracks * 2 * metal().width;
    return onGrid((this.current(gate) * diffusionResistance * length) / 1000 / groundRise);
  }

  /** The metal that feeds these gates. */
  rail(gates: readonly Gate[]): number {
    const current = sum(gates.map((gate) => this.current(gate)));
    return metal(Math.max(this.narrowest, railWidth(current))).width;
  }

  /** What placement goes by, from the technology's contacts and spacings. */
  estimates(): Estimates {
    const { gate, nDiffusion: diffusion, crossing } = roles();
    const { pitch } = this;
    const [contact, space, toPoly] = [contactWidth(diffusion), minSpace(diffusion), minSpace(gate, diffusion)];
    const transistor = this.length + 2 * distance(transistorOn(diffusion)?.diffusionOverhang);
    // A CMOS gate has a contacted poly column for each input. An nMOS gate has a line of diffusion for each group.
    const widths = this.isCmos
      ? { gate: contact + space, input: this.length + contact + 2 * toPoly, group: toPoly }
      : { gate: contact + space + transistor, input: toPoly, group: contact + space };
    const devices = this.isCmos ? 3 * this.unit : this.figures.loadRatio * this.length;
    return {
      gate: widths.gate / pitch,
      input: widths.input / pitch,
      group: widths.group / pitch,
      trunk: ((wire(crossing).width + contactWidth(crossing)) / 2 + minSpace(crossing)) / pitch,
      // Each of the two rails takes a pitch, and so do the contacts between it and the tracks.
      margin: 4 + (devices + 2 * space) / pitch,
    };
  }

  /** In mA: that of an nMOS gate whose output is low, or the mean of a CMOS gate. */
  private current(gate: Gate): number {
    if (gate.kind !== "inverting") return 0;
    return this.figures.loadCurrent * (this.isCmos ? (DUTY * 2 * this.width(gate)) / this.length : 1 / this.load(gate));
  }
}
