// A stage as a circuit to simulate, with a key that is the same for stages that are nearly alike.

import { digest } from "../digest.js";
import type { Pin } from "./arcs.js";
import type { Drive } from "./drive.js";
import type { Loads } from "./loads.js";
import type { Stage } from "./stage.js";
import { FREE, farEnd, type Switch } from "./switches.js";
import type { StageCircuit, StageTransistor } from "./transient.js";
import { fromSteps, toSteps } from "./waveform.js";

/** Resistances and capacitances are rounded to this many steps in a factor of e. */
const STEPS = 50;
/** In femtofarads: no node has less, and less between two nets is not worth following. */
const [LEAST_CAPACITANCE, LEAST_COUPLING] = [1e-3, 0.02];
/** Until the levels are counted, the slots after them are numbered downwards from this one. */
const FEEDBACK = -1;

export class StageModel {
  readonly key: number;
  readonly circuit: StageCircuit;
  /** The circuit's inputs. */
  readonly pins: Pin[] = [];
  /** By slot: the node of the whole circuit. */
  private readonly nodes: number[] = [];
  private readonly parents: number[] = [];
  private readonly conductances: number[] = [];
  private readonly low: number[] = [];
  private readonly high: number[] = [];
  private readonly initial: number[] = [];
  private readonly levels: number[];
  private readonly transistors: StageTransistor[] = [];
  private readonly ties: [number, number, number][] = [];
  private readonly couplings: [number, number, number][] = [];
  private readonly recipe: number[];
  /** The volts past which the gates on the output move their own outputs, and how much that scales their load. */
  private readonly middle: number;
  private readonly miller: number;
  private readonly netOf: Int32Array;

  /**
   * @param outside By node: the femtofarads on an output.
   * @param condition What the stage's signal comes to.
   */
  constructor(
    private readonly drive: Drive,
    private readonly loads: Loads,
    private readonly outside: ReadonlyMap<number, number>,
    private readonly stage: Stage,
    private readonly edge: number,
    private readonly condition: number,
  ) {
    const { switches } = drive.gates;
    const { netOf, first } = switches.circuit.trees;
    this.netOf = netOf;
    this.levels = [0, loads.volts];
    // An edge that stops a threshold short gives its readers the same charge over what little it has left.
    const swing = Math.abs(this.reach(stage.nets[0], edge) - (1 - edge) * loads.volts);
    const turning = Math.min(loads.volts / 2, (3 / 4) * swing);
    this.middle = edge === 1 ? turning : loads.volts - turning;
    this.miller = loads.volts / 2 / (swing - turning);
    this.recipe = [edge, Math.round(1000 * turning)];
    for (let at = 0; at < stage.nets.length; at++) this.addNet(at);
    for (const each of stage.switches) this.addSwitch(each);
    for (const net of stage.nets) if (drive.isInput[net]) this.tieInput(net);
    this.addCouplings();

    const { nodes, parents, conductances, low, high, initial, levels, transistors, ties, couplings, pins, recipe } =
      this;
    const placed = (slot: number): number =>
      slot >= 0 ? slot : nodes.length + levels.length + (slot === FEEDBACK ? pins.length : -2 - slot);
    for (const each of transistors) {
      each.gate = placed(each.gate);
      recipe.push(each.size.id, each.a, each.b, each.gate, each.copies);
    }
    for (const each of [...ties, ...couplings]) {
      each[1] = placed(each[1]);
      recipe.push(each[0], each[1]);
    }
    const outputs: number[] = [];
    for (let node = first[stage.nets[0]]; node < first[stage.nets[0] + 1]; node++) outputs.push(nodes.indexOf(node));
    const isRatioed = stage.switches.some(
      (each) => switches.isLoad(each) && each.ends.some((end) => switches.supply[end] === edge),
    );
    recipe.push(...outputs, Number(isRatioed));
    this.key = digest(recipe);
    this.circuit = {
      parents,
      conductances,
      middle: this.middle,
      low,
      high,
      initial,
      levels,
      transistors,
      ties,
      couplings,
      outputs,
      edge,
      isRatioed,
    };
  }

  private rounded(value: number): number {
    const steps = toSteps(value, STEPS);
    this.recipe.push(steps);
    return fromSteps(steps, STEPS);
  }

  /** In volts: how near a net can get to a level. */
  private reach(net: number, level: number): number {
    const { switches } = this.drive.gates;
    const { volts, sizes } = this.loads;
    const count = this.drive.isInput[net] ? 0 : switches.degree(net);
    for (let k = 0; k < count; k++) if (switches.at(net, k).passes[level]) return level * volts;
    if (count === 0) return level * volts;
    const reached = sizes[switches.at(net, 0).transistors[0]].reach(volts);
    return level === 1 ? reached : volts - reached;
  }

  /** The slot of a net at which a switch, or one of its transistors, ends. */
  private slotOn(each: Switch, net: number, transistor?: number): number {
    return this.nodes.indexOf(this.nodeOn(each, net, transistor));
  }

  private nodeOn({ transistors, passive = 0 }: Switch, net: number, i = transistors[0]): number {
    const { terminals, ends } = this.drive.gates.switches.circuit;
    const list = i === undefined ? ends : terminals;
    const at = i === undefined ? 2 * passive : 3 * i + 1;
    return this.netOf[list[at]] === net ? list[at] : list[at + 1];
  }

