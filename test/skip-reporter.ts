import type { Reporter, TestModule } from "vitest/node";

/** The default reporter only counts skipped tests. This one says why they were. */
export const skipReporter: Reporter = {
  onTestRunEnd(modules: readonly TestModule[]) {
    const counts = new Map<string, number>();
    for (const test of modules.flatMap((module) => [...module.children.allTests()])) {
      const result = test.result();
      if (result.state === "skipped" && result.note) counts.set(result.note, (counts.get(result.note) ?? 0) + 1);
    }
    for (const [note, count] of counts) process.stdout.write(`Skipped ${count}: ${note}\n`);
  },
};
