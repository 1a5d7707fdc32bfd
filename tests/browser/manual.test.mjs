// The site's copy of the manual, and its search.
import assert from "node:assert/strict";

import { eventually, generate, isInView, pageTest, seriousFaults, shows } from "./support/workbench.mjs";

async function openManual(bench, link) {
  await bench.press("Help and about");
  const [manual] = await Promise.all([bench.page.context().waitForEvent("page"), bench.page.getByRole("link", { name: link }).click()]);
  await manual.waitForLoadState();
  return manual;
}

const search = (manual, words) => manual.getByRole("searchbox", { name: "Search the manual" }).fill(words);
const results = (manual) => manual.getByRole("region", { name: "Search results" });

pageTest("Help leads to the manual, which can be read and searched offline and on a phone", async (open, site) => {
  const bench = await open({ serviceWorkers: "allow", viewport: { width: 390, height: 844 } });
  await bench.page.waitForFunction(() => navigator.serviceWorker.controller);
  const manual = await openManual(bench, "teach a class");
  await shows(manual.getByRole("heading", { level: 1 }), /Teach a class/);
  await eventually(async () => assert.ok(await manual.getByRole("img").evaluate((image) => image.naturalWidth > 0)));
  assert.deepEqual(await seriousFaults(manual), []);
  site.isDown = true;
  await manual.getByRole("link", { name: "Recipe reference" }).first().click();
  await shows(manual.getByRole("main"), /mean_degree/);
  assert.equal(await manual.evaluate(() => document.documentElement.scrollWidth), 390);

  await manual.waitForLoadState();
  await search(manual, "VACCINE hand");
  await shows(results(manual).getByRole("link").first(), /^Model an epidemic: 3\. Hand out a vaccine$/);
  assert.deepEqual(await seriousFaults(manual), []);
  await manual.keyboard.press("Enter");
  await eventually(async () => assert.ok(await isInView(manual.getByRole("heading", { name: "3. Hand out a vaccine" }))));
});

pageTest("a search recovers from a failure, keeps text as text, and leads within its own page", { noisy: true }, async (open, site) => {
  const manual = await openManual(await open(), "every part of this page");
  site.isDown = true;
  await search(manual, "key");
  await shows(results(manual), /could not be loaded/);
  site.isDown = false;
  await search(manual, "<img src=x>");
  await shows(results(manual), /^No section has “<img src=x>”\.\s*$/);
  await search(manual, "<iframe>");
  await shows(results(manual), /gives an <iframe> for/);
  await search(manual, "e");
  await shows(results(manual), /^\d+ sections have “e”\. These are the best 20\./);
  assert.equal(await results(manual).getByRole("link").count(), 20);

  await search(manual, "keyboard");
  await results(manual).getByRole("link", { name: "The page: Keyboard" }).click();
  await eventually(async () => assert.ok(await isInView(manual.getByRole("heading", { name: "Keyboard" }))));
  assert.ok(await results(manual).isHidden());
});

pageTest("the modeller's steps in the page give the figures of the walk-through", async (open) => {
  const contagion = { chance: 0.08, scale_by: "strength", first_cases: 10, days: 365 };
  const files = generate("--preset=society", "--set=network.users=5000", `--set=contagion=${JSON.stringify(contagion)}`);
  const bench = await open();
  await bench.useRecipe(JSON.parse(files["recipe.json"]));
  await bench.choose("Colour", "Contagion");
  await shows(bench.page.locator(".dials"), /Reached\s*82%/);
  await bench.tab("Activity");
  await bench.steps.getByLabel("School", { exact: true }).uncheck();
  await shows(bench.page.locator(".dials"), /Reached\s*78%/);
});
