import { resolve } from "node:path";
import { build, type Technology } from "../index.js";
import { nmos } from "../technology/index.js";
import { Loader } from "./load/index.js";
import { type Job, type ProduceFlags, produceAll } from "./produce.js";
import { chooseTechnology } from "./technology.js";

export const technologyOf = async ({ tech }: Pick<ProduceFlags, "tech">): Promise<Technology> =>
  (await chooseTechnology(new Loader(process.cwd()), tech)) ?? nmos;

/**
 * Builds the chip that a generator makes and writes it under `name`, by default into `out` in the
 * current directory. What `program` returns is added to the report.
 */
export async function generate(
  name: string,
  flags: ProduceFlags,
  program: () => object,
  also?: Job["also"],
): Promise<void> {
  const technology = await technologyOf(flags);
  let fields = {};
  const run = (): void => {
    fields = program();
  };
  const make: Job["make"] = (options) => build(run, { ...options, technology, name });
  produceAll(flags, [{ folder: resolve(flags.out ?? "out"), make, extras: () => fields, also }]);
}
