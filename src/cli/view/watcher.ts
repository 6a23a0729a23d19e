import { type FSWatcher, readdirSync, watch } from "node:fs";
import { dirname, join } from "node:path";
import { kindOf } from "../files.js";
import { isVisible, stampOf } from "./reads.js";

/** Milliseconds of quiet that end a save: editors write, rename and set modes in turn. */
const SETTLE = 12;
/** Milliseconds between looks, for file systems that send no events. */
const POLL = 500;
const MOST_FOLDERS = 200;
const SOURCE = /\.([cm]?[jt]s|json)$/;

/** Tells when a file that a build read is no longer as it was. Folders are watched, as editors replace files. */
export class Watcher {
  /** After a failure, any source file that appears in the chip directory may be the cure. */
  isFailing = false;
  private stamps = new Map<string, string>();
  private readonly folders = new Map<string, FSWatcher>();
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly directory: string,
    private readonly onChange: () => void,
  ) {
    setInterval(() => this.timer ?? this.look(), POLL);
  }

  /** A new build will say what it reads. Until then, what the last one read counts as it is now. */
  restart(): void {
    this.isFailing = false;
    for (const file of this.stamps.keys()) this.stamps.set(file, stampOf(file));
  }

  add(file: string, stamp: string): void {
    this.stamps.set(file, stamp);
    this.watch(dirname(file));
    if (stampOf(file) !== stamp) this.soon();
  }

  /** Forgets all but these files. */
  keep(files: ReadonlySet<string>): void {
    this.stamps = new Map([...this.stamps].filter(([file]) => files.has(file)));
  }

  fail(): void {
    this.isFailing = true;
    const folders = [this.directory];
    for (const folder of folders) {
      if (kindOf(folder) !== "directory" || !this.watch(folder)) continue;
      for (const entry of readdirSync(folder, { withFileTypes: true })) {
        const isOwn = isVisible(entry.name) && entry.name !== "node_modules" && entry.name !== "out";
        if (isOwn && entry.isDirectory() && folders.length < MOST_FOLDERS) folders.push(join(folder, entry.name));
      }
    }
  }

  /** False if the folder sends no events, which leaves it to polling. */
  private watch(folder: string): boolean {
    if (this.folders.has(folder)) return true;
    try {
      const watcher = watch(folder, (_, name) => this.notice(join(folder, name ?? ""), name ?? ""));
      this.folders.set(folder, watcher);
      watcher.on("error", () => this.folders.delete(folder));
      return true;
    } catch {
      return false;
    }
  }

  private notice(file: string, name: string): void {
    const isCandidate = this.isFailing && isVisible(name) && (SOURCE.test(name) || kindOf(file) === "directory");
    if (isCandidate && !this.stamps.has(file)) this.stamps.set(file, "absent");
    if (this.stamps.has(file)) this.soon();
  }

  private soon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.look(), SETTLE);
  }

  private look(): void {
    this.timer = undefined;
    if ([...this.stamps].some(([file, stamp]) => stampOf(file) !== stamp)) this.onChange();
  }
}
