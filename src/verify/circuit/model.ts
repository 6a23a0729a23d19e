import { DesignError, suggest } from "../../diagnostics/index.js";
import type { CircuitRules, RegionRule, Technology } from "../../technology/index.js";

/** A technology's circuit rules, numbered for the extractor. Conductors are indexes into `rules.conductors`. */
export class Model {
  readonly rules: CircuitRules;
  readonly regions: ReadonlyMap<string, RegionRule>;
  /** For each conductor, itself and the others that it joins. */
  readonly joins: number[][];
  readonly substrateTaps: readonly number[];
  /** Wells and taps: what a bulk may consist of and still float. */
  readonly bulk = new Set<number>();
  /** The masks that regions are made of. A cover is a set of these, a bit for each. */
  readonly coverMasks: string[] = [];
  private readonly derived: readonly string[];
  private readonly clashes = new Map<number, boolean>();

  constructor(private readonly technology: Technology) {
    const { circuit, regions } = technology.maskRules;
    this.rules = circuit;
    this.regions = new Map(Object.entries(regions));
    this.joins = circuit.conductors.map((_, conductor) => [conductor]);
    for (const [name, others] of Object.entries(circuit.joins)) {
      for (const other of others) {
        this.joins[this.conductor(name)].push(this.conductor(other));
        this.joins[this.conductor(other)].push(this.conductor(name));
      }
    }
    this.substrateTaps = circuit.substrate.taps.map((name) => this.conductor(name));
    const wells = circuit.devices.flatMap(({ well }) => (well ? this.joins[this.conductor(well)] : []));
    for (const conductor of [...wells, ...this.substrateTaps]) this.bulk.add(conductor);
    const channels = circuit.devices.map((device) => device.channel);
    this.derived = [...channels, ...circuit.conductors.filter((name) => this.regions.has(name))];
    for (const name of this.derived) this.noteMasks(name);
  }

  conductor(name: string): number {
    const index = this.rules.conductors.indexOf(name);
    if (index >= 0) return index;
    throw new DesignError({
      summary: `the circuit rules of ${this.technology.name} use "${name}", which is not one of their conductors`,
      advice: suggest(name, this.rules.conductors),
    });
  }

  /** The conductors that a point on a mask can mean. */
  conductorsOn(mask: string): number[] {
    return Object.hasOwn(this.rules.labels, mask) ? this.rules.labels[mask].map((name) => this.conductor(name)) : [];
  }

  /** Whether two cells that put these covers on one spot make a circuit that is not just the sum of their own. */
  clash(a: number, b: number): boolean {
    const key = (a << this.coverMasks.length) | b;
    let clash = this.clashes.get(key);
    if (clash === undefined) {
      const isChannel = (cover: number): boolean => this.rules.devices.some((d) => this.holds(d.channel, cover));
      clash =
        a === RIM || b === RIM
          ? this.rules.active.some((mask) => this.holds(mask, a | b))
          : (isChannel(a) && isChannel(b)) ||
            this.derived.some((name) => this.holds(name, a | b) !== (this.holds(name, a) || this.holds(name, b)));
      this.clashes.set(key, clash);
    }
    return clash;
  }

  private holds(name: string, cover: number): boolean {
    const rule = this.regions.get(name);
    if (!rule) return this.coverMasks.includes(name) && ((cover >> this.coverMasks.indexOf(name)) & 1) === 1;
    return rule.all.every((part) => this.holds(part, cover)) && !rule.none?.some((part) => this.holds(part, cover));
  }

  private noteMasks(name: string): void {
    const rule = this.regions.get(name);
    if (rule) for (const part of [...rule.all, ...(rule.none ?? [])]) this.noteMasks(part);
    else if (!this.coverMasks.includes(name)) this.coverMasks.push(name);
  }
}

/** The cover of bare ground beside a channel. Another cell's diffusion there would change the transistor. */
export const RIM = 0;
