// What a program is like when it is laid out alone. The figures only choose orders: none becomes a coordinate.
import { activeTechnology, build, type Edge, type Layer, type Pin, type Shape } from "claywire";

export interface Port {
  readonly name: string;
  readonly edge: Edge;
  readonly layer: Layer;
  readonly width: number;
  /** In lambda, from the left and from the top. */
  readonly x: number;
  readonly y: number;
}

export interface Outline {
  readonly width: number;
  readonly height: number;
  /** From left to right. */
  readonly ports: readonly Port[];
}

type Bounds = Record<Edge, number>;

function boundsOf(shapes: readonly Shape[]): Bounds {
  const box = { left: Infinity, top: -Infinity, right: -Infinity, bottom: Infinity };
  for (const shape of shapes) {
    for (const edge of ["left", "bottom"] as const) box[edge] = Math.min(box[edge], shape[edge]);
    for (const edge of ["right", "top"] as const) box[edge] = Math.max(box[edge], shape[edge]);
  }
  return box;
}

/** The port that a label names, if its wire reaches an edge. Wells and selects, which may reach further, do not count. */
function portAt({ text, mask, x, y }: Pin, shapes: readonly Shape[], box: Bounds): Port[] {
  const under = shapes.filter((s) => s.mask === mask && s.left <= x && x <= s.right && s.bottom <= y && y <= s.top);
  const reach = boundsOf(under);
  const gaps: Bounds = { top: box.top - y, bottom: y - box.bottom, left: x - box.left, right: box.right - x };
  const [edge] = (Object.keys(gaps) as Edge[]).filter((e) => reach[e] === box[e]).sort((a, b) => gaps[a] - gaps[b]);
  if (!edge) return [];
  const across = (s: Shape): number => (edge === "top" || edge === "bottom" ? s.right - s.left : s.top - s.bottom);
  const width = Math.min(...under.filter((shape) => shape[edge] === box[edge]).map(across));
  const { layers, materials } = activeTechnology();
  const layer = Object.keys(layers).find((name) => materials[name].mask === mask) as Layer;
  return [{ name: text, edge, layer, width, x: x - box.left, y: box.top - y }];
}

export function measure(program: () => void): Outline {
  const technology = activeTechnology();
  const chip = build(program, { technology, check: false });
  const conductors = new Set(Object.keys(technology.layers).map((layer) => technology.materials[layer].mask));
  const shapes = chip.shapes().filter(({ mask }) => conductors.has(mask));
  const box = boundsOf(shapes);
  const ports = chip.labels.flatMap((pin) => portAt(pin, shapes, box)).sort((a, b) => a.x - b.x);
  return { width: box.right - box.left, height: box.top - box.bottom, ports };
}
