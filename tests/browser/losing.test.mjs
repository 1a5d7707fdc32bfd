// What must not be lost between tabs, models and downloads.
import assert from "node:assert/strict";

import { eventually, file, pageTest, shows } from "./support/workbench.mjs";

const LARGE = 21_000;

async function shelf(bench) {
  await bench.press("Gallery");
  const entries = bench.page.getByRole("dialog").getByRole("button", { name: /Random seed \d+/ });
  await bench.page.getByRole("dialog").getByRole("button", { name: "A campus" }).waitFor();
  const texts = await entries.allInnerTexts();
  await bench.press("Close");
  return texts.map((text) => /^[^]*?Random seed \d+/.exec(text)[0].replace(/\s+/g, " "));
}

async function reloaded(bench) {
  await bench.page.reload();
  await bench.done();
  const { network, seed } = await bench.recipe();
  return [network.name ?? network.users, seed];
}

pageTest("two tabs keep their own settings and files, and shelve what they displace", async (open, site) => {
  const first = await open();
  await first.pick(file("first.csv", "1,2\n2,3\n"));
  await shows(first.status, /^3 users/);
  const second = await first.newTab(site.url);
  await second.pick(file("second.csv", "1,2\n2,3\n3,4\n"));
  await shows(second.status, /^4 users/);
  await shows(second.page.getByRole("complementary", { name: "Notices" }), /another tab is kept in the gallery/);
  assert.deepEqual(await reloaded(first), ["first.csv", 1]);

  for (const seed of [2, 3, 4]) {
    for (const [bench, typed] of [[first, seed], [second, 10 * seed]]) {
      await bench.page.bringToFront();
      await bench.type("Random seed", typed);
      await bench.done();
    }
  }
  // Taking turns leaves no trail.
  assert.deepEqual(await shelf(second), ["first.csv Random seed 4", "first.csv Random seed 1"]);
  assert.deepEqual(await reloaded(first), ["first.csv", 4]);
  assert.deepEqual(await reloaded(second), ["second.csv", 40]);

  await Promise.all([first, second].map((bench) => bench.page.goto("about:blank")));
  const third = await first.newTab(site.url);
  await shows(third.status, /^4 users/);
  await third.preset(/first.csv Random seed 4/);
  await shows(third.status, /^3 users/);
  assert.equal((await shelf(third))[0], "second.csv Random seed 40");
});

pageTest("a later visit goes on with the work, and a preset shelves it", async (open, site) => {
  const first = await open();
  await first.type("Users", 1111);
  await first.page.goto("about:blank");
  const later = await first.newTab(site.url);
  await later.type("Users", 1222);
  assert.deepEqual(await shelf(later), []);
  await later.preset("A campus");
  await later.preset("A workplace");
  assert.deepEqual(await shelf(later), ["Growth in communities, 1,222 users Random seed 1"]);
});

pageTest("the browser is asked to keep the storage once there is something to lose", async (open) => {
  const before = () => {
    self.asked = 0;
    StorageManager.prototype.persist = async () => ++self.asked < 0;
  };
  const bench = await open({ before });
  await bench.type("Random seed", 2);
  assert.equal(await bench.page.evaluate(() => self.asked), 0);
  await bench.pick(file("net.csv", "1,2\n2,3\n"));
  await shows(bench.status, /^3 users/);
  await bench.type("Random seed", 3);
  assert.equal(await bench.page.evaluate(() => self.asked), 1);
});

pageTest("an outdated result says so, and a download is of the settings on screen", async (open) => {
  const bench = await open();
  const mark = bench.page.getByText(/^Outdated/);
  assert.ok(!(await mark.isVisible()));
  await bench.pick(file("recipe.json", { network: { users: 1500 } }));
  await shows(bench.status, /^1,500 users/);
  await bench.type("Users", LARGE);
  await bench.state("waiting");
  await shows(mark, /earlier settings/);
  assert.ok((await bench.graph.evaluate((canvas) => Number(getComputedStyle(canvas).opacity))) < 0.5);

  const files = await bench.downloadAll();
  assert.equal(JSON.parse(files["report.json"]).users, LARGE);
  await shows(bench.status, /^21,000 users/);
  await eventually(async () => assert.ok(!(await mark.isVisible())));
});

pageTest("settings that have no result give no download", async (open) => {
  const bench = await open();
  let downloads = 0;
  bench.page.on("download", () => downloads++);
  // The first is refused by its box, and the second by the recipe.
  for (const users of ["many", 5]) {
    await bench.type("Users", users);
    await bench.press("Download all");
    await shows(bench.page.getByRole("complementary", { name: "Notices" }), /a setting has a problem/);
    await bench.press("Dismiss");
  }
  assert.equal(downloads, 0);
});

pageTest("switching the model or the method and back keeps its settings, across a reload too", async (open) => {
  const bench = await open();
  await bench.type("Links inside communities", 0.6);
  const growth = await bench.recipe();
  await bench.field("Model").selectOption("rmat");
  await bench.type("Users", 2000);
  await bench.page.reload();
  await bench.field("Model").selectOption("growth");
  assert.deepEqual(await bench.recipe(), growth);
  await bench.field("Model").selectOption("rmat");
  assert.equal((await bench.recipe()).network.users, 2000);

  await bench.tab("Communities");
  await bench.type("Resolution", 2);
  for (const method of ["cidlpa", "louvain"]) await bench.field("Method").selectOption(method);
  assert.equal((await bench.recipe()).communities.resolution, 2);
});
