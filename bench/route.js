import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { bundle } from "../scripts/dist.js";

/** Rows four fifths full of nets with two to four pins, each within 60 columns: a density of about 30. */
function channel(columns) {
  let state = 1;
  const random = (bound) => {
    state = (state * 48271) % 0x7fffffff;
    return state % bound;
  };
  const places = Array(2 * columns).fill(0);
  let net = 0;
  for (let first = 0; first < places.length; first++) {
    if (places[first] !== 0 || random(5) < 2) continue;
    const free = Array.from({ length: 120 }, (_, i) => first + 1 + i).filter((place) => places[place] === 0);
    if (free.length === 0) break;
    places[first] = ++net;
    for (let more = 1 + random(3); more > 0; more--) places[free[random(free.length)]] = net;
  }
  return [0, 1].map((row) => `${places.filter((_, place) => place % 2 === row).join(" ")}\n`).join("");
}

export const route = {
  work: "A channel of 10,000 columns, from its file to checked masks",
  target: "5 s",
  ours({ folder, meter }, scale) {
    bundle();
    const file = join(folder, "channel.txt");
    writeFileSync(file, channel(Math.round(10_000 * scale)));
    const command = [process.execPath, fileURLToPath(new URL("../bin/claywire.js", import.meta.url)), "route"];
    return meter.measure([...command, file, "--out", join(folder, "out")]);
  },
  peers: () => [],
  meets: (ours) => ours.seconds <= 5,
};
