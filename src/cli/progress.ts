import { createRequire } from "node:module";

/** Milliseconds of silence before progress is shown. */
const PATIENCE = 2000;
const ERASE = "\r\x1b[K";
const [BLANK, SHOWN, DRAWING, STOPPED] = [0, 1, 2, 3];

/** A build never yields to the event loop, so another thread draws. It owns the line only while the state is DRAWING. */
const DRAWER = `
  const { parentPort, workerData: { state, start } } = require("node:worker_threads");
  let phase = "load";
  parentPort.on("message", (name) => { phase = name; });
  setInterval(() => {
    const elapsed = Date.now() - start;
    const was = Atomics.load(state, 0);
    if (elapsed < ${PATIENCE} || was === ${STOPPED} || Atomics.compareExchange(state, 0, was, ${DRAWING}) !== was) return;
    try {
      require("node:fs").writeSync(2, ${JSON.stringify(ERASE)} + phase + "... " + (elapsed / 1000).toFixed(1) + " s");
    } finally {
      Atomics.store(state, 0, ${SHOWN});
      Atomics.notify(state, 0);
    }
  }, 100);`;

/** Runs `work`. On a terminal, once that has taken two seconds, one line shows its phase and the time so far. */
export function withProgress<T>(work: (onProgress: (phase: string) => void) => T): T {
  if (!process.stderr.isTTY || process.env.TERM === "dumb") return work(() => {});
  const { Worker }: typeof import("node:worker_threads") = createRequire(import.meta.url)("node:worker_threads");
  const state = new Int32Array(new SharedArrayBuffer(4)).fill(BLANK);
  const drawer = new Worker(DRAWER, { eval: true, workerData: { state, start: Date.now() - performance.now() } });
  drawer.on("error", () => {}).unref();
  try {
    return work((phase) => drawer.postMessage(phase));
  } finally {
    let was: number;
    do {
      Atomics.wait(state, 0, DRAWING);
      was = Atomics.load(state, 0);
    } while (was === DRAWING || Atomics.compareExchange(state, 0, was, STOPPED) !== was);
    if (was === SHOWN) process.stderr.write(ERASE);
  }
}
