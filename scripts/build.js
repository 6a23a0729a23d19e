import { bundle, clean, declare } from "./dist.js";

if (process.argv.includes("--clean")) clean();
bundle();
declare();
