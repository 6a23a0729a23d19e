import type { Netlist, Transistor } from "../../../src/index.js";

const MODELS = { n: "nfet", p: "pfet", d: "dfet" } as const;

/** Builds netlists by hand. */
export class Schematic {
  readonly transistors: Transistor[] = [];
  private count = 0;

  net(): string {
    return `t${this.count++}_`;
  }

  fet(kind: keyof typeof MODELS, gate: string, source: string, drain: string, width = 4, length = 2): this {
    const [polarity, bulk] = kind === "p" ? (["p", "Vdd"] as const) : (["n", "GND"] as const);
    const depletion = kind === "d";
    this.transistors.push({ model: MODELS[kind], polarity, depletion, gate, source, drain, bulk, width, length });
    return this;
  }

  series(kind: "n" | "p", gates: readonly string[], from: string, to: string, width = 4): this {
    let end = from;
    for (const [k, gate] of gates.entries()) {
      const next = k === gates.length - 1 ? to : this.net();
      this.fet(kind, gate, end, next, width);
      end = next;
    }
    return this;
  }

  nand(inputs: readonly string[], out = this.net()): string {
    for (const input of inputs) this.fet("p", input, "Vdd", out, 8);
    this.series("n", inputs, "GND", out);
    return out;
  }

  not(input: string, out = this.net()): string {
    return this.nand([input], out);
  }

  xor(a: string, b: string, out = this.net()): string {
    const both = this.nand([a, b]);
    return this.nand([this.nand([a, both]), this.nand([b, both])], out);
  }

  load(out: string, length = 8, gate = out): this {
    return this.fet("d", gate, out, "Vdd", 2, length);
  }

  pass(on: string, off: string, from: string, to: string): this {
    return this.fet("n", on, from, to).fet("p", off, from, to, 8);
  }

  /** Static, of transmission gates, taking `d` on the rising edge. `inverters` of them make the local clocks. */
  flipFlop(clock: string, d: string, q: string, inverters = 1): this {
    const low = inverters === 0 ? `${clock}b` : this.not(clock);
    const high = inverters === 2 ? this.not(low) : clock;
    const [master, slave] = [this.net(), this.net()];
    const middle = this.not(master);
    this.pass(low, high, d, master).pass(high, low, this.not(middle), master);
    this.pass(high, low, middle, slave).pass(low, high, this.not(this.not(slave, q)), slave);
    return this;
  }

  netlist(...ports: string[]): Netlist {
    return { name: "circuit", ports: [...ports, "GND", "Vdd"].sort(), transistors: this.transistors };
  }
}

/** A Kogge-Stone adder of NAND gates: s = a + b. */
export function prefixAdder(bits: number): Netlist {
  const s = new Schematic();
  const bus = (name: string, width = bits): string[] => Array.from({ length: width }, (_, i) => `${name}${i}`);
  const [a, b] = [bus("a"), bus("b")];
  const half = a.map((_, i) => s.xor(a[i], b[i], i === 0 ? "s0" : undefined));
  let level = half.map((p, i) => ({ p, g: s.not(s.nand([a[i], b[i]])) }));
  for (let span = 1; span < bits; span *= 2) {
    level = level.map(({ p, g }, i, last) => {
      if (i < span) return { p, g };
      return { p: s.not(s.nand([p, last[i - span].p])), g: s.nand([s.not(g), s.nand([p, last[i - span].g])]) };
    });
  }
  for (let i = 1; i < bits; i++) s.xor(half[i], level[i - 1].g, `s${i}`);
  s.not(s.not(level[bits - 1].g), `s${bits}`);
  return s.netlist(...a, ...b, ...bus("s", bits + 1));
}

/** Six-transistor cells on word and bit lines that are no ports, so that rows, columns and halves are all alike. */
export function memoryArray(rows: number, columns: number): Netlist {
  const s = new Schematic();
  for (let cell = 0; cell < rows * columns; cell++) {
    const halves = [s.net(), s.net()];
    for (const k of [0, 1]) {
      s.not(halves[1 - k], halves[k]);
      s.fet("n", `word${Math.floor(cell / columns)}`, `bit${k}_${cell % columns}`, halves[k]);
    }
  }
  return s.netlist();
}
