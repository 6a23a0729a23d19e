// The viewer in headless Chromium, without a GPU. Run as a program, it prints one measurement as JSON.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { bundle } from "../scripts/dist.js";
import { CHROMIUM, drawn, launchBrowser, startViewer } from "../test/viewer/drive.js";

const at = (path) => fileURLToPath(new URL(path, import.meta.url));
const SAVES = 7;
/** Milliseconds between saves. */
const PAUSE = 2500;

/** The median time from writing the file to the last tile of the new layout. */
async function saving(page, folder) {
  const file = join(folder, "shift-register/chip.ts");
  cpSync(at("../examples/shift-register/chip.ts"), file);
  const source = readFileSync(file, "utf8");
  const viewer = await startViewer(file);
  try {
    await page.goto(viewer.url);
    let build = await drawn(page);
    const times = [];
    for (let i = 0; i < SAVES; i++) {
      await setTimeout(PAUSE);
      const start = performance.now();
      writeFileSync(file, source.replace(/stages = \d+/, `stages = ${4 + (i % 2)}`));
      build = await drawn(page, build);
      times.push((performance.now() - start) / 1000);
    }
    return { seconds: times.sort((a, b) => a - b)[SAVES >> 1] };
  } finally {
    await viewer.stop();
  }
}

/** Runs in the page: 30 frames of fast panning at each of ten scales. Returns the longest time between frames. */
async function panAndZoom() {
  const press = (key) => document.body.dispatchEvent(new KeyboardEvent("keydown", { key }));
  const frame = () => new Promise(requestAnimationFrame).then(() => performance.now());
  let [last, longest] = [await frame(), 0];
  for (let zoom = 0; zoom < 10; zoom++) {
    for (let step = 0; step <= 30; step++) {
      press(step === 30 ? "+" : step < 15 ? "ArrowLeft" : "ArrowRight");
      const now = await frame();
      [last, longest] = [now, Math.max(longest, now - last)];
    }
  }
  return longest / 1000;
}

async function opening(page, side) {
  const viewer = await startViewer(at("chips/memory"), "--param", `rows=${side}`, "--param", `columns=${side}`);
  try {
    await viewer.printed(/built in/);
    const start = performance.now();
    await page.goto(viewer.url);
    await drawn(page);
    return { seconds: (performance.now() - start) / 1000, longestFrame: await page.evaluate(panAndZoom) };
  } finally {
    await viewer.stop();
  }
}

function measured({ meter }, ...args) {
  if (!CHROMIUM) return {};
  bundle();
  return JSON.parse(meter.once([process.execPath, at("view.js"), ...args]).stdout);
}

export const viewing = {
  save: {
    work: "From saving the shift register example to seeing it, checked",
    target: "0.3 s",
    fixed: true,
    ours: (programs) => measured(programs, "save", programs.folder),
    peers: () => [],
    meets: ({ seconds }) => seconds && seconds <= 0.3,
  },
  view: {
    work: "Opening the 1024 x 1024 memory in the viewer, once built, then panning at ten scales",
    target: "3 s, no frame over 0.1 s",
    fixed: true,
    ours: (programs) => measured(programs, "open", "1024"),
    peers: (_programs, _scale, { longestFrame }) => [{ name: "longest frame", seconds: longestFrame }],
    meets: ({ seconds, longestFrame }) => seconds && seconds <= 3 && longestFrame <= 0.1,
  },
};

if (process.argv[1] === at("view.js")) {
  const [kind, argument] = process.argv.slice(2);
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    page.setDefaultTimeout(120_000);
    console.log(JSON.stringify(await { save: saving, open: opening }[kind](page, argument)));
  } finally {
    await browser.close();
  }
}
