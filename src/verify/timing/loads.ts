// A circuit's transistors and capacitances at one corner.
import { KeyTable } from "../../geometry/index.js";
import type { Corner } from "../../technology/index.js";
import type { Transistor } from "../circuit/index.js";
import type { WiredCircuit } from "../parasitics/index.js";
import type { Switch } from "./switches.js";
import { drainCurrent, SizedTransistor } from "./transistor.js";

/** Where a netlist gives no junctions, a source or a drain is taken to be this many least channels long. */
const USUAL_DIFFUSION = 2;

/** Gives each transistor its model at a corner, making each size once. */
export class Sizes {
  /** Models that the corner lacks, each with the one that stands in for it. */
  readonly guessed = new Map<string, string>();
  private readonly known = new Map<string, Map<number, Map<number, SizedTransistor>>>();
  private count = 0;

  /** @param kinds The technology's devices, the usual ones first. */
  constructor(
    readonly corner: Corner,
    private readonly kinds: readonly {
      readonly model: string;
      readonly polarity: string;
      readonly depletion?: boolean;
    }[],
  ) {}

  of(transistor: Transistor): SizedTransistor | undefined {
    const { model, polarity, width, length } = transistor;
    const byLength = this.known.get(model) ?? new Map<number, Map<number, SizedTransistor>>();
    const byWidth = byLength.get(length) ?? new Map<number, SizedTransistor>();
    if (!byWidth.has(width)) {
      const name = this.modelOf(transistor);
      if (name === undefined) return undefined;
      byWidth.set(
        width,
        new SizedTransistor(this.count++, this.corner.transistors[name], polarity === "p", width, length),
      );
      this.known.set(model, byLength.set(length, byWidth));
    }
    return byWidth.get(width);
  }

  /** In milliamps: what a load passes when it has nearly the whole supply across it. */
  loadCurrent(transistor: Transistor): number {
    const { volts } = this.corner;
    const size = this.of(transistor);
    if (!size) return 0;
    return transistor.depletion ? drainCurrent(size.fit, 0, volts, 0) : drainCurrent(size.fit, volts, 0.95 * volts, 0);
  }

  private modelOf({ model, polarity, depletion }: Transistor): string | undefined {
    const { transistors } = this.corner;
    if (Object.hasOwn(transistors, model)) return model;
    const like = this.kinds.find(
      (kind) =>
        kind.polarity === polarity && (kind.depletion ?? false) === depletion && Object.hasOwn(transistors, kind.model),
    );
    if (like) this.guessed.set(model, like.model);
    return like?.model;
  }
}

/** The capacitance on each node while its transistors are off, in femtofarads, and the resistance of each switch. */
export class Loads {
  /** By node: while it is below half the supply, and while it is above. */
  readonly low: Float64Array;
  readonly high: Float64Array;
  /** What the gates on it add late in an edge, as their drains move the other way. */
  readonly miller: Float64Array;
  private readonly resistances: Float64Array;

  constructor(
    private readonly circuit: WiredCircuit,
    readonly sizes: readonly SizedTransistor[],
    readonly volts: number,
  ) {
    const { netlist, trees, terminals, ends } = circuit;
    const { netOf } = trees;
    [this.low, this.high, this.miller] = [
      trees.capacitance.slice(),
      trees.capacitance.slice(),
      new Float64Array(netOf.length),
    ];
    this.resistances = new Float64Array(sizes.length + ends.length / 2);
    const counted = new KeyTable(2);
    for (const [i, size] of sizes.entries()) {
      const { model, overlap, channel, bulk, width, isP, threshold } = size;
      // A p-type transistor is off, and its junctions least biased, in the upper half.
      const [near, far] = isP ? [this.high, this.low] : [this.low, this.high];
      const gate = terminals[3 * i];
      if (netOf[gate] !== netOf[terminals[3 * i + 1]] && netOf[gate] !== netOf[terminals[3 * i + 2]]) {
        const on = Math.min(1, Math.max(0, 1 - (2 * threshold) / volts));
        near[gate] += 2 * overlap + bulk * (1 - on) + (2 / 3) * channel * on;
        far[gate] += 2 * overlap + channel;
        this.miller[gate] += overlap;
        for (let end = 1; end < 3; end++) {
          const [net, other] = [netOf[gate], netOf[terminals[3 * i + end]]];
          if (counted.size === counted.add(net, other)) this.miller[gate] += trees.coupling(net, other);
        }
      }
      const usual = USUAL_DIFFUSION * model.currents[0][0];
      const { junctions } = netlist.transistors[i];
      for (let end = 0; end < 2; end++) {
        const area = junctions ? junctions[2 * end] : usual * width;
        const edge = junctions ? Math.max(0, junctions[2 * end + 1] - width) : 2 * usual + width;
        const at = (bias: number): number =>
          overlap +
          model.junctionArea[bias] * area +
          model.junctionEdge[bias] * edge +
          model.junctionGate[bias] * width;
        near[terminals[3 * i + 1 + end]] += at(0);
        far[terminals[3 * i + 1 + end]] += at(1);
      }
    }
    for (const [i, { kind, value = 0 }] of (netlist.passives ?? []).entries()) {
      for (const node of kind === "capacitor" ? ends.subarray(2 * i, 2 * i + 2) : []) {
        this.low[node] += 1e15 * value;
        this.high[node] += 1e15 * value;
      }
    }
  }

  /** In kilohms, over the first half of an edge. */
  resistanceOf({ id, transistors, passive }: Switch): number {
    if (this.resistances[id] > 0) return this.resistances[id];
    const {
      volts,
      sizes,
      circuit: { netlist },
    } = this;
    const currentOf = (i: number): number =>
      drainCurrent(sizes[i].fit, netlist.transistors[i].depletion ? 0 : volts, 0.75 * volts, 0);
    const current = transistors.reduce((sum, i) => sum + currentOf(i), 0);
    this.resistances[id] =
      passive === undefined ? volts / 2 / current : (netlist.passives?.[passive].value as number) / 1000;
    return this.resistances[id];
  }

  /** Of the nodes from `first` up to `end`, over a whole swing. */
  sum(first: number, end: number): number {
    let total = 0;
    for (let node = first; node < end; node++) total += (this.low[node] + this.high[node]) / 2;
    return total;
  }
}
