// Checks that the page writes what each release wrote, and the same bytes as the command.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";

import { assertSameFiles, generate, linkTo, pageTest } from "../browser/support/workbench.mjs";
import { departures, pins, recipeFileOf } from "./pins.mjs";

const LABELS = {
  "csv:comma": "CSV, with commas",
  "csv:semicolon": "CSV for Excel, with semicolons",
  "csv:tab": "CSV for Excel, with tabs",
  medici: "MEDICI",
  graphml: "GraphML",
  gexf: "GEXF",
  "gexf-1.2": "GEXF 1.2, for older programs",
  cidlpa: "CIDLPA",
  npz: "NumPy, for graph learning",
  sql: "SQL, for a database",
  json: "JSON, node-link",
  neo4j: "Neo4j",
  postgres: "PostgreSQL",
  mysql: "MySQL and MariaDB",
  sqlite: "SQLite",
};
// The largest preset writes over 4 GB in all, while other tests share the processor.
const TIMEOUT = 1_800_000;
const throng = (...words) => execFileSync(process.env.THRONG, words, { encoding: "utf8" });
const presets = throng("presets").trim().split("\n").map((line) => line.split(" ")[0]);
const pinned = pins();

export const cases = [...new Set([...presets, ...Object.keys(pinned)])];

export function testInPage(name) {
  pageTest(`${name} gives the command's bytes in the page, and the released data in every layout`, { timeout: TIMEOUT }, async (open, site) => {
    const file = recipeFileOf(name);
    const recipe = JSON.parse(file ? readFileSync(file) : throng("presets", name));
    const bench = await open({ url: linkTo(site, recipe), wait: false });
    bench.page.setDefaultTimeout(TIMEOUT);
    await bench.page.locator(".status:not([data-state=busy])").waitFor();
    const inputs = [recipe.network?.name, recipe.communities?.name].filter(Boolean);
    if (inputs.length > 0) {
      await bench.pick(inputs.map((input) => join(dirname(file), input)));
      await bench.done();
    }
    if (await bench.button("Generate").isVisible()) await bench.press("Generate");
    const tables = await bench.downloadAll();
    assertSameFiles(tables, generate(file ?? `--preset=${name}`));

    await bench.tab("Files");
    for (const [layout, digests] of Object.entries(pinned[name] ?? {})) {
      // Only the command writes it.
      if (layout === "parquet") continue;
      await bench.choose("Format", LABELS[layout]);
      const files = layout === "csv:comma" ? tables : await bench.downloadAll();
      assert.deepEqual(departures(digests, files), [], layout);
    }
  });
}
