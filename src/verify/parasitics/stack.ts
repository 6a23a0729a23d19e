import { DesignError } from "../../diagnostics/index.js";
import type { Parasitics } from "../../technology/index.js";
import type { Extraction } from "../circuit/index.js";

/** A plane of wiring. Capacitances are in femtofarads, for the layout's unit of length or its square. */
export interface Plane {
  readonly conductor: number;
  readonly area: number;
  readonly edge: number;
  /** Times a length, over a distance. */
  readonly side: number;
  /** By lower plane: an area over it, an edge over it, and its edge under this one. */
  readonly over: readonly (readonly number[])[];
}

/** A technology's parasitics, by the numbers of an extraction's conductors and in the units of its layout. */
export class Stack {
  readonly planes: readonly Plane[];
  /** By conductor: ohms in a square, or in a cut. */
  readonly ohms: readonly number[];
  readonly isCut: readonly boolean[];
  readonly reach: number;

  constructor(readonly extraction: Extraction) {
    const { technology, model, layout } = extraction;
    if (!technology.parasitics) {
      throw new DesignError({
        summary: `The technology ${technology.name} has no figures for its wires' resistance and capacitance.`,
        advice: 'Give it "parasitics", or derive it from a technology that has them.',
      });
    }
    const { conductors } = model.rules;
    const { wires: all, cuts, reach }: Parasitics = technology.parasitics;
    const wires = Object.entries(all).filter(([name]) => conductors.includes(name));
    const micron = layout.unit / 1000;
    const [square, linear] = [micron ** 2 / 1000, micron / 1000];
    this.planes = wires.map(([name, { area = 0, edge = 0, side = 0, over = {} }], at) => ({
      conductor: model.conductor(name),
      area: area * square,
      edge: edge * linear,
      side: side / 1000,
      over: wires
        .slice(0, at)
        .map(([lower]) => (over[lower] ?? [area, edge, 0]).map((value, k) => value * (k === 0 ? square : linear))),
    }));
    this.ohms = conductors.map((name) => all[name]?.resistance ?? cuts[name] ?? 0);
    this.isCut = conductors.map((name) => Object.hasOwn(cuts, name));
    this.reach = Math.round(reach / micron);
  }

  /** In femtofarads, at the typical corner and half the supply. Sizes are in microns. */
  junction(conductor: string, area: number, perimeter: number): number {
    const { technology, model } = this.extraction;
    const device = model.rules.devices.find(({ diffusion }) => diffusion === conductor);
    const figures = device && Object.values(technology.corners ?? {})[0]?.transistors[device.model];
    if (!figures) return 0;
    return [0, 1].reduce((sum, k) => sum + figures.junctionArea[k] * area + figures.junctionEdge[k] * perimeter, 0) / 2;
  }
}
