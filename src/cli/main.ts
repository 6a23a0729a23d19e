import { COMMANDS } from "./commands/index.js";
import { Command, CommanderError } from "./dependencies.js";
import { EXIT, reportFailure } from "./failure.js";
import { manifest } from "./package.js";

/** Leaves once all output is delivered, whatever timers a chip program has left behind. */
function exit(status: number): void {
  process.exitCode ??= status;
  process.stdout.write("", () => process.stderr.write("", () => process.exit()));
}

function fail(error: unknown): void {
  if (process.exitCode !== undefined) return;
  if (error instanceof CommanderError) exit(error.exitCode === 0 ? EXIT.done : EXIT.usage);
  else exit(reportFailure(error));
}

process.on("uncaughtException", fail);
process.on("beforeExit", () => fail("The program awaits a promise that nothing will ever settle."));
// A reader such as `head` may leave early; the outputs are still wanted.
process.stdout.on("error", (error: NodeJS.ErrnoException) => error.code === "EPIPE" || fail(error));

const claywire = new Command("claywire")
  .description(manifest.description)
  .version(manifest.version)
  .showHelpAfterError("Add --help for the usage.")
  .exitOverride();
for (const register of COMMANDS) register(claywire);
// One more turn of the event loop lets a promise that the program rejected be reported.
claywire.parseAsync().then(() => setImmediate(exit, EXIT.done), fail);
