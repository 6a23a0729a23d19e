// What `claywire tile` does: from a chip directory or a logic file to the files that the shuttle takes.

import { realpathSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { type Tile, type TileSettings, tile } from "../../lib/entries/route.js";
import { type BuildOptions, type Chip, decodeFile } from "../index.js";
import { ChipDirectory } from "./chip-directory.js";
import { UsageError } from "./failure.js";
import { kindOf, readInput } from "./files.js";
import { technologyOf } from "./generate.js";
import { PROGRAM_FILE } from "./load/index.js";
import type { LogicFlags } from "./logic-file.js";
import { type GeneratorFlags, logicProgram } from "./logic-program.js";
import { type Files, type Job, type ProduceFlags, produceAll } from "./produce.js";
import { displayPath } from "./render.js";

const SETTINGS = ["name", "tiles", "analog", "current", "title", "author", "description", "clock"] as const;

export interface TileFlags
  extends ProduceFlags,
    LogicFlags,
    GeneratorFlags,
    Pick<TileSettings, (typeof SETTINGS)[number]> {
  readonly pin?: TileSettings["pins"];
  readonly submit?: string;
}

/** Width over height of a gate matrix: about that of the room in the smallest tile. */
const ASPECT = 1.6;

/** The flags override what a program exports as `tile`. */
function tileOf(program: () => void, options: BuildOptions, flags: TileFlags, stated: TileSettings = {}): Tile {
  const settings: TileSettings = Object.fromEntries(SETTINGS.map((key) => [key, flags[key] ?? stated[key]]));
  const name = settings.name ?? `tt_um_${options.name?.replace(/^tt_um_/, "").replace(/\W/g, "_")}`;
  return tile(program, { ...options, ...settings, name, pins: { ...stated.pins, ...flags.pin } });
}

async function fromDirectory(source: string, flags: TileFlags): Promise<Job> {
  const directory = new ChipDirectory(source);
  const param = Object.entries(flags.param ?? {});
  const make = await directory.load({ tech: flags.tech, param }, (program, options, exports) =>
    tileOf(program, options, flags, exports.tile as TileSettings),
  );
  return { folder: flags.out ?? join(directory.path, "out"), make };
}

async function fromLogic(file: string, more: readonly string[], flags: TileFlags): Promise<Job> {
  const { name, program } = await logicProgram(file, more, flags, { aspect: ASPECT });
  const technology = await technologyOf(flags);
  return {
    folder: resolve(flags.out ?? "out"),
    make: (options) => tileOf(program, { ...options, name, technology }, flags),
  };
}

/** The files as the shuttle takes them. A text that Claywire did not write is kept beside its replacement. */
function submission(chip: Tile, folder: string): Files {
  const texts = { [join(folder, "src", "project.v")]: chip.verilog(), [join(folder, "info.yaml")]: chip.info() };
  const kept = Object.keys(texts).flatMap((path) => {
    const old = kindOf(path) === "file" ? readInput(path) : undefined;
    return old && !/written by Claywire/i.test(decodeFile(old).text) ? [[`${path}.orig`, old]] : [];
  });
  return {
    [join(folder, "gds", `${chip.name}.gds`)]: chip.gds(),
    [join(folder, "lef", `${chip.name}.lef`)]: chip.lef(),
    ...texts,
    ...Object.fromEntries(kept),
  };
}

export async function run(source: string, more: readonly string[], given: TileFlags): Promise<void> {
  if (given.frame) throw new UsageError({ summary: "A tile has the shuttle's frame.", advice: "Leave out --frame." });
  const flags = { ...given, tech: given.tech ?? "sky130" };
  const isLogic = source === "-" || (kindOf(source) === "file" && basename(source) !== PROGRAM_FILE);
  const job = isLogic ? await fromLogic(source, more, flags) : await fromDirectory(source, flags);
  const sources = new Set([source, ...more].flatMap((file) => (kindOf(file) ? realpathSync(file) : [])));
  const also = (chip: Chip): Files => {
    const submitted = flags.submit === undefined ? {} : submission(chip as Tile, flags.submit);
    const stubs = [join(job.folder, `${chip.name}.v`), ...Object.keys(submitted)];
    const lost = stubs.find((path) => kindOf(path) && sources.has(realpathSync(path)));
    if (lost) {
      const summary = `The tile's stub would replace the source ${displayPath(lost)}.`;
      throw new UsageError({ summary, advice: "Give the source another name." });
    }
    return { [join(job.folder, "info.yaml")]: (chip as Tile).info(), ...submitted };
  };
  produceAll(flags, [{ ...job, also }]);
}
