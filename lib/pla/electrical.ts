// Loads, ground straps and supply widths, after Mah, "PANDA: A PLA Generator for Multiply-Folded PLAs".
import { activeTechnology } from "claywire";
import { electrical, minChannel, minSpace, onGrid, poly, railWidth, roles, upTo } from "../kit/index.js";

/** A plane's transistors and ground lines are this many gate lengths wide, which is about the width of a contact. */
const PULL_DOWN = 2;
/** A ground line is about so many squares long for each line that it crosses. */
const SQUARES = 2;
/** The planes' loads are this much weaker than the minimum ratio allows, to leave room for the rise of their ground. */
const MARGIN = 2;
/** Lines are at most so many pitches of poly apart, even where their buffers spread them. */
const LINE_PITCH = 4;

/** Multiples of the default widths. Those of loads are beyond the growth of their plane, and use up its margin. */
export type Strengths = Readonly<Partial<Record<Part | "termLoads" | "outputLoads", number>>>;

type Part = "andPlane" | "orPlane" | "drivers" | "buffers";

/**
 * The sizes of a PLA's transistors and supplies in the technology of the build, in lambda: those of one part, or else
 * bounds for the whole array, with its narrowest pull-down and its strongest loads.
 */
export class Electrical {
  readonly isCmos = !activeTechnology().load;
  /** The width of a pull-down. */
  readonly width: number;
  /** About the distance from one line or row of a plane to the next: a gate, a contact or ground line, and a space. */
  readonly pitch: number;
  /** Length over width of a load in a plane, and of one in an nMOS inverter. */
  readonly planeLoad: number;
  readonly inverterLoad: number;
  private readonly figures = electrical("a PLA");
  private readonly unit = Math.max(minChannel(), PULL_DOWN * poly().width);
  /** How many volts a ground line may rise. */
  private readonly groundRise: number;

  constructor(
    readonly strengths: Strengths = {},
    part?: Part,
  ) {
    const length = poly().width;
    const widthOf = (own: Part): number => onGrid(this.unit * (strengths[own] ?? 1));
    const loadOn = (own: Part): number => (this.figures.loadRatio * length) / widthOf(own);
    const { termLoads = 1, outputLoads = 1 } = strengths;
    const [term, output] = [(MARGIN * loadOn("andPlane")) / termLoads, (MARGIN * loadOn("orPlane")) / outputLoads];
    this.width = part ? widthOf(part) : this.unit;
    this.pitch = length + Math.max(widthOf("andPlane"), widthOf("orPlane")) + minSpace(roles().gate);
    this.inverterLoad = part ? loadOn(part) : Math.min(loadOn("drivers"), loadOn("buffers"));
    this.planeLoad = part === "andPlane" ? term : part ? output : Math.min(term, output);
    // An nMOS low level is near the threshold already, so what stronger loads add to it is taken from the ground's rise.
    this.groundRise = this.figures.groundRise / (this.isCmos ? 1 : part === "andPlane" ? termLoads : outputLoads);
  }

  of(part: Part): Electrical {
    return new Electrical(this.strengths, part);
  }

  /** The width of metal that feeds so many of the planes' loads and so many inverters, all with low outputs. */
  railWidth(loads: number, inverters = 0): number {
    const conductance = loads / this.planeLoad + (this.isCmos ? 0 : inverters / this.inverterLoad);
    return Math.max(this.unit, railWidth(this.figures.loadCurrent * conductance));
  }

  /**
   * How many lines a ground line may cross beyond a strap. If each of n lines sends it a current i, and its resistance
   * is r a line, its far end rises by i r n (n + 1) / 2. The straps carry the taps, so the maximum tap distance bounds it too.
   */
  get linesPerStrap(): number {
    const { loadCurrent, diffusionResistance } = this.figures;
    const step = (loadCurrent / this.planeLoad / 1000) * diffusionResistance * SQUARES;
    const pitch = LINE_PITCH * (poly().width + minSpace(roles().gate));
    return Math.floor(Math.min((Math.sqrt(1 + (8 * this.groundRise) / step) - 1) / 2, roles().tapReach / pitch));
  }

  /**
   * The lines before which straps cross a plane of so many: the fewest, evenly spread and between pairs of lines.
   * If the plane `hasEdge`, it has a strap after its last line already.
   */
  straps(lines: number, hasEdge: boolean): number[] {
    const pairs = Math.ceil(lines / 2);
    const edges = Number(hasEdge);
    const count = Math.ceil((Math.ceil(pairs / Math.max(1, this.linesPerStrap >> 1)) - edges) / 2);
    const share = pairs / (2 * count + edges);
    return upTo(count).map((strap) => 2 * Math.floor((2 * strap + 1) * share));
  }
}
