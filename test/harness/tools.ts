import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";

const PATIENCE_MS = 300_000;

function isInstalled(tool: string): boolean {
  return (process.env.PATH ?? "").split(delimiter).some((folder) => existsSync(join(folder, tool)));
}

/** First thing in a test, with its context: skips it if a tool is missing, or fails it when CI=true. */
export function needTools(context: { skip(note: string): unknown }, ...tools: string[]): void {
  const missing = tools.filter((tool) => !isInstalled(tool));
  if (missing.length === 0) return;
  const note = `${missing.join(" and ")} must be installed for this test`;
  if (process.env.CI === "true") throw new Error(note);
  context.skip(note);
}

/**
 * Runs a tool in a scratch folder that holds `files`. Magic and KLayout exit 0 after most errors, so success is that
 * the tool wrote `result`, whose text is returned with all that the tool printed.
 */
export function runTool(
  tool: string,
  args: readonly string[],
  files: Readonly<Record<string, string | Uint8Array>>,
  result: string,
): { text: string; log: string } {
  const folder = mkdtempSync(join(tmpdir(), "claywire-"));
  try {
    for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
    const env = { ...process.env, KLAYOUT_HOME: folder, QT_QPA_PLATFORM: "offscreen", XDG_RUNTIME_DIR: folder };
    const run = spawnSync(tool, args, {
      cwd: folder,
      env,
      input: "",
      encoding: "utf8",
      timeout: PATIENCE_MS,
      maxBuffer: 1 << 28,
    });
    const log = `${run.stdout}${run.stderr}`;
    if (!existsSync(join(folder, result))) throw new Error(`${tool} did not finish: ${run.error ?? log.slice(-2000)}`);
    return { text: readFileSync(join(folder, result), "utf8"), log };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
