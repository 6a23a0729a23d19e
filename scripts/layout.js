// `npm run layout`: `claywire layout` on the current sources, from the directory where npm was called.
import { bundle } from "./dist.js";

bundle();
process.chdir(process.env.INIT_CWD ?? ".");
process.argv.splice(2, 0, "layout");
await import("../bin/claywire.js");
