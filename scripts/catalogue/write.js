// Writes the generated part of docs/cells.md, and its pictures.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { build } from "claywire";
import { devicesOf, footprint, rivals } from "./osu.js";
import { generated, handwritten, PAGE, pictureOf, TECHNOLOGIES } from "./page.js";
import { samples } from "./samples.js";

const [netlists = "/usr/share/qflow/tech/osu035/osu035_stdcells.sp"] = process.argv.slice(2);
if (!existsSync(netlists)) {
  console.error(`${netlists} is missing. Install Debian's qflow-tech-osu035, or give the path of osu035_stdcells.sp.`);
  process.exit(1);
}

const number = (value) => value.toLocaleString("en-US", { maximumFractionDigits: 0 });
const box = ({ width, height }) => `${width} × ${height}`;

const measured = rivals.map(({ theirs, area, theirPins, name, pins, sizes }) => {
  const ours = footprint(name, pins, [sizes]);
  const copy = footprint("customCell", theirPins, [devicesOf(readFileSync(netlists, "utf8"), theirs)]);
  const ratios = [ours.area / area, copy.area / area];
  const [first, second] = ratios.map((ratio) => ratio.toFixed(2));
  const about = [`\`${name}\`, ${theirs}`, `${sizes.n}, ${sizes.p}`, number(area)];
  return { ratios, row: [...about, box(ours), first, box(ours.alone), box(copy), second] };
});
const mean = (i) => (measured.reduce((sum, { ratios }) => sum + ratios[i], 0) / measured.length).toFixed(2);
const comparison = [...measured.map(({ row }) => row), ["Mean", "", "", "", mean(0), "", "", mean(1)]];

const chips = new Map(
  samples.flatMap(({ name, program, technologies = TECHNOLOGIES }) =>
    technologies.map((technology) => [pictureOf(name, technology), build(program, { technology, name })]),
  ),
);
const sizeOf = (name, technology) => {
  const chip = chips.get(pictureOf(name, technology));
  return `${box(chip)} = ${number(chip.area)} λ²; transistors: ${chip.transistors}`;
};
writeFileSync(PAGE, handwritten(readFileSync(PAGE, "utf8")) + generated(samples, sizeOf, comparison));

const folder = join(dirname(PAGE), dirname(pictureOf("", "")));
rmSync(folder, { recursive: true, force: true });
mkdirSync(folder, { recursive: true });
for (const [file, chip] of chips) writeFileSync(join(dirname(PAGE), file), chip.svg());
