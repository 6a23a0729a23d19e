import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import type { PartName, State } from "./model.js";

/** The page's bundle. */
export interface Assets {
  readonly script: string;
  readonly style: string;
}

/** A view at one moment. The parts are packed. */
export interface Snapshot {
  readonly state: State;
  readonly parts: ReadonlyMap<PartName, Uint8Array>;
}

const digest = (text: string): string => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

/** Base 64 cannot close its element, whatever the names in it. */
function embed(name: string, bytes: Uint8Array | string): string {
  const text = gzipSync(bytes).toString("base64");
  return `<script type="application/octet-stream" id="part-${name}">${text}</script>`;
}

/** The whole page. With a snapshot it needs no server. It may run nothing but its own script, and load nothing. */
export function writeDocument({ script, style }: Assets, snapshot?: Snapshot): string {
  const policy = [
    "default-src 'none'",
    `script-src ${digest(script)}`,
    `style-src ${digest(style)}`,
    "img-src data:",
    "base-uri 'none'",
    "form-action 'none'",
    ...(snapshot ? [] : ["connect-src 'self'"]),
  ];
  const data = snapshot ? [["state", JSON.stringify(snapshot.state)] as const, ...snapshot.parts] : [];
  return [
    '<!doctype html><html lang="en"><head><meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">`,
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<title>Claywire</title><link rel="icon" href="data:,"><style>${style}</style></head><body>`,
    ...data.map(([name, bytes]) => embed(name, bytes)),
    `<script type="module">${script}</script></body></html>\n`,
  ].join("\n");
}
