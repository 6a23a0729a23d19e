// How ngspice is run on each technology's transistor models.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

const sizes = (lengths, widths) => lengths.flatMap((length) => widths.map((width) => [length, width]));

/** For the kinds of transistor that Claywire's own cells do not use. */
const FEW_SIZES = [...sizes([0.15], [0.42, 0.55, 0.64, 0.84, 1, 3]), ...sizes([0.25, 1], [0.42, 1])];

/** A model's header has its own name, which `name` replaces. */
const renamed = (file, name) => readFileSync(file, "utf8").replace(/^\.model\s+\S+/im, `.model ${name}`);

const LEVEL_1 = "nmos level=1 kp=50u gamma=0.4 phi=0.6 lambda=0.01 tox=50n cj=1e-4 cjsw=4e-10 cgso=3e-10 cgdo=3e-10";

/**
 * `corners` has volts and degrees Celsius, the typical one first. `library` gives the lines that define the models, from
 * the folder that holds them. `sizes` are the lengths and widths, in microns, at which currents are fitted.
 */
export const PROCESSES = {
  sky130: {
    corners: { tt: [1.8, 27], ss: [1.62, 100], ff: [1.98, -40], sf: [1.8, 27], fs: [1.8, 27] },
    library: (folder, corner) => `.include ${resolve(folder, `${corner}.spice`)}`,
    models: {
      sky130_fd_pr__nfet_01v8: { sign: 1 },
      sky130_fd_pr__pfet_01v8: { sign: -1 },
      sky130_fd_pr__pfet_01v8_hvt: { sign: -1, sizes: FEW_SIZES },
      sky130_fd_pr__nfet_01v8_lvt: { sign: 1, sizes: FEW_SIZES },
    },
    areSubcircuits: true,
    sizes: [
      ...sizes([0.15], [0.42, 0.55, 0.64, 0.84, 1, 1.26, 1.68, 2, 3, 5, 7]),
      ...sizes([0.18, 0.25, 0.5, 1, 4], [0.42, 0.55, 1, 3]),
    ],
  },
  scmos: {
    corners: { tt: [3.3, 27] },
    library: (folder) =>
      [renamed(join(folder, "nmos.sp"), "nfet"), renamed(join(folder, "pmos.sp"), "pfet")].join("\n"),
    models: { nfet: { sign: 1 }, pfet: { sign: -1 } },
    sizes: sizes([0.4, 0.6, 1, 2, 4, 12], [0.6, 1.2, 3, 10]),
  },
  nmos: {
    corners: { tt: [5, 27] },
    library: () => `.model efet ${LEVEL_1} vto=1\n.model dfet ${LEVEL_1} vto=-4`,
    models: { efet: { sign: 1 }, dfet: { sign: 1, offAt: -5 } },
    sizes: sizes([4], [4]),
  },
};

/** Runs a circuit and one analysis. Each row of the result has the swept value, and then each of `vectors`. */
export function ngspice(circuit, analysis, vectors) {
  const folder = mkdtempSync(join(tmpdir(), "claywire-"));
  try {
    const control = [analysis, "set wr_singlescale", `wrdata rows ${vectors.join(" ")}`, "quit"];
    writeFileSync(join(folder, "run.sp"), ["* run", ...circuit, ".control", ...control, ".endc", ".end\n"].join("\n"));
    writeFileSync(join(folder, ".spiceinit"), "set ngbehavior=hsa\nset num_threads=1\n");
    const { stderr, error } = spawnSync("ngspice", ["-b", "run.sp"], { cwd: folder, encoding: "utf8" });
    if (!existsSync(join(folder, "rows"))) throw new Error(`ngspice failed: ${error?.message ?? stderr.slice(-600)}`);
    const lines = readFileSync(join(folder, "rows"), "utf8").trim().split("\n");
    return lines.map((line) => line.trim().split(/\s+/).map(Number));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
