import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";

/** A run that takes longer than this is not repeated: its noise is small beside it. */
const LONG_SECONDS = 8;

export const works = (command, ...args) => spawnSync(command, args, { stdio: "ignore" }).status === 0;

/** Runs whole processes under GNU time, which reports the peak resident memory of a process or its largest child. */
export class Meter {
  constructor(folder, runs) {
    this.file = join(folder, "peak");
    this.runs = runs;
    this.hasTime = works("time", "-f", "%M", "-o", this.file, "true");
  }

  /** The run of median wall time: its seconds, megabytes (NaN without GNU time) and standard output. */
  measure(command, env = {}) {
    const results = [this.once(command, env)];
    while (results.length < this.runs && results[0].seconds < LONG_SECONDS) results.push(this.once(command, env));
    return results.sort((a, b) => a.seconds - b.seconds)[results.length >> 1];
  }

  once(command, env) {
    const [program, ...args] = this.hasTime ? ["time", "-f", "%M", "-o", this.file, ...command] : command;
    const start = performance.now();
    const { status, error, stdout, stderr } = spawnSync(program, args, {
      encoding: "utf8",
      env: { ...process.env, ...env },
    });
    const seconds = (performance.now() - start) / 1000;
    if (status !== 0) throw new Error(`${command.join(" ")} failed:\n${error?.message ?? stderr}`);
    return { seconds, megabytes: this.hasTime ? Number(readFileSync(this.file, "utf8")) / 1024 : NaN, stdout };
  }
}
