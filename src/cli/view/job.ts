import { realpathSync } from "node:fs";
import { sep } from "node:path";
import { DesignError, type Diagnostic, readSource, suggest } from "../../diagnostics/index.js";
import { readLayout } from "../../formats/index.js";
import { bounds, type Layout, manhattan, topCells } from "../../geometry/index.js";
import { type InnerOptions, timeLayout, timing, type Workings } from "../../pipeline/index.js";
import type { Technology } from "../../technology/index.js";
import { countTransistors, extract } from "../../verify/circuit/index.js";
import {
  criticalPath,
  Depiction,
  type Field,
  netsOf,
  Origins,
  type Parts,
  pack,
  Quotations,
} from "../../viewer/index.js";
import { readMasks } from "../check-masks.js";
import { ChipDirectory } from "../chip-directory.js";
import { DesignErrors, UsageError } from "../failure.js";
import { readInput } from "../files.js";
import { declaredParameters } from "../parameters/index.js";
import { plainParameters } from "../parameters/plain.js";
import { typeText, type ValueType } from "../parameters/value-type.js";
import type { Job, Message } from "./messages.js";

/** The last part, which nothing else waits for. */
type FindPath = () => Parts["timing"];

/** One build, sent a part at a time. */
export class Work {
  /** @param read The files that this process has read. */
  constructor(
    private readonly job: Job,
    private readonly read: ReadonlySet<string>,
    private readonly send: (message: Message) => Promise<void>,
  ) {}

  async run(): Promise<void> {
    const { isProgram } = this.job.target;
    const fail = (error: unknown): Promise<undefined> => this.report(error).then(() => undefined);
    const findPath = await (isProgram ? this.showProgram() : this.showFile()).catch(fail);
    if (isProgram) await this.sendFields();
    try {
      if (findPath) await this.sendPart("timing", findPath());
    } catch (error) {
      await fail(error);
    }
    await this.send({ kind: "done" });
  }

  report(error: unknown): Promise<void> {
    let all: Diagnostic[];
    if (error instanceof DesignError) all = error instanceof DesignErrors ? [...error.all] : [error.diagnostic];
    else if (!(error instanceof Error)) all = [{ summary: String(error) }];
    else {
      const notes = (error.stack ?? "").split("\n").map((text) => ({ text }));
      all = [{ summary: "Claywire itself has failed.", notes, advice: "Please report this, with its input." }];
    }
    const problems = this.quotations().problems(all);
    return this.send({ kind: "errors", problems, all, isUsage: error instanceof UsageError });
  }

  private async showProgram(): Promise<FindPath> {
    const { target, settings, check } = this.job;
    const make = await new ChipDirectory(target.directory).load(settings);
    const found: Workings[] = [];
    const options: InnerOptions = {
      check,
      onProgress: (phase) => this.send({ kind: "phase", phase }),
      onFinished: (workings) => found.push(workings),
    };
    const chip = make(options);
    const { layout, extraction } = found[0].finished;
    const depiction = new Depiction(layout, found[0].finished.technology, chip.transistors);
    await this.sendPart("picture", depiction.picture);
    await this.warn(chip.warnings);
    await this.sendPart("nets", netsOf(extraction(), depiction));
    const origins = new Origins(found[0], depiction, target.directory, this.mayQuote);
    await this.sendPart("origins", origins.trace());
    await this.sendPart("words", origins.words());
    return () => criticalPath(depiction.picture, chip.transistors, () => timing(chip, { paths: 1 }), this.quotations());
  }

