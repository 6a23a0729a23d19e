// A timing, as people read it.
import type { Timing, TimingPath, TimingStage } from "../index.js";
import { coloursFor, place, printable } from "./render.js";

const TITLES = { delay: "Delay", period: "Period", setup: "Setup", hold: "Hold", race: "Hold slack" } as const;
const HEADINGS = ["ns", "stage", "slew", "fF"];

const ns = (time: number): string => `${time.toFixed(3)} ns`;

function whereIs({ site, at }: TimingStage): string {
  if (site) return place({ ...site, column: undefined });
  return at ? `(${at.x}, ${at.y}) µm` : "";
}

function linesOf({ kind, from, to, delay, clock, stages }: TimingPath): string[] {
  const against = clock ? `, against the ${clock.edge} of ${clock.name}` : "";
  const width = Math.max(3, ...stages.map(({ net, wire = net }) => wire.length));
  const row = (numbers: readonly string[], edge: string, net: string, where: string): string =>
    `${numbers.map((each) => each.padStart(9)).join("")}  ${edge}  ${net.padEnd(width)}  ${where}`.trimEnd();
  return [
    `${TITLES[kind]} ${ns(delay)}, from ${from} to ${to}${against}`,
    row(HEADINGS, "edge", "net", "transistor"),
    ...stages.map((stage, at) => {
      const times = [stage.time, stage.time - (stages[at - 1]?.time ?? 0), stage.slew].map((time) => time.toFixed(3));
      return row([...times, stage.capacitance.toFixed(1)], stage.edge, stage.wire ?? stage.net, whereIs(stage));
    }),
  ];
}

/** The paths of the delay and the period are always given, and that of a race only if it is lost. */
export function printTiming(timing: Timing): void {
  const {
    name,
    corner,
    volts,
    celsius,
    delay,
    period,
    setup,
    hold,
    holdSlack,
    oscillators,
    staticCurrent,
    paths,
    notes,
  } = timing;
  const megahertz = (time: number): string => `${ns(time)} (${Number((1000 / time).toPrecision(3))} MHz)`;
  const figures = [
    [
      "Worst delay",
      paths.some(({ kind }) => kind === "delay") || delay !== 0 ? ns(delay) : "no input reaches an output",
    ],
    ["Clock period", period && megahertz(period)],
    ...Object.entries({ Setup: setup, Hold: hold, "Hold slack": holdSlack }).map(([title, time]) => [
      title,
      time !== undefined && ns(time),
    ]),
    ...oscillators.map((ring) => ["Oscillation", `${megahertz(ring.period)} at ${ring.net}`]),
    ["Static current", `${staticCurrent} µA`],
  ].flatMap(([title, value]) => (value ? `  ${`${title}`.padEnd(16)}${value}` : []));
  const shown = paths.filter(
    (path) => path.kind === "delay" || path.kind === "period" || (path.kind === "race" && path.delay < 0),
  );
  const blocks = [
    ...shown.map(linesOf),
    ...(notes.length > 0 ? [["Cut or guessed", ...notes.map((note) => `  - ${note}`)]] : []),
  ];
  const { bold } = coloursFor(process.stdout);
  const title = [`${name} at the corner ${corner}, ${volts} V and ${celsius} °C`, ...figures];
  const text = [title, ...blocks].map(([head, ...rest]) => [bold(printable(head)), ...rest.map(printable)].join("\n"));
  process.stdout.write(`${text.join("\n\n")}\n`);
}
