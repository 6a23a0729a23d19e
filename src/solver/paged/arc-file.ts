import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DesignError } from "../../diagnostics/index.js";

/** An arc is three integers: tail, head, distance. */
export const ARC_BYTES = 12;

/** Arcs in a temporary file. Its folder is removed as soon as it is open, so even a killed process leaves nothing. */
export class ArcFile {
  private descriptor: number | undefined;

  write(arcs: Int32Array, firstArc: number): void {
    this.transfer(writeSync, arcs, firstArc);
  }

  read(arcs: Int32Array, firstArc: number): void {
    this.transfer(readSync, arcs, firstArc);
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private transfer(
    call: (descriptor: number, data: Int32Array, offset: number, bytes: number, position: number) => number,
    arcs: Int32Array,
    firstArc: number,
  ): void {
    try {
      for (let done = 0; done < arcs.byteLength; ) {
        this.descriptor ??= openUnnamed();
        const bytes = call(this.descriptor, arcs, done, arcs.byteLength - done, firstArc * ARC_BYTES + done);
        if (bytes === 0) throw new Error("the file ended early");
        done += bytes;
      }
    } catch (error) {
      this.close();
      throw new DesignError({
        summary: `cannot keep constraint pages in ${tmpdir()}: ${(error as Error).message}`,
        advice: `Set TMPDIR to a folder with room for ${2 * ARC_BYTES} bytes a constraint, or leave out --memory.`,
      });
    }
  }
}

function openUnnamed(): number {
  const folder = mkdtempSync(join(tmpdir(), "claywire-pages-"));
  try {
    return openSync(join(folder, "arcs"), "w+");
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
