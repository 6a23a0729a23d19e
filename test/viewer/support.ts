import { get, type IncomingMessage } from "node:http";
import { createInterface } from "node:readline";
import { beforeAll, onTestFinished } from "vitest";
import { bundle } from "../../scripts/dist.js";
import type { PartName, Parts, State } from "../../src/viewer/index.js";
import { unpack } from "../../src/viewer/pack.js";
import { startViewer } from "./drive.js";

beforeAll(bundle, 120_000);

/** The number of the line that holds `text`. */
export const lineOf = (source: string, text: string): number =>
  source.slice(0, source.indexOf(text)).split("\n").length;

/** A running viewer that ends with the test, as a page would see it. */
export async function watch(...args: string[]) {
  const viewer = await startViewer(...args);
  onTestFinished(() => viewer.stop().then(() => {}));
  const events = await new Promise<IncomingMessage>((resolve) => get(`${viewer.url}events`, resolve));
  const lines = createInterface(events)
    .on("error", () => {})
    [Symbol.asyncIterator]();
  /** The next state that passes. */
  const until = async (test: (state: State) => unknown): Promise<State> => {
    for (;;) {
      const { value } = await lines.next();
      const state = value.startsWith("data: ") && JSON.parse(value.slice(6));
      if (state && test(state)) return state;
    }
  };
  const part = async <Name extends PartName>({ build }: State, name: Name): Promise<Parts[Name]> =>
    unpack(await (await fetch(`${viewer.url}parts/${build}/${name}`)).arrayBuffer());
  return { ...viewer, until, part };
}