  private async showFile(): Promise<FindPath | undefined> {
    const { target, settings } = this.job;
    const { layout: whole, technology } = await readAnyMasks(target.file, settings.tech);
    const tops = topCells(whole).filter((cell) => bounds(cell));
    const choices = tops.map(({ name }) => name);
    const fields = tops.length > 1 ? [{ name: "cell", type: "top cell", default: choices.at(-1), choices }] : [];
    await this.send({ kind: "fields", fields });
    let top = tops.at(-1) ?? whole.top;
    for (const [name, text] of settings.param) {
      if (name !== "cell") {
        const advice = "Its only one is --param cell=NAME, which chooses a top cell.";
        throw new UsageError({ summary: `A mask file has no parameter "${name}".`, advice });
      }
      top = tops[choices.indexOf(text)];
      if (!top) throw new UsageError({ summary: `There is no top cell "${text}".`, advice: suggest(text, choices) });
    }
    const layout = { unit: whole.unit, masks: whole.masks, top };
    const depiction = new Depiction(layout, technology);
    await this.sendPart("picture", depiction.picture);
    const warnings = [...(whole.warnings ?? [])];
    let findPath: FindPath | undefined;
    try {
      if (technology) {
        const extraction = extract(manhattan(layout), technology);
        await this.sendPart("nets", netsOf(extraction, depiction));
        const time = () => timeLayout(extraction.layout, technology, { paths: 1 });
        findPath = () => criticalPath(depiction.picture, countTransistors(extraction), time, this.quotations());
      } else
        warnings.push({
          summary: "The file's layers do not tell its technology.",
          advice: "Choose one to trace its nets.",
        });
    } catch (error) {
      if (!(error instanceof DesignError)) throw error;
      warnings.push({ ...error.diagnostic, advice: "So the nets of this file cannot be traced." });
    }
    await this.warn(warnings);
    return findPath;
  }

  /** The type checker takes a second, so it is spared where a signature is as it was and refers to nothing. */
  private async sendFields(): Promise<void> {
    const { file } = this.job.target;
    let source: string;
    try {
      source = readSource(file);
    } catch {
      // The build has reported it.
      return;
    }
    const head = /^export\s+default\s+function\b[\s\S]*?\)\s*(:\s*void\s*)?\{/m.exec(source)?.[0];
    const isBare = head !== undefined && /^[^(]*\(\s*\)/.test(head);
    const signature = isBare || plainParameters(source) ? head : undefined;
    if (signature !== undefined && signature === this.job.signature) return;
    const fields = [...(isBare ? [] : declaredParameters(file).parameters)].map(
      ([name, { type, default: value, comment }]): Field => ({
        name,
        type: typeText(type),
        default: value,
        comment,
        choices: choicesOf(type),
      }),
    );
    await this.send({ kind: "fields", fields, signature });
  }

  /** Files in the chip directory, and the modules that it imports from elsewhere. A link that leads out is neither. */
  private readonly mayQuote = (file: string): boolean => {
    const { target } = this.job;
    const real = realpathSync(file);
    if (!target.isProgram) return real === realpathSync(target.file);
    return this.read.has(file) && (real.startsWith(target.directory + sep) || /\.[cm]?[jt]s$/.test(real));
  };

  private quotations(): Quotations {
    return new Quotations(this.job.target.directory, this.mayQuote);
  }

  private warn(warnings: readonly Diagnostic[]): Promise<void> {
    return this.send({ kind: "warnings", problems: this.quotations().problems(warnings) });
  }

  private sendPart<Name extends keyof Parts>(name: Name, part: Parts[Name]): Promise<void> {
    return this.send({ kind: "part", name, bytes: pack(part) });
  }
}

/** A file that fits no technology is still worth seeing. */
async function readAnyMasks(file: string, tech?: string): Promise<{ layout: Layout; technology?: Technology }> {
  try {
    return await readMasks(file, tech);
  } catch (error) {
    if (tech !== undefined || !(error instanceof UsageError)) throw error;
    return { layout: readLayout(readInput(file), file) };
  }
}

function choicesOf(type: ValueType): string[] | undefined {
  const choices = (type.kind === "union" ? type.members : [type]).flatMap((member) =>
    member.kind === "boolean" ? ["true", "false"] : member.kind === "literal" ? String(member.value) : undefined,
  );
  return choices.includes(undefined) ? undefined : (choices as string[]);
}
