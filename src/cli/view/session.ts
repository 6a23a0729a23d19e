import { type ChildProcess, fork } from "node:child_process";
import { randomUUID } from "node:crypto";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { type Diagnostic, readSource } from "../../diagnostics/index.js";
import { BUILT_IN } from "../../technology/index.js";
import type { PartName, Settings, State, Subject } from "../../viewer/index.js";
import { PACKAGE_ROOT } from "../package.js";
import type { Message, Target } from "./messages.js";

export const DIST = join(PACKAGE_ROOT, "dist");
/** Milliseconds into a build at which the next builder is started: a small chip is on the screen by then. */
const SPARE_DELAY = 400;

export interface SessionOptions {
  readonly check: boolean;
  /** Seconds that a build may take. */
  readonly timeout: number;
  /** Keeps a builder ready for the next build. */
  readonly isLive: boolean;
}

/** Builds a target again and again, each time in a new process, and keeps the last good layout. */
export class Session implements Subject {
  state: State;
  parts = new Map<PartName, Uint8Array>();
  /** Is told of each message from the current build, once the state has it. */
  onMessage = (_: Message): void => {};
  onStart = (): void => {};
  private builder?: ChildProcess;
  private spare?: ChildProcess;
  private timers: NodeJS.Timeout[] = [];
  private signature?: string;
  private readonly given: readonly string[];

  constructor(
    private readonly target: Target,
    settings: Settings,
    private readonly options: SessionOptions,
  ) {
    this.given = settings.tech === undefined ? [] : [settings.tech];
    this.state = { title: target.title, parts: [], settings, fields: [], technologies: this.technologies() };
    process.on("exit", () => {
      for (const child of [this.builder, this.spare]) child?.kill("SIGKILL");
    });
  }

  choose(settings: Settings): void {
    this.update({ settings });
    this.rebuild();
  }

  /** Ends any build under way. */
  rebuild(): void {
    this.stop();
    const { target, signature, options } = this;
    const builder = this.spare?.connected ? this.spare : this.spawn();
    [this.builder, this.spare] = [builder, undefined];
    builder.on("message", (message: Message) => this.builder === builder && this.receive(message));
    builder.on("close", (status, signal) => {
      if (this.builder !== builder) return;
      const summary = `The build ended early, ${signal ? `on ${signal}` : `with status ${status}`}.`;
      this.abandon({ summary, advice: "Look for a call of process.exit(), or a loop that fills the memory." });
    });
    builder.send({ target, settings: this.state.settings, check: options.check, signature });
    const overdue = {
      summary: `The build was stopped after ${options.timeout} s.`,
      advice: "Look for a loop that never ends. If the chip is only large, give a longer --timeout.",
    };
    this.timers = [
      setTimeout(() => this.abandon(overdue), 1000 * options.timeout),
      setTimeout(() => this.prepare(), SPARE_DELAY),
    ];
    this.update({ phase: "load", isFinishing: false, technologies: this.technologies() });
    this.onStart();
  }

  private receive(message: Message): void {
    switch (message.kind) {
      case "phase":
        this.update({ phase: message.phase });
        break;
      case "part":
        if (message.name === "picture") {
          this.parts = new Map();
          const build = this.options.isLive ? randomUUID() : "only";
          this.update({ build, isFinishing: true, phase: undefined, errors: undefined, warnings: undefined });
        }
        this.update({ parts: [...this.parts.set(message.name, message.bytes).keys()] });
        break;
      case "warnings":
        this.update({ warnings: message.problems });
        break;
      case "errors":
        this.update({ errors: message.problems, phase: undefined });
        break;
      case "fields":
        this.signature = message.signature;
        this.update({ fields: message.fields });
        break;
      case "done":
        this.stop();
        this.prepare();
        this.update({ isFinishing: false, phase: undefined });
    }
    this.onMessage(message);
  }

  private abandon(diagnostic: Diagnostic): void {
    const all = [diagnostic];
    this.receive({ kind: "errors", problems: { diagnostics: all, sources: {} }, all, isUsage: false });
    this.receive({ kind: "done" });
  }

  private stop(): void {
    this.builder?.kill("SIGKILL");
    this.builder = undefined;
    for (const timer of this.timers) clearTimeout(timer);
  }

  private prepare(): void {
    if (this.options.isLive) this.spare ??= this.spawn();
  }

  private spawn(): ChildProcess {
    const child = fork(join(DIST, "builder.js"), { serialization: "advanced", stdio: ["ignore", 1, 2, "ipc"] });
    // A builder that cannot be reached is reported when it closes.
    return child.on("error", () => {});
  }

  private update(changes: Partial<State>): void {
    this.state = { ...this.state, ...changes };
  }

  /** The built-in ones, and those that the chip directory seems by its text to define. */
  private technologies(): string[] {
    const { directory, file, isProgram } = this.target;
    const found = new Set([...Object.keys(BUILT_IN), ...this.given]);
    try {
      for (const entry of isProgram ? readdirSync(directory, { withFileTypes: true }) : []) {
        if (!entry.isFile() || !/^(?!tsconfig|package).*(?<!\.test)\.(ts|json)$/.test(entry.name)) continue;
        const text = readSource(join(directory, entry.name));
        if (join(directory, entry.name) === file) {
          for (const [, name] of text.matchAll(/^export const (\w+) = defineTechnology\(/gm)) found.add(name);
        } else if (/^export .*\bdefineTechnology\(|"maskRules"\s*:|"extends"\s*:\s*"\w+"/m.test(text)) {
          found.add(entry.name);
        }
      }
    } catch {
      // The build reports a directory that cannot be read.
    }
    found.delete("technology");
    return [...found];
  }
}
