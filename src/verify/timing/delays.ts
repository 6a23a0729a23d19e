// Simulates the stages of arcs. Stages that are alike, with inputs that are alike, are simulated once.

import { digest } from "../digest.js";
import type { Arc, Arcs, Pin } from "./arcs.js";
import { crosstalkOf } from "./crosstalk.js";
import type { Loads } from "./loads.js";
import { type Stage, stageOf } from "./stage.js";
import { StageModel } from "./stage-model.js";
import { type StageCircuit, simulateStage } from "./transient.js";
import { Shapes, slewOf, type Wave } from "./waveform.js";

/** The time between two inputs is rounded to this part of the first one's slew. */
const OFFSET_STEP = 1 / 50;

interface Simulated {
  readonly circuit: StageCircuit;
  readonly results: Map<number, readonly Wave[] | undefined>;
}

/** A stage that is ready to simulate, and where its inputs are. */
interface Ready extends Simulated {
  readonly pins: readonly Pin[];
}

/** What analyses of one circuit at one corner share, whatever their loads. */
export class Simulations {
  readonly shapes: Shapes;
  readonly circuits = new Map<number, Simulated>();

  constructor(volts: number) {
    this.shapes = new Shapes(volts);
  }
}

export class Delays {
  readonly shapes: Shapes;
  /** Nets that some arc fails to switch. */
  readonly stuck = new Set<number>();
  /** By twice an arc, plus 1 for its late form. It is null if the arc cannot happen. */
  private readonly ready: (Ready | null | undefined)[];
  private readonly estimates: Float64Array;
  private readonly totals: Float64Array;
  private crosstalk?: Float64Array;

  /** @param outside By node: the femtofarads on an output. */
  constructor(
    readonly arcs: Arcs,
    private readonly loads: Loads,
    private readonly outside: ReadonlyMap<number, number>,
    private readonly shared: Simulations,
  ) {
    this.shapes = shared.shapes;
    this.ready = new Array(2 * arcs.count).fill(undefined);
    this.estimates = new Float64Array(arcs.count);
    const { nets, circuit } = arcs.drive.gates.switches;
    const { first, netOf } = circuit.trees;
    this.totals = new Float64Array(nets).map((_, net) => loads.sum(first[net], first[net + 1]));
    for (const [node, load] of outside) this.totals[netOf[node]] += load;
  }

  /** In femtofarads. */
  capacitanceOf(net: number): number {
    return this.totals[net];
  }

  /** Elmore's delay of an arc's path, which only ranks the arcs of one net. */
  estimate({ id, path }: Arc): number {
    if (this.estimates[id] > 0) return this.estimates[id];
    const { switches, nets } = path;
    let delay = 0;
    let capacitance = 0;
    for (let at = 0; at < switches.length; at++) {
      capacitance += this.totals[nets[at]];
      delay += this.loads.resistanceOf(switches[at]) * capacitance;
    }
    this.estimates[id] = delay;
    return delay;
  }

  /** The waves at the nodes of an input's net. */
  ofInput(pin: Pin, wave: Wave): readonly Wave[] {
    const { first, netOf } = this.arcs.drive.gates.switches.circuit.trees;
    const net = netOf[pin.node];
    if (first[net + 1] - first[net] === 1) return [wave];
    const stage = { nets: [net], links: [undefined], initial: [1 - pin.edge], switches: [], signal: -1, source: pin };
    return this.run(this.prepare(stage, pin.edge, -1), wave, () => wave) as Wave[];
  }

  /**
   * The waves at the nodes of an arc's net, or undefined if it cannot happen.
   * @param waveAt Where that gives none, a pin is taken to move with the `cause`.
   */
  ofArc(arc: Arc, isLate: boolean, cause: Wave, waveAt: (pin: Pin) => Wave | undefined): readonly Wave[] | undefined {
    const at = 2 * arc.id + Number(isLate);
    if (this.ready[at] === undefined) {
      const stage = stageOf(this.arcs, arc, isLate);
      const isVictim = isLate && arc.released !== undefined;
      if (isVictim) this.crosstalk ??= crosstalkOf(this.arcs.drive);
      const crosstalk = isVictim ? this.crosstalk?.[arc.net] : 0;
      this.ready[at] = stage
        ? this.prepare(crosstalk ? { ...stage, crosstalk } : stage, arc.edge, arc.condition)
        : null;
    }
    const ready = this.ready[at];
    const waves = ready ? this.run(ready, cause, waveAt) : undefined;
    if (ready && !waves) this.stuck.add(arc.net);
    return waves;
  }

  private prepare(stage: Stage, edge: number, condition: number): Ready {
    const { key, circuit, pins } = new StageModel(this.arcs.drive, this.loads, this.outside, stage, edge, condition);
    const simulated = this.shared.circuits.get(key) ?? { circuit, results: new Map() };
    this.shared.circuits.set(key, simulated);
    return { circuit: simulated.circuit, results: simulated.results, pins: pins.slice() };
  }

  private run(
    { circuit, results, pins }: Ready,
    cause: Wave,
    waveAt: (pin: Pin) => Wave | undefined,
  ): Wave[] | undefined {
    const step = OFFSET_STEP * slewOf(cause);
    const recipe = [cause.shape.id];
    const inputs = pins.map((pin): Wave => {
      const isRising = cause.shape.to > cause.shape.from;
      const { time, shape } =
        waveAt(pin) ?? (pin.edge === Number(isRising) ? cause : { ...cause, shape: this.shapes.inverse(cause.shape) });
      const offset = Math.round((time - cause.time) / step);
      recipe.push(shape.id, offset);
      return { time: offset * step, shape };
    });
    const key = digest(recipe);
    let waves = results.get(key);
    if (!waves && !results.has(key)) {
      waves = simulateStage(circuit, inputs, this.shapes);
      results.set(key, waves);
    }
    return waves?.map(({ time, shape }) => ({ time: time + cause.time, shape }));
  }
}
