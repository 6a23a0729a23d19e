import { connect, type Wire } from "claywire";
import { type FoldedArray, rowOfTerms, type Segment, segmentsOf } from "../../fold/index.js";
import { across, group, metal, type Supplies, type Supply } from "../../kit/index.js";
import { Electrical, type Strengths } from "../electrical.js";
import { type End, type Item, isEnd, type Side } from "../wiring.js";
import type { GatedArray } from "./gated-drivers.js";

interface LayoutOptions {
  /** Whether no track lies before the ground rail, so that it may serve the planes and drivers directly. */
  readonly isGroundAdjacent: boolean;
  /**
   * Whether the well tap of a term's load lies above it. Compaction moves loose shapes down in the cell, so where loads
   * are far apart their taps must be on the cell's upper side of them.
   */
  readonly hasTapsAboveLoads?: boolean;
  readonly strengths?: Strengths;
  /** The femtofarads that a driver of the register's clock is sized for, if there is one. */
  readonly clockLoad?: number;
  /** By how many rows its neighbours on the same rails are taller. */
  readonly spareRows?: number;
  /** Only for a gated array, with the outer sides by which every term leaves its planes. */
  readonly gated?: GatedArray;
  readonly exits?: readonly Side[];
  /** By row, the gates of its select transistors, if it has any. */
  readonly selects?: readonly Wire[];
}

/** The rails, sizes and loose ends that the parts of one array share while it is drawn. */
export class ArrayLayout {
  readonly electrical: Electrical;
  readonly rows: number;
  readonly rowOf: readonly number[];
  /** What must be kept inside the outer rail, and inside any track before it. */
  readonly outermost: Record<End, Item[]> = { top: [], bottom: [] };
  /** The poly by which each signal leaves its buffer, towards the edge that feeds it. Its outer end is free. */
  readonly leads = new Map<string, Wire>();
  /** The width of the buffers at the sides that meet the gap before each row, in pitches. */
  readonly inserts = new Map<number, number>();

  constructor(
    array: FoldedArray,
    readonly rails: Supplies,
    readonly options: LayoutOptions,
  ) {
    this.electrical = new Electrical(options.strengths);
    this.rows = array.rows.length;
    this.rowOf = rowOfTerms(array);
    for (const segment of segmentsOf(array).filter(({ feed }) => !isEnd(feed))) {
      const row = this.connectionOf(segment);
      this.inserts.set(row, (this.inserts.get(row) ?? 0) + Math.max(2, segment.lines.length));
    }
  }

  /** Whether the drivers at an end have the outer rail as their own. */
  isAtRail(end: End): boolean {
    return end === "bottom" && this.options.isGroundAdjacent;
  }

  /** Vertical metal from an outer rail, which stops short of the other. */
  spine(supply: Supply, width: number): Wire {
    const spine = metal(width);
    const [near, far] = supply === "vdd" ? (["top", "bottom"] as const) : (["bottom", "top"] as const);
    connect({ ...across(this.rails[supply]), [far]: spine });
    this.outermost[far].push(group(() => connect({ [near]: spine })));
    return spine;
  }

  /**
   * The row before which a segment's connection is drawn. Rows share a ground line in pairs, so a connection that would
   * split a pair moves a row towards its devices. That keeps it within its segment, and keeps all of them in order.
   */
  connectionOf({ connection = 0, lines }: Segment): number {
    if (connection % 2 === 0) return connection;
    return connection + (lines.some((terms) => terms.some((term) => this.rowOf[term] >= connection)) ? 1 : -1);
  }
}
