// The trials of a tuning as a plot of delay against area, in SVG.

export interface Dot {
  readonly area: number;
  readonly delay: number;
}

const [WIDTH, HEIGHT] = [560, 360];
const [LEFT, RIGHT, TOP, BOTTOM] = [64, WIDTH - 32, 40, HEIGHT - 48];
const TICKS = 6;

/** Round values that span some figures, and where a figure lies between two coordinates. */
function axis(figures: readonly number[], start: number, end: number) {
  const [least, most] = [Math.min(...figures), Math.max(...figures)];
  const rough = (most - least || most || 1) / TICKS;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([1, 2, 5].find((times) => times * decade >= rough) ?? 10);
  const first = Math.floor(least / step);
  const steps = Math.floor(most / step) + 1 - first;
  return {
    ticks: Array.from({ length: steps + 1 }, (_, at) => Number(((first + at) * step).toPrecision(10))),
    at: (figure: number): number => Number((start + ((end - start) * (figure / step - first)) / steps).toFixed(1)),
  };
}

/** Those that no other beats in both figures, from the smallest. */
function paretoFront(dots: readonly Dot[]): Dot[] {
  const front: Dot[] = [];
  for (const dot of dots.toSorted((one, other) => one.area - other.area || one.delay - other.delay))
    if (dot.delay < (front.at(-1)?.delay ?? Infinity)) front.push(dot);
  return front;
}

/** @param dots The first is the start. @param unit Of the area. */
export function plot(dots: readonly Dot[], chosen: Dot, unit: string): string {
  const [areas, delays] = (["area", "delay"] as const).map((figure) => dots.map((dot) => dot[figure]));
  const [x, y] = [axis(areas, LEFT, RIGHT), axis(delays, BOTTOM, TOP)];
  const text = (across: number, down: number, words: string | number, more = ""): string =>
    `<text x="${across}" y="${down}"${more}>${words}</text>`;
  const circle = ({ area, delay }: Dot, radius: number, fill: string): string =>
    `<circle cx="${x.at(area)}" cy="${y.at(delay)}" r="${radius}" fill="${fill}"/>`;
  const named = (dot: Dot, name: string, fill: string, below: number): string =>
    circle(dot, 5, fill) + text(x.at(dot.area), y.at(dot.delay) + below, name, ` fill="${fill}"`);
  const front = paretoFront(dots);
  const grid = [
    ...x.ticks.map((tick) => `M${x.at(tick)} ${TOP}V${BOTTOM}`),
    ...y.ticks.map((tick) => `M${LEFT} ${y.at(tick)}H${RIGHT}`),
  ];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="12" text-anchor="middle">`,
    "<title>Delay against area</title>",
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="white"/>`,
    `<path d="${grid.join("")}" stroke="#ddd"/>`,
    ...x.ticks.map((tick) => text(x.at(tick), BOTTOM + 16, tick)),
    ...y.ticks.map((tick) => text(LEFT - 6, y.at(tick) + 4, tick, ' text-anchor="end"')),
    text((LEFT + RIGHT) / 2, HEIGHT - 12, `Area, ${unit}`),
    text(LEFT, TOP - 20, "Delay, ns"),
    ...dots.map((dot) => circle(dot, 3, "#aaa")),
    `<polyline points="${front.map(({ area, delay }) => `${x.at(area)},${y.at(delay)}`).join(" ")}" fill="none" stroke="#1f6fb2"/>`,
    ...front.map((dot) => circle(dot, 3, "#1f6fb2")),
    named(dots[0], "start", "#222", -9),
    named(chosen, "chosen", "#c33", 18),
    "</svg>\n",
  ].join("\n");
}
