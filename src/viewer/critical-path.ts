import { DesignError } from "../diagnostics/index.js";
import type { Timing } from "../verify/timing/index.js";
import type { Parts, Picture } from "./model.js";
import type { Quotations } from "./quotations.js";

/** Timing follows every build, so a larger chip is left to the command. */
const MOST_TRANSISTORS = 20_000;

/** The path that sets the clock's period, or the worst delay if that is longer. */
export function criticalPath(
  picture: Picture,
  transistors: number,
  time: () => Timing,
  quotations: Quotations,
): Parts["timing"] {
  const without = (summary: string, advice?: string): Parts["timing"] => ({
    account: { summary, advice },
    stops: [],
    sources: {},
  });
  if (transistors === 0) return without("There are no transistors to time.");
  if (transistors > MOST_TRANSISTORS)
    return without(`The viewer times up to ${MOST_TRANSISTORS} transistors.`, "Run claywire timing.");
  let timing: Timing;
  try {
    timing = time();
  } catch (error) {
    if (!(error instanceof DesignError)) throw error;
    return without(error.diagnostic.summary, error.diagnostic.advice);
  }
  const [path] = timing.paths
    .filter(({ kind }) => kind === "delay" || kind === "period")
    .sort((a, b) => b.delay - a.delay);
  if (!path) return without("No input reaches an output.");
  const { kind, from, to, delay, stages } = path;
  const { labels } = picture.cells[picture.cells.length - 1];
  const portAt = (port: string): Parts["timing"]["stops"] =>
    labels
      .filter(({ text }) => text === port)
      .slice(0, 1)
      .map(({ x, y }) => ({ x: x * picture.step, y: y * picture.step }));
  const figure = kind === "period" ? "clock period" : "worst delay";
  const account = quotations.diagnostic({
    summary: `The ${figure} is ${delay.toFixed(3)} ns, from ${from} to ${to}.`,
    notes: stages.map(({ time, net, wire = net, edge, site }) => ({
      text: `${time.toFixed(3)} ns: ${wire} ${edge}s`,
      site,
    })),
    advice: timing.notes.join(" ") || undefined,
  });
  const stops = stages.flatMap(({ at, time }) =>
    at ? { x: at.x / picture.microns, y: at.y / picture.microns, time } : [],
  );
  return { account, stops: [...portAt(from), ...stops, ...portAt(to)], sources: quotations.sources };
}