  /** The net's tree is turned to hang from the node at which the stage enters it. */
  private addNet(at: number): void {
    const { drive, loads, nodes, parents, edge } = this;
    const { nets, links, initial } = this.stage;
    const { trees } = drive.gates.switches.circuit;
    const [net, link] = [nets[at], links[at]];
    const [first, end] = [trees.first[net], trees.first[net + 1]];
    const volts = this.reach(net, drive.isInput[net] && drive.level[net] !== FREE ? drive.level[net] : initial[at]);
    // Nets that move together do not charge what lies between them.
    let [shared, whole] = [0, LEAST_CAPACITANCE];
    for (let k = 0; k < nets.length && initial[at] !== edge; k++)
      if (k !== at && initial[k] !== edge) shared += trees.coupling(net, nets[k]);
    for (let node = first; node < end; node++) whole += trees.capacitance[node];
    const added = at === 0 ? (this.stage.crosstalk ?? 0) : 0;
    const add = (node: number, parent: number, conductance: number): void => {
      const more =
        (this.outside.get(node) ?? 0) +
        LEAST_CAPACITANCE +
        (added / whole - Math.min(1, shared / whole)) * trees.capacitance[node];
      nodes.push(node);
      parents.push(parent);
      this.conductances.push(conductance && this.rounded(conductance));
      const early = (edge === 1 ? loads.low : loads.high)[node] + more;
      const late =
        (this.miller > 1 ? early : (edge === 1 ? loads.high : loads.low)[node] + more) +
        this.miller * loads.miller[node];
      this.low.push(this.rounded(edge === 1 ? early : late));
      this.high.push(this.rounded(edge === 1 ? late : early));
      this.initial.push(volts);
      this.recipe.push(parent, Math.round(1000 * volts));
    };
    const start = nodes.length;
    if (link)
      add(
        this.nodeOn(link, net),
        this.slotOn(link, farEnd(link, net)),
        link.passive === undefined ? 0 : 1 / loads.resistanceOf(link),
      );
    else add(first, -1, 0);
    for (let slot = start; nodes.length - start < end - first; slot++) {
      const [node, from] = [nodes[slot], slot === start ? -1 : nodes[parents[slot]]];
      for (let other = first; other < end; other++) {
        const child = trees.parent[other] === node ? other : trees.parent[node] === other ? node : -1;
        if (child >= 0 && other !== from) add(other, slot, 1000 / trees.resistance[child]);
      }
    }
  }

  private levelSlot(volts: number): number {
    const { levels } = this;
    if (!levels.includes(volts)) {
      levels.push(volts);
      this.recipe.push(Math.round(1000 * volts));
    }
    return this.nodes.length + levels.indexOf(volts);
  }

  private pinSlot(node: number, edge: number): number {
    const at = this.pins.findIndex((pin) => pin.node === node);
    return -2 - (at >= 0 ? at : this.pins.push({ node, edge }) - 1);
  }

  private gateSlot(each: Switch, transistor: number, a: number, b: number): number {
    const { drive, netOf, nodes, stage } = this;
    const { gates } = drive;
    const node = gates.switches.circuit.terminals[3 * transistor];
    const net = netOf[node];
    if (netOf[nodes[a]] === net) return a;
    if (b < nodes.length && netOf[nodes[b]] === net) return b;
    if (drive.level[net] !== FREE) return this.levelSlot(this.reach(net, drive.level[net]));
    if (gates.high[net] >> 1 === stage.signal) return this.pinSlot(node, Number(gates.high[net] === this.condition));
    if (gates.high[net] === gates.is(stage.nets[0], 0)) return FEEDBACK;
    return this.levelSlot(this.reach(net, each.gate < 0 ? this.edge : each.on));
  }

  private addSwitch(each: Switch): void {
    const { loads, transistors } = this;
    const { nets, links } = this.stage;
    const child = Math.max(nets.indexOf(each.ends[0]), nets.indexOf(each.ends[1]));
    const net = nets[child];
    const level = this.drive.gates.switches.supply[farEnd(each, net)];
    if (each.passive !== undefined && level !== FREE)
      this.ties.push([
        this.slotOn(each, net),
        this.levelSlot(level * loads.volts),
        this.rounded(1 / loads.resistanceOf(each)),
      ]);
    for (const i of each.transistors) {
      // All that joins two nets is taken to do so at the same two nodes, which keeps the circuit a tree.
      const a = level === FREE ? this.slotOn(links[child] as Switch, net) : this.slotOn(each, net, i);
      const b = level === FREE ? this.parents[a] : this.levelSlot(level * loads.volts);
      const [size, gate, before] = [loads.sizes[i], this.gateSlot(each, i, a, b), transistors.at(-1)];
      if (before?.size === size && before.a === a && before.b === b && before.gate === gate) before.copies++;
      else transistors.push({ size, a, b, gate, copies: 1 });
    }
  }

  private tieInput(net: number): void {
    const { switches } = this.drive.gates;
    const { source } = this.stage;
    const isSource = source !== undefined && this.netOf[source.node] === net;
    const node = isSource ? source.node : (switches.circuit.ports.get(switches.nameOf(net)) as number);
    const slot = this.nodes.indexOf(node);
    this.ties.push([slot, isSource ? this.pinSlot(node, this.edge) : this.levelSlot(this.initial[slot]), Infinity]);
  }

  /** An input pushes charge through its wire's coupling to the output, at the node that has most of that wire. */
  private addCouplings(): void {
    const { pins, netOf } = this;
    const { trees } = this.drive.gates.switches.circuit;
    const [net] = this.stage.nets;
    for (const [at, { node }] of pins.entries()) {
      const coupling = trees.coupling(netOf[node], net);
      if (coupling < LEAST_COUPLING || pins.findIndex((pin) => netOf[pin.node] === netOf[node]) < at) continue;
      let largest = trees.first[net];
      for (let each = largest; each < trees.first[net + 1]; each++)
        if (trees.capacitance[each] > trees.capacitance[largest]) largest = each;
      this.couplings.push([this.nodes.indexOf(largest), -2 - at, this.rounded(coupling)]);
    }
  }
}
