import { type CoveringEffort, type Rows, solveCovering } from "../covering/index.js";
import { Columns } from "../cubes/columns.js";
import { Cubes } from "../cubes/cubes.js";
import type { Problem } from "./problem.js";

/** Work allowed for a covering table within the loop, beyond which cubes are dropped one at a time. */
const TABLE_WORK = 5e7;
const QUICK: CoveringEffort = { patience: 2, proof: 0 };

function isRedundant(problem: Problem, cover: Columns, at: number): boolean {
  const { coverage } = problem;
  const regions = problem.focus(cover.cubes.words, at);
  coverage.gather(cover, cover.cubes.words, at, at);
  return regions.offsets().every((region) => coverage.covers(regions.words, region));
}

/** Drops redundant cubes one at a time, smallest first. */
export function dropRedundant(problem: Problem, cover: Cubes): Cubes {
  const rest = cover.sortedBy((at) => cover.bitsAt(at));
  const list = new Columns(rest);
  for (const at of rest.offsets()) if (isRedundant(problem, list, at)) problem.space.clearOutputs(rest.words, at);
  return rest.withoutEmpty();
}

/** The table whose solutions are the sets of `options` that, with `fixed`, cover what matters of `needed`. */
function coveringTable(problem: Problem, needed: Cubes, fixed: Columns, options: Columns): Rows {
  const { coverage, space } = problem;
  const rows: number[][] = [];
  const byHash = new Map<number, number[]>();
  const addRow = (columns: readonly number[]): void => {
    let hash = 0;
    for (const column of columns)
      hash = (hash + Math.imul(column ^ (column << 11) ^ 0x5bd1e995, column * 2 + 0x3779b1)) | 0;
    const twin = byHash.get(hash >> 2);
    const row = Array.from(Int32Array.from(columns).sort());
    if (twin?.length === row.length && twin.every((column, k) => column === row[k])) return;
    space.budget.spend(16 * row.length);
    byHash.set(hash >> 2, row);
    rows.push(row);
  };
  for (const at of needed.offsets()) {
    const regions = problem.focus(needed.words, at);
    coverage.gather(fixed, needed.words, at).gather(options, needed.words, at, -1, true);
    for (const region of regions.offsets()) {
      for (const output of space.outputsOf(regions.words, region)) {
        coverage.forEachRow(regions.words, region, output, addRow);
      }
    }
  }
  return rows;
}

/** Chooses few of `candidates` that, with `fixed`, cover `needed`. Returns them with `fixed`. */
export function choose(
  problem: Problem,
  { needed, fixed, candidates }: { needed: Cubes; fixed: Cubes; candidates: Cubes },
  effort: CoveringEffort,
): { cover: Cubes; minimum: boolean } {
  const { space } = problem;
  const options = candidates.sortedBy((at) => space.inputLiterals(candidates.words, at));
  const { cover, minimum } = solveCovering(
    coveringTable(problem, needed, new Columns(fixed), new Columns(options)),
    effort,
    space.budget,
  );
  return { cover: options.pick(cover.map((column) => column * space.width)).addAll(fixed), minimum };
}

/** A small part of a cover that is still a cover, and from which no cube can be dropped. */
export function irredundant(problem: Problem, cover: Cubes): Cubes {
  const { space } = problem;
  const [fixed, candidates] = [new Cubes(space), new Cubes(space)];
  const list = new Columns(cover);
  for (const at of cover.offsets()) (isRedundant(problem, list, at) ? candidates : fixed).add(cover.words, at);
  if (candidates.count < 2) return fixed;
  const chosen = space.budget.attempt(TABLE_WORK, () =>
    choose(problem, { needed: candidates, fixed, candidates }, QUICK),
  );
  return chosen?.cover ?? dropRedundant(problem, cover);
}
