// Pins a release: node tests/releases/write_digests.mjs THRONG, where THRONG is its command.
// The cases are its presets, and the recipes in `recipes/`, which reach what no preset does.
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { digestOf, fieldsOf } from "./fingerprint.mjs";
import { RELEASES, written } from "./pins.mjs";

/** A larger case is pinned as CSV alone. The small ones show the same of the other writers. */
const MOST_BYTES = 3e6;
const throng = process.argv[2];
const said = (...words) => execFileSync(throng, words, { encoding: "utf8" }).trim();
const choices = (flag) => new RegExp(`${flag} <[^]*?possible values: ([^\\]]*)`).exec(said("generate", "-h"))[1].split(/,\s+/);

const presets = said("presets").split("\n").map((line) => line.split(" ")[0]);
const recipes = readdirSync(join(RELEASES, "recipes")).filter((file) => file.endsWith(".json")).sort().map((file) => `recipes/${file}`);
const layouts = choices("--format").flatMap((format) => (format === "csv" ? choices("--out-separator").map((name) => `csv:${name}`) : [format]));

const lines = [["case", "layout", "file", "fields", "sha256"]];
const lists = new Map();
for (const name of [...presets, ...recipes]) {
  const size = Object.values(written(throng, name, layouts[0])).reduce((sum, bytes) => sum + bytes.length, 0);
  for (const layout of size > MOST_BYTES ? layouts.slice(0, 1) : layouts) {
    for (const [file, bytes] of Object.entries(written(throng, name, layout))) {
      const fields = fieldsOf(file, bytes);
      const list = JSON.stringify(fields);
      if (!lists.has(list)) lists.set(list, lists.size);
      lines.push([name, layout, file, lists.get(list), digestOf(file, bytes, fields)]);
    }
  }
}

const folder = join(RELEASES, said("--version").split(" ")[1]);
mkdirSync(folder, { recursive: true });
// A release is pinned once, so this fails rather than overwrite.
writeFileSync(join(folder, "digests.tsv"), lines.map((line) => `${line.join("\t")}\n`).join(""), { flag: "wx" });
writeFileSync(join(folder, "fields.json"), `[\n${[...lists.keys()].join(",\n")}\n]\n`, { flag: "wx" });
