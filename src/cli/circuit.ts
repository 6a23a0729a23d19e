// The circuit of whatever a command is given: a chip directory, a file of masks, or a SPICE file.

import { basename, extname } from "node:path";
import { DesignError, type Diagnostic, suggest } from "../diagnostics/index.js";
import { readSpice, type SpiceCircuit } from "../formats/index.js";
import { cellsUnder, manhattan, topCells, withoutArtwork } from "../geometry/index.js";
import { type Extraction, extract, labelFaults, labelRemarks, netlistOf } from "../verify/circuit/index.js";
import { readMasks } from "./check-masks.js";
import { ChipDirectory, type Choices } from "./chip-directory.js";
import { UsageError } from "./failure.js";
import { kindOf, readInput } from "./files.js";
import { withProgress } from "./progress.js";
import { printDiagnostics } from "./render.js";

/** A file that is only called NAME.gz counts too. */
const LAYOUT_NAME = /\.(cif|gds(2|ii)?|strm|oas)(\.gz)?$|^[^.]*\.gz$/i;

type Loaded = Pick<SpiceCircuit, "netlist"> & Partial<SpiceCircuit>;

interface Source {
  readonly kind: "program" | "masks" | "spice";
  readonly path: string;
  readonly cell?: string;
}

/** Loads each of `DIR`, `FILE` or `FILE:CELL`, and prints its warnings. */
export async function loadCircuits(names: readonly string[], choices: Choices): Promise<Loaded[]> {
  const sources = names.map(sourceOf);
  if (choices.param && !sources.some(({ kind }) => kind === "program")) {
    throw new UsageError({ summary: "Only a chip directory has parameters.", advice: "Leave out --param." });
  }
  if (choices.tech && sources.every(({ kind }) => kind === "spice")) {
    throw new UsageError({ summary: "A SPICE file needs no technology.", advice: "Leave out --tech." });
  }
  const circuits: Loaded[] = [];
  for (const source of sources) {
    const circuit = await load(source, choices);
    printDiagnostics("warning", circuit.warnings ?? []);
    circuits.push(circuit);
  }
  return circuits;
}

export function sourceOf(name: string): Source {
  const colon = name.lastIndexOf(":");
  const hasCell = !kindOf(name) && colon > 0 && kindOf(name.slice(0, colon)) === "file";
  const [path, cell] = hasCell ? [name.slice(0, colon), name.slice(colon + 1)] : [name];
  const extension = extname(path);
  if (kindOf(name) === "directory" || extname(name) === ".ts" || !(kindOf(path) || extension))
    return { kind: "program", path: name };
  return { kind: LAYOUT_NAME.test(basename(path)) ? "masks" : "spice", path, cell };
}

async function load({ kind, path, cell }: Source, choices: Choices): Promise<Loaded> {
  if (kind === "spice") return readSpice(path, readInput, cell);
  if (kind === "program") {
    const make = await new ChipDirectory(path).load(choices);
    const { netlist, warnings } = withProgress((onProgress) => make({ onProgress }));
    return { netlist, warnings };
  }
  const { extraction, warnings } = await loadMasks(path, cell, choices.tech);
  return { netlist: netlistOf(extraction, extraction.layout.top.name), warnings };
}

export async function loadMasks(
  path: string,
  cell?: string,
  tech?: string,
): Promise<{ extraction: Extraction; warnings: Diagnostic[] }> {
  const { layout, technology, unknown } = await readMasks(path, tech);
  const { rest, warning } = withoutArtwork(layout, "If they are more than artwork, the circuit is not the file's.");
  const plain = manhattan(rest);
  const cells = cell === undefined ? topCells(plain) : cellsUnder(topCells(plain));
  const top = cell === undefined && cells.length === 1 ? cells[0] : cells.find(({ name }) => name === cell);
  const site = { file: path };
  if (!top) {
    const names = cells.map(({ name }) => name);
    const advice =
      cell === undefined ? `Name one as FILE:CELL, such as ${names.slice(0, 40).join(", ")}.` : suggest(cell, names);
    const summary = cell === undefined ? `The file has ${cells.length} top cells.` : `There is no cell "${cell}".`;
    throw new DesignError({ summary, site, advice });
  }
  const extraction = extract({ unit: plain.unit, masks: plain.masks, top }, technology);
  const faults = [...labelRemarks(extraction), ...labelFaults(extraction).map(({ message }) => message)].map(
    (clause) => `In "${top.name}", ${clause}.`,
  );
  if (unknown.length > 0) faults.push(`${technology.name} has no layers ${unknown.join(", ")}, so they are left out.`);
  const warnings: Diagnostic[] = [...(layout.warnings ?? []), ...faults.map((summary) => ({ summary, site }))];
  if (warning) warnings.push(warning);
  return { extraction, warnings };
}
