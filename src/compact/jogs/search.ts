import { AXES } from "../../geometry/index.js";
import type { Definition } from "../../language/index.js";
import type { Process } from "../../technology/index.js";
import { type Jog, withJogs } from "./insert.js";

/** Each trial solves the program again. Together they may take so many of its wires and joints, in at most so many trials. */
const [MOST_WORK, MOST_TRIALS] = [60_000, 40];

/** A program, solved. */
export interface Trial {
  readonly size: readonly number[];
  jogs(axis: number): Jog[];
}

function trialsFor(top: Definition): number {
  const all = new Set([top]);
  let work = 0;
  for (const { wires, templates, instances } of all) {
    work += wires.length + templates.length + instances.length;
    for (const { definition } of instances) all.add(definition);
  }
  return Math.min(MOST_TRIALS, Math.floor(MOST_WORK / work));
}

/**
 * Puts jogs on the critical path of each axis in turn, and returns the smallest program found, if that has any. Jogs that
 * cost area are tried again by halves. Those that change nothing stay, as another path may be just as long.
 */
export function searchJogs(
  top: Definition,
  process: Process,
  solve: (top: Definition) => Trial | undefined,
): Definition | undefined {
  let trials = trialsFor(top);
  const first = trials > 1 ? solve(top) : undefined;
  if (!first) return undefined;
  const areaOf = ({ size }: Trial): number => size[0] * size[1];
  let [present, best] = [{ top, trial: first }, top];
  const improve = (axis: number): boolean => {
    const groups = [present.trial.jogs(axis)];
    for (const jogs of groups) {
      if (jogs.length === 0 || --trials <= 0) return false;
      const jogged = withJogs(present.top, jogs, process);
      const trial = solve(jogged);
      if (trial && areaOf(trial) <= areaOf(present.trial)) {
        if (areaOf(trial) < areaOf(present.trial)) best = jogged;
        present = { top: jogged, trial };
        return true;
      }
      if (jogs.length > 1) groups.push(jogs.slice(0, jogs.length >> 1), jogs.slice(jogs.length >> 1));
    }
    return false;
  };
  while (AXES.map(improve).includes(true));
  return best === top ? undefined : best;
}
