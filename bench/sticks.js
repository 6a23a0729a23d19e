// Builds random stick diagrams, each of which has a layout, and counts those that are refused or fail DRC or LVS.
// Usage: node bench/sticks.js sky130 --joints 160 --programs 500
import { importTypeScript } from "../scripts/run-typescript.js";

await importTypeScript(new URL("sticks.ts", import.meta.url));
