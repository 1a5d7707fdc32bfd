// The choices and warnings that the page shares with the command, and sizes from any column.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";

import { RELEASES } from "../releases/pins.mjs";
import { eventually, file, generate, pageTest, seriousFaults, shows } from "./support/workbench.mjs";

const input = (name) => join(RELEASES, "inputs", name);
const printed = (...words) => JSON.parse(execFileSync(process.env.THRONG, words, { stdio: "pipe" }));

function table(bytes) {
  const [names, ...rows] = bytes.toString().trim().split("\n").map((line) => line.split(","));
  return rows.map((row) => Object.fromEntries(names.map((name, at) => [name, row[at]])));
}

pageTest("a result with several columns asks which to score, and either can be chosen and used", async (open) => {
  const bench = await open();
  const rows = table(generate()["users.csv"]).map(({ id, community }) => `${id},${community},${id % 3}\n`);
  await bench.tab("Measures");
  await bench.pick(file("mine.csv", `id,first,second\n${rows.join("")}`), "Score your method");
  const card = bench.page.getByRole("group", { name: "Your method's scores" });
  await shows(card, /which column holds the communities[^]*1,000 users in 8 communities[^]*1,000 users in 3 communities/);
  assert.deepEqual(await seriousFaults(bench.page), []);
  await bench.press(/"first"/);
  await shows(card, /NMI\s+1\s/);
  await bench.choose("Column", "second");
  await shows(card, /NMI\s+0(\.0\d+)?\s/);
  assert.equal(await bench.page.evaluate(() => document.activeElement.id), "scored-column");

  await bench.press("Use as the communities");
  await shows(bench.status, /3 communities/);
  await bench.press("Undo");
  await shows(bench.status, /8 communities/);
});

pageTest("a survey can start a network of its size, and a look-alike can have a history", async (open) => {
  const bench = await open();
  await bench.tab("Attributes");
  await bench.steps.getByText("Learn from a table").click();
  await bench.field("Start a new network of the table's size").check();
  await bench.pick(input("survey.csv"), "Open a survey");
  await bench.acceptColumns();
  await shows(bench.status, /^160 users/);
  assert.deepEqual(await bench.recipe(), printed("learn", input("survey.csv")));

  await bench.pick(input("links.csv"));
  await bench.field("With a history").check();
  assert.ok(await bench.field("Pool rare figures").isDisabled());
  await bench.press("Make a look-alike");
  await shows(bench.page.getByRole("alert").last(), /not a formal privacy guarantee/);
  assert.deepEqual(await bench.recipe(), printed("fit", input("links.csv"), "--model", "growth"));
  await bench.tab("Time");
});

pageTest("a community file's question has tiles, and a new network says where its communities come from", async (open) => {
  const bench = await open();
  const links = (step) => `source,target\n${Array.from({ length: 40 }, (_, at) => `u${at},u${(at + step) % 40}\n`).join("")}`;
  const groups = `id,half,quarter\n${Array.from({ length: 40 }, (_, at) => `u${at},h${Math.floor(at / 20)},q${Math.floor(at / 10)}\n`).join("")}`;
  await bench.pick(file("old.csv", links(1)));
  await shows(bench.status, /^40 users/);
  await bench.tab("Communities");
  await bench.choose("Method", "From a file");
  await bench.pick(file("groups.csv", groups), "Community file");
  await bench.press(/40 users in 2 communities/);
  await shows(bench.status, /2 communities/);

  await bench.pick(file("new.csv", links(3)));
  await shows(bench.page.getByRole("alert"), /"groups.csv" were those of "old.csv", so Louvain now finds new ones. To keep/);
  assert.equal((await bench.recipe()).communities.method, "louvain");
  await bench.tab("Communities");
  await bench.choose("Method", "From a file");
  await shows(bench.status, /2 communities/);
  await bench.page.reload();
  assert.match(await bench.done(), /2 communities/);
});

pageTest("a format that leaves out the posts says so", async (open) => {
  const bench = await open();
  await bench.useRecipe({ network: { users: 100, links: 400 }, activity: { days: 1 } });
  await bench.tab("Files");
  await bench.choose("Format", "GEXF");
  await shows(bench.results.getByRole("alert"), /leaves out posts, likes and messages/);
  await bench.choose("Format", "JSON, node-link");
  await bench.button(/network\.json/).waitFor();
  assert.equal(await bench.results.getByRole("alert").count(), 0);
});

pageTest("any column of numbers sizes the dots, and a computed one colours and charts them", async (open, site) => {
  const bench = await open({ url: `${site.url}#preset=town` });
  const users = table(generate("--preset=town")["users.csv"]);
  await bench.more();
  await bench.choose("Size", "Age");
  await shows(bench.page.locator(".caption"), /sized by Age/);
  // No two of the town's communities have the same size, so their sizes match dots with users.
  const sizesOfLeastAndGreatest = (items, groupKey, valueKey) => {
    const groups = [...new Set(items.map((item) => item[groupKey]))].map((key) => items.filter((item) => item[groupKey] === key));
    const mean = (group) => group.reduce((sum, item) => sum + Number(item[valueKey]), 0) / group.length;
    groups.sort((a, b) => mean(a) - mean(b));
    return [groups[0].length, groups.at(-1).length];
  };
  assert.deepEqual(sizesOfLeastAndGreatest((await bench.drawing()).dots, "colour", "radius"), sizesOfLeastAndGreatest(users, "community", "Age"));

  await bench.choose("Colour", "Friends");
  await bench.figure("Friends by community").waitFor();
  await bench.press("Copy link");
  await eventually(() => assert.match(bench.page.url(), /colour=column:degree/));
  await (await open({ url: bench.page.url() })).figure("Friends by community").waitFor();
});
