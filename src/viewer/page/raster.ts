/**
 * How much of each pixel each mask covers. Sums may pass 1, and are cut to it when used, so that shapes which overlap
 * or abut read as one. Shapes far smaller than a pixel add up to their true density, without moiré.
 */
export class Raster {
  /** The planes that have been drawn on, by mask. */
  readonly planes = new Map<number, Float32Array>();
  private readonly spare: Float32Array[] = [];

  constructor(
    readonly width: number,
    readonly height: number,
  ) {}

  clear(): void {
    for (const plane of this.planes.values()) this.spare.push(plane.fill(0));
    this.planes.clear();
  }

  box(mask: number, left: number, top: number, right: number, bottom: number, weight = 1): void {
    const { width } = this;
    const x0 = Math.max(left, 0);
    const x1 = Math.min(right, width);
    const y0 = Math.max(top, 0);
    const y1 = Math.min(bottom, this.height);
    if (x0 >= x1 || y0 >= y1) return;
    const plane = this.plane(mask);
    const first = x0 | 0;
    const last = Math.ceil(x1) - 1;
    for (let y = y0 | 0; y < y1; y++) {
      const cover = weight * (Math.min(y + 1, y1) - Math.max(y, y0));
      const row = y * width;
      if (first === last) {
        plane[row + first] += cover * (x1 - x0);
        continue;
      }
      plane[row + first] += cover * (first + 1 - x0);
      plane[row + last] += cover * (x1 - last);
      if (cover === 1 && last - first > 32) plane.fill(1, row + first + 1, row + last);
      else for (let at = row + first + 1; at < row + last; at++) plane[at] += cover;
    }
  }

  /** By the non-zero winding rule, along the middle of each row. */
  polygon(mask: number, points: readonly number[]): void {
    const rows = new Map<number, [x: number, winding: number][]>();
    for (let i = 0; i < points.length; i += 2) {
      const [x, y, u, v] = [0, 1, 2, 3].map((k) => points[(i + k) % points.length]);
      const end = Math.min(Math.max(y, v), this.height);
      for (let row = Math.max(Math.ceil(Math.min(y, v) - 0.5), 0); row + 0.5 < end; row++) {
        const crossings = rows.get(row) ?? [];
        crossings.push([x + ((row + 0.5 - y) / (v - y)) * (u - x), Math.sign(v - y)]);
        rows.set(row, crossings);
      }
    }
    for (const [row, crossings] of rows) {
      let [depth, left] = [0, 0];
      for (const [x, winding] of crossings.sort((a, b) => a[0] - b[0])) {
        if (depth === 0) left = x;
        depth += winding;
        if (depth === 0) this.box(mask, left, row, x, row + 1);
      }
    }
  }

  /** Adds a raster whose corner is at (x, y), shared between neighbouring pixels. Its rim must be blank. */
  add(sprite: Raster, x: number, y: number): void {
    const [column, row] = [Math.floor(x), Math.floor(y)];
    const [u, v] = [x - column, y - row];
    const [own, left, above, corner] = [(1 - u) * (1 - v), u * (1 - v), (1 - u) * v, u * v];
    const { width } = sprite;
    const [i0, i1] = [Math.max(1, -column), Math.min(width, this.width - column)];
    const [j0, j1] = [Math.max(1, -row), Math.min(sprite.height, this.height - row)];
    if (i0 >= i1 || j0 >= j1) return;
    for (const [mask, from] of sprite.planes) {
      const plane = this.plane(mask);
      for (let j = j0; j < j1; j++) {
        const shift = (row + j) * this.width + column - j * width;
        for (let at = j * width + i0, end = j * width + i1; at < end; at++) {
          plane[at + shift] +=
            own * from[at] + left * from[at - 1] + above * from[at - width] + corner * from[at - width - 1];
        }
      }
    }
  }

  private plane(mask: number): Float32Array {
    let plane = this.planes.get(mask);
    if (!plane) {
      plane = this.spare.pop() ?? new Float32Array(this.width * this.height);
      this.planes.set(mask, plane);
    }
    return plane;
  }
}
