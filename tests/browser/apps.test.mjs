// Data for an app: other countries' people, new ids, and the app's own tables.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

import { DIST } from "./support/site.mjs";
import { assertSameFiles, eventually, generate, linkTo, pageTest, seriousFaults, shows } from "./support/workbench.mjs";

const set = (path, value) => `--set=${path}=${JSON.stringify(value)}`;

async function chooseCountry(bench, country) {
  await bench.tab("Attributes");
  await bench.unfold("Name");
  await bench.choose("Country of the names", country);
}

pageTest("a locale's names load when asked for, and again after a failure", { noisy: true }, async (open, site) => {
  const assets = join(DIST, readdirSync(DIST).find((name) => name.startsWith("assets-")));
  for (const program of ["throng-web_bg.wasm", "throng-worker_bg.wasm"]) assert.ok(!readFileSync(join(assets, program)).includes("佐藤"), program);
  const fetched = () => site.served.map(({ name }) => /names\/.*/.exec(name)?.[0]).filter(Boolean);
  const bench = await open({ isFirstVisit: true });
  await bench.settled();
  assert.deepEqual(fetched(), []);
  site.isDown = true;
  await chooseCountry(bench, "Japan");
  await shows(bench.steps, /names for Japan could not be loaded/);
  site.isDown = false;
  await bench.press("Generate");
  await bench.done();
  assertSameFiles(await bench.downloadAll(), generate("--preset=town", set("people.locale", "ja")));
  assert.deepEqual(fetched(), ["names/ja.txt"]);
  await bench.choose("Country of the names", "United States");
  assertSameFiles(await bench.downloadAll(), generate("--preset=town"));
});

pageTest("a locale's names work offline", { noisy: true }, async (open, site) => {
  const bench = await open({ isFirstVisit: true, serviceWorkers: "allow" });
  await bench.page.waitForFunction(() => navigator.serviceWorker.controller);
  site.isDown = true;
  await bench.page.reload();
  await bench.done();
  await chooseCountry(bench, "Germany");
  assertSameFiles(await bench.downloadAll(), generate("--preset=town", set("people.locale", "de")));
});

pageTest("the other kinds of text have the command's bytes, and an avatar is a picture", async (open, site) => {
  const attributes = ["phone", "address", "biography", "uuid", "avatar"].map((kind) => ({ name: `A ${kind}`, kind }));
  attributes.push({ name: "Text", values: ["data:image/svg+xml,<svg/>"] }, { name: "Code", pattern: "??" });
  const recipe = { network: { users: 100, links: 300 }, people: { locale: "fr", attributes }, output: { ids: "uuid" } };
  const bench = await open({ url: linkTo(site, recipe) });
  await bench.tab("Attributes");
  await bench.unfold("Code");
  await bench.type("Pattern", "X-###");
  attributes.at(-1).pattern = "X-###";
  const files = generate(...Object.entries(recipe).map(([key, value]) => set(key, value)));
  assertSameFiles(await bench.downloadAll(), files);
  const [id, phone] = files["users.csv"].toString().split("\n")[1].split(",");
  await bench.type("Find a user", id);
  await shows(bench.card, new RegExp(`\\${phone}[^]*data:image/svg\\+xml,<svg/>[^]*Id in the files\\s+${id}`));
  await eventually(async () => assert.ok(await bench.card.getByRole("img", { name: "Avatar" }).evaluate((image) => image.naturalWidth)));
});

pageTest("tables are picked and renamed, mended, undone and reloaded", async (open, site) => {
  const bench = await open({ url: `${site.url}#preset=social-app` });
  const table = (name) => bench.page.getByRole("group", { name: `The table ${name}`, exact: true });
  const openForm = async () => {
    await bench.tab("Files");
    await bench.choose("Format", "PostgreSQL");
    await bench.press("Ids, splits and your own tables");
    await bench.press("Your own tables and columns");
  };
  await openForm();
  await bench.choose("Ids in the files", "Shuffled numbers");
  await bench.choose("Only the rows", "Yes");
  for (const name of ["frequencies", "communities", "likes", "messages"]) await table(name).getByRole("checkbox").uncheck();
  await bench.type("Name for users", "accounts");
  await table("links").getByRole("button", { name: "Columns" }).click();
  await bench.field("weight").uncheck();
  await bench.type("Name for source", "target");
  await shows(table("links"), /would both be called "target"/);
  await bench.type("Name for source", "from");
  await bench.done();
  assert.deepEqual(await seriousFaults(bench.page), []);
  const tables = { users: "accounts", links: { columns: { source: "from", target: "target" } }, posts: {} };
  const expected = generate("--preset=social-app", "--format=postgres", set("output", { ids: "shuffled", rows_only: true, tables }));
  assertSameFiles(await bench.downloadAll(), expected);

  await bench.tab("Activity");
  await bench.field("Give users posts and messages").uncheck();
  await bench.tab("Files");
  await shows(bench.results, /This result has no table "posts"/);
  await table("posts").getByRole("checkbox").click();
  await bench.button(/^Download postgres.sql/).waitFor();
  await bench.press("Undo");
  await bench.press("Undo");
  await bench.page.reload();
  await bench.done();
  await openForm();
  assert.equal(await bench.field("Name for users").inputValue(), "accounts");
  assertSameFiles(await bench.downloadAll(), expected);
});

pageTest("a split by time that cannot be made leads back to its setting", async (open, site) => {
  const bench = await open({ url: `${site.url}#preset=karate` });
  await bench.tab("Files");
  await bench.choose("Format", "NumPy, for graph learning");
  await bench.press("Ids, splits and your own tables");
  await bench.choose("Split the links", "By time");
  await shows(bench.results, /these links have no times/i);
  await bench.tab("Charts");
  await bench.press("Show");
  await bench.choose("Split the links", "At random");
  assertSameFiles(await bench.downloadAll(), generate("--preset=karate", "--format=npz", set("output.link_split.by", "random")));
});
