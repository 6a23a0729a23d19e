import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";

/** Differs whenever a file has been saved, or a folder has gained or lost an entry. */
export function stampOf(file: string): string {
  try {
    const stats = fs.statSync(file);
    if (stats.isDirectory()) return listFolder(file).filter(isVisible).join("/");
    return `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
  } catch {
    return "absent";
  }
}

const listFolder = fs.readdirSync;

/** Not an editor's swap file or backup. */
export const isVisible = (name: string): boolean => !/^[.#]|~$/.test(name);

/**
 * Reports each file that this process reads or looks for, whoever asks: the bundler, the engine or the program itself.
 * Those are the files of the chip.
 */
export function trackReads(onRead: (file: string) => void): void {
  const track = (owner: object, name: string): void => {
    const original = Reflect.get(owner, name);
    Reflect.set(owner, name, (path: unknown, ...rest: unknown[]) => {
      const isWrite = name.startsWith("open") && (rest[0] ?? "r") !== "r";
      if (typeof path === "string" && !isWrite) onRead(resolve(path));
      if (path instanceof URL && path.protocol === "file:" && !isWrite) onRead(fileURLToPath(path));
      return original(path, ...rest);
    });
  };
  for (const name of ["readFile", "readdir", "open"]) {
    track(fs, name);
    track(fs, `${name}Sync`);
    track(fs.promises, name);
  }
  track(fs, "existsSync");
  syncBuiltinESMExports();
}
