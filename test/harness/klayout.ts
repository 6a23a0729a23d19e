import { readFileSync } from "node:fs";
import type { Box, Layout } from "../../src/geometry/index.js";
import { nmos, scmos, type Technology } from "../../src/technology/index.js";
import { runTool } from "./tools.js";

export interface Place {
  readonly rule: string;
  readonly box: Box;
}

function runScript<T>(name: string, job: object, files: Record<string, string | Uint8Array>): T {
  const script = readFileSync(new URL(name, import.meta.url));
  const given = { ...files, [name]: script, "job.json": JSON.stringify(job) };
  const { text, log } = runTool("klayout", ["-b", "-r", name], given, "found.json");
  if (/warning|error/i.test(log)) throw new Error(`KLayout complained: ${log}`);
  return JSON.parse(text);
}

/** The mask rules that a flat GDSII file breaks. `lambda` is the file's, and boxes are, in nanometres. */
export function maskViolations(gds: Uint8Array, technology: Technology, family: string, lambda: number): Place[] {
  const job = {
    family,
    grid: technology.grid * lambda,
    masks: Object.fromEntries(Object.entries(technology.masks).map(([name, info]) => [name, info.gds])),
    rules: Object.fromEntries(
      Object.entries(technology.rules).map(([name, value]) => [name, Math.round(value * lambda)]),
    ),
  };
  return runScript("mask_rules.py", job, { "flat.gds": gds });
}

/** Whether KLayout reads the same flattened shapes from both files. `masks` pairs CIF names with GDSII layers. */
export function sameGeometry(cif: string, gds: Uint8Array, masks?: Layout["masks"]): boolean {
  const infos = masks ? [...masks.values()] : [nmos, scmos].flatMap((technology) => Object.values(technology.masks));
  const names = Object.fromEntries(infos.map((info) => [info.gds?.join("/"), info.cif]));
  return runScript<string[]>("differences.py", names, { "a.cif": cif, "b.gds": gds }).length === 0;
}
