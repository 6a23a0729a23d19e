// The layouts on which parasitics and delays are compared with other tools', each as the command that makes it.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { bundle } from "../../scripts/dist.js";

const at = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const chip = (path, ...params) => ["layout", at(path), ...params.flatMap((param) => ["--param", param])];

/** @param data Holds the folders `pla` and `blif` of the MCNC benchmarks. */
export function layouts(data) {
  const pla = (name, ...flags) => ["pla", join(data, "pla", `${name}.pla`), ...flags];
  const matrix = (name) => ["weinberger", join(data, "blif", `${name}.blif`)];
  return {
    inverter: chip("bench/chips/gate", "logic=y = !a"),
    nand3: chip("bench/chips/gate", "logic=y = !(a & b & c)"),
    nor3: chip("bench/chips/gate", "logic=y = !(a | b | c)"),
    "complex-gate": chip("bench/chips/gate"),
    "pass-chain": chip("bench/chips/pass-chain"),
    "transmission-chain": chip("bench/chips/pass-chain", "complementary=true", "stages=6"),
    comparator: chip("examples/comparator"),
    "ripple-adder": chip("examples/ripple-adder"),
    "prefix-adder-32": chip("examples/prefix-adder", "bits=32"),
    multiplier: chip("examples/multiplier"),
    ram: chip("examples/memory", "words=16", "bits=4"),
    "processor-core": chip("examples/processor/core"),
    "pla-misex1": pla("misex1"),
    "pla-5xp1": pla("5xp1"),
    "pla-dc1": pla("dc1"),
    "pla-misex2-folded": pla("misex2", "--fold", "simple"),
    "matrix-C17": matrix("C17"),
    "matrix-z4ml": matrix("z4ml"),
    "matrix-cm150a": matrix("cm150a"),
    "matrix-count": matrix("count"),
    "matrix-C432": matrix("C432"),
  };
}

bundle();

export function claywire(...args) {
  return execFileSync(process.execPath, [at("bin/claywire.js"), ...args], { encoding: "utf8", stdio: "pipe" });
}

/** Makes a layout with its parasitics, unless the folder has it. Returns the paths of its GDS and SPICE files. */
export function made(command, technology, folder) {
  if (!existsSync(join(folder, "report.json")))
    claywire(...command, "--tech", technology, "--parasitics", "--flat", "--format", "gds,spice", "--out", folder);
  const file = (ending) =>
    join(
      folder,
      readdirSync(folder).find((name) => name.endsWith(ending)),
    );
  return { gds: file(".gds"), spice: file(".spice") };
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
export const percent = (part) => `${(100 * part).toFixed(1)}%`;
