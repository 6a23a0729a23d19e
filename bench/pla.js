import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { bundle } from "../scripts/dist.js";

const [INPUTS, OUTPUTS] = [9, 19];

/** Like MCNC's apex4, a ROM that hardly minimises: about 430 terms and 5,400 devices. */
function table() {
  let state = 1;
  const bit = () => {
    state = (state * 48271) % 0x7fffffff;
    return Number(state % 100 < 20);
  };
  const rows = Array.from({ length: 2 ** INPUTS }, (_, address) => {
    const word = Array.from({ length: OUTPUTS }, () => (address < 440 ? bit() : 0)).join("");
    return `${address.toString(2).padStart(INPUTS, "0")} ${word}\n`;
  });
  return `.i ${INPUTS}\n.o ${OUTPUTS}\n${rows.join("")}`;
}

/** `PLA_FILE` names a file to use in place of the made-up table. */
export const pla = {
  work: `A PLA of ${process.env.PLA_FILE ?? "apex4's size"}, from its file to checked masks`,
  target: "5 s",
  fixed: true,
  ours({ folder, meter }) {
    bundle();
    const made = join(folder, "table.pla");
    writeFileSync(made, table());
    const command = [process.execPath, fileURLToPath(new URL("../bin/claywire.js", import.meta.url)), "pla"];
    return meter.measure([...command, process.env.PLA_FILE ?? made, "--out", join(folder, "out")]);
  },
  peers: () => [],
  meets: (ours) => ours.seconds <= 5,
};
