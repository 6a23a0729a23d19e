import type { Command } from "../dependencies.js";
import { checkCommand } from "./check.js";
import { compareCommand } from "./compare.js";
import { convertCommand } from "./convert.js";
import { initCommand } from "./init.js";
import { layoutCommand } from "./layout.js";
import { minimizeCommand } from "./minimize.js";
import { plaCommand } from "./pla.js";
import { platoCommand } from "./plato.js";
import { routeCommand } from "./route.js";
import { simCommand } from "./sim.js";
import { tileCommand } from "./tile.js";
import { timingCommand } from "./timing.js";
import { tuneCommand } from "./tune.js";
import { viewCommand } from "./view.js";
import { weinbergerCommand } from "./weinberger.js";

/** Each adds one command. An action loads what only it needs with `import()`, so that no command slows the others. */
export const COMMANDS: readonly ((claywire: Command) => void)[] = [
  initCommand,
  layoutCommand,
  viewCommand,
  plaCommand,
  platoCommand,
  weinbergerCommand,
  routeCommand,
  tileCommand,
  minimizeCommand,
  checkCommand,
  convertCommand,
  simCommand,
  compareCommand,
  timingCommand,
  tuneCommand,
];
