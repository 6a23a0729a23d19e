import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser, Page } from "playwright-core";
import { afterAll, expect, type TestContext, test } from "vitest";
import { claywire, folderWith, INVERTERS } from "../cli/run.js";
import { needTools } from "../harness/tools.js";
import { drawn, launchBrowser } from "./drive.js";
import { lineOf, watch } from "./support.js";

const MARKUP = '</script><img src=x onerror="document.title=1">';

/** Two rails, 4 lambda wide and 3 apart, through a row of cells. The lower one's middle is at y = 2. */
const CHIP = `import { cell, connect, label, ordered, position, type Wire, wire } from "claywire";

const post = cell(${JSON.stringify(MARKUP)}, ({ left: [upper, lower] }: { left: Wire[]; right: Wire[] }) => {
  ordered("TB", () => {
    connect({ left: upper, right: upper });
    connect({ left: lower, right: lower });
  });
});

export default function chip({ posts = 6 } = {}) {
  const supply = wire("metal", { width: 4 });
  const ground = wire("metal", { width: 4 }); // ${MARKUP}
  ordered("LR", () => {
    for (let i = 0; i < posts; i++) post({ left: [supply, ground], right: [supply, ground] });
  }, { gap: 10 });
  for (const rail of [supply, ground]) position(rail, "left", "right");
  label(supply, ${JSON.stringify(`Vdd${MARKUP}`)});
  label(ground, "GND");
}
`;
/** Puts (8, 2) in the middle of the canvas, at 10 pixels a lambda. */
const PLACE = "#8,2,10";

let browser: Promise<Browser> | undefined;
afterAll(async () => (await browser)?.close(), 60_000);

async function open(context: TestContext, url: string): Promise<Page> {
  browser ??= launchBrowser();
  const page = await (await browser).newPage({ viewport: { width: 1100, height: 600 } });
  const faults: unknown[] = [];
  page.on("pageerror", (error) => faults.push(error)).setDefaultTimeout(60_000);
  page.on("request", (request) => request.url().startsWith(url.split("#")[0]) || faults.push(request.url()));
  context.onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url);
  await drawn(page);
  return page;
}

const shows = (page: Page, selector: string, text: string | RegExp): Promise<void> =>
  page.locator(selector, { hasText: text }).first().waitFor();

/** What is painted so many pixels right of the middle and above it. */
async function colourAt(page: Page, right: number, up: number): Promise<string> {
  await drawn(page);
  const [red, green, blue] = await page
    .locator("canvas")
    .evaluate(
      (canvas: HTMLCanvasElement, [x, y]) => [
        ...(canvas.getContext("2d")?.getImageData(canvas.width / 2 + x, canvas.height / 2 - y, 1, 1).data ?? []),
      ],
      [right, up],
    );
  if (Math.min(red, green, blue) === 255) return "white";
  return blue < 210 ? "lit" : red > 200 ? "dim" : "metal";
}

