// Cheapest paths on a channel's grid. Each crossing of a column and a track has two nodes: an even one on the trunk
// layer, which leads left and right, and an odd one on the branch layer, which leads up and down.
const VIA = 16;

export class Maze {
  /** What it costs to enter each node. The caller fills in the columns that a search may use. */
  readonly price: Float64Array;
  readonly distance: Float64Array;
  private readonly previous: Int32Array;
  private readonly stride: number;

  constructor(columns: number, tracks: number) {
    this.stride = 2 * tracks;
    this.price = new Float64Array(columns * this.stride);
    this.distance = new Float64Array(columns * this.stride);
    this.previous = new Int32Array(columns * this.stride);
  }

  clear(first: number, last: number): void {
    this.distance.fill(Infinity, first * this.stride, (last + 1) * this.stride);
  }

  start(node: number, cost: number): void {
    this.distance[node] = cost + this.price[node];
    this.previous[node] = -1;
  }

  /** Carries the distances from one column to another, with a dogleg allowed in each. It needs no queue. */
  sweep(from: number, to: number): void {
    const { stride, price, distance, previous } = this;
    const step = to < from ? -stride : stride;
    for (let base = from * stride, isFirst = true; base !== to * stride + step; base += step, isFirst = false) {
      const end = base + stride;
      let carried = Infinity;
      for (let node = base; node < end; node += 2) {
        let along = distance[node];
        if (!isFirst && distance[node - step] + price[node] < along) {
          along = distance[node] = distance[node - step] + price[node];
          previous[node] = node - step;
        }
        const isVia = along + VIA < carried;
        carried = (isVia ? along + VIA : carried) + price[node + 1];
        if (carried < distance[node + 1]) {
          distance[node + 1] = carried;
          previous[node + 1] = isVia ? node : node - 1;
        } else carried = distance[node + 1];
      }
      carried = Infinity;
      for (let node = end - 1; node > base; node -= 2) {
        carried += price[node];
        if (carried < distance[node]) {
          distance[node] = carried;
          previous[node] = node + 2;
        } else carried = distance[node];
        if (carried + VIA + price[node - 1] < distance[node - 1]) {
          distance[node - 1] = carried + VIA + price[node - 1];
          previous[node - 1] = node;
        }
      }
    }
  }

  /** The nodes from a start to `node`. */
  pathTo(node: number): number[] {
    const path: number[] = [];
    for (let at = node; at >= 0; at = this.previous[at]) path.push(at);
    return path.reverse();
  }
}
