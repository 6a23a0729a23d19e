// What every command that makes a chip shares: its options, its output files and its summary.
import { join } from "node:path";
import { EFFORTS } from "../compact/index.js";
import { suggest } from "../diagnostics/index.js";
import { type BuildOptions, type Chip, inFrame, type OutlineOptions, readFrame } from "../index.js";
import { BUS_STYLES } from "../pipeline/index.js";
import { type Command, InvalidArgumentError, Option } from "./dependencies.js";
import { readInput, replaceTogether } from "./files.js";
import { withProgress } from "./progress.js";
import { coloursFor, counted, displayPath, printDiagnostics } from "./render.js";
import { parseOutline, parsePinPitch } from "./sizes.js";

const USUAL_FORMATS = ["cif", "gds", "svg", "spice"] as const;
const MACRO_FORMATS = [...USUAL_FORMATS, "lef", "verilog"] as const;
const FORMATS = [...MACRO_FORMATS, "liberty"] as const;
const ENDINGS: Partial<Record<Format, string>> = { verilog: "v", liberty: "lib" };
type Format = (typeof FORMATS)[number];

/** Rises when a field of report.json is removed or changes its meaning. */
const REPORT_VERSION = 1;

export interface ProduceFlags extends Pick<BuildOptions, "power" | "ground" | "buses" | "pinAccess"> {
  readonly tech?: string;
  readonly out?: string;
  readonly format?: readonly Format[];
  readonly outline?: Pick<OutlineOptions, "width" | "height">;
  readonly pinPitch?: OutlineOptions["pinPitch"];
  readonly frame?: string;
  readonly effort?: BuildOptions["effort"];
  readonly flat?: boolean;
  readonly parasitics?: boolean;
  readonly corner?: string;
  readonly check: boolean;
  readonly strict?: boolean;
  readonly explain?: boolean;
  readonly trace?: boolean;
  readonly memory?: number;
}

export const TECH_OPTION = ["--tech <name>", "a technology's name, or a .ts or .json file that defines one"] as const;

export const CORNER_OPTION = ["--corner <name>", "the corner for timing, as in ss (default: the typical one)"] as const;

/** @param effort A command's own `--effort`, if that takes more than the levels. */
export function addProduceOptions(
  command: Command,
  effort = new Option("--effort <level>", "how hard compaction tries (default: normal)").choices(EFFORTS),
): Command {
  return command
    .option(...TECH_OPTION)
    .option("--out <folder>", "where the outputs go (default: out, in the chip directory or the current one)")
    .option("--format <list>", `which of ${FORMATS.join(",")} to write`, parseFormats)
    .option("--outline <size>", "fix the chip's width and height, as in 40x30um", parseOutline)
    .option("--pin-pitch <size>", "put the pins on routing tracks, as in 0.46x0.68um", parsePinPitch)
    .option("--frame <file>", "put the chip in the frame of a DEF template, and route its ports to the pins")
    .addOption(effort)
    .option("--flat", "write the masks without hierarchy")
    .option("--parasitics", "give the SPICE file the resistances and capacitances of the wires")
    .option(...CORNER_OPTION)
    .option("--power <name>", "name the power port, as in VPWR")
    .option("--ground <name>", "name the ground port, as in VGND")
    .addOption(new Option("--buses <style>", "write a bus's bit as a[0], or as a_0_").choices(BUS_STYLES))
    .option("--no-pin-access", "leave out a macro's pin pads and supply straps")
    .option("--no-check", "skip the design-rule check and the comparison with the program")
    .option("--strict", "fail, listing them, if any shapes that the program never related had to be separated")
    .option("--explain", "print the calls and rules that fix the width and the height")
    .option("--trace", "print the program's calls, indented by context")
    .option("--memory <MB>", "bound the solver's working memory, and page to disk", parseMegabytes);
}

function parseFormats(list: string, earlier: readonly Format[] = []): Format[] {
  const formats = list.split(",").map((word) => {
    const format = FORMATS.find((known) => known === word.trim().toLowerCase());
    if (!format) throw new InvalidArgumentError(suggest(word, FORMATS));
    return format;
  });
  return [...new Set([...earlier, ...formats])];
}

