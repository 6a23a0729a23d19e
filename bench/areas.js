// Prints each example's area beside the area that spacing everything by the worst rule gives, as a Markdown table.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { bundle } from "../scripts/dist.js";

const at = (path) => fileURLToPath(new URL(path, import.meta.url));
const size = ({ width, height, area }) => `${width} x ${height} = ${Math.round(area).toLocaleString("en-US")}`;

bundle();
const out = mkdtempSync(join(tmpdir(), "claywire-areas-"));
try {
  console.log("| Example | Process | Compacted, λ² | Worst-case spacing, λ² | Saved |\n|---|---|---|---|---|");
  for (const name of readdirSync(at("../examples")).sort()) {
    const command = [at("../bin/claywire.js"), "layout", at(`../examples/${name}`), "--format", "gds", "--out", out];
    execFileSync(process.execPath, command, { stdio: ["ignore", "ignore", "inherit"] });
    const report = JSON.parse(readFileSync(join(out, "report.json"), "utf8"));
    const saved = Math.round(100 * (1 - report.area / report.worstCase.area));
    console.log(`| \`${name}\` | ${report.technology} | ${size(report)} | ${size(report.worstCase)} | ${saved}% |`);
  }
} finally {
  rmSync(out, { recursive: true, force: true });
}
