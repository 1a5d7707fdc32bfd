// What each release wrote. A folder here has `digests.tsv`, with a line for each file of each case
// in each layout, and `fields.json`, with the lists of columns and keys that those lines name.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

import { generatedBy } from "../browser/support/command.mjs";
import { digestOf } from "./fingerprint.mjs";

export const RELEASES = fileURLToPath(new URL(".", import.meta.url));
/** Each takes seconds to generate, and writes gigabytes. */
export const LARGE_PRESETS = ["epicnet", "epicnet-directed"];

/** The recipe file of a case, unless the case is a preset. */
export function recipeFileOf(name) {
  return name.endsWith(".json") ? join(RELEASES, name) : undefined;
}

/** The format and the separator of a layout, which is written as `gexf` or `csv:tab`. */
export function exportOf(layout) {
  const [format, separator = "comma"] = layout.split(":");
  return { format, separator };
}

/** The files that a command writes for a case, by name. */
export function written(throng, name, layout) {
  const { format, separator } = exportOf(layout);
  return generatedBy(throng, recipeFileOf(name) ?? `--preset=${name}`, `--format=${format}`, `--out-separator=${separator}`);
}

/** Every release's pins, as `{ [case]: { [layout]: [{ release, file, digest, fields }] } }`. */
export function pins() {
  const cases = {};
  for (const release of readdirSync(RELEASES).filter((name) => existsSync(join(RELEASES, name, "digests.tsv")))) {
    const read = (name) => readFileSync(join(RELEASES, release, name), "utf8");
    const lists = JSON.parse(read("fields.json"));
    for (const line of read("digests.tsv").trim().split(/\r?\n/).slice(1)) {
      const [name, layout, file, list, digest] = line.split("\t");
      ((cases[name] ??= {})[layout] ??= []).push({ release, file, digest, fields: lists[list] });
    }
  }
  if (!cases.default) throw new Error(`no release is pinned in ${RELEASES}`);
  return cases;
}

/** A sentence for each pinned file that is missing from `files`, or has changed. */
export function departures(pinned, files) {
  // Several releases usually know the same fields of a file, which may have gigabytes.
  const digests = {};
  return pinned.flatMap(({ release, file, digest, fields }) => {
    if (!files[file]) return [`${file} of release ${release} is no longer written`];
    const found = (digests[JSON.stringify([file, fields])] ??= digestOf(file, files[file], fields));
    return found === digest ? [] : [`${file} differs from release ${release}'s, and now has the digest ${found}`];
  });
}
