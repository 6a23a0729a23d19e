// The two planes, with their loads, buffers and supplies. Ground is a U and Vdd hangs into it, so the two never cross.
//
//   ======================+==================    Vdd
//     |-- drivers --------|-- buffers  ---|
//     |--  AND plane  [] -|- OR plane  |  |      the loads of the terms lie between the planes
//     |-- drivers --------|-- buffers  ---|
//   ==+===================================+==    GND
import { type Box, connect, ordered, orient, separate, type Wire, wire } from "claywire";
import { type Buffers, outputRails } from "./buffers.js";
import { cmosBuffers } from "./cmos.js";
import type { Electrical } from "./electrical.js";
import { biasLine, loads } from "./loads.js";
import { nmosBuffers } from "./nmos.js";
import { columnsOf, ENDS, type End, type OutputSegment, type Personality, rowsOf } from "./personality.js";
import { type GateLine, plane, type Strap } from "./plane.js";
import type { Lead } from "./routes.js";
import { across, along, group, inPairs, metal, opposite, outward, type Supply, tap } from "./wiring.js";

type Item = Wire | Box;

/** Runs `body` with its top at the left, and its left at the top. */
const transposed = <Result>(body: () => Result): Result => orient("MYR90", body);

const inversionsOf = ({ inverted }: OutputSegment): number => (inverted ? 2 : 1);

/** The width of metal that feeds the array and `more` inverters. Of two inverters in series, only one conducts. */
export function totalWidth({ terms, inputs, outputs }: Personality, electrical: Electrical, more = 0): number {
  return electrical.railWidth(terms.length + outputs.length, inputs.length + outputs.length + more);
}

/** A plane and what lies beyond its ends. */
class Half {
  /** Everything that is between the half's ground spine and the middle one. */
  readonly boxes: Box[] = [];
  /** From the plane outwards. */
  readonly beyond: Record<End, Item[]> = { top: [], bottom: [] };

  constructor(
    readonly side: "left" | "right",
    readonly spine: Wire,
  ) {}

  add(end: End | undefined, body: () => void): Box {
    const box = group(end ? () => outward(end, body) : body);
    this.boxes.push(box);
    if (end) this.beyond[end].push(box);
    return box;
  }
}

/** Everything between the outer rails but the wiring of the pins. */
export class Core {
  /** From left to right. */
  readonly leads: Lead[] = [];
  readonly spines: Readonly<Record<"left" | "middle" | "right", Wire>>;
  /** What must be kept inside the outer rail, and inside any track before it. */
  readonly outermost: Record<End, Item[]> = { top: [], bottom: [] };
  private readonly buffers: Buffers;

  /** @param isClear Whether the ground rail may serve the planes and drivers, as no track lies before it. */
  constructor(
    private readonly personality: Personality,
    private readonly rails: Readonly<Record<Supply, Wire>>,
    private readonly isClear: boolean,
    private readonly electrical: Electrical,
  ) {
    const { terms, inputs, outputs } = personality;
    this.buffers = (electrical.isCmos ? cmosBuffers : nmosBuffers)(electrical);
    const left = metal(electrical.railWidth(terms.length, inputs.length));
    const middle = metal(totalWidth(personality, electrical));
    const right = metal(electrical.railWidth(outputs.length, outputs.length));
    this.spines = { left, middle, right };
    connect({ ...across(rails.vdd), bottom: middle });
    this.outermost.bottom.push(group(() => connect({ top: middle })));
    for (const spine of [left, right]) {
      connect({ ...across(rails.gnd), top: spine });
      this.outermost.top.push(group(() => connect({ bottom: spine })));
    }

    const [and, or] = [new Half("left", left), new Half("right", right)];
    const products = terms.map(() => metal());
    const { box: andPlane, straps } = this.andPlane(and, products);
    const { box: termLoads, gates, bias } = this.termLoads(and, products, straps);
    const orPlane = this.orPlane(or, gates);
    for (const box of and.boxes) {
      separate("LR", [left, box, middle]);
      separate("LR", [box, termLoads]);
    }
    for (const box of or.boxes) separate("LR", [middle, box, right]);
    separate("LR", [left, ...(bias ? [bias] : []), middle, right]);
    for (const [box, { beyond }] of [
      [andPlane, and],
      [termLoads, and],
      [orPlane, or],
    ] as const) {
      separate("TB", [...beyond.top.toReversed(), box, ...beyond.bottom]);
      for (const end of ENDS) if (beyond[end].length === 0) this.outermost[end].push(box);
    }
  }

