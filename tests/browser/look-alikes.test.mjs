// Making, comparing, editing and sharing a look-alike.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";

import { assertSameFiles, data, eventually, generate, needsData, pageTest, seriousFaults, shows } from "./support/workbench.mjs";

const comparison = (bench) => bench.page.getByRole("region", { name: "Real and look-alike" });

pageTest("one button makes the command's look-alike, beside the real network", needsData, async (open) => {
  const bench = await open();
  const [links, users] = ["links", "users"].map((part) => data(`people/primary-school-${part}.csv`));
  await bench.pick([links, users]);
  await bench.press("Make a look-alike");
  await bench.acceptColumns();
  await shows(comparison(bench), /Copied or steered[^]*Transitivity\s+0\.\d+\s+0\.\d+[^]*the honest test[^]*Largest core[^]*Degrees of both[^]*Clustering of both/);
  assert.deepEqual(await bench.page.locator(".graph .when").allInnerTexts(), ["Real", "Look-alike"]);
  assert.equal(await bench.page.evaluate(() => document.activeElement.id), "look-alike");
  assert.deepEqual(await seriousFaults(bench.page), []);
  const { network, people } = JSON.parse(execFileSync(process.env.THRONG, ["fit", links, "--users", users], { stdio: "pipe" }));
  const flags = Object.entries({ network, people }).map(([key, value]) => `--set=${key}=${JSON.stringify(value)}`);
  assertSameFiles(await bench.downloadAll(), generate(...flags));

  await bench.type("Mean local clustering", 0.55);
  await shows(comparison(bench), new RegExp(`your own target\\s+Real\\s+Look-alike\\s+Mean local clustering\\s+${network.clustering}\\s+0\\.5[3-6]`));
  await bench.type("Users", 10 * network.users);
  await shows(bench.status, new RegExp(`users, ${(10 * network.links).toLocaleString("en")} links`));
  await shows(comparison(bench), /Not carried over to this size[^]*Mean path length/);
});

pageTest("a look-alike says what it reveals before it is shared, and its link keeps the comparison", needsData, async (open, site) => {
  const bench = await open();
  await bench.pick(data("networks/polbooks.gml"));
  await bench.press("Make a look-alike");
  await bench.acceptColumns();
  await comparison(bench).waitFor();
  const dialog = bench.page.getByRole("dialog", { name: "Before you share" });
  await bench.press("Copy link");
  await shows(dialog, /the 5 best connected have[^]*The values of "value"[^]*not a formal privacy guarantee/);
  await bench.page.keyboard.press("Escape");
  assert.equal(bench.page.url(), site.url);
  await bench.press("Export the recipe");
  assert.equal(JSON.parse(await bench.download("Share it")).network.model, "look-alike");
  await bench.press("Copy link");
  await bench.press("Share it");
  await eventually(() => assert.notEqual(bench.page.url(), site.url));
  await shows(comparison(await open({ url: bench.page.url() })), /Transitivity\s+0\.348\s+0\.3/);
});

pageTest("a slow look-alike shows its progress, and Cancel stops it", needsData, async (open) => {
  const bench = await open();
  await bench.pick(data("networks/CA-GrQc.txt"));
  await bench.press("Make a look-alike");
  await shows(bench.status, /Linking users/);
  const done = () => bench.page.locator(".status progress").evaluate((bar) => bar.value);
  await eventually(async () => assert.ok((await done()) > 0.2 && (await done()) < 1));
  await bench.press("Cancel");
  await shows(bench.status, /Cancelled/);
  await bench.press("Undo");
  assert.match(await bench.done(), /^5,242 users/);
});
