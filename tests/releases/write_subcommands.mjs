// Pins a release's `fit`, `learn`, `sweep`, `inspect` and `score`:
// node tests/releases/write_subcommands.mjs THRONG, where THRONG is its command.
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { digestOf, fieldsOf } from "./fingerprint.mjs";
import { RELEASES } from "./pins.mjs";
import { resultsOf } from "./subcommands.mjs";

const COMMAND_LINES = [
  "fit links.csv",
  "fit links.csv --exact --seed 7",
  "fit links.csv --direction directed --weight none",
  "fit links.csv --users users.csv",
  "fit links.csv --users users.csv --exact",
  "fit links.csv --model growth",
  "fit links.csv --model growth --users users.csv --seed 7",
  "learn survey.csv",
  "learn users.csv",
  "fit links.csv --users users.csv --method cross-tables",
  "learn survey.csv --method cross-tables",
  "learn survey.csv --min-group 10 --drop smoker --kind work=ordered",
  "sweep --set network.model=lfr --set network.users=300 --vary network.mixing=0.1,0.4 --seeds 2",
  "sweep --set network.links=900 --vary network.users=200,300 --vary communities.method=louvain,leiden --seed 7 --out-separator semicolon",
  "sweep --graph links.csv --users users.csv --communities teams.csv --vary people.seed_share=0.05,0.1 --keep",
  "sweep --preset karate --vary people.seed_share=0.1,0.2 --keep --format graphml",
  "sweep --preset karate --set contagion.runs=3 --vary contagion.chance=0.1,0.3",
  "inspect links.csv",
  "inspect links.csv --method leiden --seed 7",
  "inspect links.csv --method cidlpa --direction directed",
  "inspect links.csv --communities teams.csv",
  "inspect links.csv --communities clubs.csv --method cidlpa",
  "inspect links.csv --users users.csv --community-attribute team --method leiden",
  "score teams.csv found.csv --community-column cluster",
  "score teams.csv found.csv --community-column guess",
  "score teams.csv clubs.csv",
  "score clubs.csv teams.csv --graph links.csv",
];

const throng = process.argv[2];
const rows = [["command", "file", "sha256", "fields"]];
for (const line of COMMAND_LINES) {
  for (const [file, bytes] of Object.entries(resultsOf(throng, line))) {
    const fields = fieldsOf(file, bytes);
    rows.push([line, file, digestOf(file, bytes, fields), JSON.stringify(fields)]);
  }
}

const folder = join(RELEASES, execFileSync(throng, ["--version"], { encoding: "utf8" }).trim().split(" ")[1]);
mkdirSync(folder, { recursive: true });
// A release is pinned once, so this fails rather than overwrite.
writeFileSync(join(folder, "subcommands.tsv"), rows.map((row) => `${row.join("\t")}\n`).join(""), { flag: "wx" });
