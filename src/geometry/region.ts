import { BOTH, EITHER, FIRST_ONLY, sweep } from "./region-sweep.js";

const NO_BOXES = new Int32Array(0);

/** An immutable Manhattan area. Edges and points alone are no part of it: shapes that only abut do not intersect. */
export class Region {
  static readonly EMPTY = new Region(NO_BOXES);

  private constructor(private readonly strips: Int32Array) {}

  /** The area covered by boxes of four integers each (left, bottom, right, top), which may overlap. */
  static of(boxes: Int32Array): Region {
    return boxes.length === 0 ? Region.EMPTY : new Region(sweep(boxes, NO_BOXES, EITHER));
  }

  isEmpty(): boolean {
    return this.strips.length === 0;
  }

  /**
   * Disjoint boxes, each as wide and then as tall as it can be, in order of bottom and then left. Equal areas give
   * equal arrays. The array is the region's own: do not change it.
   */
  boxes(): Int32Array {
    return this.strips;
  }

  union(other: Region): Region {
    if (this.isEmpty()) return other;
    return other.isEmpty() ? this : new Region(sweep(this.strips, other.strips, EITHER));
  }

  intersect(other: Region): Region {
    return this.isEmpty() || other.isEmpty() ? Region.EMPTY : new Region(sweep(this.strips, other.strips, BOTH));
  }

  subtract(other: Region): Region {
    return this.isEmpty() || other.isEmpty() ? this : new Region(sweep(this.strips, other.strips, FIRST_ONLY));
  }

  /** Moves every edge outwards, keeping corners square. A negative distance shrinks. */
  grow(distance: number): Region {
    if (distance === 0 || this.isEmpty()) return this;
    if (distance < 0) return this.subtract(this.grow(1).subtract(this).grow(-distance));
    return Region.of(this.strips.map((edge, i) => (i & 2 ? edge + distance : edge - distance)));
  }
}
