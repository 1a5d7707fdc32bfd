// The package for JavaScript gives the command's bytes, and its examples run.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { generatedBy } from "../browser/support/command.mjs";
import { ROOT } from "../browser/support/site.mjs";
import { LARGE_PRESETS } from "../releases/pins.mjs";
import { differing, generate, PROJECT, QUIET } from "./installed.mjs";

const { THRONG, THRONG_LARGE_PRESETS } = process.env;
const presets = execFileSync(THRONG, ["presets"], { encoding: "utf8" }).match(/^\S+/gm);

for (const preset of presets.filter((name) => THRONG_LARGE_PRESETS || !LARGE_PRESETS.includes(name))) {
  test(`${preset} gives the command's bytes`, async () => {
    const data = await generate(preset, QUIET);
    assert.deepEqual(differing(data.files("csv"), generatedBy(THRONG, `--preset=${preset}`)), []);
  });
}

test("every format and option gives the command's bytes", async () => {
  const data = await generate("social-app", { users: 150, meanDegree: 6, seed: 7, set: { endorsements: {} }, ...QUIET });
  const flags = ["--preset=social-app", "--set=network.users=150", "--set=network.mean_degree=6", "--seed=7", "--set=endorsements={}"];
  const cases = [
    ...["medici", "graphml", "gexf", "cidlpa", "gexf-1.2", "npz", "sql", "json", "neo4j"].map((format) => [format, {}]),
    ["csv", { separator: "semicolon" }, "--out-separator=semicolon"],
    ["csv", { byteOrderMark: true }, "--byte-order-mark"],
    ["npz", { label: "Gender" }, "--label=Gender"],
  ];
  for (const [format, options, ...further] of cases) {
    assert.deepEqual(differing(data.files(format, options), generatedBy(THRONG, ...flags, `--format=${format}`, ...further)), [], format);
  }
});

test("the promised interface, the README and the manual run", () => {
  const promised = `import { generate } from "throng-social";
    const data = await generate("town", { users: 50, seed: 7 });
    data.files("csv").get("users.csv").length;`;
  const blocks = (page) => [...readFileSync(join(ROOT, page), "utf8").matchAll(/```js\n(.*?)```/gs)].map((match) => match[1]).join("\n");
  for (const code of [promised, ...["README.md", "docs/javascript.md", "packages/javascript/README.md"].map(blocks)]) {
    const input = `${code}\nconsole.log(data.users[0].Name);`;
    assert.match(execFileSync(process.execPath, ["--input-type=module"], { input, cwd: PROJECT, encoding: "utf8", stdio: "pipe" }), /^\S+ \S+\n$/);
  }
});