  /** The rails at one end of a half, from the plane outwards, and the lanes that `draw` puts across them. */
  private bank(half: Half, end: End, supplies: readonly Supply[], width: number, draw: (rails: Wire[]) => void): void {
    const outer = end === "top" ? "vdd" : "gnd";
    const isShared = supplies.at(-1) === outer && (end === "top" || this.isClear);
    const own = supplies.slice(0, isShared ? -1 : undefined).map((supply) => {
      const rail = metal(width);
      const fed = supply === "gnd" ? half.side : opposite(half.side);
      connect({ ...along(supply === "gnd" ? half.spine : this.spines.middle), [opposite(fed)]: rail });
      return { rail, fed };
    });
    const rails = [...own.map(({ rail }) => rail), ...(isShared ? [this.rails[outer]] : [])];
    const box = half.add(end, () => {
      ordered("LR", () => draw(rails));
      separate("TB", rails);
      for (const { rail, fed } of own) connect({ [fed]: rail });
    });
    if (!isShared) this.outermost[end].push(box);
  }

  private andPlane(half: Half, products: readonly Wire[]): { box: Box; straps: Strap[] } {
    const { personality, electrical, buffers } = this;
    const leads = personality.inputs.map(({ name, end }) => ({ name, end, wire: wire("poly") }));
    const gates: GateLine[] = [];
    for (const end of ENDS) {
      const own = [...personality.inputs.entries()].filter(([, input]) => input.end === end);
      if (own.length === 0) continue;
      this.bank(half, end, buffers.driverRails.toReversed(), electrical.railWidth(0, own.length), (rails) => {
        for (const [at, { column, ones, zeros }] of own) {
          const [complement, value] = orient("MX", () => buffers.driver(leads[at].wire, rails.toReversed()));
          // A term is a NOR: what must be 1 pulls it down through its complement.
          gates.push({ wire: complement, track: 2 * column, from: end, devices: ones });
          gates.push({ wire: value, track: 2 * column + 1, from: end, devices: zeros });
        }
      });
    }
    this.leads.push(...leads);

    const rows = rowsOf(personality);
    const hasEdge = rows > 0 && this.isClear && half.beyond.bottom.length === 0;
    const straps = this.straps(rows, hasEdge);
    for (const strap of straps) connect({ ...along(half.spine), right: strap.wire });
    if (straps[0]?.before === 0) {
      half.beyond.top.unshift(straps[0].wire);
      this.outermost.top.push(straps[0].wire);
    }
    if (hasEdge) straps.push({ wire: this.rails.gnd, before: rows });
    const drains = personality.terms.map(({ row }, at) => ({ wire: products[at], track: row, from: "right" as const }));
    const box = plane(gates, drains, straps, electrical);
    half.boxes.push(box);
    return { box, straps };
  }

  /** Also ends the straps of the AND plane, which in CMOS ground the gate of the loads. */
  private termLoads(and: Half, products: readonly Wire[], straps: readonly Strap[]) {
    const { electrical, rails } = this;
    const rail = this.spines.middle;
    const bias = products.length > 0 ? biasLine(electrical) : undefined;
    const gates: Wire[] = [];
    const order: Item[] = [];
    const box = group(() => {
      for (const [pair, lines] of inPairs(products).entries()) {
        order.push(...straps.filter(({ before }) => before === 2 * pair).map((strap) => strap.wire));
        const lane = (): void => {
          gates.push(...loads(lines, { rail, bias }, electrical.planeLoad));
          if (bias) tap(rail, "vdd");
        };
        order.push(transposed(() => ordered("LR", lane)));
      }
    });
    separate("TB", order);
    for (const { wire: strap } of straps) {
      if (strap === rails.gnd) {
        if (bias) connect({ ...across(strap), top: bias });
      } else if (bias) connect({ ...along(bias), left: strap });
      else and.add(undefined, () => connect({ left: strap }));
    }
    if (bias) connect({ bottom: bias });
    if (bias && straps.at(-1)?.wire !== rails.gnd) connect({ top: bias });
    return { box, gates, bias };
  }

