import { once } from "node:events";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";
import type { Snapshot } from "./document.js";
import type { PartName, Settings } from "./model.js";

const LOOPBACK = "127.0.0.1";
/** Bytes in a request's body. */
const LARGEST_BODY = 1 << 16;

const HEADERS = {
  "Cache-Control": "no-store",
  "Content-Security-Policy": "frame-ancestors 'none'",
  "Cross-Origin-Resource-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
};

/** What is being viewed. */
export interface Subject extends Snapshot {
  choose(settings: Settings): void;
}

function reply(response: ServerResponse, status: number, body: string | Uint8Array, type = "text/plain"): void {
  response.writeHead(status, { ...HEADERS, "Content-Type": type.replace(/^text.*/, "$&; charset=utf-8") }).end(body);
}

/** Serves the page and what the builds have made, from memory: no request names a file. */
export class ViewServer {
  private readonly server: Server = createServer((request, response) => {
    this.answer(request, response).catch(() => reply(response, 400, "The request cannot be read.\n"));
  });
  private readonly listeners = new Set<ServerResponse>();

  constructor(
    private readonly page: string,
    private readonly subject: Subject,
  ) {}

  /** Returns the page's address. Port 0 is any free one. */
  async listen(port: number): Promise<string> {
    await once(this.server.listen(port, LOOPBACK), "listening");
    return `http://${LOOPBACK}:${(this.server.address() as AddressInfo).port}/`;
  }

  /** Tells pages the subject's state. */
  announce(listeners: Iterable<ServerResponse> = this.listeners): void {
    const event = `retry: 500\ndata: ${JSON.stringify(this.subject.state)}\n\n`;
    for (const listener of listeners) listener.write(event);
  }

  private async answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { method, url = "", headers } = request;
    const path = url.split("?")[0];
    if (!isOurs(request, method === "GET" && path === "/")) {
      return reply(response, 403, "The viewer answers only its own page, at the address that the command printed.\n");
    }
    const { state, parts } = this.subject;
    const [, build, name] = /^\/parts\/([\w-]+)\/(\w+)$/.exec(path) ?? [];
    const part = build === state.build ? parts.get(name as PartName) : undefined;
    if (method === "GET" && part) return reply(response, 200, part, "application/octet-stream");
    if (method === "GET" && path === "/") return reply(response, 200, this.page, "text/html");
    if (method === "GET" && path === "/events") {
      response.writeHead(200, { ...HEADERS, "Content-Type": "text/event-stream" });
      this.listeners.add(response.on("close", () => this.listeners.delete(response)));
      return this.announce([response]);
    }
    if (method !== "POST" || path !== "/settings") return reply(response, 404, "There is no such page.\n");
    if (headers["content-type"] !== "application/json") return reply(response, 415, "Settings are JSON.\n");
    if (!(Number(headers["content-length"]) <= LARGEST_BODY)) return reply(response, 413, "That is too long.\n");
    const settings = settingsIn(await json(request), state.technologies);
    if (!settings) return reply(response, 400, "These are not settings that the page offers.\n");
    this.subject.choose(settings);
    reply(response, 204, "");
  }
}

/**
 * The Host keeps out a foreign name that resolves to loopback; its port may differ from ours, through a tunnel. Another
 * site may link to the page, and do nothing else.
 */
function isOurs({ headers }: IncomingMessage, isThePage: boolean): boolean {
  const { host = "", origin, "sec-fetch-site": site = "none", "sec-fetch-dest": destination } = headers;
  if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/i.test(host)) return false;
  if (origin !== undefined && origin !== `http://${host}`) return false;
  return site === "none" || site === "same-origin" || (isThePage && destination === "document");
}

/** A technology may be a file that is run, so only one that was offered is taken. */
function settingsIn(body: unknown, technologies: readonly string[]): Settings | undefined {
  const { tech, param } = (body ?? {}) as Partial<Settings>;
  const isPair = (pair: unknown): boolean =>
    Array.isArray(pair) && pair.length === 2 && pair.every((text) => typeof text === "string");
  if (!Array.isArray(param) || !param.every(isPair)) return undefined;
  return tech === undefined || technologies.includes(tech) ? { tech, param } : undefined;
}
