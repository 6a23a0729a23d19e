import { bundle, declare } from "../../scripts/dist.js";

export function setup(): void {
  bundle();
  declare();
}