function parseMegabytes(text: string): number {
  if (/^[1-9]\d{0,6}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a whole number of megabytes, such as 256.");
}

export type Files = Readonly<Record<string, string | Uint8Array>>;

/** A chip to build, and the folder for its files. `extras` adds to its report. */
export interface Job {
  readonly folder: string;
  readonly make: (options: BuildOptions) => Chip;
  readonly extras?: () => object;
  /** Further files, by path. */
  readonly also?: Files | ((chip: Chip) => Files);
}

/** What the flags say about a build. In a frame, the router reaches the pins. */
export function buildOptionsOf(flags: ProduceFlags): BuildOptions {
  const { flat, check, strict, memory, effort, pinPitch, power, ground, buses } = flags;
  const outline = flags.outline || pinPitch ? { ...flags.outline, pinPitch } : undefined;
  const pinAccess = flags.frame === undefined && flags.pinAccess;
  return { flat, check, strict, memory, effort, outline, power, ground, buses, pinAccess };
}

/** Builds a chip as the flags say, and writes its files into `folder`, all of them or none. */
export function produce(flags: ProduceFlags, folder: string, make: Job["make"], extras?: Job["extras"]): void {
  produceAll(flags, [{ folder, make, extras }]);
}

/** The same for several chips: if one fails, no file of any is replaced. */
export function produceAll(flags: ProduceFlags, jobs: readonly Job[]): void {
  const { flat, check } = flags;
  const frame = flags.frame === undefined ? undefined : readFrame(readInput(flags.frame), flags.frame);
  const framed = (chip: Chip): Chip => (frame ? inFrame(frame, [{ chip }], { flat, check }) : chip);
  const formatsOf = (chip: Chip): readonly Format[] => flags.format ?? (chip.isMacro ? MACRO_FORMATS : USUAL_FORMATS);
  const load = process.uptime();
  const run = (options: BuildOptions): Chip[] => {
    const chips = jobs.map(({ make }) => framed(make({ ...buildOptionsOf(flags), ...options })));
    replaceTogether((write) => {
      for (const [at, chip] of chips.entries()) {
        const { folder, extras, also = {} } = jobs[at];
        for (const [path, text] of Object.entries(typeof also === "function" ? also(chip) : also)) write(path, text);
        const formats = formatsOf(chip);
        const start = process.uptime();
        const files = formats.map((format) => `${chip.name}.${ENDINGS[format] ?? format}`);
        formats.forEach((format, index) => {
          options.onProgress?.(`write ${format}`);
          write(join(folder, files[index]), contentsOf(chip, format, flags));
        });
        const seconds = { load: rounded(load), ...chip.report.seconds, write: rounded(process.uptime() - start) };
        const report = { version: REPORT_VERSION, ...chip.report, ...extras?.(), files, seconds };
        write(join(folder, "report.json"), `${JSON.stringify(report, null, 2)}\n`);
      }
    });
    return chips;
  };
  const chips = flags.trace
    ? run({ trace: (line) => process.stdout.write(`${line}\n`) })
    : withProgress((onProgress) => run({ onProgress }));
  for (const [at, chip] of chips.entries()) {
    printDiagnostics("warning", chip.warnings);
    if (formatsOf(chip).includes("lef")) printDiagnostics("warning", chip.macroWarnings());
    if (flags.explain) printDiagnostics("note", chip.explain());
    printSummary(chip, `${check ? "checked" : "not checked"}; wrote ${displayPath(jobs[at].folder)}`);
  }
}

function contentsOf(chip: Chip, format: Format, { parasitics, corner }: ProduceFlags): string | Uint8Array {
  if (format === "spice") return chip.spice({ parasitics });
  return format === "liberty" ? chip.liberty({ corner }) : chip[format]();
}

const rounded = (seconds: number): number => Number(seconds.toFixed(3));

export function printSummary(
  { name, technology, width, height, transistors, rectangles, report: { microns } }: Chip,
  outcome: string,
): void {
  const contents = `${counted(transistors, "transistor")}, ${counted(rectangles, "rectangle")}`;
  const size = microns ? `${microns.width} x ${microns.height} µm` : `${width} x ${height} lambda`;
  const title = coloursFor(process.stdout).bold(name);
  process.stdout.write(`${title} (${technology}): ${size}, ${contents}, ${outcome}\n`);
}
