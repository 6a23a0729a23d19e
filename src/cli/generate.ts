import { basename, extname, resolve } from "node:path";
import { build } from "../index.js";
import { Loader } from "./load/index.js";
import { type ProduceFlags, produce } from "./produce.js";
import { chooseTechnology } from "./technology.js";

/**
 * Builds the chip that a generator makes of a file, and writes it under that file's name, by default into `out` in the
 * current directory. What `program` returns is added to the report.
 */
export async function generate(file: string, flags: ProduceFlags, program: () => object): Promise<void> {
  const technology = await chooseTechnology(new Loader(process.cwd()), flags.tech);
  const name = basename(file, extname(file));
  let fields = {};
  const run = (): void => {
    fields = program();
  };
  produce(
    flags,
    resolve(flags.out ?? "out"),
    (options) => build(run, { ...options, technology, name }),
    () => fields,
  );
}
