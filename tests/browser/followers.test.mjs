// Followers and celebrities in the page.
import assert from "node:assert/strict";

import { assertSameFiles, generate, pageTest, seriousFaults, shows } from "./support/workbench.mjs";

pageTest("followers are switched on, changed, undone and reloaded", async (open) => {
  const bench = await open({ isFirstVisit: true });
  await bench.field("Turn links into followers").check();
  await bench.type("Followed back", 0.7);
  await shows(bench.page.locator(".dials"), /inside, before fans/);
  assertSameFiles(await bench.downloadAll(), generate("--preset=town", "--set=follows.mutual=0.7"));
  assert.deepEqual(await seriousFaults(bench.page), []);
  await bench.field("Turn links into followers").uncheck();
  assertSameFiles(await bench.downloadAll(), generate("--preset=town"));
  await bench.press("Undo");
  await bench.page.reload();
  assert.equal(await bench.field("Followed back").inputValue(), "0.7");
});

pageTest("a slider's longer note stays beside its own slider on a laptop", async (open, site) => {
  const bench = await open({ viewport: { width: 1280, height: 760 }, url: `${site.url}#preset=microblog` });
  const note = await bench.page.getByText(/inside, before fans/).boundingBox();
  const next = await bench.page.locator(".dial").nth(1).boundingBox();
  assert.ok(note.x + note.width <= next.x);
  const row = await bench.page.locator(".dial").first().evaluate((dial) => parseFloat(getComputedStyle(dial).gridTemplateRows));
  assert.ok(note.height <= row, `the note is ${note.height} pixels high, and its row ${row}`);
});

pageTest("a share beside a slider is neither broken in two nor cut off", async (open, site) => {
  const contagion = encodeURIComponent(JSON.stringify({ protect: { share: 0.35 } }));
  const bench = await open({ viewport: { width: 1280, height: 760 }, url: `${site.url}#colour=contagion:state&set=contagion:${contagion}&preset=town` });
  const share = bench.page.locator(".dial").last().getByText("35%", { exact: true });
  const { height, width } = await share.boundingBox();
  assert.ok(height < width);
  assert.equal(await share.evaluate((note) => note.scrollWidth - note.clientWidth), 0);
});

pageTest("a threshold among followers counts those who are followed", async (open, site) => {
  const contagion = encodeURIComponent(JSON.stringify({ model: "threshold", threshold: 2 }));
  const bench = await open({ url: `${site.url}#colour=contagion:state&set=contagion:${contagion}&preset=microblog` });
  await shows(bench.page.locator(".dials"), /2 followed users/);
});

pageTest("a celebrity's card counts the followers that the files have", async (open, site) => {
  const bench = await open({ url: `${site.url}#preset=microblog` });
  const files = generate("--preset=microblog");
  assertSameFiles(await bench.downloadAll(), files);
  const users = files["users.csv"].toString().trim().split("\n").slice(1).map((line) => line.split(","));
  const star = users.sort((a, b) => b.at(-2) - a.at(-2))[0];
  await bench.type("Find a user", star[0]);
  await shows(bench.card, new RegExp(`${star.at(-2)} followers[^]*Follows ${star.at(-1)}\\b`, "i"));
  assert.doesNotMatch(await bench.card.innerText(), /\d friends/);
});
