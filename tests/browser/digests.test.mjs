// The page writes what each release wrote, and the same bytes as the command.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";

import { departures, pins, recipeFileOf } from "../releases/pins.mjs";
import { assertSameFiles, generate, linkTo, pageTest } from "./support/workbench.mjs";

const LABELS = {
  "csv:comma": "CSV, with commas",
  "csv:semicolon": "CSV for Excel, with semicolons",
  "csv:tab": "CSV for Excel, with tabs",
  medici: "MEDICI",
  graphml: "GraphML",
  gexf: "GEXF",
  cidlpa: "CIDLPA",
};
const throng = (...words) => execFileSync(process.env.THRONG, words, { encoding: "utf8" });
const presets = throng("presets").trim().split("\n").map((line) => line.split(" ")[0]);
const pinned = pins();

for (const name of new Set([...presets, ...Object.keys(pinned)])) {
  pageTest(`${name} gives the command's bytes, and the released data in every layout`, async (open, site) => {
    const file = recipeFileOf(name);
    const recipe = JSON.parse(file ? readFileSync(file) : throng("presets", name));
    const bench = await open({ url: linkTo(site, recipe), wait: false });
    bench.page.setDefaultTimeout(120_000);
    await bench.page.locator(".status:not([data-state=busy])").waitFor();
    const inputs = [recipe.network?.name, recipe.communities?.name].filter(Boolean);
    if (inputs.length > 0) {
      await bench.pick(inputs.map((input) => join(dirname(file), input)));
      await bench.done();
    }
    await bench.press("Generate");
    let files = await bench.downloadAll();
    assertSameFiles(files, generate(file ?? `--preset=${name}`));

    await bench.tab("Files");
    for (const [layout, digests] of Object.entries(pinned[name] ?? {})) {
      if (layout !== "csv:comma") {
        await bench.choose("Format", LABELS[layout]);
        files = await bench.downloadAll();
      }
      assert.deepEqual(departures(digests, files), [], layout);
    }
  });
}
