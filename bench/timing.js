// `claywire timing` on the masks of two examples in sky130, each of about 100,000 transistors. Building them is not timed.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { bundle } from "../scripts/dist.js";

const at = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

const timed = (work, example, params) => ({
  work,
  target: "5 s",
  fixed: true,
  ours: ({ folder, meter }) => {
    bundle();
    const claywire = at("bin/claywire.js");
    const flags = ["--tech", "sky130", "--no-check", "--format", "gds", "--out", folder];
    const settings = params.flatMap((param) => ["--param", param]);
    execFileSync(process.execPath, [claywire, "layout", at(`examples/${example}`), ...flags, ...settings]);
    return meter.measure([process.execPath, claywire, "timing", join(folder, `${example}.gds`)]);
  },
  peers: () => [],
  meets: ({ seconds }) => seconds <= 5,
});

export const timings = {
  "timing-memory": timed("Timing the masks of a RAM of 256 words of 64 bits", "memory", ["words=256", "bits=64"]),
  "timing-multiplier": timed("Timing the masks of a clocked 38-bit multiplier", "multiplier", ["bits=38"]),
};
