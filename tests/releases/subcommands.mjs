// What the subcommands other than `generate` gave in each release. A release's `subcommands.tsv` has a
// line for each result of each command line, with the columns or keys that the release knew.
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { generatedBy, writtenBy } from "../browser/support/command.mjs";
import { RELEASES } from "./pins.mjs";

/** The results of a command line, by name. Its files are those of `inputs/`. */
export function resultsOf(throng, line) {
  const words = line.split(" ").map((word) => (word.endsWith(".csv") ? join(RELEASES, "inputs", word) : word));
  if (words[0] === "sweep") return writtenBy(throng, ...words);
  // Standard error is left out, since its sentences may be reworded.
  const printed = execFileSync(throng, words, { stdio: "pipe" });
  if (!["fit", "learn"].includes(words[0])) return { "printed.json": printed };
  // A digest lets a recipe gain keys, so the data shows that they change nothing.
  const data = generatedFrom(throng, printed);
  return { "recipe.json": printed, "users.csv": data["users.csv"], "links.csv": data["links.csv"] };
}

function generatedFrom(throng, recipe) {
  const folder = mkdtempSync(join(tmpdir(), "throng-"));
  try {
    writeFileSync(join(folder, "recipe.json"), recipe);
    return generatedBy(throng, join(folder, "recipe.json"));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Every release's pins, as `{ [command line]: [{ release, file, digest, fields }] }`. */
export function subcommandPins() {
  const lines = {};
  for (const release of readdirSync(RELEASES).filter((name) => existsSync(join(RELEASES, name, "subcommands.tsv")))) {
    for (const row of readFileSync(join(RELEASES, release, "subcommands.tsv"), "utf8").trim().split(/\r?\n/).slice(1)) {
      const [pinned, file, digest, fields] = row.split("\t");
      // Release 0.2.0 had only this method, which now has to be asked for.
      const line = release === "0.2.0" && /^(fit|learn) /.test(pinned) ? `${pinned} --method cross-tables` : pinned;
      (lines[line] ??= []).push({ release, file, digest, fields: JSON.parse(fields) });
    }
  }
  if (Object.keys(lines).length === 0) throw new Error(`no subcommand is pinned in ${RELEASES}`);
  return lines;
}