  private orPlane(half: Half, products: readonly Wire[]): Box {
    const { personality, electrical } = this;
    const { terms, outputs } = personality;
    const columns = columnsOf(outputs);
    const lines = outputs.map(() => metal());
    const straps = terms.length > 0 ? this.straps(columns, true) : [];
    const devices = terms.map((): number[] => []);
    for (const [at, output] of outputs.entries()) for (const term of output.terms) devices[term].push(at);
    const box = transposed(() =>
      plane(
        terms.map(({ row }, at) => ({ wire: products[at], track: row, from: "top", devices: devices[at] })),
        outputs.map(({ column, end }, at) => ({
          wire: lines[at],
          track: column,
          from: end === "top" ? "left" : "right",
        })),
        [...straps, { wire: half.spine, before: columns }],
        electrical,
      ),
    );
    half.boxes.push(box);
    const onward = straps.length > 0 ? this.feedStraps(half, straps, lines) : lines;

    const leads: Lead[] = [];
    for (const end of ENDS) {
      const own = [...outputs.keys()].filter((at) => outputs[at].end === end);
      if (own.length === 0) continue;
      const bias = biasLine(electrical);
      if (bias) connect({ ...along(half.spine), left: bias });
      const supplies = outputRails(own.some((at) => outputs[at].inverted) ? 2 : 1);
      this.bank(half, end, supplies, electrical.railWidth(own.length, own.length), (rails) => {
        if (bias) connect({ right: bias });
        for (const pair of inPairs(own)) {
          const [given, inversions] = [pair.map((at) => onward[at]), pair.map((at) => inversionsOf(outputs[at]))];
          for (const [k, lead] of this.buffers.outputs(given, inversions, rails, bias).entries())
            leads[pair[k]] = { name: outputs[pair[k]].name, end, wire: lead };
        }
      });
    }
    this.leads.push(...leads);
    return box;
  }

  /**
   * Grounds the OR plane's straps from an end that no output leaves by. If there is none, the outputs at the top go
   * under the rail that does so. Returns the output lines as they are beyond it.
   */
  private feedStraps(half: Half, straps: readonly Strap[], lines: readonly Wire[]): Wire[] {
    const { outputs } = this.personality;
    const end = outputs.some((output) => output.end === "bottom") ? "top" : "bottom";
    const far = end === "top" ? "bottom" : "top";
    const ends = half.add(far, () => {
      for (const strap of straps) connect({ top: strap.wire });
    });
    this.outermost[far].push(ends);
    const isShared = end === "bottom" && this.isClear;
    const rail = isShared ? this.rails.gnd : metal(this.electrical.railWidth(outputs.length));
    for (const [at, strap] of straps.entries())
      connect({ left: at > 0 || isShared ? rail : undefined, right: rail, [far]: strap.wire });
    if (isShared) return [...lines];
    connect({ ...along(half.spine), left: rail });
    this.outermost[end].push(rail);

    const dives = [...outputs.keys()]
      .filter((at) => outputs[at].end === end)
      .map((at) => ({ at, under: wire("poly") }));
    const onward = [...lines];
    half.add(end, () => {
      for (const { at, under } of dives) connect({ top: lines[at], bottom: under });
    });
    half.beyond[end].push(rail);
    half.add(end, () => {
      for (const { at, under } of dives) {
        onward[at] = metal();
        connect({ top: under, bottom: onward[at] });
      }
    });
    return onward;
  }

  private straps(lines: number, hasEdge: boolean): Strap[] {
    const { electrical } = this;
    const width = electrical.railWidth(Math.min(lines, 2 * electrical.reach));
    return electrical.straps(lines, hasEdge).map((before) => ({ wire: metal(width), before }));
  }
}
