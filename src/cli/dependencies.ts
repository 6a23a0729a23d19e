// CommonJS packages. `import` would first scan their text for exports, which slows every start.
import { createRequire } from "node:module";
import type * as Commander from "commander";

const require = createRequire(import.meta.url);

export const { Command, CommanderError, InvalidArgumentError, Option }: typeof Commander = require("commander");
export type Command = Commander.Command;
export const { createColors }: typeof import("picocolors") = require("picocolors");

export const loadEsbuild = (): typeof import("esbuild") => require("esbuild");
/** Takes half a second. */
export const loadTsMorph = (): typeof import("ts-morph") => require("ts-morph");
export const locate = (specifier: string): string => require.resolve(specifier);
