// What the libraries share. None of it is public.
export * from "./anneal.js";
export * from "./antenna.js";
export * from "./buses.js";
export * from "./collections.js";
export * from "./effort.js";
export * from "./errors.js";
export * from "./loads.js";
export * from "./pins.js";
export * from "./process.js";
export * from "./random.js";
export * from "./sides.js";
export * from "./sizing.js";
export * from "./supplies.js";
export * from "./text.js";
export * from "./tracks.js";
export * from "./wiring.js";
