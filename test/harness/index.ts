export { damage } from "./damage.js";
export { type Place, sameGeometry } from "./klayout.js";
export { type Extracted, magicDrc, magicExtract } from "./magic.js";
export { type Packed, pack, unpack } from "./pack.js";
export { seeded } from "./random.js";
export { needTools } from "./tools.js";
