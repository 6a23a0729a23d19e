import { readFileSync } from "node:fs";
import { basename, dirname, extname, join, resolve } from "node:path";
import { DesignError } from "../../diagnostics/index.js";
import { type Assets, type Settings, ViewServer, writeDocument } from "../../viewer/index.js";
import { ChipDirectory } from "../chip-directory.js";
import { DesignErrors, UsageError } from "../failure.js";
import { kindOf, readInput, replaceTogether } from "../files.js";
import { counted, displayPath, printDiagnostics } from "../render.js";
import type { Message, Target } from "./messages.js";
import { DIST, Session } from "./session.js";
import { Watcher } from "./watcher.js";

/** Tried first, so that a page left open finds the command again. */
const USUAL_PORT = 7483;

export interface ViewFlags extends Partial<Settings> {
  readonly check: boolean;
  readonly timeout: number;
  readonly port?: number;
  readonly html?: string | true;
}

export async function view(path: string, { tech, param = [], check, timeout, port, html }: ViewFlags): Promise<void> {
  const target = targetAt(path);
  const settings = { tech, param: [...new Map(param)] };
  const session = new Session(target, settings, { check, timeout, isLive: html === undefined });
  const [script, style] = ["viewer.js", "viewer.css"].map((name) => readFileSync(join(DIST, name), "utf8"));
  if (html === undefined) return serve(target, session, { script, style }, port);
  const file = html === true ? join(target.isProgram ? target.directory : ".", "out", `${target.title}.html`) : html;
  if (!/\.html?$/i.test(file)) {
    const advice = "End its name in .html, and put the chip before --html.";
    throw new UsageError({ summary: `The view cannot be written to "${file}".`, advice });
  }
  await buildOnce(session);
  const text = writeDocument({ script, style }, session);
  replaceTogether((write) => write(file, text));
  process.stdout.write(`wrote ${displayPath(file)}, ${counted(Buffer.byteLength(text), "byte")}\n`);
}

function targetAt(path: string): Target {
  if (kindOf(path) === "directory" || extname(path) === ".ts" || !(kindOf(path) || extname(path))) {
    const { name, file, path: directory } = new ChipDirectory(path);
    return { title: name, file, directory, isProgram: true };
  }
  if (!kindOf(path)) readInput(path);
  return {
    title: basename(path, extname(path)),
    file: resolve(path),
    directory: dirname(resolve(path)),
    isProgram: false,
  };
}

function buildOnce(session: Session): Promise<void> {
  return new Promise((done, fail) => {
    session.onMessage = (message) => {
      if (message.kind === "done") done();
      if (message.kind !== "errors") return;
      fail(message.isUsage ? new UsageError(message.all[0]) : new DesignErrors(message.all));
    };
    session.rebuild();
  });
}

/** Returns when the command is interrupted. */
async function serve(target: Target, session: Session, assets: Assets, port: number | undefined): Promise<void> {
  const server = new ViewServer(writeDocument(assets), session);
  const address = await server.listen(port ?? USUAL_PORT).catch((error: NodeJS.ErrnoException) => {
    if (port === undefined) return server.listen(0);
    const cause = error.code === "EADDRINUSE" ? "it is in use" : error.message;
    throw new DesignError({ summary: `Cannot listen on port ${port}: ${cause}.`, advice: "Give another --port." });
  });
  process.stdout.write(`Viewing ${target.title} at ${address}\nIt is rebuilt on every save. Press Ctrl-C to stop.\n`);

  const watcher = new Watcher(target.directory, () => session.rebuild());
  let read = new Set<string>();
  let began = 0;
  session.onStart = () => {
    [read, began] = [new Set(), performance.now()];
    watcher.restart();
    server.announce();
  };
  session.onMessage = (message: Message) => {
    if (message.kind === "read") {
      read.add(message.file);
      return watcher.add(message.file, message.stamp);
    }
    server.announce();
    if (message.kind === "errors") {
      watcher.fail();
      printDiagnostics("error", message.all);
    } else if (message.kind === "part" && message.name === "picture") {
      watcher.keep(read);
      process.stdout.write(`built in ${((performance.now() - began) / 1000).toFixed(2)} s\n`);
    }
  };
  session.rebuild();
  await new Promise((stop) => {
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(signal, stop);
  });
}
