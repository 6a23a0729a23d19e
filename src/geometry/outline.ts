import type { Path } from "./layout.js";

/** The index in `points` of a vertex that a slanted edge leaves, or -1. */
export function slantedEdge(points: ArrayLike<number>, closed: boolean): number {
  for (let i = 0; i < points.length - (closed ? 0 : 2); i += 2) {
    const j = (i + 2) % points.length;
    if (points[i] !== points[j] && points[i + 1] !== points[j + 1]) return i;
  }
  return -1;
}

/**
 * Cuts an outline with no slanted edge into disjoint boxes, four numbers each. A line sweeps up over the vertical
 * edges, and a box grows for as long as its span stays the same.
 */
export function polygonBoxes(points: ArrayLike<number>): number[] {
  const events: { y: number; x: number; winding: number }[] = [];
  for (let i = 0; i < points.length; i += 2) {
    const [x, from, to] = [points[i], points[i + 1], points[(i + 3) % points.length]];
    if (from !== to) events.push({ x, y: from, winding: 1 }, { x, y: to, winding: -1 });
  }
  events.sort((a, b) => a.y - b.y);
  const boxes: number[] = [];
  const crossing = new Map<number, number>();
  let growing = new Map<number, { right: number; bottom: number }>();
  events.forEach(({ x, y, winding }, index) => {
    const sum = (crossing.get(x) ?? 0) + winding;
    if (sum === 0) crossing.delete(x);
    else crossing.set(x, sum);
    if (events[index + 1]?.y === y) return;
    const spans: typeof growing = new Map();
    let [depth, left] = [0, 0];
    for (const edge of Float64Array.from(crossing.keys()).sort()) {
      if (depth === 0) left = edge;
      depth += crossing.get(edge) as number;
      if (depth !== 0) continue;
      const below = growing.get(left);
      spans.set(left, below?.right === edge ? below : { right: edge, bottom: y });
    }
    for (const [start, span] of growing) if (spans.get(start) !== span) boxes.push(start, span.bottom, span.right, y);
    growing = spans;
  });
  return boxes;
}

/** A path's points without repeats, its square ends drawn out to where they stop. */
export function centreLine({ points, ends }: Path): number[] {
  const line = [points[0], points[1]];
  for (let i = 2; i < points.length; i += 2) {
    if (points[i] !== points[i - 2] || points[i + 1] !== points[i - 1]) line.push(points[i], points[i + 1]);
  }
  if (ends === "round") return line;
  if (line.length === 2) return [line[0] - ends[0], line[1], line[0] + ends[1], line[1]];
  const drawnOut = (end: number, inner: number, reach: number): number[] => {
    const [dx, dy] = [line[end] - line[inner], line[end + 1] - line[inner + 1]];
    const length = Math.hypot(dx, dy);
    return [line[end] + (dx / length) * reach, line[end + 1] + (dy / length) * reach];
  };
  const last = line.length - 2;
  return [...drawnOut(0, 2, ends[0]), ...line.slice(2, last), ...drawnOut(last, last - 2, ends[1])];
}

/** A box for each leg of a path, unless it is round or slanted. An odd width puts edges on half steps. */
export function pathBoxes(path: Path): number[] | undefined {
  if (path.ends === "round" || slantedEdge(path.points, false) >= 0) return undefined;
  const line = centreLine(path);
  const half = path.width / 2;
  const boxes: number[] = [];
  for (let i = 0; i + 2 < line.length && half > 0; i += 2) {
    const along = line[i] === line[i + 2] ? 1 : 0;
    const across = line[i + 1 - along];
    const [from, to] = [line[i + along], line[i + 2 + along]];
    // A leg runs on to fill the corner, but only where the path does turn.
    const turns = i + 4 < line.length && line[i + 5 - along] !== across;
    const end = to + (turns ? Math.sign(to - from) * half : 0);
    const [low, high] = [Math.min(from, end), Math.max(from, end)];
    if (low === high) continue;
    if (along === 0) boxes.push(low, across - half, high, across + half);
    else boxes.push(across - half, low, across + half, high);
  }
  return boxes;
}