test("a click finds a shape's net and line, a save shows in place, and an error leaves the layout", async (context) => {
  needTools(context, "chromium");
  const folder = folderWith({ "chip.ts": CHIP });
  const save = (source: string): void => writeFileSync(join(folder, "chip.ts"), source);
  const page = await open(context, (await watch(folder)).url + PLACE);
  const first = await drawn(page);
  expect([await colourAt(page, 0, 0), await colourAt(page, 0, 100)]).toEqual(["metal", "white"]);

  await page.click("canvas");
  await shows(page, "#source .marked", /^12 +const ground = wire/);
  await shows(page, "#selection h3", "metal wireground");
  expect(await page.textContent("#net")).toBe("GND");
  expect([await colourAt(page, 200, 0), await colourAt(page, 0, 70)]).toEqual(["lit", "dim"]);

  save(`\n${CHIP.replace("width: 4", "width: 8")}`);
  const second = await drawn(page, first);
  await shows(page, "#figures", "× 15 λ");
  await shows(page, "#source .marked", /^13 +const ground = wire/);
  expect([await colourAt(page, 0, 0), await colourAt(page, 0, 100)]).toEqual(["lit", "dim"]);
  expect(new URL(page.url()).hash).toBe(PLACE);

  const broken = CHIP.replace('"left", "right"', '"left"');
  save(broken);
  await shows(page, "#errors", "has a loose end");
  expect(await page.textContent("#errors .marked i")).toBe(`${lineOf(broken, "const supply")}`);
  expect(await page.textContent("#banner")).toContain("last good layout");
  expect([await drawn(page), await colourAt(page, 0, 100)]).toEqual([second, "dim"]);

  save(CHIP);
  await drawn(page, second);
  expect(await page.isVisible("#errors")).toBe(false);
  await page.fill("#param-posts", "2");
  await page.press("#param-posts", "Enter");
  await shows(page, "#cells", "×2");
  await page.selectOption("#tech", "scmos");
  await shows(page, "#figures", "scmos");
  await page.fill("#param-posts", "many");
  await page.press("#param-posts", "Enter");
  await shows(page, "#errors", 'cannot be "many"');
});

test("--html is the same view with no server, and names stay text", async (context) => {
  needTools(context, "chromium");
  const folder = folderWith({ "chip.ts": CHIP });
  expect(await claywire(folder, "view", "--html")).toMatchObject({ status: 0, stderr: "" });
  const page = await open(context, pathToFileURL(join(folder, "out/chip.html")).href + PLACE);
  const { x, y, width, height } = (await page.locator("canvas").boundingBox()) as DOMRect;
  const drag = async (right: number, down: number): Promise<void> => {
    await page.mouse.move(x + width / 2, y + height / 2);
    await page.mouse.down();
    await page.mouse.move(x + width / 2 + right, y + height / 2 + down, { steps: 2 });
    await page.mouse.up();
  };

  await page.uncheck("#layers input");
  expect(await colourAt(page, 0, 0)).toBe("white");
  await page.check("#layers input");
  await page.click("text=Ruler");
  await drag(2, -70);
  expect(await page.textContent("#readout")).toMatch(/^Δx 0, Δy 7 λ/);
  await page.keyboard.press("Escape");
  await drag(0, 35);
  expect(await colourAt(page, 0, 0)).toBe("white");
  await page.waitForURL(/#8,5.5,10$/);
  await page.mouse.wheel(0, -300);
  await page.waitForURL(/,20$/);

  await page.click("text=Height");
  await shows(page, "#chain", "The height is 11 λ");
  await page.fill("#search", "vdd");
  await page.keyboard.press("Enter");
  await shows(page, "#net", `Vdd${MARKUP}`);
  await shows(page, "#source", `// ${MARKUP}`);
  await page.click("#cells .leaf button");
  await shows(page, "#selection", `${MARKUP}Instances6`);
  expect([await page.locator("img").count(), await page.title()]).toEqual([0, "chip – Claywire"]);

  await page.setViewportSize({ width: 360, height: 640 });
  expect(await page.isVisible("#layers")).toBe(false);
  await page.click("#menu");
  expect(await page.isVisible("#layers")).toBe(true);
  expect(await page.evaluate(() => document.body.scrollWidth)).toBe(360);
});

test("the critical path is listed by stage, and each leads to its line", async (context) => {
  needTools(context, "chromium");
  const folder = folderWith({ "chip.ts": INVERTERS });
  expect(await claywire(folder, "view", "--html")).toMatchObject({ status: 0, stderr: "" });
  const page = await open(context, pathToFileURL(join(folder, "out/chip.html")).href);
  await page.click("text=Timing");
  await shows(page, "#path .summary", /^The worst delay is [\d.]+ ns, from a to y/);
  expect(await page.locator("#path li").count()).toBe(4);
  await page.click("#path li:last-child button");
  await shows(page, "#path .current", "transistor({ left: west.signal");
  await page.keyboard.press("t");
  expect(await page.isVisible("#path")).toBe(false);
});
