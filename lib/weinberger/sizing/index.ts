// Sizes an array's gates. The widest gate sets the height of its row, and so the area. The search on real layouts is
// therefore over that limit, and a model with the real wires' capacitances sizes all the gates within it.
import { activeTechnology, build, type ChosenSizes, label, type Tuning, timing, type Wire } from "claywire";
import { refuse, type SizingOptions, STRENGTHS, sizeGenerator, upTo } from "../../kit/index.js";
import { arrayOptions, drawChip, labelsOf, placeChip, type WeinbergerChipOptions } from "../chip.js";
import { type Circuit, inputsOf } from "../circuit.js";
import { Sizes } from "../draw/sizes.js";
import { networkOf, type WeinbergerLogic } from "../input/network.js";
import { mapToGates } from "../map/index.js";
import { checkOptions } from "../options.js";
import type { Row } from "../place/tracks.js";
import { savedStrengths } from "../strengths.js";
import { mapLogic } from "../weinberger.js";
import { relax } from "./relaxation.js";

/** The limit that stands for the array as it is unsized. */
const UNSIZED = 0;
const PRICES = [0.002, 0.01, 0.05];
/** In femtofarads, as `timing` has it. */
const OUTPUT_LOAD = 5;

/** One mapping of the logic, which is placed once for all its trials. */
interface Mapping {
  readonly circuit: Circuit;
  readonly rows: Row[];
  loads?: number[];
}

/** Lays the array out with a label on every net, and returns their loads in inputs of the least gate. */
function loadsOf({ circuit, rows }: Mapping, options: WeinbergerChipOptions, sizing: SizingOptions): number[] {
  const names = labelsOf(circuit);
  const onTrack = (net: number, track: Wire): void => {
    if (names.has(net)) return;
    names.set(net, `track_of_net_${net}`);
    label(track, names.get(net) as string, { direction: "output" });
  };
  const probe = build(() => void drawChip(circuit, options, { rows, onTrack }), {
    technology: activeTechnology(),
    check: false,
    pinAccess: false,
  });
  const timed = timing(probe, { paths: 0 });
  const { load = OUTPUT_LOAD } = sizing.timing ?? {};
  const outputs = new Set([...circuit.terminals.values()].flatMap(({ net, isInput }) => (isInput ? [] : net)));
  const unit = new Sizes(circuit).inputCapacitance;
  return upTo(circuit.nets).map((net) => {
    const name = names.get(net) ?? "";
    const beyond = typeof load === "number" ? load : (load[name] ?? OUTPUT_LOAD);
    return ((timed.net(name)?.wire ?? 0) + (outputs.has(net) ? beyond : 0)) / unit;
  });
}

/** Chooses the `sizes` with which `weinbergerChip` is fastest for these options, or smallest within a delay. */
export function sizeWeinberger(
  logic: WeinbergerLogic,
  options: WeinbergerChipOptions = {},
  sizing: SizingOptions = {},
): Tuning {
  const own = arrayOptions(options);
  checkOptions(own);
  if (own.testable || own.sizes)
    refuse(`An array cannot be sized with the option "${own.sizes ? "sizes" : "testable"}".`, "Leave it out.");
  const network = networkOf(logic);
  // Shorter stacks are faster, but take more gates.
  const series = own.series ? [own.series] : own.mapping === "written" ? [3] : [2, 3];
  const mappings = new Map<number, Mapping>();
  const chosen = new Map<string, ChosenSizes>();

  const map = (series: number): Mapping => {
    const circuit = mapLogic(network, { ...own, series });
    return { circuit, rows: placeChip(circuit, options) };
  };
  const program = (point: ChosenSizes): void => {
    const { limit, price, series } = point as Record<string, number>;
    const mapping = mappings.get(series) ?? map(series);
    mappings.set(series, mapping);
    const sizes: Record<string, ChosenSizes[string]> = own.series ? {} : { series };
    chosen.set(JSON.stringify(point), sizes);
    const { circuit, rows } = mapping;
    if (limit !== UNSIZED) {
      mapping.loads ??= loadsOf(mapping, options, sizing);
      const { isCmos } = new Sizes(circuit);
      Object.assign(sizes, savedStrengths(relax(circuit, { isCmos, loads: mapping.loads, limit, price })));
    }
    drawChip(circuit, { ...options, sizes }, { rows });
  };
  const transistors = 2 * mapToGates(network, true, own).gates.flatMap(inputsOf).length;
  return sizeGenerator(
    program,
    {
      ranges: { limit: [UNSIZED, ...STRENGTHS.slice(1)], series, price: PRICES },
      params: { limit: UNSIZED, series: series[series.length - 1], price: PRICES[0] },
      guesses: series.map((each) => ({ limit: 6, series: each })),
      transistors,
      mostTrials: 12,
      saved: (point) => chosen.get(JSON.stringify(point)) as ChosenSizes,
    },
    sizing,
  );
}
