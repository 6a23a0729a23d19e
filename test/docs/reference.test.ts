import { Project } from "ts-morph";
import { expect, test } from "vitest";
import { entryPoints } from "../../scripts/dist.js";
import { COMMANDS } from "../../src/cli/commands/index.js";
import { Command } from "../../src/cli/dependencies.js";
import { PAGES, spansOf, textOf, tokensOf } from "./pages.js";

const MOST_WORDS = 45_000;

/** The pages of docs/reference that describe each entry point. */
const HOMES: Record<string, string[]> = {
  claywire: ["language", "technologies", "verification", "simulation", "timing", "sizing", "frames"],
  "claywire/cells": ["cells", "catalogue"],
  "claywire/logic": ["logic"],
  "claywire/pla": ["pla", "sizing"],
  "claywire/route": ["route", "frames"],
  "claywire/weinberger": ["weinberger", "sizing"],
};

/** The text under a second-level heading. */
function sectionOf(page: string, heading: string): string {
  const sections = textOf(`docs/reference/${page}.md`).split(/^## /m);
  return sections.find((section) => section.startsWith(`${heading}\n`)) ?? "";
}

/** The names that begin a span of code, or are a heading. */
function namesIn(page: string): string[] {
  const headings = tokensOf(page).flatMap((token) => (token.type === "heading" ? [token.text] : []));
  return [...headings, ...spansOf(page).map((span) => span.split(/\W/)[0])];
}

const project = new Project({ compilerOptions: { noLib: true, types: [] } });
project.addSourceFilesAtPaths(entryPoints.map(({ source }) => source));

test.each(entryPoints)("every export of $specifier is in the reference", ({ specifier, source }) => {
  const exported = project
    .getSourceFileOrThrow(source)
    .getExportSymbols()
    .map((symbol) => symbol.getName());
  const described = new Set(HOMES[specifier].flatMap((page) => namesIn(`docs/reference/${page}.md`)));
  const retired = sectionOf("language", "Internal and deprecated names");
  expect(exported.length).toBeGreaterThan(5);
  expect(exported.filter((name) => !described.has(name) && !retired.includes(`\`${name}\``))).toEqual([]);
});

test("every command has a section, and each of its flags is there or among the common options", () => {
  const program = new Command("claywire");
  for (const register of COMMANDS) register(program);
  const missing = program.commands.flatMap((command) => {
    const own = sectionOf("commands", command.name());
    if (!own) return [command.name()];
    const flags: string[] = (own + sectionOf("commands", "Common options")).match(/(?<=`)--?[A-Za-z-]+/g) ?? [];
    return command.options
      .flatMap(({ short, long }) => [short, long])
      .filter((flag) => flag && flag !== "--help" && flag !== "-h" && !flags.includes(flag))
      .map((flag) => `${command.name()} ${flag}`);
  });
  expect(missing).toEqual([]);
});

test("the index lists every page", () => {
  const index = textOf("docs/README.md");
  const pages = PAGES.filter((page) => !page.endsWith("README.md"));
  expect(pages.filter((page) => !index.includes(`(${page.replace("docs/", "")})`))).toEqual([]);
});

test("the manual is short enough to read, in words as `wc -w` counts them", () => {
  expect(PAGES.flatMap((page) => textOf(page).match(/\S+/g) ?? []).length).toBeLessThanOrEqual(MOST_WORDS);
});
