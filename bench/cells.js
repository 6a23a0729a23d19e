// What wrapping code in cells costs: random stick diagrams, split into cells at random, against the same ones inline.
// Usage: node bench/cells.js sky130 --joints 40 --programs 500
import { importTypeScript } from "../scripts/run-typescript.js";

await importTypeScript(new URL("cells.ts", import.meta.url));
