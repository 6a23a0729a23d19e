// Starts the viewer and a browser, for the tests and the benchmarks.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

const BIN = fileURLToPath(new URL("../../bin/claywire.js", import.meta.url));

/** Undefined where there is none. */
export const CHROMIUM = (process.env.PATH ?? "")
  .split(delimiter)
  .map((folder) => join(folder, "chromium"))
  .find((file) => existsSync(file));

export function launchBrowser() {
  const quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"];
  return chromium.launch({ executablePath: CHROMIUM, args: ["--disable-gpu", "--no-first-run", ...quiet] });
}

/** Runs `claywire view` on a free port. `printed` waits for its output to match; `stop` gives its exit status. */
export async function startViewer(...args) {
  const child = spawn(process.execPath, [BIN, "view", ...args, "--port", "0"], { stdio: ["ignore", "pipe", "pipe"] });
  const exited = once(child, "exit");
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (text) => {
      output += text;
      child.emit("output");
    });
  }
  const printed = async (pattern) => {
    while (!pattern.test(output)) {
      if (child.exitCode !== null || child.signalCode) throw new Error(`The viewer has stopped:\n${output}`);
      await Promise.race([once(child, "output"), exited]);
    }
    return pattern.exec(output);
  };
  const stop = async (signal = "SIGINT") => {
    child.kill(signal);
    return (await exited)[0];
  };
  const [url] = await printed(/http:\S+\/(?=\n)/);
  return { url, printed, stop };
}

/** Waits until the window is painted with a build other than `earlier`, and returns that build's name. */
export async function drawn(page, earlier = "") {
  const found = await page.waitForFunction((old) => {
    const name = document.querySelector("canvas")?.dataset.drawn;
    return name !== old && name;
  }, earlier);
  return found.jsonValue();
}
